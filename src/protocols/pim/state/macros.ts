import type { InterfaceId } from '../../../core/interface';
import { InterfaceSet } from '../../../core/interface-set';
import { isBetter, sptAssertMetric } from '../assert/metric';
import type { Neighbor } from '../neighbors/neighbor';
import { keptOlist } from './inherited';
import type { Path } from './rpf';
import type { SourceGroup, StarGroup, Tree } from './tree';

// The state summarization macros of RFC 7761, under its names. §4.1.5 unless noted.

const { EMPTY } = InterfaceSet;

/** I_am_DR(I), as far as local members go. An extension may share that work out. */
export function isForwarder(tree: Tree, id: InterfaceId): boolean {
  const link = tree.pim.interface(id, tree.family);
  return (
    link !== undefined &&
    !link.bounds(tree.group) &&
    tree.pim.modes.permitsForwarding(tree) &&
    tree.pim.hooks.isForwarder(link.amDr, tree, link)
  );
}

/** An Assert winner serves the link's hosts, DR or not, unless they are changing hands by plan. */
const hasWonHosts = (tree: Tree, id: InterfaceId): boolean =>
  tree.assertState(id) === 'winner' && !tree.assertOn(id)!.link.maintenance.leavesHostsToDr;

/** The interfaces of `candidates` on which we act for the hosts. */
function served(tree: Tree, candidates: InterfaceSet, lost: InterfaceSet): InterfaceSet {
  return candidates.filter(
    (id) => hasWonHosts(tree, id) || (!lost.has(id) && isForwarder(tree, id)),
  );
}

/** Interfaces on which the tree's Assert machine is in Loser state. */
const assertLosers = (tree: Tree): InterfaceSet =>
  tree.asserts.length === 0
    ? EMPTY
    : InterfaceSet.from(
        tree.asserts.filter(({ state }) => state === 'loser').map(({ link }) => link.id),
      );

/** §4.6.5 lost_assert(*,G) and lost_assert(S,G) */
function lostAssert(tree: Tree): InterfaceSet {
  if (tree.asserts.length === 0) return EMPTY;
  const lost = assertLosers(tree).without(tree.rpfInterface);
  if (tree.source === undefined) return lost;
  return lost.filter((id) => {
    const { winnerMetric, link } = tree.assertOn(id)!;
    return isBetter(winnerMetric, sptAssertMetric(tree, link));
  });
}

/** §4.6.5 lost_assert(S,G,rpt) */
function lostAssertRpt(sg: SourceGroup, star: StarGroup): InterfaceSet {
  const lost = assertLosers(sg).without(star.rpfInterface);
  return sg.sptBit ? lost.without(sg.rpfInterface) : lost;
}

/** pim_include(*,G) and pim_include(S,G) */
export const pimInclude = (tree: Tree): InterfaceSet =>
  tree.members.isEmpty ? EMPTY : served(tree, tree.members, lostAssert(tree));

/** pim_include(*,G) (-) pim_exclude(S,G). Both serve the same interfaces. */
const sharedMembers = (sg: SourceGroup): InterfaceSet =>
  sg.shared ? pimInclude(sg.shared).minus(sg.rpt?.excludes ?? EMPTY) : EMPTY;

/** inherited_olist(S,G,rpt), as it would be with no (S,G) Assert. */
export function sharedInterest(sg: SourceGroup): InterfaceSet {
  const star = sg.shared;
  if (!star || !sg.pim.modes.permitsForwarding(sg)) return EMPTY;
  return star.joins
    .minus(sg.rpt?.prunes ?? EMPTY)
    .plus(sharedMembers(sg))
    .minus(lostAssert(star));
}

/**
 * The links with any-source members on which we have won the (S,G) Assert. The RFC would hand them
 * back to the DR when our Joins go. Where the loser's own traffic was what those Joins were for,
 * that repeats for ever, and loops a packet each time.
 */
export function wonMembers(sg: SourceGroup): InterfaceSet {
  if (!sg.shared || !sg.active || sg.asserts.length === 0) return EMPTY;
  return sg.shared.members.minus(sg.rpt?.excludes ?? EMPTY).filter((id) => hasWonHosts(sg, id));
}

const afterExtensions = (olist: InterfaceSet, tree: Tree): InterfaceSet =>
  tree.pim.hooks.outgoing(olist, tree);

const lingersOn = (tree: Tree): InterfaceSet => tree.lingering?.outputs ?? EMPTY;

function ownOlist(tree: Tree): InterfaceSet {
  const olist = tree.joins.plus(pimInclude(tree)).minus(lostAssert(tree));
  if (!tree.lingering) return olist;
  // An output that lingers only for (*,G) receivers must not make us join (S,G).
  const own = tree.joins.plus(tree.members);
  return olist.plus(tree.lingering.outputs.filter((id) => own.has(id)));
}

const rptOlist = (sg: SourceGroup): InterfaceSet =>
  sg.shared ? sharedInterest(sg).minus(lostAssertRpt(sg, sg.shared)).plus(lingersOn(sg)) : EMPTY;

/** immediate_olist(*,G) and immediate_olist(S,G). §4.8.1: SSM groups have no (*,G) one. */
export const immediateOlist = (tree: Tree): InterfaceSet =>
  tree.source === undefined && !tree.mode.sharedTree
    ? EMPTY
    : afterExtensions(ownOlist(tree), tree);

/** inherited_olist(S,G,rpt) */
export const inheritedOlistRpt = (sg: SourceGroup): InterfaceSet =>
  sg.shared ? afterExtensions(afterExtensions(rptOlist(sg), sg.shared), sg) : EMPTY;

/** inherited_olist(S,G) */
export const inheritedOlist = (sg: SourceGroup): InterfaceSet =>
  afterExtensions(
    (sg.shared ? afterExtensions(rptOlist(sg), sg.shared) : EMPTY)
      .minus(lostAssert(sg))
      .plus(ownOlist(sg))
      .plus(wonMembers(sg))
      .plus(lingersOn(sg)),
    sg,
  );

/** The neighbour on `path`, or the Assert winner there if we are a loser. */
export function assertedNeighbor(tree: Tree, path: Path | undefined): Neighbor | undefined {
  return path && (tree.assertOn(path.interface.id)?.winner ?? path.neighbor);
}

/** RPF'(*,G) and RPF'(S,G) */
export const rpfPrime = (tree: Tree): Neighbor | undefined => assertedNeighbor(tree, tree.path);

/** RPF'(S,G,rpt) */
export const rpfPrimeRpt = (sg: SourceGroup, star: StarGroup): Neighbor | undefined =>
  sg.assertOn(star.rpfInterface)?.winner ?? rpfPrime(star);

/** §4.5.4 JoinDesired(*,G), which is also §4.5.7 RPTJoinDesired(G) */
export const rptJoinDesired = (star: StarGroup): boolean => !immediateOlist(star).isEmpty;

/** §4.5.5 JoinDesired(S,G). The Register tunnel counts as part of the immediate olist. */
export const joinDesired = (sg: SourceGroup): boolean =>
  !immediateOlist(sg).isEmpty ||
  sg.register?.state === 'join' ||
  ((sg.active || sg.holds > 0) && !inheritedOlist(sg).isEmpty);

/** inherited_olist(S,G,rpt) == NULL, counting what an earlier controller left. */
const unwantedOnSharedTree = (sg: SourceGroup, star: StarGroup): boolean =>
  inheritedOlistRpt(sg).isEmpty && keptOlist(sg, star.rpfInterface).isEmpty;

/** §4.5.7 PruneDesired(S,G,rpt) */
export const pruneDesired = (sg: SourceGroup, star: StarGroup): boolean =>
  rptJoinDesired(star) &&
  (unwantedOnSharedTree(sg, star) || (sg.sptBit && rpfPrime(star) !== rpfPrime(sg)));

/** §4.5.6: whether a Join(*,G) is to carry a Prune(S,G,rpt). */
export const periodicPruneDesired = (sg: SourceGroup, star: StarGroup): boolean =>
  sg.sptBit
    ? rpfPrime(star) !== rpfPrime(sg) || unwantedOnSharedTree(sg, star)
    : unwantedOnSharedTree(sg, star) || rpfPrime(star) !== rpfPrimeRpt(sg, star);

/** The same for a secondary Join(*,G), which is no use to a source that has a tree of its own. */
export function secondaryPruneDesired(sg: SourceGroup): boolean {
  if (inheritedOlistRpt(sg).isEmpty) return true;
  // The secondary may have joined the source through us, for our sake. A Prune would end its Join,
  // and with it our reason to prune, again and again.
  const link = sg.shared?.secondaryNeighbor?.interface;
  const onlyForIt = link && sg.joins.has(link.id) && sg.joins.size === 1 && sg.members.isEmpty;
  if (onlyForIt && !sg.active && !sg.rpt?.upstream?.prunedOnSecondary) return false;
  return sg.sptBit || (sg.joined && sg.onOwnTree);
}

/** §4.2.2 Update_SPTbit: whether a packet on RPF_interface(S) would set the bit. */
export function wouldSetSptBit(sg: SourceGroup): boolean {
  const star = sg.shared;
  if (!sg.path || !joinDesired(sg)) return false;
  return (
    !star ||
    sg.directlyConnected ||
    sg.rpfInterface !== star.rpfInterface ||
    inheritedOlistRpt(sg).isEmpty ||
    (rpfPrime(sg) !== undefined && rpfPrime(sg) === rpfPrime(star)) ||
    sg.assertState(sg.rpfInterface) === 'loser'
  );
}

/** §4.2.1 CheckSwitchToSpt: whether a packet on the shared tree would start the switch. */
const wouldSwitchToSpt = (sg: SourceGroup): boolean =>
  sg.pim.settings.sptSwitchover === 'immediate' && !sharedMembers(sg).plus(pimInclude(sg)).isEmpty;

/** §4.2: whether a packet on `iif` would restart the Keepalive Timer. */
export function wouldKeepAlive(sg: SourceGroup, iif: InterfaceId): boolean {
  if (!sg.mode.sharedTree) return false;
  if (
    iif === sg.rpfInterface &&
    (sg.directlyConnected || (sg.joined && !inheritedOlist(sg).isEmpty))
  )
    return true;
  return !sg.sptBit && iif === sg.shared?.rpfInterface && wouldSwitchToSpt(sg);
}

/** §4.4.1 CouldRegister(S,G). A group with no RP has nowhere to register. */
export function couldRegister(sg: SourceGroup): boolean {
  if (!sg.active || !sg.directlyConnected || !sg.rp || !sg.mode.registers) return false;
  const link = sg.path?.interface;
  return link !== undefined && (link.amDr || link.maintenance.registers);
}
