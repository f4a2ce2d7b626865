# Three routers in a triangle, each with its own simple_switch_grpc:
#
#   p4pim lab bmv2/topology.yaml --target bmv2
#
# The stream takes the direct link until that fails, and then goes by way of core.
version: 1
duration: 18s
routers:
  head: {}
  core: {}
  edge: {}
hosts: [camera, tv]
links:
  studio: { members: [camera, head] }
  direct: { members: [head, edge] }
  north: { members: [head, core] }
  south: { members: [core, edge] }
  lounge: { members: [edge, tv] }
igp-delay: 200ms
events:
  - { at: 8s, join: 232.1.1.1, host: tv, source: camera }
  - { at: 8s, join: 'ff3e::8000:1', host: tv, source: camera }
  - { at: 10s, send: 232.1.1.1, host: camera, pps: 100, for: 6s }
  - { at: 10s, send: 'ff3e::8000:1', host: camera, pps: 100, for: 6s }
  - { at: 13s, down: direct }
expect:
  - { host: tv, group: 232.1.1.1, duplicates: 0, max-gap: 1s }
  - { host: tv, group: 'ff3e::8000:1', duplicates: 0, max-gap: 1s }
