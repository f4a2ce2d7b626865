title: Any-source groups through a rendezvous point
description: |
  The viewers name no source. The first packet of each flow reaches them in a Register, by way
  of the RP. Then their router joins the shorter path, straight to the speaker.
duration: 14s

all-routers:
  rp: [{ address: core }] # the loopback of core, in both families
routers: [hall, core, annex]
hosts:
  speaker: {}
  laptop: {}
  old-box: { igmp-version: 2, mld-version: 1 }
links:
  stage: { members: [speaker, hall] }
  hall-core: { members: [hall, core] }
  core-annex: { members: [core, annex] }
  shortcut: { members: [hall, annex] }
  desks: { members: [annex, laptop, old-box] }

events:
  - { at: 8s, join: 239.1.1.1, host: laptop }
  - { at: 8s, join: 'ff0e::1:1', host: old-box }
  - { at: 10s, send: 239.1.1.1, host: speaker, pps: 50, for: 3s }
  - { at: 10s, send: 'ff0e::1:1', host: speaker, pps: 50, for: 3s }

expect:
  - { host: laptop, group: 239.1.1.1, received: 150 }
  - { host: old-box, group: 'ff0e::1:1', received: 150 }
