import { Writer, getU16, setU16 } from './bytes';
import { WireError } from './error';
import { IPV4_FLAG, IPV6_HEADER, decodeIp, ipv4Options, sealIpv4 } from './ip';
import type { IpPacket } from './ip';

/**
 * Splits a valid IP packet into packets of at most `mtu` bytes; one that fits comes back as it
 * is. Heeding Don't Fragment is the caller's part. `id` is needed in IPv6, where only a packet's
 * source may split it. In IPv4 it replaces the packet's own.
 */
export function fragmentIp(packet: Uint8Array, mtu: number, id?: number): Uint8Array[] {
  if (packet.length <= mtu) return [packet];
  return packet[0]! >> 4 === 4 ? fragmentIpv4(packet, mtu, id) : fragmentIpv6(packet, mtu, id ?? 0);
}

/** Cuts `data` at multiples of 8 bytes, and builds a packet from each piece. */
function split(
  data: Uint8Array,
  room: number,
  build: (piece: Uint8Array, offset: number, more: boolean) => Uint8Array,
): Uint8Array[] {
  if (room < 8) throw new RangeError('the MTU leaves no room for a fragment');
  const step = room & ~7;
  return Array.from({ length: Math.ceil(data.length / step) }, (_, i) =>
    build(data.subarray(i * step, (i + 1) * step), i * step, (i + 1) * step < data.length),
  );
}

/** RFC 791 §3.2. The packet may be a fragment already. */
function fragmentIpv4(packet: Uint8Array, mtu: number, id = getU16(packet, 4)): Uint8Array[] {
  const firstHeader = packet.subarray(0, (packet[0]! & 0xf) * 4);
  const later = new Writer().bytes(packet.subarray(0, 20));
  for (const option of ipv4Options(packet)) if (option[0]! & 0x80) later.bytes(option);
  const laterHeader = later.zeros(-later.length & 3).finish();
  const flags = getU16(packet, 6) & ~IPV4_FLAG.dontFragment;
  const data = packet.subarray(firstHeader.length, getU16(packet, 2));
  return split(data, mtu - firstHeader.length, (piece, offset, more) => {
    const header = offset === 0 ? firstHeader : laterHeader;
    const bytes = new Writer(header.length + piece.length).bytes(header).bytes(piece).finish();
    bytes[0] = 0x40 | (header.length / 4);
    setU16(bytes, 2, bytes.length);
    setU16(bytes, 4, id);
    setU16(bytes, 6, (flags + offset / 8) | (more ? IPV4_FLAG.moreFragments : 0));
    return sealIpv4(bytes);
  });
}

/** Where the headers that every fragment repeats end, and where the last one's Next Header is. */
function perFragmentHeaders(packet: Uint8Array): { end: number; nextHeaderAt: number } {
  const { hopByHop, routing, destination } = IPV6_HEADER;
  let found = { end: 40, nextHeaderAt: 6 };
  let { end, nextHeaderAt } = found;
  for (;;) {
    const type = packet[nextHeaderAt];
    if (type !== hopByHop && type !== routing && type !== destination) return found;
    nextHeaderAt = end;
    end += (packet[end + 1]! + 1) * 8;
    if (type !== destination || packet[nextHeaderAt] === IPV6_HEADER.fragment) {
      found = { end, nextHeaderAt };
    }
  }
}

/** RFC 8200 §4.5 */
function fragmentIpv6(packet: Uint8Array, mtu: number, id: number): Uint8Array[] {
  const { end, nextHeaderAt } = perFragmentHeaders(packet);
  const data = packet.subarray(end, 40 + getU16(packet, 4));
  return split(data, mtu - end - 8, (piece, offset, more) => {
    const writer = new Writer(end + 8 + piece.length).bytes(packet.subarray(0, end));
    writer.u8(packet[nextHeaderAt]!).u8(0);
    writer.u16(offset | Number(more)).u32(id >>> 0);
    const bytes = writer.bytes(piece).finish();
    bytes[nextHeaderAt] = IPV6_HEADER.fragment;
    setU16(bytes, 4, bytes.length - 40);
    return bytes;
  });
}

/**
 * The whole packet, from its fragment at offset 0 and every fragment's payload in order. The
 * caller has checked for gaps and overlaps. Throws a WireError if the result is no valid packet.
 */
export function joinFragments(first: IpPacket, payloads: readonly Uint8Array[]): IpPacket {
  const headerSize = first.bytes.length - first.payload.length - (first.family === 6 ? 8 : 0);
  const writer = new Writer().bytes(first.bytes.subarray(0, headerSize));
  for (const payload of payloads) writer.bytes(payload);
  const bytes = writer.finish();
  const length = bytes.length - (first.family === 6 ? 40 : 0);
  if (length > 0xffff) {
    throw new WireError('bad-fragment', `the fragments add up to ${bytes.length} bytes`);
  }
  if (first.family === 6) {
    bytes[perFragmentHeaders(first.bytes).nextHeaderAt] = first.protocol;
    setU16(bytes, 4, length);
    return decodeIp(bytes);
  }
  setU16(bytes, 2, length);
  setU16(bytes, 6, 0);
  return decodeIp(sealIpv4(bytes));
}
