import { type Family, addressBytes, familyOf } from '../../../../core/address';
import { type Prefix, covers, formatPrefix, prefixOf } from '../../../../core/prefix';
import type { Bootstrap } from '../../../../wire/pim/messages';

/** What one BSR election is for. */
export interface Scope {
  readonly family: Family;
  readonly name: string;
  /** The admin-scope zone, or undefined for the domain. IPv6 scope N is ff0N::/16. */
  readonly range?: Prefix;
}

const scopeId = (range: Prefix): number => addressBytes(range.address)[1]! & 0x0f;

const ipv6ScopeRange = (flags: number, id: number): Prefix => ({
  address: `ff${flags.toString(16)}${id.toString(16)}::`,
  length: 16,
});

export const globalScope = (family: Family): Scope => ({ family, name: `IPv${family}` });

export function adminScope(groups: Prefix): Scope {
  const family = familyOf(groups.address);
  const range =
    family === 4 ? prefixOf(groups.address, groups.length) : ipv6ScopeRange(0, scopeId(groups));
  return { family, name: formatPrefix(range), range };
}

/** RFC 5059 §3.1 */
export function scopeOf(message: Bootstrap): Scope {
  const first = message.groups[0]?.group;
  return first?.adminScope ? adminScope(first) : globalScope(familyOf(message.bsr));
}

/** RFC 5059 §3.2 */
export function scopeContains({ family, range }: Scope, groups: Prefix): boolean {
  if (familyOf(groups.address) !== family) return false;
  if (!range) return true;
  if (family === 4) return covers(range, groups);
  return groups.length >= 16 && scopeId(groups) === scopeId(range);
}

/** The parts of an admin scope that lie within a wider range (RFC 5059 §3.2). */
export function partsWithin({ family, range }: Scope, wider: Prefix): Prefix[] {
  if (!range) return [];
  const parts =
    family === 4
      ? [range]
      : Array.from({ length: 16 }, (_, flags) => ipv6ScopeRange(flags, scopeId(range)));
  return parts.filter((part) => wider.length < part.length && covers(wider, part));
}

/** RFC 5059 §3.4: a boundary stops its own scope and every smaller one. */
export function isBoundary({ family, range }: Scope, boundary: readonly Prefix[] = []): boolean {
  if (!range) return false;
  const widerScope = (edge: Prefix): boolean =>
    familyOf(edge.address) === 6 && edge.length === 16 && scopeId(edge) >= scopeId(range);
  return boundary.some((edge) => covers(edge, range) || (family === 6 && widerScope(edge)));
}

/** Of the zones whose scope contains `groups`, the one with the smallest. */
export function narrowest<Zone extends { readonly scope: Scope }>(
  zones: Iterable<Zone>,
  groups: Prefix,
): Zone | undefined {
  const depth = (zone: Zone): number => zone.scope.range?.length ?? 0;
  return [...zones]
    .filter((zone) => scopeContains(zone.scope, groups))
    .sort((a, b) => depth(b) - depth(a))[0];
}
