import { familyOf, writeAddress } from '../core/address';
import type { Address } from '../core/address';
import { getU16, setU16 } from './bytes';
import { WireError } from './error';

function sumWords(bytes: Uint8Array, length: number): number {
  let sum = length & 1 ? bytes[length - 1]! << 8 : 0;
  for (let at = 0; at + 1 < length; at += 2) sum += getU16(bytes, at);
  return sum;
}

/** RFC 1071. Zero when `bytes` already holds a right checksum. */
export function checksum(bytes: Uint8Array, initialSum = 0): number {
  let sum = initialSum + sumWords(bytes, bytes.length);
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return sum ^ 0xffff;
}

export interface Endpoints {
  readonly source: Address;
  readonly destination: Address;
}

const scratch = new Uint8Array(32);

/** The sum of the pseudo-header of RFC 768, or of RFC 8200 §8.1. */
export function pseudoHeaderSum(ends: Endpoints, protocol: number, length: number): number {
  const end = writeAddress(scratch, writeAddress(scratch, 0, ends.source), ends.destination);
  return sumWords(scratch, end) + protocol + length;
}

/** The checksum of ICMP, IGMP, MLD and PIM, which covers a pseudo-header in IPv6 only. */
export const controlChecksum = (bytes: Uint8Array, ends: Endpoints, protocol: number): number =>
  checksum(bytes, familyOf(ends.source) === 6 ? pseudoHeaderSum(ends, protocol, bytes.length) : 0);

/** Fills in the checksum of a control message. All of them keep it in bytes 2 and 3. */
export function seal(bytes: Uint8Array, ends: Endpoints, protocol: number): Uint8Array {
  setU16(bytes, 2, controlChecksum(bytes, ends, protocol));
  return bytes;
}

export const badChecksum = (what: string): WireError =>
  new WireError('bad-checksum', `the ${what} checksum is wrong`);
