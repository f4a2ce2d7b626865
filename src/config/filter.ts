import type { z } from 'zod';
import type { Address } from '../core/address';
import { type Prefix, contains } from '../core/prefix';
import { groupRange, oneOrMany, prefix, section } from './values';

/** An address passes if it is in no `deny` prefix and, where `allow` is given, in one of those. */
export interface Filter {
  readonly allow?: readonly Prefix[] | undefined;
  readonly deny?: readonly Prefix[] | undefined;
}

const filterOf = (range: typeof prefix): z.ZodType<Filter> =>
  section({
    allow: oneOrMany(range).optional().describe('Only these prefixes pass.'),
    deny: oneOrMany(range).optional().describe('These prefixes never pass.'),
  });

export const filter = filterOf(prefix);
export const groupFilter = filterOf(groupRange);

export const inAny = (prefixes: readonly Prefix[] | undefined, address: Address): boolean =>
  prefixes !== undefined && prefixes.some((range) => contains(range, address));

export const permits = (rules: Filter | undefined, address: Address): boolean =>
  !rules || (!inAny(rules.deny, address) && (!rules.allow || inAny(rules.allow, address)));
