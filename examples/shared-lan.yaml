title: Two routers share a LAN's channels, and one loses power
description: |
  west forwards both channels until east starts DR load balancing and takes one, with no loss.
  Then east, by now the DR, loses power. Multipoint BFD tells west within 60ms.
duration: 11s

routers:
  head: {}
  west:
    interfaces:
      lan: { drlb: true, bfd: { interval: 20ms, multiplier: 3 } }
  east:
    interfaces:
      lan: { dr-priority: 0, bfd: { interval: 20ms, multiplier: 3 } }
hosts: [camera, tv]
links:
  studio: { members: [camera, head] }
  head-west: { members: [head, west], delay: 2ms }
  head-east: { members: [head, east], delay: 2ms }
  lan: { members: [west, east, tv], subnet: 198.18.9.0/24, cost: 100 }

events:
  - { at: 6s, join: 232.1.1.2, count: 2, host: tv, source: camera }
  - { at: 7s, send: 232.1.1.2, count: 2, host: camera, pps: 1000, for: 2s }
  - { at: 7500ms, configure: east, set: { interfaces: { lan: { drlb: true, dr-priority: 1 } } } }
  - { at: 8500ms, power-off: east }

expect:
  - { host: tv, group: 232.1.1.2, count: 2, max-gap: 150ms, lost: 150 }
