version: 1
title: A fibre is cut during a live broadcast
description: |
  A camera sends RTP at 1,000 packets a second to three viewers. Each viewer's router can
  reach it through the red plane or, a little slower, the blue one. At 10s the red plane is
  cut, out of sight of those routers: no link of theirs loses carrier.

    tv-unprotected  plain PIM: waits for unicast routing, then joins through blue
    tv-silence      MoFRR: the switch takes blue once red has been quiet for 5ms
    tv-rtp          MoFRR: the switch forwards the first copy of each packet
duration: 12s

routers:
  head:
  red:
  blue:
  plain:
  silence:
    mofrr: [{ groups: 232.0.0.0/8, detect: silence, after: 5ms }]
  rtp:
    mofrr: [{ groups: 232.0.0.0/8, detect: rtp }]
hosts: [camera, tv-unprotected, tv-silence, tv-rtp]
links:
  studio: { members: [camera, head], subnet: 198.18.1.0/24 }
  red-fibre: { members: [head, red], delay: 1ms }
  blue-fibre: { members: [head, blue], delay: 2ms, cost: 15 }
  red-plain: { members: [red, plain] }
  blue-plain: { members: [blue, plain] }
  red-silence: { members: [red, silence] }
  blue-silence: { members: [blue, silence] }
  red-rtp: { members: [red, rtp] }
  blue-rtp: { members: [blue, rtp] }
  home-1: { members: [plain, tv-unprotected] }
  home-2: { members: [silence, tv-silence] }
  home-3: { members: [rtp, tv-rtp] }

events:
  - { at: 8s, join: 232.1.1.1, host: tv-unprotected, source: camera }
  - { at: 8s, join: 232.1.1.1, host: tv-silence, source: camera }
  - { at: 8s, join: 232.1.1.1, host: tv-rtp, source: camera }
  - { at: 9500ms, send: 232.1.1.1, host: camera, pps: 1000, for: 2s, rtp: true }
  - { at: 10s, cut: red-fibre }

expect:
  - { host: tv-unprotected, group: 232.1.1.1, duplicates: 0, max-gap: 1.1s }
  - { host: tv-silence, group: 232.1.1.1, duplicates: 0, max-gap: 10ms }
  - { host: tv-rtp, group: 232.1.1.1, duplicates: 0, received: 2000 }
