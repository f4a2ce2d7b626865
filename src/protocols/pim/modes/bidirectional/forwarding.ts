import { ssmRanges } from '../../../../config/ssm';
import { FAMILIES } from '../../../../core/address';
import { NO_INTERFACE } from '../../../../core/interface';
import { InterfaceSet } from '../../../../core/interface-set';
import { type Prefix, covers, formatPrefix } from '../../../../core/prefix';
import type { ForwardingEntry, RangeEntry } from '../../../../forwarding/entry';
import type { Pim } from '../../pim';
import type { Tree } from '../../state/tree';
import type { BidirRange } from './ranges';
import type { Rpa } from './rpa';

export const rpaOf = (tree: Tree): Rpa | undefined => tree.pim.bidir.rpas.get(tree.rp!.address);

const within = (set: InterfaceSet, star: Tree): InterfaceSet =>
  set.filter((id) => star.pim.interface(id, star.family)?.bounds(star.group) === false);

/**
 * RFC 5015 §3.1.4 olist(G). BIDIR cannot tell sources apart, so a host that asks for one source
 * gets them all.
 */
function olist(star: Tree, rpa: Rpa): InterfaceSet {
  let interested = star.joins.plus(star.members);
  for (const { members } of star.parent.sources()) interested = interested.plus(members);
  const all = interested.filter((id) => rpa.df.has(id)).plus(rpa.upstream);
  return star.pim.hooks.outgoing(within(all, star), star);
}

/** §3.4.2 JoinDesired(G) */
export function joinDesired(star: Tree): boolean {
  const rpa = rpaOf(star);
  return rpa !== undefined && !olist(star, rpa).minus(rpa.upstream).isEmpty;
}

/** §3.3 */
export function groupEntry(star: Tree): ForwardingEntry | undefined {
  const rpa = rpaOf(star);
  if (!rpa || !star.joined) return undefined;
  return {
    source: undefined,
    group: star.group,
    iif: star.path?.interface.id ?? NO_INTERFACE,
    alsoAccept: within(rpa.df, star),
    oifs: olist(star, rpa),
    watch: NO_INTERFACE,
    sample: false,
  };
}

/** §3.3.2: on a source-only branch, packets go towards the RPA with no state for their group. */
export function rangeEntries(pim: Pim, ranges: readonly BidirRange[]): RangeEntry[] {
  if (ranges.length === 0) return [];
  const links = [...pim.interfaces()];
  const ssm = FAMILIES.flatMap((family) => ssmRanges(pim.settings, family));
  const boundaries = links.flatMap(({ settings }) => settings.boundary);
  // The longest match decides, so each SSM range and boundary inside a BIDIR range needs an entry.
  const prefixes = [...ranges.map(({ groups }) => groups), ...ssm, ...boundaries];

  const entry = (groups: Prefix): RangeEntry[] => {
    const holders = ranges.filter((range) => covers(range.groups, groups));
    const { rp } = holders.sort((a, b) => b.groups.length - a.groups.length)[0] ?? {};
    const rpa = rp && pim.bidir.rpas.get(rp.address);
    if (holders.length === 0) return [];
    if (!rpa || ssm.some((range) => covers(range, groups))) return [{ groups }];
    const closed = links.filter(({ settings }) =>
      settings.boundary.some((range) => covers(range, groups)),
    );
    const bounded = InterfaceSet.from(closed.map(({ id }) => id));
    const forward = { accept: rpa.accept.minus(bounded), oifs: rpa.upstream.minus(bounded) };
    return [{ groups, rpa: rpa.address, forward, yielded: rpa.yielded }];
  };
  return [...new Map(prefixes.map((prefix) => [formatPrefix(prefix), prefix])).values()].flatMap(
    entry,
  );
}
