title: A drained DF does not yield to a router whose route leads back through it
routers:
  rp: {}
  a: {}
  f: {}
  b: { routes: [{ prefix: 198.18.9.9/32, via: f, preference: 110, metric: 100 }] }
all-routers: { rp: [{ address: 198.18.9.9, bidir: true }] }
hosts: [cam, tv]
links:
  rpl: { members: [cam, rp], subnet: 198.18.9.0/24 }
  up: { members: [rp, a], delay: 1ms }
  lan: { members: [tv, a, b, f], delay: 1ms, subnet: 198.18.2.0/24 }
  m: { members: [b, f], delay: 1ms }
events:
  - { at: 2s, join: 239.1.1.1, host: tv }
  - { at: 4s, send: 239.1.1.1, host: cam, pps: 10, for: 6s }
  - { at: 5s, drain: a, link: lan }
duration: 11s
forbid: loop
expect:
  - { host: tv, group: 239.1.1.1, lost: 0 }
