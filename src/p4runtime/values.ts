/** Values to and from P4Runtime's canonical byte strings: the shortest form, with zero as one byte. */
import { inspect } from 'node:util';
import { parseAddressBytes } from '../core/address';
import { InputError } from '../core/errors';
import { memoized } from '../core/memoized';
import type { Value } from './entities';
import type { FieldInfo } from './p4info';

const MAC = /^[0-9a-f]{2}(:[0-9a-f]{2}){5}$/i;
const NUMBER_BITS = 48;

export const ZERO: Uint8Array = new Uint8Array(1);

/** Most values are ports, ids and flags, and an array for each would be the main cost of a write. */
const ONE_BYTE = Array.from({ length: 256 }, (_, byte) => Uint8Array.of(byte));

function fromNumber(value: number): Uint8Array {
  if (value < 256) return ONE_BYTE[value]!;
  let length = 1;
  for (let limit = 256; limit <= value; limit *= 256) length++;
  const bytes = new Uint8Array(length);
  for (; length > 0; value = Math.floor(value / 256)) bytes[--length] = value % 256;
  return bytes;
}

function fromBigInt(value: bigint): Uint8Array {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex');
}

function shortest(bytes: Uint8Array): Uint8Array {
  let start = 0;
  while (bytes[start] === 0) start++;
  if (start === bytes.length) return ZERO;
  return start ? bytes.slice(start) : bytes;
}

function fromText(text: string): Uint8Array | undefined {
  if (MAC.test(text)) return fromNumber(parseInt(text.replaceAll(':', ''), 16));
  const bytes = parseAddressBytes(text);
  return bytes && shortest(bytes);
}

/** Gateways and sources recur from one entry to the next, and a lab's prefixes in every router. */
const rememberedText = memoized(fromText, 4096);

function bytesOf(value: Value): Uint8Array | undefined {
  switch (typeof value) {
    case 'number':
      return Number.isSafeInteger(value) && value >= 0 ? fromNumber(value) : undefined;
    case 'bigint':
      return value >= 0n ? fromBigInt(value) : undefined;
    case 'string':
      return rememberedText(value);
    default:
      return ArrayBuffer.isView(value) ? shortest(value) : undefined;
  }
}

export function encodeValue(value: Value, field: FieldInfo): Uint8Array {
  const bytes = bytesOf(value);
  if (!bytes) {
    const wanted = 'an unsigned integer, bytes or an address';
    throw new InputError(`${field.name} needs ${wanted}, not ${inspect(value)}`);
  }
  // A field of a translated string type has no width.
  if (field.bitwidth && bytes.length * 8 + 24 - Math.clz32(bytes[0]!) > field.bitwidth) {
    throw new InputError(`${field.name} has ${field.bitwidth} bits, too few for ${inspect(value)}`);
  }
  return bytes;
}

export function toBigInt(bytes: Uint8Array): bigint {
  return BigInt(`0x0${Buffer.from(bytes).toString('hex')}`);
}

export function decodeValue(bytes: Uint8Array, { bitwidth }: FieldInfo): number | bigint {
  if (bitwidth > NUMBER_BITS || !bitwidth) return toBigInt(bytes);
  let value = 0;
  for (let i = 0; i < bytes.length; i++) value = value * 256 + bytes[i]!;
  return value;
}
