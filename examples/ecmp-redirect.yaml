title: One copy of each flow on two parallel LANs
description: |
  East joins while the red LAN is down, so its four channels come over blue. When west joins,
  its hash picks red for some of them. Head redirects those Joins, and red stays empty.
duration: 24s

routers:
  head: { ecmp-bundles: [{ interfaces: [red, blue] }] }
  east: {}
  west: {}
hosts: [camera, tv-east, tv-west]
links:
  studio: { members: [camera, head] }
  red: { members: [head, east, west] }
  blue: { members: [head, east, west] }
  east-lounge: { members: [east, tv-east] }
  west-lounge: { members: [west, tv-west] }

events:
  - { at: 2s, down: red }
  - { at: 6s, join: 232.1.1.1, count: 4, host: tv-east, source: camera }
  - { at: 8s, restore: red }
  - { at: 15s, join: 232.1.1.1, count: 4, host: tv-west, source: camera }
  - { at: 20s, send: 232.1.1.1, count: 4, host: camera, pps: 20, for: 3s }

expect:
  - { host: tv-east, group: 232.1.1.1, count: 4, received: 60, duplicates: 0 }
  - { host: tv-west, group: 232.1.1.1, count: 4, received: 60, duplicates: 0 }
