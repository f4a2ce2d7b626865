export type Family = 4 | 6;
export const FAMILIES: readonly Family[] = [4, 6];

/**
 * An IPv4 or IPv6 address as canonical text (RFC 5952), so `===` compares and a Map can hold it.
 * Text from outside goes through `parseAddress` first.
 */
export type Address = string;

export const familyOf = (address: Address): Family => (address.includes(':') ? 6 : 4);
export const addressSize = (family: Family): number => (family === 4 ? 4 : 16);
export const addressBits = (family: Family): number => addressSize(family) * 8;
export const unspecified = (family: Family): Address => (family === 4 ? '0.0.0.0' : '::');

/** Reads an address from `bytes`. The caller has checked that it fits. */
export function readAddress(bytes: Uint8Array, offset: number, family: Family): Address {
  // `join` gives one flat string; a template would keep its pieces alive in every table.
  if (family === 4) {
    return [bytes[offset], bytes[offset + 1], bytes[offset + 2], bytes[offset + 3]].join('.');
  }
  const words: string[] = [];
  let [gapStart, gapLength, run] = [0, 0, 0];
  for (let i = 0; i < 8; i++) {
    const word = (bytes[offset + 2 * i]! << 8) | bytes[offset + 2 * i + 1]!;
    words.push(word.toString(16));
    run = word === 0 ? run + 1 : 0;
    if (run > gapLength) [gapStart, gapLength] = [i - run + 1, run];
  }
  if (gapLength < 2) return words.join(':');
  return [words.slice(0, gapStart).join(':'), words.slice(gapStart + gapLength).join(':')].join(
    '::',
  );
}

/** An IPv4 address as an unsigned number. */
export function ipv4Number(address: Address): number {
  let value = 0;
  let octet = 0;
  for (let i = 0; i < address.length; i++) {
    const digit = address.charCodeAt(i) - 48;
    if (digit >= 0) {
      octet = octet * 10 + digit;
    } else {
      value = value * 256 + octet;
      octet = 0;
    }
  }
  return value * 256 + octet;
}

const COLON = 58;

/** Writes an address into `bytes`, and returns the offset after it. */
export function writeAddress(bytes: Uint8Array, offset: number, address: Address): number {
  if (familyOf(address) === 4) {
    const value = ipv4Number(address);
    for (let i = 0; i < 4; i++) bytes[offset + i] = value >>> (24 - 8 * i);
    return offset + 4;
  }
  let [end, gap, word] = [offset, -1, -1];
  for (let i = 0; i <= address.length; i++) {
    const code = i < address.length ? address.charCodeAt(i) : COLON;
    if (code !== COLON) {
      word = (Math.max(word, 0) << 4) | ((code & 15) + (code >> 6) * 9);
    } else if (word < 0) {
      gap = end;
    } else {
      bytes[end++] = word >> 8;
      bytes[end++] = word;
      word = -1;
    }
  }
  // The words after `::` move to the end, and zeros take their place.
  const zeros = offset + 16 - end;
  if (zeros > 0) bytes.copyWithin(gap + zeros, gap, end).fill(0, gap, gap + zeros);
  return offset + 16;
}

export function addressBytes(address: Address): Uint8Array {
  const bytes = new Uint8Array(addressSize(familyOf(address)));
  writeAddress(bytes, 0, address);
  return bytes;
}

export function addressToBigInt(address: Address): bigint {
  if (familyOf(address) === 4) return BigInt(ipv4Number(address));
  const view = new DataView(addressBytes(address).buffer);
  return (view.getBigUint64(0) << 64n) | view.getBigUint64(8);
}

export function addressFromBigInt(value: bigint, family: Family): Address {
  const view = new DataView(new ArrayBuffer(16));
  view.setBigUint64(0, value >> 64n);
  view.setBigUint64(8, value);
  return readAddress(new Uint8Array(view.buffer), 16 - addressSize(family), family);
}

/** Orders addresses as unsigned numbers, IPv4 first. */
export function compareAddresses(a: Address, b: Address): number {
  if (a === b) return 0;
  const family = familyOf(a);
  if (family !== familyOf(b)) return family - familyOf(b);
  if (family === 4) return ipv4Number(a) - ipv4Number(b);
  return addressToBigInt(a) < addressToBigInt(b) ? -1 : 1;
}

const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4 = new RegExp(`^${OCTET}(\\.${OCTET}){3}$`);

/** The canonical form of an address as a person wrote it, or undefined if it is none. */
export function parseAddress(text: string): Address | undefined {
  if (familyOf(text) === 4) return IPV4.test(text) ? text : undefined;
  const cut = text.lastIndexOf(':') + 1;
  if (IPV4.test(text.slice(cut))) {
    const low = ipv4Number(text.slice(cut));
    text = `${text.slice(0, cut)}${(low >>> 16).toString(16)}:${(low & 0xffff).toString(16)}`;
  }
  const halves = text.split('::');
  const words = halves.flatMap((half) => (half ? half.split(':') : []));
  const complete =
    halves.length === 1 ? words.length === 8 : halves.length === 2 && words.length < 8;
  if (!complete || !words.every((word) => /^[0-9a-f]{1,4}$/i.test(word))) return undefined;
  return readAddress(addressBytes(text), 0, 6);
}

export const isUnspecified = (address: Address): boolean =>
  address === '0.0.0.0' || address === '::';

export const isMulticast = (address: Address): boolean =>
  /^(2(2[4-9]|3\d)\.|ff[0-9a-f]{2}:)/.test(address);

/** fe80::/10 or 169.254.0.0/16. */
export const isLinkLocal = (address: Address): boolean =>
  /^(fe[89ab][0-9a-f]:|169\.254\.)/.test(address);

/** A group that routers may forward: not 224.0.0.0/24, nor of link scope or less. */
export const isRoutableGroup = (address: Address): boolean =>
  isMulticast(address) && !/^(224\.0\.0\.|ff.[012]:)/.test(address);

/** An address that a host can send from: not zero, loopback, multicast or broadcast. */
export const isUnicast = (address: Address): boolean =>
  !isMulticast(address) && !/^(0\.|127\.|255\.255\.255\.255$|::1?$)/.test(address);
