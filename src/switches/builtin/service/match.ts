import {
  type MatchField,
  MatchFieldMatchType as Kind,
  type Table,
} from '../../../p4runtime/generated/p4info';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import type { Init } from '../../../p4runtime/protobuf';
import { compare, countBits, limbsFor, prefixMask, toBytes } from '../runtime/limbs';
import type { Entry } from '../runtime/match-table';
import type { KeySpec, Match, Range, TableSpec } from '../runtime/program';
import { mismatch, readValue } from './context';
import { invalid, type Rules } from './rules';

interface KeyField extends KeySpec {
  readonly info: MatchField;
  readonly none: number[];
  readonly all: number[];
  /** By length, those seen so far. */
  readonly prefixMasks: number[][];
}

const PRIORITY_KINDS: (number | undefined)[] = [Kind.TERNARY, Kind.RANGE, Kind.OPTIONAL];

const isZero = (limbs: readonly number[]): boolean => limbs.every((limb) => limb === 0);
const wrong = ({ name }: MatchField, problem: string): never => invalid(`${name} ${problem}`);
const expect = <T>(field: MatchField, part: T | undefined): T =>
  part ?? wrong(field, 'has the wrong kind of match');

/** Switches that run one compiled pipeline share these. */
const knownFields = new WeakMap<Table, KeyField[]>();

function fieldsOf(table: Table, spec: TableSpec): KeyField[] {
  const { matchFields } = table;
  const known = knownFields.get(table);
  if (known) return known;
  if (matchFields.length !== spec.keys.length) mismatch(`the key of ${spec.name}`);
  const fields = matchFields.map((info, index): KeyField => {
    const key = spec.keys[index]!;
    if (info.bitwidth !== key.width) mismatch(`${info.name} in ${spec.name}`);
    const [none, all] = [prefixMask(key.width, 0), prefixMask(key.width, key.width)];
    return { ...key, info, none, all, prefixMasks: [] };
  });
  knownFields.set(table, fields);
  return fields;
}

function matchOf(given: readonly p4.FieldMatch[], id: number): p4.FieldMatch | undefined {
  for (const match of given) if (match.fieldId === id) return match;
  return undefined;
}

/** Converts one table's keys between P4Runtime's form and ours. */
export class KeyCodec {
  private readonly fields: KeyField[];
  private readonly needsPriority: boolean;
  private readonly zeros: readonly number[];

  constructor(
    info: Table,
    spec: TableSpec,
    private readonly rules: Rules,
  ) {
    this.fields = fieldsOf(info, spec);
    this.zeros = this.fields.flatMap(({ none }) => none);
    this.needsPriority = info.matchFields.some((field) => PRIORITY_KINDS.includes(field.matchType));
  }

  decode({ match: given, priority }: p4.TableEntry): Match {
    const match: Match = {
      key: this.zeros.slice(),
      mask: this.zeros.slice(),
      priority: this.needsPriority ? priority : 0,
    };
    let used = 0;
    for (const field of this.fields) {
      const value = matchOf(given, field.info.id);
      if (value) used++;
      this.decodeField(field, value, match);
    }
    if (used !== given.length) invalid('The key has an unknown or repeated field');
    if (this.needsPriority && priority <= 0) invalid('This table needs a positive priority');
    if (!this.needsPriority && priority > 0) invalid('This table takes no priority');
    return match;
  }

  encode(entry: Entry): Init<p4.FieldMatch>[] {
    return this.fields.flatMap(({ info, offset, width, all }): Init<p4.FieldMatch>[] => {
      const fieldId = info.id;
      const range = entry.ranges?.find((each) => each.offset === offset);
      if (range) {
        const full = isZero(range.low) && compare(range.high, 0, all) === 0;
        // PI sees that a range matches all only in a field of whole bytes.
        if (full && (width % 8 === 0 || this.rules.stratum)) return [];
        return [{ fieldId, range: { low: toBytes(range.low), high: toBytes(range.high) } }];
      }
      const mask = entry.mask.slice(offset, offset + limbsFor(width));
      const value = toBytes(entry.key.slice(offset, offset + mask.length));
      if (info.matchType === Kind.EXACT) return [{ fieldId, exact: { value } }];
      if (isZero(mask)) return [];
      if (info.matchType === Kind.OPTIONAL) return [{ fieldId, optional: { value } }];
      return info.matchType === Kind.LPM
        ? [{ fieldId, lpm: { value, prefixLen: countBits(mask) } }]
        : [{ fieldId, ternary: { value, mask: toBytes(mask) } }];
    });
  }

  /** Fills in the field's part of `match`, which starts as zeros. */
  private decodeField(field: KeyField, given: p4.FieldMatch | undefined, match: Match): void {
    const { info, width, offset, all } = field;
    if (info.matchType === Kind.RANGE)
      return void (match.ranges ??= []).push(decodeRange(field, given));
    if (!given) return info.matchType === Kind.EXACT ? wrong(info, 'is missing') : undefined;
    let mask = all;
    if (info.matchType === Kind.EXACT) {
      readValue(expect(info, given.exact).value, width, match.key, offset);
    } else if (info.matchType === Kind.OPTIONAL) {
      if (this.rules.stratum) wrong(info, 'is an optional match, which Stratum refuses');
      readValue(expect(info, given.optional).value, width, match.key, offset);
    } else if (info.matchType === Kind.LPM) {
      const { value, prefixLen } = expect(info, given.lpm);
      if (prefixLen < 0 || prefixLen > width)
        wrong(info, `needs a prefix length from 1 to ${width}`);
      readValue(value, width, match.key, offset);
      mask = field.prefixMasks[prefixLen] ??= prefixMask(width, prefixLen);
    } else {
      const ternary = expect(info, given.ternary);
      readValue(ternary.value, width, match.key, offset);
      mask = readValue(ternary.mask, width);
    }
    if (isZero(mask)) wrong(info, 'matches all: leave it out');
    for (let i = 0; i < mask.length; i++) {
      if (match.key[offset + i]! & ~mask[i]!)
        wrong(info, 'has bits set outside its mask or prefix');
      match.mask[offset + i] = mask[i]!;
    }
  }
}

function decodeRange(
  { info, width, offset, none, all }: KeyField,
  given: p4.FieldMatch | undefined,
): Range {
  const range = given && expect(info, given.range);
  const low = range ? readValue(range.low, width) : none;
  const high = range ? readValue(range.high, width) : all;
  // PI judges by the bytes as they were sent, not by the field's width.
  const full = range?.high.every((byte) => byte === 0xff) && isZero(low);
  if (full && range!.low.length === range!.high.length) wrong(info, 'matches all: leave it out');
  if (compare(low, 0, high) > 0) wrong(info, 'has a low end above its high end');
  return { offset, low, high };
}
