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

const COLON = 58;
const DOT = 46;
const ZERO = 48;
const DIGITS = [...'0123456789abcdef'].map((digit) => digit.charCodeAt(0));

/** Reads an address from `bytes`. The caller has checked that it fits. */
export function readAddress(bytes: Uint8Array, offset: number, family: Family): Address {
  // Character codes give one flat string; a template would keep its pieces alive in every table.
  return String.fromCharCode.apply(null, (family === 4 ? dotted : colonHex)(bytes, offset));
}

const digitsIn = (octet: number): number => (octet < 10 ? 1 : octet < 100 ? 2 : 3);
/** Room for the codes of an IPv4 address, by its length. */
const DOTTED = Array.from({ length: 16 }, (_, length) => Array.from({ length }, () => DOT));

function dotted(bytes: Uint8Array, offset: number): number[] {
  let at = 3;
  for (let i = 0; i < 4; i++) at += digitsIn(bytes[offset + i]!);
  const codes = DOTTED[at]!;
  for (let i = 3; i >= 0; i--) {
    let rest = bytes[offset + i]!;
    do codes[--at] = ZERO + (rest % 10);
    while ((rest = (rest / 10) | 0));
    if (i > 0) codes[--at] = DOT;
  }
  return codes;
}

function colonHex(bytes: Uint8Array, offset: number): number[] {
  // The first of the longest runs of zero words becomes `::`, unless it is one word.
  let gapStart = -1;
  let gapEnd = 0;
  for (let i = 0, run = 0; i < 8; i++) {
    run = bytes[offset + 2 * i] || bytes[offset + 2 * i + 1] ? 0 : run + 1;
    if (run <= gapEnd - gapStart) continue;
    gapEnd = i + 1;
    gapStart = gapEnd - run;
  }
  const codes: number[] = [];
  for (let i = 0; i < 8; i++) {
    if (i === gapStart) codes.push(COLON, COLON);
    if (i >= gapStart && i < gapEnd) continue;
    if (i !== 0 && i !== gapEnd) codes.push(COLON);
    const word = (bytes[offset + 2 * i]! << 8) | bytes[offset + 2 * i + 1]!;
    for (let shift = 12; shift >= 0; shift -= 4) {
      if (word >> shift || shift === 0) codes.push(DIGITS[(word >> shift) & 15]!);
    }
  }
  return codes;
}

/** An IPv4 address as an unsigned number. */
export function ipv4Number(address: Address): number {
  let value = 0;
  let octet = 0;
  for (let i = 0; i < address.length; i++) {
    const digit = address.charCodeAt(i) - ZERO;
    if (digit >= 0) {
      octet = octet * 10 + digit;
    } else {
      value = value * 256 + octet;
      octet = 0;
    }
  }
  return value * 256 + octet;
}

/** Writes an address into `bytes`, and returns the offset after it. */
export function writeAddress(bytes: Uint8Array, offset: number, address: Address): number {
  if (familyOf(address) === 4) {
    const value = ipv4Number(address);
    for (let i = 0; i < 4; i++) bytes[offset + i] = value >>> (24 - 8 * i);
    return offset + 4;
  }
  let end = offset;
  let gap = -1;
  let word = -1;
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
  for (let i = offset + 15; zeros > 0 && i >= gap; i--) {
    bytes[i] = i - zeros >= gap ? bytes[i - zeros]! : 0;
  }
  return offset + 16;
}

export function addressBytes(address: Address): Uint8Array {
  const bytes = new Uint8Array(addressSize(familyOf(address)));
  writeAddress(bytes, 0, address);
  return bytes;
}

/** Room for one address in passing. A new buffer costs more than the arithmetic on it. */
const scratch = new Uint8Array(16);
const scratchView = new DataView(scratch.buffer);

export function addressToBigInt(address: Address): bigint {
  if (familyOf(address) === 4) return BigInt(ipv4Number(address));
  writeAddress(scratch, 0, address);
  return (scratchView.getBigUint64(0) << 64n) | scratchView.getBigUint64(8);
}

export function addressFromBigInt(value: bigint, family: Family): Address {
  scratchView.setBigUint64(0, value >> 64n);
  scratchView.setBigUint64(8, value);
  return readAddress(scratch, 16 - addressSize(family), family);
}

/** Orders addresses as unsigned numbers, IPv4 first. */
export function compareAddresses(a: Address, b: Address): number {
  if (a === b) return 0;
  const family = familyOf(a);
  if (family !== familyOf(b)) return family - familyOf(b);
  if (family === 4) return ipv4Number(a) - ipv4Number(b);
  return addressToBigInt(a) < addressToBigInt(b) ? -1 : 1;
}

const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4 = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}$`);

/** The number of an IPv4 address as a person wrote it, or undefined if it is none. */
export const parseIpv4 = (text: string): number | undefined =>
  IPV4.test(text) ? ipv4Number(text) : undefined;

const WORDS = /^([0-9a-f]{1,4}(:[0-9a-f]{1,4}){0,7})?(::([0-9a-f]{1,4}(:[0-9a-f]{1,4}){0,6})?)?$/i;

/** Whether `text` is IPv6 in hexadecimal alone: eight words, or fewer and one `::`. */
function isColonHex(text: string): boolean {
  if (!WORDS.test(text)) return false;
  let words = 0;
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) !== COLON && (i === 0 || text.charCodeAt(i - 1) === COLON)) words++;
  }
  return text.includes('::') ? words < 8 : words === 8;
}

/** The bytes of an address as a person wrote it, or undefined if it is none. */
export function parseAddressBytes(text: string): Uint8Array | undefined {
  if (familyOf(text) === 4) return IPV4.test(text) ? addressBytes(text) : undefined;
  if (text.includes('.')) {
    const cut = text.lastIndexOf(':') + 1;
    if (!IPV4.test(text.slice(cut))) return undefined;
    const low = ipv4Number(text.slice(cut));
    text = `${text.slice(0, cut)}${(low >>> 16).toString(16)}:${(low & 0xffff).toString(16)}`;
  }
  return isColonHex(text) ? addressBytes(text) : undefined;
}

/** The canonical form of an address as a person wrote it, or undefined if it is none. */
export function parseAddress(text: string): Address | undefined {
  if (familyOf(text) === 4) return IPV4.test(text) ? text : undefined;
  const bytes = parseAddressBytes(text);
  return bytes && readAddress(bytes, 0, 6);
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
