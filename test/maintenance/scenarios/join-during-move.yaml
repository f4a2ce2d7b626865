title: A Join that comes during a move takes no output away
routers: { head: {}, t: {}, z: {}, b: {}, a: {} }
all-routers: { rp: [{ address: head }] }
hosts: [cam, tv, radio]
links:
  studio: { members: [cam, head], subnet: 198.18.1.0/24 }
  head-t: { members: [head, t], delay: 1ms }
  t-a: { members: [t, a], delay: 1ms }
  t-b: { members: [t, b], delay: 1ms }
  head-z: { members: [head, z], delay: 20ms, cost: 15 }
  z-a: { members: [z, a], delay: 20ms }
  lan: { members: [tv, b, a], delay: 1ms }
  kitchen: { members: [radio, b] }
events:
  - { at: 2s, join: 239.1.1.1, host: tv }
  - { at: 2s, join: 239.1.1.1, host: radio }
  - { at: 4s, send: 239.1.1.1, host: cam, pps: 100, for: 5s }
  - { at: 6s, drain: t }
duration: 10s
forbid: loop
expect:
  - { host: tv, group: 239.1.1.1, lost: 0 }
  - { host: radio, group: 239.1.1.1, lost: 0 }
