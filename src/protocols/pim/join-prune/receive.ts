import { permits } from '../../../config/filter';
import { type Address, isRoutableGroup, isUnspecified } from '../../../core/address';
import type { EncodedSource, GroupSet, JoinPrune } from '../../../wire/pim/messages';
import { assertOnJoin } from '../assert/machine';
import { receiveJoin, receivePrune } from './downstream';
import { type RptDownstream, receiveRptPrune, rptDownstream } from './downstream-rpt';
import { holdtimeMs } from '../neighbors/holdtime';
import type { PimInterface } from '../neighbors/interface';
import { rpfPrime } from '../state/macros';
import type { Neighbor } from '../neighbors/neighbor';
import type { Tree } from '../state/tree';
import { upstreamTo } from './upstream';
import { rptUpstream } from './upstream-rpt';
import { isSingleGroup, isSource } from '../validity';

/** RFC 7761 §4.5. `from` is absent if the sender is not a neighbour at present. */
export function receiveJoinPrune(
  link: PimInterface,
  from: Neighbor | undefined,
  message: JoinPrune,
): void {
  const { upstreamNeighbor } = message;
  const holdtime = holdtimeMs(message.holdtime);
  const pointToPoint = link.neighbors.size <= 1;
  const sets = message.groups
    .map((set) => acceptedPart(link, set))
    .filter((set) => set !== undefined);

  if (upstreamNeighbor === link.address || (pointToPoint && isUnspecified(upstreamNeighbor))) {
    const transient: RptDownstream[] = [];
    for (const set of sets) receiveGroupSet({ link, from, holdtime, transient }, set);
    for (const downstream of transient) downstream.apply('endOfMessage');
    return;
  }
  const to = link.neighbors.get(upstreamNeighbor);
  if (!to) return;
  const suppression = Math.min(link.tSuppressed, holdtime);
  for (const set of sets) overhearGroupSet(to, set, suppression);
}

/** Leaves out, and counts, what is malformed or out of bounds. */
function acceptedPart(link: PimInterface, set: GroupSet): GroupSet | undefined {
  const { pim } = link;
  const group = set.group.address;
  if (!isSingleGroup(set.group) || !isRoutableGroup(group)) return void pim.drop('bad-group');
  if (link.bounds(group)) return void pim.drop('boundary');

  const rp = pim.rp(group);
  const mode = pim.modes.given(group, rp);
  const faultOf = (entry: EncodedSource): string | undefined =>
    (entry.wildcard ? !entry.rpt : !isSource(entry.address))
      ? 'bad-source'
      : mode.joinFault(entry, rp);
  const sound = (entry: EncodedSource): boolean => !faultOf(entry);
  if (set.joins.every(sound) && set.prunes.every(sound)) return set;
  const accepted = (entry: EncodedSource): boolean => {
    const reason = faultOf(entry);
    if (reason) pim.drop(reason);
    return !reason;
  };
  return {
    group: set.group,
    joins: set.joins.filter(accepted),
    prunes: set.prunes.filter(accepted),
  };
}

interface Reception {
  readonly link: PimInterface;
  readonly from: Neighbor | undefined;
  readonly holdtime: number;
  /** The machines that a Join(*,G) put in a state that lasts until the end of the message. */
  readonly transient: RptDownstream[];
}

/** §4.5.1 to §4.5.3: the message is addressed to us. */
function receiveGroupSet(
  reception: Reception,
  { group: { address: group }, joins, prunes }: GroupSet,
): void {
  const { link, holdtime } = reception;
  const { pim } = link;
  const { tib } = pim;
  const filter = link.settings.joinFilter;

  for (const { address, wildcard, rpt } of joins) {
    if (rpt && !wildcard) rptDownstream(tib.find(group, address), link)?.apply('join');
    else if (!permits(filter?.groups, group) || !(wildcard || permits(filter?.sources, address)))
      pim.drop('join-filter');
    else if (wildcard) joinShared(reception, group, address);
    else join(reception, tib.source(group, address));
  }
  for (const { address, wildcard, rpt } of prunes) {
    if (rpt && !wildcard) {
      const sg = permits(filter?.groups, group) ? tib.source(group, address) : undefined;
      if (sg) receiveRptPrune(sg, link, holdtime);
    } else {
      const tree = wildcard ? tib.groups.get(group)?.star : tib.find(group, address);
      if (tree) receivePrune(tree, link);
    }
  }
}

function joinShared(reception: Reception, group: Address, rp: Address): void {
  const { link, transient } = reception;
  const { pim } = link;
  // With no RP yet the Join is kept, so that the tree grows as soon as we learn of one.
  if ((pim.rp(group)?.address ?? rp) !== rp) return pim.drop('wrong-rp');
  const star = pim.tib.star(group);
  join(reception, star);
  for (const sg of star?.parent.sources() ?? []) {
    const downstream = rptDownstream(sg, link);
    if (!downstream) continue;
    downstream.apply('joinStar');
    transient.push(downstream);
  }
}

function join({ link, from, holdtime }: Reception, tree: Tree | undefined): void {
  if (!tree) return;
  receiveJoin(tree, link, holdtime);
  assertOnJoin(tree, link);
  if (from) link.pim.hooks.joinReceived(tree, from);
}

/** §4.5.4, §4.5.5 and §4.5.7: the message is addressed to another router, `to`. */
function overhearGroupSet(
  to: Neighbor,
  { group: { address }, joins, prunes }: GroupSet,
  suppression: number,
): void {
  const { tib } = to.interface.pim;
  const group = tib.groups.get(address);
  if (!group) return;
  const { star } = group;

  for (const entry of joins) {
    if (entry.wildcard) {
      // Its upstream drops a Join that names another RP, so that one cannot stand for ours.
      if (entry.address === group.rp?.address) upstreamTo(star, to)?.suppress(suppression);
    } else if (entry.rpt) {
      const upstream = group.get(entry.address)?.rpt?.upstream;
      if (upstream?.neighbor === to) upstream.apply('seeJoin');
    } else {
      upstreamTo(group.get(entry.address), to)?.suppress(suppression);
    }
  }
  for (const entry of prunes) {
    if (entry.wildcard) {
      upstreamTo(star, to)?.override();
      for (const sg of group.sources()) upstreamTo(sg, to)?.override();
      continue;
    }
    upstreamTo(group.get(entry.address), to)?.override();
    if (!star?.joined) continue;
    // Figure 7: "See Prune(S,G)" and "See Prune(S,G,rpt)" act alike.
    const joinedTo = rpfPrime(star) === to || star.secondaryNeighbor === to;
    const sg = joinedTo ? tib.source(address, entry.address) : group.get(entry.address);
    const upstream = sg && rptUpstream(sg, star);
    if (upstream?.neighbor === to) upstream.apply('seePrune');
    // Overriding with a Join(*,G) would carry our own Prunes, for others to override in turn.
    if (sg && entry.rpt && star.secondaryNeighbor === to && !upstream?.prunedOnSecondary)
      sg.pim.outbox.rpt(to, sg, true);
  }
}
