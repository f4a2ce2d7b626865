import type { Address } from '../../src/core/address';
import type { Datagram, Mac } from '../../src/core/interface';
import { ETHER_TYPE, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { IP_PROTOCOL, encodeIp } from '../../src/wire/ip';
import { membershipDatagram } from '../../src/wire/membership/codec';
import { encodePim } from '../../src/wire/pim/codec';
import { ALL_PIM_ROUTERS, PIM_PROTOCOL, type PimMessage } from '../../src/wire/pim/messages';
import { encodeUdp } from '../../src/wire/udp';

/** The router's links. It has a neighbour on each. The source is behind red, and behind blue too. */
export const LINKS = {
  lan: { port: 1, router: '198.18.0.1', length: 15, neighbor: '198.18.0.2' },
  red: { port: 2, router: '192.0.2.1', length: 28, neighbor: '192.0.2.2' },
  blue: { port: 3, router: '192.0.2.17', length: 28, neighbor: '192.0.2.18' },
} as const;
export type LinkName = keyof typeof LINKS;
export const LINK_NAMES = Object.keys(LINKS) as LinkName[];

export const SOURCES = '100.64.0.0/10';
const SOURCE = '100.64.0.1';
const FIRST_GROUP = 0xe8010000;

export const routerMac = (link: LinkName): Mac => `02:00:00:00:01:0${LINKS[link].port}`;
export const neighborMac = (link: LinkName): Mac => `02:00:00:00:02:0${LINKS[link].port}`;

export const dotted = (n: number): Address =>
  [24, 16, 8, 0].map((by) => (n >>> by) & 255).join('.');
export const groupOf = (channel: number): Address => dotted(FIRST_GROUP + channel);
export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

export const chunks = <T>(items: readonly T[], size: number): T[][] =>
  range(Math.ceil(items.length / size)).map((i) => items.slice(i * size, (i + 1) * size));

function frameOf(link: LinkName, datagram: Datagram): Uint8Array {
  const [source, destination] = [neighborMac(link), multicastMac(datagram.destination)];
  return encodeFrame({
    source,
    destination,
    etherType: ETHER_TYPE.ipv4,
    payload: encodeIp(datagram),
  });
}

function pimFrame(link: LinkName, message: PimMessage): Uint8Array {
  const [source, destination] = [LINKS[link].neighbor, ALL_PIM_ROUTERS[4]];
  const payload = encodePim(message, source, destination);
  return frameOf(link, { source, destination, protocol: PIM_PROTOCOL, ttl: 1, payload });
}

/** With priority 0, so that the router is the DR. */
export const helloFrame = (link: LinkName): Uint8Array =>
  pimFrame(link, { type: 'hello', holdtime: 600, drPriority: 0, generationId: 1, options: [] });

export function joinFrame(groups: readonly Address[], sources = [SOURCE]): Uint8Array {
  const joins = sources.map((address) => ({ address, sparse: true, wildcard: false, rpt: false }));
  return pimFrame('lan', {
    type: 'join-prune',
    upstreamNeighbor: LINKS.lan.router,
    holdtime: 210,
    groups: groups.map((address) => ({ group: { address, length: 32 }, joins, prunes: [] })),
  });
}

const GROUPS_IN_A_JOIN = 73;

/** Full 1500-byte Joins for the first `count` channels, which are one source's groups. */
export const joinFrames = (count: number): Uint8Array[] =>
  chunks(range(count).map(groupOf), GROUPS_IN_A_JOIN).map((groups) => joinFrame(groups));

export function reportFrame(channel: number, host: Address = LINKS.lan.neighbor): Uint8Array {
  const records = [{ type: 'allow', group: groupOf(channel), sources: [SOURCE] }] as const;
  return frameOf('lan', membershipDatagram({ type: 'report', version: 3, records }, host));
}

export function dataFrame(
  link: LinkName,
  channel: number,
  source = SOURCE,
  data = new Uint8Array(100),
): Uint8Array {
  const destination = groupOf(channel);
  const udp = { sourcePort: 5004, destinationPort: 5004, payload: data };
  const payload = encodeUdp(udp, source, destination);
  // The TTL says which link it came by.
  const ttl = 64 + LINKS[link].port;
  return frameOf(link, { source, destination, protocol: IP_PROTOCOL.udp, ttl, payload });
}

/** The channel of a frame that `dataFrame` made for `via`, once the router has forwarded it. */
export function channelOf(frame: Uint8Array, via: LinkName): number | undefined {
  if (frame[12] !== 8 || frame[13] !== 0 || frame[23] !== IP_PROTOCOL.udp) return undefined;
  if (frame[22] !== 63 + LINKS[via].port || frame[30] !== 232) return undefined;
  return ((frame[31]! - 1) << 16) | (frame[32]! << 8) | frame[33]!;
}

/** A router file for these links. `each` adds to an interface. */
export function routerFile(settings: object, each?: (link: LinkName) => object): object {
  const interfaces = LINK_NAMES.map((link) => {
    const { port, router, length } = LINKS[link];
    return [link, { port, mac: routerMac(link), address: `${router}/${length}`, ...each?.(link) }];
  });
  return {
    api: false,
    log: { level: 'warn' },
    routes: [{ prefix: SOURCES, via: LINKS.red.neighbor }],
    interfaces: Object.fromEntries(interfaces),
    ...settings,
  };
}
