import {
  type Address,
  type Family,
  addressBits,
  addressToBigInt,
  compareAddresses,
  familyOf,
} from '../../../core/address';
import type { Prefix } from '../../../core/prefix';
import { eligible, isHashed } from '../modes/bidirectional/ranges';
import { hashValue } from './hash';
import type { RpMapping } from './mapping';

/** One RP that could serve a range. */
export interface RpOption {
  readonly mapping: RpMapping;
  readonly priority: number;
  readonly hashMaskLength: number;
}

interface Range {
  readonly groups: Prefix;
  /** By who gave them: the configuration, or a scope zone. */
  readonly options: Map<string, readonly RpOption[]>;
  /** The options that only the hash can tell apart, highest address first. */
  best: readonly RpOption[];
}

/** Learnt before static, then priority. Negative if `a` is better. */
const compareOptions = (a: RpOption, b: RpOption): number =>
  Number(a.mapping.origin === 'static') - Number(b.mapping.origin === 'static') ||
  a.priority - b.priority;

function bestOf(all: readonly RpOption[]): RpOption[] {
  const options = eligible(all, ({ mapping }) => mapping).sort(
    (a, b) => compareOptions(a, b) || compareAddresses(b.mapping.address, a.mapping.address),
  );
  const best = options.filter((option) => compareOptions(option, options[0]!) === 0);
  return best[0] && isHashed(best[0].mapping) ? best : best.slice(0, 1);
}

const leadingBits = (value: bigint, family: Family, length: number): bigint =>
  value >> BigInt(addressBits(family) - length);

/** Group ranges and their RPs from every origin, with the choice of RFC 7761 §4.7.1. */
export class RpTable {
  /** For each family, the prefix lengths in use, longest first. */
  private readonly levels: Record<Family, { length: number; ranges: Map<bigint, Range> }[]> = {
    4: [],
    6: [],
  };

  /** How many options name each RP. */
  readonly uses = new Map<Address, number>();

  /** `onChange` is also told of the RPs that the range had or now has. */
  constructor(private readonly onChange: (groups: Prefix, rps: Address[]) => void) {}

  /** Replaces what `owner` says about one range. */
  set(owner: string, groups: Prefix, options: readonly RpOption[]): void {
    const family = familyOf(groups.address);
    const ranges = this.level(family, groups.length);
    const key = leadingBits(addressToBigInt(groups.address), family, groups.length);
    const range: Range = ranges.get(key) ?? { groups, options: new Map(), best: [] };
    const before = range.options.get(owner) ?? [];
    if (JSON.stringify(before) === JSON.stringify(options)) return;
    const rps = [...this.count(before, -1), ...this.count(options, 1)];
    if (options.length > 0) range.options.set(owner, options);
    else range.options.delete(owner);
    range.best = bestOf([...range.options.values()].flat());
    if (range.best.length > 0) ranges.set(key, range);
    else ranges.delete(key);
    this.onChange(groups, rps);
  }

  lookup(group: Address): RpMapping | undefined {
    const best = this.longestMatch(group)?.best ?? [];
    if (best.length <= 1) return best[0]?.mapping;
    const values = best.map((rp) => hashValue(group, rp.hashMaskLength, rp.mapping.address));
    // §4.7.2: a tie goes to the first, which has the highest address.
    return best[values.indexOf(Math.max(...values))]!.mapping;
  }

  /** Each range, with the first of its best RPs. */
  *preferred(): Iterable<{ groups: Prefix; rp: RpMapping }> {
    for (const { groups, best } of this.ranges()) yield { groups, rp: best[0]!.mapping };
  }

  /** Whether `groups` lies inside a wider range whose preferred RP passes `test`. */
  isInside(groups: Prefix, test: (rp: RpMapping) => boolean): boolean {
    const passes = (outer: Range): boolean =>
      outer.groups.length < groups.length && test(outer.best[0]!.mapping);
    return this.longestMatch(groups.address, passes) !== undefined;
  }

  *entries(): Iterable<{ groups: Prefix; owner: string; option: RpOption; preferred: boolean }> {
    for (const { groups, options, best } of this.ranges())
      for (const [owner, list] of options)
        for (const option of list)
          yield { groups, owner, option, preferred: best.includes(option) };
  }

  private count(options: readonly RpOption[], step: number): Address[] {
    const rps = options.map((option) => option.mapping.address);
    for (const rp of rps) {
      const uses = (this.uses.get(rp) ?? 0) + step;
      if (uses > 0) this.uses.set(rp, uses);
      else this.uses.delete(rp);
    }
    return rps;
  }

  private *ranges(): Iterable<Range> {
    for (const level of [...this.levels[4], ...this.levels[6]]) yield* level.ranges.values();
  }

  private longestMatch(group: Address, accept?: (range: Range) => boolean): Range | undefined {
    const family = familyOf(group);
    let value: bigint | undefined;
    for (const { length, ranges } of this.levels[family]) {
      if (ranges.size === 0) continue;
      const range = ranges.get(leadingBits((value ??= addressToBigInt(group)), family, length));
      if (range && (!accept || accept(range))) return range;
    }
    return undefined;
  }

  private level(family: Family, length: number): Map<bigint, Range> {
    const levels = this.levels[family];
    let level = levels.find((candidate) => candidate.length === length);
    if (!level) {
      levels.push((level = { length, ranges: new Map() }));
      levels.sort((a, b) => b.length - a.length);
    }
    return level.ranges;
  }
}
