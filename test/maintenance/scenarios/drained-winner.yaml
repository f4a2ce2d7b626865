title: A drained Assert winner does not keep a LAN against the shared tree
routers:
  { head: {}, d: {}, r: { interfaces: { lan: { dr-priority: 0 } } }, n: { spt-switchover: never } }
all-routers: { rp: [{ address: head }] }
hosts: [cam, tv, radio]
links:
  studio: { members: [cam, head], subnet: 198.18.1.0/24 }
  head-d: { members: [head, d], delay: 1ms }
  head-n: { members: [head, n], delay: 1ms, cost: 20 }
  lan: { members: [tv, r, d, n], delay: 1ms }
  kitchen: { members: [radio, r] }
events:
  - { at: 2s, join: 239.1.1.1, host: radio }
  - { at: 3s, send: 239.1.1.1, host: cam, pps: 10, for: 25s }
  - { at: 4s, join: 239.1.1.1, host: tv }
  - { at: 6s, drain: d }
  - { at: 22s, power-off: d }
duration: 29s
forbid: loop
expect:
  - { host: radio, group: 239.1.1.1, lost: 0 }
