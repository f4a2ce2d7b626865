import { compare, countBits } from './limbs';
import type { Meter } from './meter';
import type { Call, Match, Range, TableSpec } from './program';

export const NO_CALL: Call = { action: -1, data: [] };

/** What few entries have. */
export interface EntryExtras {
  meter?: Meter;
  /** The member or group of an action profile that the entry points at. */
  target?: { readonly calls: readonly Call[] };
  metadata?: Uint8Array;
  controllerMetadata?: bigint;
  idleTimeoutNs?: number;
  /** In microseconds. */
  lastHit?: number;
}

export class Entry implements Call {
  action = NO_CALL.action;
  data = NO_CALL.data;
  packets = 0;
  bytes = 0;
  extras: EntryExtras | undefined = undefined;
  /** The next entry with the same hash. */
  next: Entry | undefined = undefined;

  constructor(
    readonly key: readonly number[],
    readonly mask: readonly number[],
    readonly ranges: readonly Range[] | undefined,
    readonly priority: number,
    /** Between equal priorities the older entry wins. */
    readonly age: number,
  ) {}
}

/** The entries that have one mask, by the hash of their keys. */
interface MaskGroup {
  readonly mask: readonly number[];
  readonly buckets: Map<number, Entry>;
  /** No entry here outranks this: its priority, or in an LPM table its mask's length. */
  rank: number;
}

function hash(key: ArrayLike<number>, mask: readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < mask.length; index++) {
    sum = Math.imul(sum ^ (key[index]! & mask[index]!), 0x9e3779b1);
    sum ^= sum >>> 15;
  }
  return sum >> 1;
}

function sameUnderMask(entry: Entry, key: ArrayLike<number>): boolean {
  const { mask, key: own } = entry;
  for (let index = 0; index < mask.length; index++) {
    if ((key[index]! & mask[index]!) !== own[index]) return false;
  }
  return true;
}

function inRanges(ranges: readonly Range[], key: Int32Array): boolean {
  for (const { offset, low, high } of ranges) {
    if (compare(key, offset, low) < 0 || compare(key, offset, high) > 0) return false;
  }
  return true;
}

const sameRanges = (a: readonly Range[] = [], b: readonly Range[] = []): boolean =>
  a.every(
    ({ low, high }, at) => compare(low, 0, b[at]!.low) === 0 && compare(high, 0, b[at]!.high) === 0,
  );

const outranks = (a: Entry, b: Entry): boolean =>
  a.priority > b.priority || (a.priority === b.priority && a.age < b.age);

/** A table of any match kinds. A lookup costs one hash probe for each distinct mask in use. */
export class MatchTable {
  defaultCall: Call;
  size = 0;
  /** Best rank first. */
  private groups: MaskGroup[] = [];
  private inserted = 0;

  constructor(readonly spec: TableSpec) {
    this.defaultCall = spec.defaultCall ?? NO_CALL;
    for (const { match, call } of spec.entries) Object.assign(this.insert(match), call);
  }

  lookUp(key: Int32Array): Entry | undefined {
    let best: Entry | undefined;
    for (const group of this.groups) {
      if (best && best.priority > group.rank) break;
      for (let entry = group.buckets.get(hash(key, group.mask)); entry; entry = entry.next) {
        if (!sameUnderMask(entry, key) || (entry.ranges && !inRanges(entry.ranges, key))) continue;
        if (entry.priority === 0) return entry;
        if (!best || outranks(entry, best)) best = entry;
      }
    }
    return best;
  }

  /** The entry with exactly this match. */
  find({ key, mask, ranges, priority }: Match): Entry | undefined {
    let entry = this.groupOf(mask)?.buckets.get(hash(key, mask));
    for (; entry; entry = entry.next) {
      const same = entry.priority === priority && sameUnderMask(entry, key);
      if (same && sameRanges(entry.ranges, ranges)) break;
    }
    return entry;
  }

  insert({ key, mask, ranges, priority }: Match): Entry {
    let group = this.groupOf(mask);
    if (!group) {
      group = { mask, buckets: new Map(), rank: -Infinity };
      this.groups.push(group);
    }
    const rank = priority || (group.buckets.size ? group.rank : countBits(mask));
    if (rank > group.rank) {
      group.rank = rank;
      this.groups.sort((a, b) => b.rank - a.rank);
    }
    const entry = new Entry(key, group.mask, ranges, priority, this.inserted++);
    const bucket = hash(key, mask);
    entry.next = group.buckets.get(bucket);
    group.buckets.set(bucket, entry);
    this.size++;
    return entry;
  }

  delete(entry: Entry): void {
    const group = this.groupOf(entry.mask)!;
    const bucket = hash(entry.key, entry.mask);
    let before = group.buckets.get(bucket)!;
    if (before !== entry) {
      while (before.next !== entry) before = before.next!;
      before.next = entry.next;
    } else if (entry.next) group.buckets.set(bucket, entry.next);
    else group.buckets.delete(bucket);
    this.size--;
    if (group.buckets.size > 0) return;
    this.groups = this.groups.filter((other) => other !== group);
  }

  /** The table may change meanwhile. */
  *entries(): Generator<Entry> {
    for (const group of [...this.groups]) {
      for (const first of group.buckets.values()) {
        for (let entry: Entry | undefined = first; entry; entry = entry.next) yield entry;
      }
    }
  }

  private groupOf(mask: readonly number[]): MaskGroup | undefined {
    for (const group of this.groups) if (compare(group.mask, 0, mask) === 0) return group;
    return undefined;
  }
}
