title: BIDIR-PIM with a phantom RP
description: |
  Three sites talk to each other on one shared tree. The RP address is on the core LAN, but no
  router owns it. Two routers serve the west site, and only the elected one forwards.
duration: 14s

all-routers:
  rp:
    - { address: 198.18.0.200, groups: 239.0.0.0/8, bidir: true }
    - { address: '2001:db8::200', groups: 'ff0e::/16', bidir: true }
routers: [west-a, west-b, east, branch]
hosts: [ann, ben, cy]
links:
  core: { members: [west-a, west-b, east], subnet: [198.18.0.0/24, '2001:db8::/64'] }
  west-site: { members: [west-a, west-b, ann] }
  east-site: { members: [east, ben] }
  wan: { members: [east, branch] }
  branch-site: { members: [branch, cy] }

events:
  - { at: 8s, join: 239.1.1.1, host: ann }
  - { at: 8s, join: 239.1.1.1, host: ben }
  - { at: 8s, join: 'ff0e::1:1', host: ann }
  - { at: 8s, join: 'ff0e::1:1', host: cy }
  - { at: 10s, send: 239.1.1.1, host: ann, pps: 50, for: 2s }
  - { at: 10s, send: 239.1.1.1, host: ben, pps: 50, for: 2s }
  - { at: 10s, send: 239.1.1.1, host: cy, pps: 50, for: 2s }
  - { at: 10s, send: 'ff0e::1:1', host: ben, pps: 50, for: 2s }

expect:
  - { host: ann, group: 239.1.1.1, source: ben, received: 100, duplicates: 0 }
  - { host: ann, group: 239.1.1.1, source: cy, received: 100, duplicates: 0 }
  - { host: ben, group: 239.1.1.1, source: ann, received: 100, duplicates: 0 }
  - { host: ben, group: 239.1.1.1, source: cy, received: 100, duplicates: 0 }
  - { host: ann, group: 'ff0e::1:1', received: 100, duplicates: 0 }
  - { host: cy, group: 'ff0e::1:1', received: 100, duplicates: 0 }
