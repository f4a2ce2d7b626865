version: 1
title: Both planes fail in turn, and the controller is dead
description: |
  The edge router takes an IPv4 and an IPv6 channel from two planes, one 20ms slower than
  the other, and merges them by RTP sequence number. Its controller dies first, so the
  switch alone has to keep the channels whole.
duration: 13s

routers:
  head:
  red:
  blue:
  edge:
    mofrr: [{ groups: [232.0.0.0/8, 'ff3e::/32'], detect: rtp }]
hosts: [camera, tv]
links:
  studio: { members: [camera, head], subnet: [198.18.1.0/24, '2001:db8:1::/64'] }
  red-fibre: { members: [head, red], delay: 1ms }
  blue-fibre: { members: [head, blue], delay: 21ms }
  red-edge: { members: [red, edge] }
  blue-edge: { members: [blue, edge] }
  lounge: { members: [edge, tv] }
igp-delay: 60s

events:
  - { at: 8s, join: 232.1.1.1, host: tv, source: camera }
  - { at: 8s, join: 'ff3e::8000:1', host: tv, source: camera }
  - { at: 9s, send: 232.1.1.1, host: camera, pps: 200, for: 3s, rtp: true }
  - { at: 9s, send: 'ff3e::8000:1', host: camera, pps: 200, for: 3s, rtp: true }
  - { at: 9500ms, stop-controller: edge }
  - { at: 10s, cut: red-fibre }
  - { at: 10500ms, restore: red-fibre }
  - { at: 11s, cut: blue-fibre }

expect:
  - { host: tv, group: 232.1.1.1, received: 600, duplicates: 0 }
  - { host: tv, group: 'ff3e::8000:1', received: 600, duplicates: 0 }
