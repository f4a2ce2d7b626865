import type { FileKind } from './schemas';

/** What `p4pim init` writes. */
export const STARTERS: Record<FileKind, string> = {
  router: `version: 1
name: edge

# With no address, the built-in switch runs inside the router, on the devices below.
switch:
  target: builtin
  # target: bmv2
  # address: 127.0.0.1:9559

loopback: 198.18.255.1

# device is the Linux interface behind the port.
interfaces:
  uplink: { port: 1, device: veth1, address: 198.18.1.2/24 }
  lan: { port: 2, device: veth2, address: [198.18.2.1/24, '2001:db8:2::1/64'] }

# Joins follow these routes towards each source and RP.
routes:
  - { prefix: 0.0.0.0/0, via: 198.18.1.1 }

# Source-specific groups (232.0.0.0/8, ff3x::/32) need no RP. All others do.
rp:
  - { address: 198.18.255.1, groups: 239.0.0.0/8 }
`,
  lab: `version: 1
routers: [head, edge]
hosts: [camera, tv]

# Each link is one Ethernet segment. The lab picks the addresses and the routes.
links:
  studio: { members: [camera, head] }
  trunk: { members: [head, edge], delay: 1ms }
  lounge: { members: [edge, tv] }

events:
  - { at: 8s, join: 232.1.1.1, host: tv, source: camera }
  - { at: 10s, send: 232.1.1.1, host: camera, pps: 100, for: 5s }

expect:
  - { host: tv, group: 232.1.1.1, lost: 0, duplicates: 0 }
`,
};
