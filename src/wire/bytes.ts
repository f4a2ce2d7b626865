import { addressSize, familyOf, readAddress, writeAddress } from '../core/address';
import type { Address, Family } from '../core/address';
import { WireError } from './error';

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export const getU16 = (bytes: Uint8Array, at: number): number => (bytes[at]! << 8) | bytes[at + 1]!;

export function setU16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >>> 8;
  bytes[at + 1] = value;
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function toHex(bytes: Uint8Array, separator = '', start = 0, end = bytes.length): string {
  const pairs: string[] = [];
  for (let i = start; i < end; i++) pairs.push(HEX[bytes[i]!]!);
  return pairs.join(separator);
}

/** Reads big-endian fields in order, and throws `truncated` rather than pass the end. */
export class Reader {
  constructor(
    private readonly source: Uint8Array,
    /** Names the message in errors. */
    private readonly what: string,
    public offset = 0,
  ) {}

  get remaining(): number {
    return this.source.length - this.offset;
  }

  /** Returns the offset of the bytes skipped. */
  skip(length: number): number {
    const at = this.offset;
    if (length > this.remaining) {
      throw new WireError(
        'truncated',
        `${this.what} has ${this.source.length} bytes and needs at least ${at + length}`,
      );
    }
    this.offset += length;
    return at;
  }

  u8(): number {
    return this.source[this.skip(1)]!;
  }

  u16(): number {
    return getU16(this.source, this.skip(2));
  }

  u32(): number {
    return this.u16() * 0x10000 + this.u16();
  }

  u64(): bigint {
    return (BigInt(this.u32()) << 32n) | BigInt(this.u32());
  }

  address(family: Family): Address {
    return readAddress(this.source, this.skip(addressSize(family)), family);
  }

  hex(length: number, separator: string): string {
    return toHex(this.source, separator, this.skip(length), this.offset);
  }

  /** A view, not a copy. */
  bytes(length: number): Uint8Array {
    return this.source.subarray(this.skip(length), this.offset);
  }

  rest(): Uint8Array {
    return this.bytes(this.remaining);
  }

  /** Grows item by item, so a false count allocates nothing. */
  list<T>(count: number, read: () => T): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  untilEnd<T>(read: () => T): T[] {
    const items: T[] = [];
    while (this.remaining > 0) items.push(read());
    return items;
  }
}

/** Writes big-endian fields in order. A value that does not fit its field is a RangeError. */
export class Writer {
  private buffer: Uint8Array;
  length = 0;

  /** With the exact size, the result needs one allocation. */
  constructor(expectedSize = 64) {
    this.buffer = new Uint8Array(expectedSize);
  }

  zeros(length: number): this {
    this.claim(length);
    return this;
  }

  u8(value: number): this {
    const at = this.claim(1);
    this.buffer[at] = fit(value, 8);
    return this;
  }

  u16(value: number): this {
    const at = this.claim(2);
    setU16(this.buffer, at, fit(value, 16));
    return this;
  }

  u32(value: number): this {
    return this.u16(fit(value, 32) >>> 16).u16(value & 0xffff);
  }

  u64(value: bigint): this {
    return this.u32(Number(value >> 32n)).u32(Number(value & 0xffffffffn));
  }

  address(address: Address): this {
    const at = this.claim(addressSize(familyOf(address)));
    writeAddress(this.buffer, at, address);
    return this;
  }

  bytes(bytes: Uint8Array): this {
    const at = this.claim(bytes.length);
    this.buffer.set(bytes, at);
    return this;
  }

  finish(): Uint8Array {
    return this.length === this.buffer.length ? this.buffer : this.buffer.slice(0, this.length);
  }

  private claim(length: number): number {
    const at = this.length;
    this.length += length;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length, this.buffer.length * 4));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return at;
  }
}

/** Returns `value`, which must fit an unsigned field of `bits`, 32 at most. */
export function fit(value: number, bits: number): number {
  if (value >= 0 && value < (bits < 31 ? 1 << bits : 2 ** bits)) return value;
  throw new RangeError(`${value} does not fit a field of ${bits} bits`);
}
