import {
  type Address,
  type Family,
  familyOf,
  ipv4Number,
  readAddress,
  writeAddress,
} from '../../core/address';
import { type Prefix, byteMask } from '../../core/prefix';

/** A small integer for IPv4, which a Map holds unboxed; one character for each byte for IPv6. */
type Key = number | string;

/** One prefix is usually looked up in several maps in a row, and making its key is the main cost. */
const last = {
  address: '',
  family: 4 as Family,
  bytes: new Uint8Array(16),
  number: 0,
  length: -1,
  key: '',
};
const scratch = new Uint8Array(16);
/** Room for the codes of an IPv6 key, by its length. */
const CODES: number[][] = [];

function load(address: Address): Family {
  if (last.address !== address) {
    last.address = address;
    last.family = familyOf(address);
    last.length = -1;
    if (last.family === 4) last.number = ipv4Number(address) | 0;
    else writeAddress(last.bytes, 0, address);
  }
  return last.family;
}

function keyOf(address: Address, length: number): Key {
  const family = load(address);
  if (family === 4) return length === 0 ? 0 : last.number & (-1 << (32 - length));
  if (last.length !== length) {
    const codes = (CODES[(length + 7) >> 3] ??= []);
    for (let i = 0; 8 * i < length; i++) codes[i] = last.bytes[i]! & byteMask(length, i);
    last.length = length;
    last.key = String.fromCharCode.apply(null, codes);
  }
  return last.key;
}

function addressOf(key: Key): Address {
  if (typeof key === 'number') {
    for (let i = 0; i < 4; i++) scratch[i] = key >>> (24 - 8 * i);
    return readAddress(scratch, 0, 4);
  }
  for (let i = 0; i < 16; i++) scratch[i] = i < key.length ? key.charCodeAt(i) : 0;
  return readAddress(scratch, 0, 6);
}

/** A map from prefixes, with one hash table for each length in use. It keeps no `Prefix` objects. */
export class PrefixMap<Value> implements Iterable<[Prefix, Value]> {
  private readonly tables: Record<Family, (Map<Key, Value> | undefined)[]> = { 4: [], 6: [] };
  private count = 0;

  get size(): number {
    return this.count;
  }

  get({ address, length }: Prefix): Value | undefined {
    const family = load(address);
    const table = this.tables[family][length];
    return table?.size ? table.get(keyOf(address, length)) : undefined;
  }

  set({ address, length }: Prefix, value: Value): void {
    const family = load(address);
    const table = (this.tables[family][length] ??= new Map());
    this.count -= table.size;
    this.count += table.set(keyOf(address, length), value).size;
  }

  delete({ address, length }: Prefix): void {
    const family = load(address);
    if (this.tables[family][length]?.delete(keyOf(address, length))) this.count--;
  }

  /** The longest prefix that holds `address` and whose value passes `usable`. */
  longest(
    address: Address,
    usable: (value: Value) => boolean = () => true,
  ): [Prefix, Value] | undefined {
    const family = load(address);
    const tables = this.tables[family];
    for (let length = tables.length - 1; length >= 0; length--) {
      const table = tables[length];
      if (!table?.size) continue;
      const key = keyOf(address, length);
      const value = table.get(key);
      if (value !== undefined && usable(value)) return [{ address: addressOf(key), length }, value];
    }
    return undefined;
  }

  /** The entries whose values pass `wanted`, shortest prefix first. The map may change meanwhile. */
  *entries(wanted: (value: Value) => boolean = () => true): Generator<[Prefix, Value]> {
    for (const [table, , length] of this.inOrder()) {
      // Two iterators in step, because one over entries would allocate a pair for each.
      const keys = table.keys();
      for (const value of table.values()) {
        const key = keys.next().value!;
        if (wanted(value)) yield [{ address: addressOf(key), length }, value];
      }
    }
  }

  /** The prefixes that `entries` would give now. */
  prefixesWhere(wanted: (value: Value) => boolean): Prefix[] {
    return Array.from(this.entries(wanted), ([prefix]) => prefix);
  }

  /** In the order of `entries`. */
  *values(): Generator<Value> {
    for (const [table] of this.inOrder()) yield* table.values();
  }

  /** The prefixes that `other` lacks, in the order of `entries`. The map may change meanwhile. */
  *notIn(other: PrefixMap<unknown>): Generator<Prefix> {
    for (const [table, family, length] of this.inOrder()) {
      const theirs = other.tables[family][length];
      for (const key of table.keys())
        if (!theirs?.has(key)) yield { address: addressOf(key), length };
    }
  }

  [Symbol.iterator](): Iterator<[Prefix, Value]> {
    return this.entries();
  }

  private *inOrder(): Generator<[Map<Key, Value>, Family, length: number]> {
    const { tables } = this;
    for (let length = 0; length < Math.max(tables[4].length, tables[6].length); length++) {
      const v4 = tables[4][length];
      const v6 = tables[6][length];
      if (v4) yield [v4, 4, length];
      if (v6) yield [v6, 6, length];
    }
  }
}
