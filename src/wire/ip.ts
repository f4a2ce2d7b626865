import { familyOf, isMulticast } from '../core/address';
import type { Address, Family } from '../core/address';
import type { Datagram } from '../core/interface';
import { Reader, Writer, setU16 } from './bytes';
import { badChecksum, checksum } from './checksum';
import { WireError } from './error';

export const IP_PROTOCOL = { icmp: 1, igmp: 2, udp: 17, icmpv6: 58, pim: 103 } as const;
export const IPV6_HEADER = { hopByHop: 0, routing: 43, fragment: 44, destination: 60 } as const;
export const IPV6_EXTENSION_HEADERS: readonly number[] = Object.values(IPV6_HEADER);
export const IPV4_FLAG = { dontFragment: 0x4000, moreFragments: 0x2000 } as const;
/** The size of packet that every host must accept (RFC 791 §3.1 and RFC 8200 §5). */
export const MIN_MTU = { 4: 576, 6: 1280 } as const;

const ROUTER_ALERT = { 4: 148, 6: 5 } as const;

export interface Fragment {
  readonly id: number;
  /** In bytes. */
  readonly offset: number;
  readonly more: boolean;
}

export interface IpPacket extends Datagram {
  readonly family: Family;
  readonly routerAlert: boolean;
  /** The IPv4 Type of Service byte, or the IPv6 Traffic Class. */
  readonly trafficClass: number;
  /** Always true in IPv6. */
  readonly dontFragment: boolean;
  /** Present when `payload` is only a part of the datagram's. */
  readonly fragment?: Fragment;
  /** The whole packet, without link padding. */
  readonly bytes: Uint8Array;
}

export interface IpOptions {
  /** By default Internetwork Control for IGMP, PIM and Router Alert packets, and otherwise 0. */
  readonly trafficClass?: number;
  /** IPv4 only. */
  readonly id?: number;
  /** IPv4 only. */
  readonly dontFragment?: boolean;
}

/** The bytes that `encodeIp` puts before the payload. */
export function ipHeaderSize(family: Family, routerAlert = false): number {
  if (family === 4) return routerAlert ? 24 : 20;
  return routerAlert ? 48 : 40;
}

/** The result holds views of `bytes`, not copies. */
export function decodeIp(bytes: Uint8Array): IpPacket {
  const version = new Reader(bytes, 'the IP packet').u8() >> 4;
  if (version === 4) return decodeIpv4(bytes);
  if (version === 6) return decodeIpv6(bytes);
  throw new WireError('bad-version', `IP version ${version} is not 4 or 6`);
}

/** For the decoders above IP, none of which can read a part of a message. */
export function wholePayload(packet: IpPacket): Uint8Array {
  if (packet.fragment) throw new WireError('fragment', 'the packet is an IP fragment');
  return packet.payload;
}

export function checkGroup(address: Address): Address {
  if (isMulticast(address)) return address;
  throw new WireError('bad-group', `${address} is not a multicast group`);
}

function decodeIpv4(padded: Uint8Array): IpPacket {
  const reader = new Reader(padded, 'the IPv4 packet');
  const headerSize = (reader.u8() & 0xf) * 4;
  const trafficClass = reader.u8();
  const size = reader.u16();
  const id = reader.u16();
  const flags = reader.u16();
  const ttl = reader.u8();
  const protocol = reader.u8();
  reader.skip(2);
  const source = reader.address(4);
  const destination = reader.address(4);
  if (headerSize < 20 || size < headerSize) {
    throw new WireError('bad-length', `an IPv4 header of ${headerSize} bytes in ${size} bytes`);
  }
  reader.skip(size - 20);
  if (checksum(padded.subarray(0, headerSize)) !== 0) throw badChecksum('IPv4 header');
  const offset = (flags & 0x1fff) * 8;
  const more = (flags & IPV4_FLAG.moreFragments) !== 0;
  return {
    family: 4,
    source,
    destination,
    protocol,
    ttl,
    trafficClass,
    routerAlert: headerSize > 20 && ipv4Options(padded).some(([type]) => type === ROUTER_ALERT[4]),
    dontFragment: (flags & IPV4_FLAG.dontFragment) !== 0,
    fragment: fragmentOf(id, offset, more, size - headerSize),
    payload: padded.subarray(headerSize, size),
    bytes: padded.subarray(0, size),
  };
}

/** Each option of an IPv4 packet, with its type and length bytes; padding is left out. */
export function ipv4Options(packet: Uint8Array): Uint8Array[] {
  const end = (packet[0]! & 0xf) * 4;
  const options: Uint8Array[] = [];
  for (let at = 20; at < end && packet[at] !== 0;) {
    if (packet[at] === 1) {
      at++;
      continue;
    }
    const length = packet[at + 1] ?? 0;
    if (length < 2 || at + length > end) {
      throw new WireError('bad-option', `IPv4 option ${packet[at]} has a length of ${length}`);
    }
    options.push(packet.subarray(at, (at += length)));
  }
  return options;
}

function fragmentOf(id: number, offset: number, more: boolean, size: number): Fragment | undefined {
  if (offset === 0 && !more) return undefined;
  if ((more && size % 8 !== 0) || offset + size > 0xffff) {
    throw new WireError('bad-fragment', `a fragment of ${size} bytes at offset ${offset}`);
  }
  return { id, offset, more };
}

function decodeIpv6(padded: Uint8Array): IpPacket {
  const fixed = new Reader(padded, 'the IPv6 packet');
  const trafficClass = (fixed.u32() >>> 20) & 0xff;
  const payloadSize = fixed.u16();
  let protocol = fixed.u8();
  const ttl = fixed.u8();
  const source = fixed.address(6);
  const destination = fixed.address(6);
  fixed.skip(payloadSize);
  const bytes = padded.subarray(0, fixed.offset);

  const reader = new Reader(bytes, 'the IPv6 packet', 40);
  let routerAlert = false;
  let fragment: Fragment | undefined;
  while (!fragment && IPV6_EXTENSION_HEADERS.includes(protocol)) {
    const header = protocol;
    if (header === IPV6_HEADER.hopByHop && reader.offset !== 40) {
      throw new WireError('bad-option', 'the IPv6 Hop-by-Hop header is not the first');
    }
    protocol = reader.u8();
    const length = reader.u8();
    if (header === IPV6_HEADER.fragment) {
      const word = reader.u16();
      fragment = fragmentOf(reader.u32(), word & 0xfff8, (word & 1) === 1, reader.remaining);
      continue;
    }
    const body = reader.bytes(length * 8 + 6);
    if (header === IPV6_HEADER.hopByHop) routerAlert = hasRouterAlert(body);
  }
  return {
    family: 6,
    source,
    destination,
    protocol,
    ttl,
    trafficClass,
    routerAlert,
    dontFragment: true,
    fragment,
    payload: reader.rest(),
    bytes,
  };
}

/** RFC 8200 §4.2 */
function hasRouterAlert(options: Uint8Array): boolean {
  const reader = new Reader(options, 'the IPv6 Hop-by-Hop header');
  let found = false;
  while (reader.remaining > 0) {
    const type = reader.u8();
    if (type === 0) continue;
    reader.skip(reader.u8());
    // The two high bits say what to do with an unknown option, and only 00 means to go on.
    if (type >= 0x40) throw new WireError('bad-option', `IPv6 option ${type} is not supported`);
    found ||= type === ROUTER_ALERT[6];
  }
  return found;
}

const INTERNETWORK_CONTROL = 0xc0;

const isRoutingTraffic = ({ protocol, routerAlert }: Datagram): boolean =>
  protocol === IP_PROTOCOL.pim || protocol === IP_PROTOCOL.igmp || routerAlert === true;

export function encodeIp(datagram: Datagram, options: IpOptions = {}): Uint8Array {
  const { source, destination, protocol, ttl, routerAlert, payload } = datagram;
  const family = familyOf(source);
  if (familyOf(destination) !== family) {
    throw new RangeError(`${source} and ${destination} are of different families`);
  }
  const trafficClass =
    options.trafficClass ?? (isRoutingTraffic(datagram) ? INTERNETWORK_CONTROL : 0);
  const headerSize = ipHeaderSize(family, routerAlert);
  const size = headerSize + payload.length;
  const writer = new Writer(size);
  if (family === 6) {
    writer.u32(0x60000000 | (trafficClass << 20)).u16(size - 40);
    writer.u8(routerAlert ? IPV6_HEADER.hopByHop : protocol).u8(ttl);
    writer.address(source).address(destination);
    // Router Alert with value 0, which means MLD (RFC 2711), then an empty PadN.
    if (routerAlert) writer.u8(protocol).u8(0).u8(ROUTER_ALERT[6]).u8(2).u16(0).u16(0x0100);
    return writer.bytes(payload).finish();
  }
  writer.u8(0x40 | (headerSize / 4)).u8(trafficClass);
  writer.u16(size).u16((options.id ?? 0) & 0xffff);
  writer.u16(options.dontFragment ? IPV4_FLAG.dontFragment : 0);
  writer.u8(ttl).u8(protocol).u16(0).address(source).address(destination);
  if (routerAlert) writer.u8(ROUTER_ALERT[4]).u8(4).u16(0);
  return sealIpv4(writer.bytes(payload).finish());
}

/** Recomputes an IPv4 header's checksum in place. */
export function sealIpv4(packet: Uint8Array): Uint8Array {
  setU16(packet, 10, 0);
  setU16(packet, 10, checksum(packet.subarray(0, (packet[0]! & 0xf) * 4)));
  return packet;
}

/** A copy of a valid IP packet with another TTL or Hop Limit. */
export function withTtl(packet: Uint8Array, ttl: number): Uint8Array {
  const copy = new Uint8Array(packet);
  const isIpv4 = copy[0]! >> 4 === 4;
  copy[isIpv4 ? 8 : 7] = ttl;
  return isIpv4 ? sealIpv4(copy) : copy;
}
