import {
  type Address,
  type Family,
  addressBits,
  familyOf,
  ipv4Number,
  parseAddress,
  readAddress,
  writeAddress,
} from './address';

/** A range of addresses. The bits past `length` are zero. */
export interface Prefix {
  readonly address: Address;
  readonly length: number;
}

/** Room for two addresses in passing. */
const scratch = new Uint8Array(32);

/** The part of byte `index` that lies within a prefix of `length` bits. */
export const byteMask = (length: number, index: number): number =>
  (0xff00 >> Math.max(0, Math.min(length - 8 * index, 8))) & 0xff;

/** The prefix of `length` bits that holds `address`. */
export function prefixOf(address: Address, length: number): Prefix {
  const size = writeAddress(scratch, 0, address);
  for (let i = length >> 3; i < size; i++) scratch[i]! &= byteMask(length, i);
  return { address: readAddress(scratch, 0, familyOf(address)), length };
}

export const hostPrefix = (address: Address): Prefix => ({
  address,
  length: addressBits(familyOf(address)),
});

export const formatPrefix = (prefix: Prefix): string => `${prefix.address}/${prefix.length}`;

export function contains(prefix: Prefix, address: Address): boolean {
  const family = familyOf(address);
  if (family !== familyOf(prefix.address)) return false;
  if (prefix.length === 0) return true;
  if (family === 4)
    return (ipv4Number(address) ^ ipv4Number(prefix.address)) >>> (32 - prefix.length) === 0;
  writeAddress(scratch, writeAddress(scratch, 0, address), prefix.address);
  for (let i = 0; 8 * i < prefix.length; i++) {
    if ((scratch[i]! ^ scratch[16 + i]!) & byteMask(prefix.length, i)) return false;
  }
  return true;
}

export const covers = (outer: Prefix, inner: Prefix): boolean =>
  outer.length <= inner.length && contains(outer, inner.address);

export const overlaps = (a: Prefix, b: Prefix): boolean => covers(a, b) || covers(b, a);

export const allGroups = (family: Family): Prefix =>
  family === 4 ? { address: '224.0.0.0', length: 4 } : { address: 'ff00::', length: 8 };

/** An address with the subnet that it lies in, as in `198.18.3.2/24`. */
export interface InterfaceAddress {
  readonly address: Address;
  readonly subnet: Prefix;
}

/** Reads `ADDRESS/LENGTH`. With no length, the subnet holds that address alone. */
export function parseInterfaceAddress(text: string): InterfaceAddress | undefined {
  const match = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text);
  const address = match ? parseAddress(match[1]!) : undefined;
  if (address === undefined) return undefined;
  const bits = addressBits(familyOf(address));
  const length = Number(match?.[2] ?? bits);
  return length <= bits ? { address, subnet: prefixOf(address, length) } : undefined;
}

/** Undefined if `text` is no prefix, or has bits set past its length. */
export function parsePrefix(text: string): Prefix | undefined {
  const parsed = parseInterfaceAddress(text);
  return parsed && parsed.address === parsed.subnet.address ? parsed.subnet : undefined;
}
