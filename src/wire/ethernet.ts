import { addressBytes } from '../core/address';
import type { Address } from '../core/address';
import type { Mac } from '../core/interface';
import { Reader, Writer, fit, toHex } from './bytes';

export const ETHER_TYPE = { ipv4: 0x0800, arp: 0x0806, vlan: 0x8100, ipv6: 0x86dd } as const;
export const IP_ETHER_TYPE = { 4: ETHER_TYPE.ipv4, 6: ETHER_TYPE.ipv6 } as const;
export const BROADCAST_MAC: Mac = 'ff:ff:ff:ff:ff:ff';
export const ZERO_MAC: Mac = '00:00:00:00:00:00';

const MIN_FRAME_SIZE = 60;

export interface Frame {
  readonly destination: Mac;
  readonly source: Mac;
  /** The 802.1Q VLAN id. Absent or 0 for none. */
  readonly vlan?: number;
  readonly etherType: number;
  /** When decoded, this includes any padding; `decodeIp` cuts it off. */
  readonly payload: Uint8Array;
}

export const readMac = (reader: Reader): Mac => reader.hex(6, ':');

function hexDigit(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return (code & 15) + (code >> 6) * 9;
}

export function writeMac(writer: Writer, mac: Mac): void {
  for (let at = 0; at < 18; at += 3) writer.u8((hexDigit(mac, at) << 4) | hexDigit(mac, at + 1));
}

/** RFC 1112 §6.4 and RFC 2464 §7 */
export function multicastMac(group: Address): Mac {
  const bytes = addressBytes(group);
  if (bytes.length === 16) return `33:33:${toHex(bytes, ':', 12)}`;
  bytes[1]! &= 0x7f;
  return `01:00:5e:${toHex(bytes, ':', 1)}`;
}

/** True of the broadcast address too. */
export const isMulticastMac = (mac: Mac): boolean => (parseInt(mac[1]!, 16) & 1) === 1;

export function decodeFrame(bytes: Uint8Array): Frame {
  const reader = new Reader(bytes, 'the Ethernet frame');
  const destination = readMac(reader);
  const source = readMac(reader);
  const etherType = reader.u16();
  if (etherType !== ETHER_TYPE.vlan) {
    return { destination, source, etherType, payload: reader.rest() };
  }
  const vlan = reader.u16() & 0xfff;
  return { destination, source, vlan, etherType: reader.u16(), payload: reader.rest() };
}

/** Pads to Ethernet's least size. */
export function encodeFrame(frame: Frame): Uint8Array {
  const size = Math.max(MIN_FRAME_SIZE, (frame.vlan ? 18 : 14) + frame.payload.length);
  const writer = new Writer(size);
  writeMac(writer, frame.destination);
  writeMac(writer, frame.source);
  if (frame.vlan) writer.u16(ETHER_TYPE.vlan).u16(fit(frame.vlan, 12));
  writer.u16(frame.etherType).bytes(frame.payload);
  return writer.zeros(size - writer.length).finish();
}
