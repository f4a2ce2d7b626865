import {
  type Address,
  type Family,
  addressBits,
  addressFromBigInt,
  addressToBigInt,
  familyOf,
  ipv4Number,
  parseAddress,
} from './address';

/** A range of addresses. The bits past `length` are zero. */
export interface Prefix {
  readonly address: Address;
  readonly length: number;
}

/** The prefix of `length` bits that holds `address`. */
export function prefixOf(address: Address, length: number): Prefix {
  const family = familyOf(address);
  const hostBits = BigInt(addressBits(family) - length);
  return {
    address: addressFromBigInt((addressToBigInt(address) >> hostBits) << hostBits, family),
    length,
  };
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
  return (
    (addressToBigInt(address) ^ addressToBigInt(prefix.address)) >> BigInt(128 - prefix.length) ===
    0n
  );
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
