title: Controllers come and go, and the stream goes on
description: |
  The controller of head is killed and replaced. That of edge is killed, and its standby takes
  over. Their switches keep forwarding, well past the time that new controllers take to relearn.
duration: 4m

routers:
  head: {}
  edge: { standby: true }
hosts: [camera, tv]
links:
  studio: { members: [camera, head] }
  core: { members: [head, edge], delay: 1ms }
  lounge: { members: [edge, tv] }

events:
  - { at: 8s, join: 232.1.1.1, host: tv, source: camera }
  - { at: 10s, send: 232.1.1.1, host: camera, pps: 10, for: 220s }
  - { at: 20s, stop-controller: head }
  - { at: 25s, start-controller: head }
  - { at: 40s, stop-controller: edge }

expect:
  - { host: tv, group: 232.1.1.1, received: 2200, duplicates: 0 }
