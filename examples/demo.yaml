version: 1
title: One camera, two viewers, and a link that fails
description: |
  A camera sends an IPv4 and an IPv6 channel across four routers. At 12s the link from
  head to west is cut. Unicast routing finds the way through east a second later, and the
  lounge's tree follows. The office was on the east side all along.
duration: 17s

routers: [head, west, east, edge]
hosts: [camera, lounge-tv, office-tv]
links:
  studio: { members: [camera, head], subnet: [198.18.1.0/24, '2001:db8:1::/64'] }
  head-west: { members: [head, west], delay: 1ms }
  head-east: { members: [head, east], delay: 2ms, cost: 20 }
  west-edge: { members: [west, edge], delay: 1ms }
  east-edge: { members: [east, edge], delay: 1ms }
  lounge: { members: [edge, lounge-tv] }
  office: { members: [east, office-tv] }

events:
  - { at: 8s, join: 232.1.1.1, host: lounge-tv, source: camera }
  - { at: 8s, join: 'ff3e::8000:1', host: lounge-tv, source: camera }
  - { at: 8s, join: 232.1.1.1, host: office-tv, source: camera }
  - { at: 8s, join: 'ff3e::8000:1', host: office-tv, source: camera }
  - { at: 10s, send: 232.1.1.1, host: camera, pps: 200, for: 6s }
  - { at: 10s, send: 'ff3e::8000:1', host: camera, pps: 200, for: 6s }
  - { at: 12s, cut: head-west }

expect:
  - { host: lounge-tv, group: 232.1.1.1, duplicates: 0, max-gap: 1.1s }
  - { host: lounge-tv, group: 'ff3e::8000:1', duplicates: 0, max-gap: 1.1s }
  - { host: office-tv, group: 232.1.1.1, duplicates: 0, lost: 0 }
  - { host: office-tv, group: 'ff3e::8000:1', duplicates: 0, lost: 0 }
