import { endianness } from 'node:os';
import {
  type Address,
  type Family,
  addressBits,
  addressSize,
  readAddress,
  unspecified,
} from '../../core/address';
import type { Prefix } from '../../core/prefix';

/** Netlink is in the host's byte order. */
const LITTLE_ENDIAN = endianness() === 'LE';
export const HEADER_SIZE = 16;

export const MESSAGE = {
  error: 2,
  done: 3,
  newLink: 16,
  deleteLink: 17,
  deleteAddress: 21,
  newRoute: 24,
  deleteRoute: 25,
  getRoute: 26,
  newNexthop: 104,
  deleteNexthop: 105,
  getNexthop: 106,
} as const;
export const FLAG = { request: 1, interrupted: 0x10, replace: 0x100, dump: 0x300 } as const;

const ROUTE = { dst: 1, oif: 4, gateway: 5, priority: 6, multipath: 9, table: 15, via: 18, nh: 30 };
const NEXTHOP = { id: 1, group: 2, blackhole: 4, oif: 5, gateway: 6 };
const FAMILY: Record<number, Family> = { 2: 4, 10: 6 };
const RTN_UNICAST = 1;
/** Blackhole, unreachable and prohibit. */
const RTN_DISCARD = [6, 7, 8];
const RTM_F_CLONED = 0x200;
const RTNH_F_DEAD = 1;

export class NetlinkError extends Error {
  override readonly name = 'NetlinkError';
}

export interface NetlinkMessage {
  readonly type: number;
  readonly flags: number;
  readonly body: Uint8Array;
}

export interface KernelHop {
  readonly ifindex: number;
  readonly gateway?: Address | undefined;
}

/** Where a route leads, or what a next-hop object holds. */
export interface KernelTarget {
  readonly discard: boolean;
  readonly hops: readonly KernelHop[];
  /** The next-hop objects that stand in for `hops`. */
  readonly nexthopIds: readonly number[];
}

export interface KernelRoute extends KernelTarget {
  /** Who made the route, as in /etc/iproute2/rt_protos. */
  readonly protocol: number;
  readonly metric: number;
}

export interface RouteMessage {
  readonly prefix: Prefix;
  readonly table: number;
  /** Absent for a kind of route that neither forwards nor discards, such as a local one. */
  readonly route: KernelRoute | undefined;
}

function uint(bytes: Uint8Array, at: number, size: 1 | 2 | 4): number {
  if (at + size > bytes.length) throw new NetlinkError('a netlink field is cut short');
  let value = 0;
  for (let i = 0; i < size; i++)
    value = value * 256 + bytes[at + (LITTLE_ENDIAN ? size - 1 - i : i)]!;
  return value;
}

/** Splits records that begin with their own length and are padded to four bytes. */
function records(bytes: Uint8Array, lengthSize: 2 | 4, least: number): Uint8Array[] {
  const found: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = uint(bytes, at, lengthSize);
    if (length < least || at + length > bytes.length) {
      throw new NetlinkError(`a netlink record claims ${length} of ${bytes.length - at} bytes`);
    }
    found.push(bytes.subarray(at, at + length));
    at += (length + 3) & ~3;
  }
  return found;
}

type Attributes = Map<number, Uint8Array>;

function attributes(bytes: Uint8Array, from: number): Attributes {
  if (bytes.length < from) throw new NetlinkError('a netlink message is cut short');
  const found = records(bytes.subarray(from), 2, 4);
  return new Map(found.map((record) => [uint(record, 2, 2) & 0x3fff, record.subarray(4)]));
}

function numberAt(found: Attributes, type: number): number | undefined {
  const value = found.get(type);
  return value && uint(value, 0, 4);
}

function addressAt(found: Attributes, type: number, family: Family): Address | undefined {
  const value = found.get(type);
  if (value && value.length !== addressSize(family)) {
    throw new NetlinkError(`an IPv${family} address has ${value.length} bytes`);
  }
  return value && readAddress(value, 0, family);
}

/** Like every decoder here, throws a `NetlinkError` for what is malformed. */
export const splitMessages = (bytes: Uint8Array): NetlinkMessage[] =>
  records(bytes, 4, HEADER_SIZE).map((record) => ({
    type: uint(record, 4, 2),
    flags: uint(record, 6, 2),
    body: record.subarray(HEADER_SIZE),
  }));

/** The errno of an error or end-of-dump message, or 0. */
export const errnoOf = ({ body }: NetlinkMessage): number => -uint(body, 0, 4) | 0;

/** A dead hop is left out, and so is a gateway of the other family, which PIM cannot join. */
function routeHop(found: Attributes, ifindex: number, flags: number, family: Family): KernelHop[] {
  const gateway = addressAt(found, ROUTE.gateway, family);
  const usable = !(flags & RTNH_F_DEAD) && !found.has(ROUTE.via) && (ifindex !== 0 || gateway);
  return usable ? [{ ifindex, gateway }] : [];
}

/** Undefined unless it is an IP route that depends on the destination alone. */
export function decodeRoute({ body }: NetlinkMessage): RouteMessage | undefined {
  const flags = uint(body, 8, 4);
  const [code = 0, length = 0, sourceLength, tos, table = 0, protocol = 0, , type = 0] = body;
  const family = FAMILY[code];
  if (!family || sourceLength || tos || flags & RTM_F_CLONED) return undefined;
  if (length > addressBits(family)) throw new NetlinkError(`a prefix length of ${length}`);
  const found = attributes(body, 12);
  const multipath = found.get(ROUTE.multipath);
  const hops = multipath
    ? records(multipath, 2, 8).flatMap((hop) =>
        routeHop(attributes(hop, 8), uint(hop, 4, 4), hop[2]!, family),
      )
    : routeHop(found, numberAt(found, ROUTE.oif) ?? 0, flags, family);
  const nexthop = numberAt(found, ROUTE.nh);
  const discard = RTN_DISCARD.includes(type);
  const metric = numberAt(found, ROUTE.priority) ?? 0;
  const route = { protocol, metric, discard, hops, nexthopIds: nexthop ? [nexthop] : [] };
  return {
    prefix: { address: addressAt(found, ROUTE.dst, family) ?? unspecified(family), length },
    table: numberAt(found, ROUTE.table) ?? table,
    route: discard || type === RTN_UNICAST ? route : undefined,
  };
}

export function decodeNexthop({ body }: NetlinkMessage): { id: number; target: KernelTarget } {
  const found = attributes(body, 8);
  const id = numberAt(found, NEXTHOP.id);
  if (id === undefined) throw new NetlinkError('a next hop has no id');
  const family = FAMILY[body[0]!];
  const gateway = family && addressAt(found, NEXTHOP.gateway, family);
  const ifindex = numberAt(found, NEXTHOP.oif) ?? 0;
  const group = found.get(NEXTHOP.group) ?? new Uint8Array();
  const nexthopIds = Array.from({ length: group.length >> 3 }, (_, i) => uint(group, 8 * i, 4));
  const hops = ifindex !== 0 || gateway ? [{ ifindex, gateway }] : [];
  return { id, target: { discard: found.has(NEXTHOP.blackhole), hops, nexthopIds } };
}

/** Asks for every route, or every next-hop object, of all families. */
export function dumpRequest(what: 'getRoute' | 'getNexthop'): Uint8Array {
  const view = new DataView(new ArrayBuffer(HEADER_SIZE + (what === 'getRoute' ? 12 : 8)));
  view.setUint32(0, view.byteLength, LITTLE_ENDIAN);
  view.setUint16(4, MESSAGE[what], LITTLE_ENDIAN);
  view.setUint16(6, FLAG.request | FLAG.dump, LITTLE_ENDIAN);
  return new Uint8Array(view.buffer);
}
