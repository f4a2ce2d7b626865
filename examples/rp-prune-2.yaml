title: RP-Prune, Figure 2 of the draft
description: |
  Senders and receivers share one branch. Traffic from src1 turns round at r1, and that from src2
  at r4. At 20s src1 joins the group too: r1 grafts r4, and still nothing goes to the RP.
duration: 25s

all-routers:
  rp: [{ address: rp, bidir: true }]
  rp-prune: true
routers: [rp, r1, r3, r4, r7, r8]
hosts: [src1, src2, rcvr1, rcvr2]
links:
  rp-r1: { members: [rp, r1] }
  r1-r3: { members: [r1, r3] }
  r1-r4: { members: [r1, r4] }
  r4-r7: { members: [r4, r7] }
  r4-r8: { members: [r4, r8] }
  lan3: { members: [r3, src1] }
  lan4: { members: [r4, rcvr1] }
  lan7: { members: [r7, src2] }
  lan8: { members: [r8, rcvr2] }

events:
  - { at: 8s, join: 239.1.1.1, host: rcvr1 }
  - { at: 8s, join: 239.1.1.1, host: rcvr2 }
  - { at: 12s, send: 239.1.1.1, host: src1, pps: 50, for: 12s }
  - { at: 12s, send: 239.1.1.1, host: src2, pps: 50, for: 12s }
  - { at: 19.99s, join: 239.1.1.1, host: src1 }

expect:
  - { host: rcvr1, group: 239.1.1.1, received: 600, duplicates: 0 }
  - { host: rcvr2, group: 239.1.1.1, received: 600, duplicates: 0 }
  - { host: src1, group: 239.1.1.1, source: src2, received: 200, duplicates: 0 }
