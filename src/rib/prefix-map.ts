import {
  type Address,
  FAMILIES,
  type Family,
  addressBytes,
  familyOf,
  ipv4Number,
  readAddress,
} from '../core/address';
import type { Prefix } from '../core/prefix';

/** An address made ready for masking. */
type Bits = number | Uint8Array;
/** A small integer for IPv4, which a Map holds unboxed; one character for each byte for IPv6. */
type Key = number | string;

/** One address is usually looked up in several maps in a row, and parsing it is the main cost. */
let last: { readonly address: Address; readonly bits: Bits } | undefined;

function bitsOf(address: Address): Bits {
  if (last?.address !== address) {
    last = { address, bits: familyOf(address) === 4 ? ipv4Number(address) : addressBytes(address) };
  }
  return last.bits;
}

function keyOf(bits: Bits, length: number): Key {
  if (typeof bits === 'number') return length === 0 ? 0 : bits & (-1 << (32 - length));
  const codes: number[] = [];
  for (let left = length; left > 0; left -= 8) {
    codes.push(bits[codes.length]! & (0xff00 >> Math.min(left, 8)));
  }
  return String.fromCharCode(...codes);
}

function addressOf(key: Key): Address {
  if (typeof key === 'number') {
    return [key >>> 24, (key >> 16) & 0xff, (key >> 8) & 0xff, key & 0xff].join('.');
  }
  const bytes = new Uint8Array(16);
  for (let i = 0; i < key.length; i++) bytes[i] = key.charCodeAt(i);
  return readAddress(bytes, 0, 6);
}

/** A map from prefixes, with one hash table for each length in use. It keeps no `Prefix` objects. */
export class PrefixMap<Value> implements Iterable<[Prefix, Value]> {
  private readonly tables: Record<Family, (Map<Key, Value> | undefined)[]> = { 4: [], 6: [] };
  private count = 0;

  get size(): number {
    return this.count;
  }

  get({ address, length }: Prefix): Value | undefined {
    const table = this.tables[familyOf(address)][length];
    return table?.size ? table.get(keyOf(bitsOf(address), length)) : undefined;
  }

  set({ address, length }: Prefix, value: Value): void {
    const table = (this.tables[familyOf(address)][length] ??= new Map());
    this.count -= table.size;
    this.count += table.set(keyOf(bitsOf(address), length), value).size;
  }

  delete({ address, length }: Prefix): void {
    if (this.tables[familyOf(address)][length]?.delete(keyOf(bitsOf(address), length)))
      this.count--;
  }

  /** The longest prefix that holds `address` and whose value passes `usable`. */
  longest(
    address: Address,
    usable: (value: Value) => boolean = () => true,
  ): [Prefix, Value] | undefined {
    const tables = this.tables[familyOf(address)];
    if (tables.length === 0) return undefined;
    const bits = bitsOf(address);
    for (let length = tables.length - 1; length >= 0; length--) {
      const table = tables[length];
      if (!table?.size) continue;
      const key = keyOf(bits, length);
      const value = table.get(key);
      if (value !== undefined && usable(value)) return [{ address: addressOf(key), length }, value];
    }
    return undefined;
  }

  /** The entries whose values pass `wanted`, shortest prefix first. The map may change meanwhile. */
  *entries(wanted: (value: Value) => boolean = () => true): Generator<[Prefix, Value]> {
    for (let length = 0; length <= 128; length++) {
      for (const family of FAMILIES) {
        const table = this.tables[family][length];
        if (!table) continue;
        for (const [key, value] of table) {
          if (wanted(value)) yield [{ address: addressOf(key), length }, value];
        }
      }
    }
  }

  [Symbol.iterator](): Iterator<[Prefix, Value]> {
    return this.entries();
  }
}
