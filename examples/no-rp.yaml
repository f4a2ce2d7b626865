title: An any-source group with no rendezvous point
description: |
  The speaker's router floods the news of its source round the ring, and the laptop's router joins
  it. Packets sent before that Join arrives are lost, since nothing is registered.
duration: 14s

all-routers:
  pfm: { groups: [239.0.0.0/8, 'ff0e::/16'] }
routers: [hall, north, south, annex]
hosts: [speaker, laptop]
links:
  stage: { members: [speaker, hall] }
  hall-north: { members: [hall, north], delay: 1ms }
  hall-south: { members: [hall, south], delay: 1ms }
  north-annex: { members: [north, annex], delay: 1ms }
  south-annex: { members: [south, annex], delay: 1ms }
  desks: { members: [annex, laptop] }

events:
  - { at: 8s, join: 239.1.1.1, host: laptop }
  - { at: 8s, join: 'ff0e::1:1', host: laptop }
  - { at: 10s, send: 239.1.1.1, host: speaker, pps: 50, for: 3s }
  - { at: 10s, send: 'ff0e::1:1', host: speaker, pps: 50, for: 3s }

# The first packet is lost, and in real time a few more.
expect:
  - { host: laptop, group: 239.1.1.1, lost: 10, duplicates: 0 }
  - { host: laptop, group: 'ff0e::1:1', lost: 10, duplicates: 0 }
