import { z } from 'zod';
import { type Address, isLinkLocal, isMulticast, isUnicast, parseAddress } from '../core/address';
import type { Mac } from '../core/interface';
import {
  type Settings,
  flag,
  integer,
  interfaceAddress,
  oneOrMany,
  parsed,
  prefix,
  section,
  unicastAddress,
} from './values';

const mac: z.ZodType<Mac, string> = parsed(
  'a unicast MAC address, such as 02:00:00:00:00:01',
  (text) =>
    /^[\da-f][02468ace](:[\da-f]{2}){5}$/i.test(text) && /[^0:]/.test(text)
      ? text.toLowerCase()
      : undefined,
);

const deviceName: z.ZodType<string, string> = parsed(
  'a Linux interface name of up to 15 characters',
  (text) => (/^\w[\w.-]{0,14}$/.test(text) ? text : undefined),
);

/** Where an interface is plugged in. A lab works these out for itself. */
export const interfaceWiringShape = {
  port: integer(0, 0xffff_fe00).describe('The port of the switch.'),
  vlan: integer(1, 4094).optional().describe('The VLAN tag. Without it, frames are untagged.'),
  mac: mac.optional().describe('By default, derived from the names of the router and interface.'),
  device: deviceName
    .optional()
    .describe('The Linux interface behind the port, which also tells of its carrier.'),
  'gnmi-name': z
    .string({ error: "expected the switch's name for the port, such as 1/0" })
    .min(1)
    .optional()
    .describe("The switch's name for the port, to follow its carrier over gNMI."),
  tap: deviceName
    .optional()
    .describe('Makes a TAP of this name, through which a routing daemon uses the interface.'),
  address: oneOrMany(interfaceAddress)
    .refine((list) => list.length > 0, 'expected at least one address')
    .describe(
      'Addresses with their prefix lengths. The first IPv4 one is the primary. Any IPv6 address ' +
        'turns IPv6 on, with a link-local address made from the MAC unless one is listed.',
    ),
};

export const linkShape = {
  shutdown: flag.default(false).describe('Says goodbye to the neighbours, and stays out of use.'),
  mtu: integer(576, 9216).default(1500).describe('The largest IP packet, in bytes.'),
};

export type LinkConfig = Settings<typeof interfaceWiringShape & typeof linkShape>;

/** A next hop by name. With no interface, it is the one whose subnet holds the gateway. */
export interface Path {
  readonly gateway?: Address | undefined;
  readonly interface?: string | undefined;
  /** On the paths of a static route with `bfd`. */
  readonly bfd?: boolean | undefined;
}

const path: z.ZodType<Path, string> = parsed(
  'a next hop such as 198.18.3.1, or a link-local one with its interface, such as fe80::1%red',
  (text) => {
    const [, host = '', name] = /^([^%]+)(?:%(.+))?$/.exec(text) ?? [];
    const gateway = parseAddress(host);
    if (gateway === undefined || !isUnicast(gateway)) return undefined;
    return name === undefined ? { gateway } : { gateway, interface: name };
  },
);

const staticRoute = section({
  prefix: prefix
    .refine((range) => !isMulticast(range.address), 'expected a unicast prefix')
    .describe('The destinations, or for a multicast route the sources and RPs.'),
  via: oneOrMany(path)
    .default([])
    .describe('The equal-cost next hops. A link-local one names its interface: fe80::1%red.'),
  discard: flag.default(false).describe('Makes the prefix unreachable, in place of `via`.'),
  bfd: flag.optional().describe('Uses each next hop only while it answers single-hop BFD.'),
  preference: integer(1, 255).default(1).describe('The administrative distance. Lower wins.'),
  metric: integer(0, 0xffff_fffe).default(0).describe('Breaks a tie of preference. Lower wins.'),
});
export type StaticRoute = z.output<typeof staticRoute>;

const loopback = z
  .string({ error: 'expected an IPv4 or IPv6 address' })
  .transform((text) => text.replace(/^([^:]+)\/32$|^(.+:.*)\/128$/, '$1$2'))
  .pipe(unicastAddress)
  .refine((address) => !isLinkLocal(address), 'expected an address that is not link-local');

export const ribShape = {
  loopback: oneOrMany(loopback)
    .default([])
    .describe('Addresses of no interface. The first of each family stands for the router.'),
  routes: z.array(staticRoute).default([]).describe('Static unicast routes.'),
  'multicast-routes': z
    .array(staticRoute)
    .default([])
    .describe('Static routes for RPF alone. They override unicast routes of any length.'),
};

export const ribLimitsShape = {
  'unicast-routes': integer(1, 16_000_000)
    .default(2_000_000)
    .describe('Routes from each feed. Further ones are refused.'),
  'arp-entries': integer(1, 1_000_000)
    .default(1024)
    .describe('ARP or ND entries on each interface, not counting the gateways of routes.'),
  reassemblies: integer(0, 4096).default(64).describe('IP packets being reassembled at once.'),
  'icmp-rate': integer(0, 1_000_000)
    .default(100)
    .describe('ICMP errors sent each second. Ping replies may come to ten times as many.'),
};
export type RibLimits = Settings<typeof ribLimitsShape>;

/** The name of a router that was given none. */
export const UNNAMED = 'p4pim';

export type RibConfig = Settings<typeof ribShape> & {
  readonly name: string;
  readonly interfaces: Readonly<Record<string, LinkConfig>>;
  readonly limits: RibLimits;
};
