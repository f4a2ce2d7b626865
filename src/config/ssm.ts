import { type Address, type Family, familyOf } from '../core/address';
import type { Prefix } from '../core/prefix';
import { inAny } from './filter';
import { type Settings, groupRange, oneOrMany } from './values';

export const ssmShape = {
  'ssm-range': oneOrMany(groupRange)
    .optional()
    .describe(
      'The source-specific groups. A family with no range here keeps its default: 232.0.0.0/8 or ff3x::/32.',
    ),
};

export type SsmSettings = Settings<typeof ssmShape>;

/** RFC 4607 §1 */
const DEFAULT_RANGES: Record<Family, readonly Prefix[]> = {
  4: [{ address: '232.0.0.0', length: 8 }],
  6: [...'0123456789abcdef'].map((scope) => ({ address: `ff3${scope}::`, length: 32 })),
};
/** The same ranges as text, since every channel is tested against them. */
const IN_DEFAULT_RANGE = /^(232\.|ff3.:0?:)/;

export function ssmRanges(settings: SsmSettings, family: Family): readonly Prefix[] {
  const configured = settings.ssmRange?.filter((range) => familyOf(range.address) === family);
  return configured?.length ? configured : DEFAULT_RANGES[family];
}

export const isSsm = (settings: SsmSettings, group: Address): boolean =>
  settings.ssmRange?.some((range) => familyOf(range.address) === familyOf(group))
    ? inAny(settings.ssmRange, group)
    : IN_DEFAULT_RANGE.test(group);
