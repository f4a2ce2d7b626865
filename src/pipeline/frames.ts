/** The little of Ethernet and IP that it takes to carry packets through the CPU port. */
import { type Address, readAddress } from '../core/address';

const MACS_SIZE = 12;
const TAG_SIZE = 4;
const HEADER_SIZE = 14;
const MIN_FRAME_SIZE = 60;
const VLAN_TYPE = [0x81, 0x00];

const isTagged = (frame: Uint8Array): boolean =>
  VLAN_TYPE.every((byte, i) => frame[MACS_SIZE + i] === byte);

export function untagged(frame: Uint8Array): Uint8Array {
  if (!isTagged(frame)) return frame;
  const plain = new Uint8Array(frame.length - TAG_SIZE);
  plain.set(frame.subarray(0, MACS_SIZE));
  plain.set(frame.subarray(MACS_SIZE + TAG_SIZE), MACS_SIZE);
  return plain;
}

/** A frame as it goes on the wire: tagged if there is a VLAN, and padded. */
export function onWire(frame: Uint8Array, vlan: number | undefined): Uint8Array {
  if (!vlan && frame.length >= MIN_FRAME_SIZE) return frame;
  const tag = vlan ? [...VLAN_TYPE, vlan >> 8, vlan & 0xff] : [];
  const sent = new Uint8Array(Math.max(MIN_FRAME_SIZE, frame.length) + tag.length);
  sent.set(frame.subarray(0, MACS_SIZE));
  sent.set(tag, MACS_SIZE);
  sent.set(frame.subarray(MACS_SIZE), MACS_SIZE + tag.length);
  return sent;
}

export interface IpSummary {
  readonly source: Address;
  readonly destination: Address;
  /** Without any padding after it. */
  readonly packet: Uint8Array;
}

/** Undefined unless `bytes` begin with a whole IP packet. */
export function summarize(bytes: Uint8Array): IpSummary | undefined {
  const family = bytes[0]! >> 4;
  if (family !== 4 && family !== 6) return undefined;
  const word = (at: number): number => (bytes[at]! << 8) | bytes[at + 1]!;
  const [headerSize, length, source, destination] =
    family === 4 ? [20, word(2), 12, 16] : [40, 40 + word(4), 8, 24];
  if (length < headerSize || length > bytes.length) return undefined;
  return {
    source: readAddress(bytes, source, family),
    destination: readAddress(bytes, destination, family),
    packet: bytes.subarray(0, length),
  };
}

export const ipInFrame = (frame: Uint8Array): IpSummary | undefined =>
  summarize(frame.subarray(HEADER_SIZE + (isTagged(frame) ? TAG_SIZE : 0)));

/** Puts an IP packet in a frame whose MACs are left for the pipeline to fill in. */
export function framed(packet: Uint8Array): Uint8Array {
  const frame = new Uint8Array(Math.max(MIN_FRAME_SIZE, HEADER_SIZE + packet.length));
  frame.set(packet[0]! >> 4 === 4 ? [0x08, 0x00] : [0x86, 0xdd], MACS_SIZE);
  frame.set(packet, HEADER_SIZE);
  return frame;
}

const UDP_PROTOCOL = 17;
export const PIM_PROTOCOL = 103;
const PIM_HELLO = 0x20;
/** Control and Echo packets. */
const BFD_PORTS = [3784, 3785];
/** The Holdtime option, with the value 0. */
const GOODBYE = [0, 1, 0, 2, 0, 0];

/**
 * A control frame's IP protocol, unless it is a Hello or BFD, which may go ahead of others. A
 * goodbye must not pass the Prunes before it, nor be passed by its sender's next Hello.
 */
export function trafficOf(frame: Uint8Array): number | 'bfd' | 'hello' | 'goodbye' | 'not-ip' {
  const ip = frame.subarray(HEADER_SIZE + (isTagged(frame) ? TAG_SIZE : 0));
  const family = ip[0]! >> 4;
  if (family !== 4 && family !== 6) return 'not-ip';
  const protocol = ip[family === 4 ? 9 : 6]!;
  const body = ip.subarray(family === 4 ? 4 * (ip[0]! & 0xf) : 40);
  if (protocol === UDP_PROTOCOL && BFD_PORTS.includes((body[2]! << 8) | body[3]!)) return 'bfd';
  if (protocol !== PIM_PROTOCOL || body[0] !== PIM_HELLO) return protocol;
  return GOODBYE.every((byte, i) => body[4 + i] === byte) ? 'goodbye' : 'hello';
}
