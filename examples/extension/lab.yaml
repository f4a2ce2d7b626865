title: A TTL threshold, learnt from a Hello
extensions: [./ttl-threshold.js]

all-routers:
  switch:
    pipeline: { p4info: compiled/p4info.json, device-config: compiled/bmv2.json }

# Only edge has a threshold. It is head that must enforce it.
routers:
  head:
  edge: { interfaces: { trunk: { ttl-threshold: 16 } } }
hosts: [camera, tv]
links:
  studio: { members: [camera, head] }
  trunk: { members: [head, edge] }
  lounge: { members: [edge, tv] }

events:
  - { at: 8s, join: 232.1.1.1, count: 2, host: tv, source: camera }
  - { at: 10s, send: 232.1.1.1, host: camera, ttl: 17, pps: 50, for: 2s }
  - { at: 10s, send: 232.1.1.2, host: camera, ttl: 16, pps: 50, for: 2s }

expect:
  - { host: tv, group: 232.1.1.1, received: 100 }
  - { host: tv, group: 232.1.1.2, received: 0 }
