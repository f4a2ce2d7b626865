title: A drained DR registers until its successor does
routers: [a, b, rp]
all-routers: { rp: [{ address: rp }], rp-spt-switchover: never, spt-switchover: never }
hosts: [cam, tv]
links:
  studio: { members: [cam, a, b], subnet: 198.18.1.0/24, delay: 5ms }
  a-rp: { members: [a, rp], delay: 1ms }
  b-rp: { members: [b, rp], delay: 1ms }
  lan: { members: [tv, rp] }
events:
  - { at: 2s, join: 239.1.1.1, host: tv }
  - { at: 4s, send: 239.1.1.1, host: cam, pps: 400, for: 2s }
  - { at: 5s, drain: b }
duration: 7s
forbid: loop
expect:
  - { host: tv, group: 239.1.1.1, lost: 0 }
