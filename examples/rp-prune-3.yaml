title: RP-Prune, Figure 3 of the draft
description: |
  r1 to r4 are virtual RPs on the RP link. The only receiver is off r6, so r4 prunes r6, and the
  source there stays local. At 20s a receiver joins off r5: r3 says so on the link, and r4 grafts.
duration: 25s

all-routers:
  rp:
    - { address: 198.18.0.200, bidir: true }
    - { address: '2001:db8::200', bidir: true }
  rp-prune: true
routers: [r1, r2, r3, r4, r5, r6]
hosts: [src1, src2, rcvr1, newcomer]
links:
  rpl: { members: [r1, r2, r3, r4], subnet: [198.18.0.0/24, '2001:db8::/64'] }
  r3-r5: { members: [r3, r5] }
  r4-r6: { members: [r4, r6] }
  lan1: { members: [r1, src1] }
  lan5: { members: [r5, newcomer] }
  lan6: { members: [r6, rcvr1] }
  studio6: { members: [r6, src2] }

events:
  - { at: 8s, join: 239.1.1.1, host: rcvr1 }
  - { at: 12s, send: 239.1.1.1, host: src1, pps: 50, for: 12s }
  - { at: 12s, send: 239.1.1.1, host: src2, pps: 50, for: 12s }
  - { at: 19.99s, join: 239.1.1.1, host: newcomer }

expect:
  - { host: rcvr1, group: 239.1.1.1, received: 600, duplicates: 0 }
  - { host: newcomer, group: 239.1.1.1, received: 200, duplicates: 0 }
