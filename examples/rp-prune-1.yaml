title: RP-Prune, Figure 1 of the draft
description: |
  The group has no receiver. Each source's first packets draw RP-Prunes, hop by hop, until its
  traffic stops at its own router. At 20s a receiver joins, and RP-Grafts bring both sources back.
duration: 25s

all-routers:
  rp: [{ address: rp, bidir: true }]
  rp-prune: true
routers: [rp, r1, r2, r3, r4, r7]
hosts: [src1, src2, newcomer]
links:
  rp-r1: { members: [rp, r1] }
  rp-r2: { members: [rp, r2] }
  r1-r3: { members: [r1, r3] }
  r1-r4: { members: [r1, r4] }
  r4-r7: { members: [r4, r7] }
  lan2: { members: [r2, newcomer] }
  lan3: { members: [r3, src1] }
  lan7: { members: [r7, src2] }

events:
  - { at: 12s, send: 239.1.1.1, host: src1, pps: 50, for: 12s }
  - { at: 14s, send: 239.1.1.1, host: src2, pps: 50, for: 10s }
  - { at: 19.99s, join: 239.1.1.1, host: newcomer }

expect:
  - { host: newcomer, group: 239.1.1.1, source: src1, received: 200, duplicates: 0 }
  - { host: newcomer, group: 239.1.1.1, source: src2, received: 200, duplicates: 0 }
