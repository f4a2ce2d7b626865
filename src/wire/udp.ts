import type { Address } from '../core/address';
import { Reader, Writer, setU16 } from './bytes';
import { badChecksum, checksum, pseudoHeaderSum } from './checksum';
import { WireError } from './error';
import { IP_PROTOCOL, wholePayload } from './ip';
import type { IpPacket } from './ip';

export const UDP_HEADER_SIZE = 8;

export interface Udp {
  readonly sourcePort: number;
  readonly destinationPort: number;
  readonly payload: Uint8Array;
}

export function decodeUdp(packet: IpPacket): Udp {
  const bytes = wholePayload(packet);
  const reader = new Reader(bytes, 'the UDP datagram');
  const sourcePort = reader.u16();
  const destinationPort = reader.u16();
  const length = reader.u16();
  const summed = reader.u16() !== 0;
  if (length < UDP_HEADER_SIZE) throw new WireError('bad-length', `a UDP length of ${length}`);
  const payload = reader.bytes(length - UDP_HEADER_SIZE);
  // Only IPv4 lets a sender leave the checksum out.
  const good = summed
    ? checksum(bytes.subarray(0, length), pseudoHeaderSum(packet, IP_PROTOCOL.udp, length)) === 0
    : packet.family === 4;
  if (!good) throw badChecksum('UDP');
  return { sourcePort, destinationPort, payload };
}

export function encodeUdp(udp: Udp, source: Address, destination: Address): Uint8Array {
  const length = UDP_HEADER_SIZE + udp.payload.length;
  const writer = new Writer(length).u16(udp.sourcePort).u16(udp.destinationPort).u16(length);
  const bytes = writer.u16(0).bytes(udp.payload).finish();
  const sum = checksum(bytes, pseudoHeaderSum({ source, destination }, IP_PROTOCOL.udp, length));
  setU16(bytes, 6, sum || 0xffff);
  return bytes;
}
