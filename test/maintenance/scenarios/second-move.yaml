title: A shared tree moves again just after it has moved
routers: [head, red, blue, green, edge]
all-routers: { rp: [{ address: head }], spt-switchover: never }
hosts: [cam, tv]
links:
  studio: { members: [cam, head], subnet: 198.18.1.0/24 }
  head-red: { members: [head, red], delay: 10ms }
  red-edge: { members: [red, edge], delay: 10ms }
  head-blue: { members: [head, blue], delay: 10ms, cost: 20 }
  blue-edge: { members: [blue, edge], delay: 10ms }
  head-green: { members: [head, green], delay: 10ms, cost: 30 }
  green-edge: { members: [green, edge], delay: 10ms }
  lan: { members: [tv, edge] }
igp-delay: 100ms
events:
  - { at: 2s, join: 239.1.1.1, host: tv }
  - { at: 4s, send: 239.1.1.1, host: cam, pps: 100, for: 4s }
  - { at: 5s, drain: red }
  - { at: 5.8s, drain: blue }
duration: 9s
forbid: loop
expect:
  - { host: tv, group: 239.1.1.1, lost: 0 }
