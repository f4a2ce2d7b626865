import type { InterfaceId } from '../../../core/interface';
import { type AssertMetric, INFINITE_METRIC, rptAssertMetric, sptAssertMetric } from './metric';
import type { PimInterface } from '../neighbors/interface';
import {
  isForwarder,
  joinDesired,
  pimInclude,
  rptJoinDesired,
  sharedInterest,
  wonMembers,
} from '../state/macros';
import { keptOutput } from '../state/inherited';
import { SourceGroup, type StarGroup, type Tree } from '../state/tree';

// RFC 7761 §4.6.1 to §4.6.3, for (S,G) and (*,G) alike.

/** A secondary Join makes its interface a second upstream one. */
export const isSecondary = (tree: Tree, id: InterfaceId): boolean =>
  tree.secondary?.path?.interface.id === id;

/**
 * CouldAssert(S,G,I) and CouldAssert(*,G,I). Unlike the RFC's, it needs a way to the root:
 * a router that can get no traffic must not win the job of forwarding it.
 */
export function couldAssert(tree: Tree, id: InterfaceId): boolean {
  if (!tree.mode.asserts) return false;
  if (tree.rpfInterface === id || isSecondary(tree, id) || !(tree.path ?? tree.root?.local))
    return false;
  if (keptOutput(tree, id)) return true;
  const own = tree.joins.has(id) || pimInclude(tree).has(id);
  if (!(tree instanceof SourceGroup)) return own && tree.mode.sharedTree;
  return tree.sptBit && (own || sharedInterest(tree).has(id) || wonMembers(tree).has(id));
}

/** AssertTrackingDesired(S,G,I) and AssertTrackingDesired(*,G,I) */
export function assertTrackingDesired(tree: Tree, id: InterfaceId): boolean {
  if (!tree.mode.asserts) return false;
  if (tree.members.has(id) && (isForwarder(tree, id) || tree.assertState(id) === 'winner'))
    return true;
  // After a restart the winner's Assert comes before the joins that make it matter.
  if (isSecondary(tree, id) || tree.inherited) return true;
  if (!(tree instanceof SourceGroup)) {
    return tree.rpfInterface === id ? rptJoinDesired(tree as StarGroup) : tree.joins.has(id);
  }
  const star = tree.shared;
  return (
    tree.joins.has(id) ||
    sharedInterest(tree).has(id) ||
    (tree.rpfInterface === id && joinDesired(tree)) ||
    (star?.rpfInterface === id && rptJoinDesired(star) && !tree.sptBit)
  );
}

/** my_assert_metric(S,G,I), and its (*,G) part */
export function myAssertMetric(tree: Tree, link: PimInterface): AssertMetric {
  if (tree.source !== undefined && couldAssert(tree, link.id)) return sptAssertMetric(tree, link);
  const star = tree.source === undefined ? tree : tree.shared;
  return star && couldAssert(star, link.id) ? rptAssertMetric(star, link) : INFINITE_METRIC;
}
