import { type Address, compareAddresses } from '../../../core/address';
import type { PimInterface } from '../neighbors/interface';
import type { Tree } from '../state/tree';
import type { RouteMetric } from '../views';

/** RFC 7761 §4.6.3 */
export interface AssertMetric extends RouteMetric {
  readonly rpt: boolean;
  readonly address: Address;
}

export const UNREACHABLE: RouteMetric = { preference: 0x7fffffff, metric: 0xffffffff };
/** The worst metric that still offers to forward. */
const LAST_RESORT: RouteMetric = { preference: 0x7fffffff, metric: 0xfffffffe };
export const OWN_ADDRESS: RouteMetric = { preference: 0, metric: 0 };

export const INFINITE_METRIC: AssertMetric = { rpt: true, ...UNREACHABLE, address: '0.0.0.0' };

export const isInfinite = ({ rpt, preference, metric }: AssertMetric): boolean =>
  rpt && preference === UNREACHABLE.preference && metric === UNREACHABLE.metric;

export function isBetter(a: AssertMetric, b: AssertMetric): boolean {
  const lead = Number(b.rpt) - Number(a.rpt) || b.preference - a.preference || b.metric - a.metric;
  return (lead || compareAddresses(a.address, b.address)) > 0;
}

function treeMetric(tree: Tree, link: PimInterface, rpt: boolean): AssertMetric {
  const { root } = tree;
  const route = root?.local ? OWN_ADDRESS : tree.path ? (root?.route ?? UNREACHABLE) : UNREACHABLE;
  const { preference, metric } = link.drained
    ? LAST_RESORT
    : tree.pim.hooks.assertMetric(route, tree, link);
  return { rpt, preference, metric, address: link.address };
}

export const sptAssertMetric = (sg: Tree, link: PimInterface): AssertMetric =>
  treeMetric(sg, link, false);

export const rptAssertMetric = (star: Tree, link: PimInterface): AssertMetric =>
  treeMetric(star, link, true);
