import { type Address, contains } from '../api';
import type { Config, Rule } from './settings';

// Which neighbours may be a secondary, and which is best. A router and `p4pim coverage` share this.

/** draft-karan-mofrr-01 §6: the metrics between this router X, a neighbour N and the source S. */
export interface Distances {
  readonly xs: number;
  readonly ns: number;
  readonly xn: number;
  readonly nx: number;
}

/** What `mofrr-distances` says of the neighbour with these addresses. The longest prefix counts. */
export function givenDistances(
  { mofrrDistances }: Config,
  addresses: readonly Address[],
  root: Address,
  xs: number,
): Distances | undefined {
  const [given] = mofrrDistances
    .filter(({ neighbor, prefix }) => addresses.includes(neighbor) && contains(prefix, root))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  return given && { xs, ns: given.distance, xn: given.cost, nx: given.cost };
}

/** Why a neighbour may be the secondary, the best reason first. */
const KINDS = ['equal-cost', 'closer', 'loop-free', 'named'] as const;
export type Kind = (typeof KINDS)[number];

export interface Alternate {
  /** Whether it is a next hop of the route. */
  readonly best: boolean;
  readonly named: boolean;
  readonly distances: Distances | undefined;
  /** How many links and routers its way may have in common with the primary's. */
  readonly overlap: number;
}

export const NO_ALTERNATE = 'no other neighbour has a loop-free path';
export const NO_EQUAL_COST = 'there is no second equal-cost path';
export const OTHER_PIPE = "the other paths enter on another of the switch's pipes";

/** The draft's condition C1: the way through the neighbour is longer than our own. */
const isLonger = ({ xs, xn, ns }: Distances): boolean => xs < xn + ns;
/** Its C2, and RFC 5286 Inequality 1: the neighbour's way does not come back through us. */
const isLoopFree = ({ ns, nx, xs }: Distances): boolean => ns < nx + xs;
/** The draft's §6.1, and RFC 5286 Inequality 2. */
const isCloser = ({ ns, xs }: Distances): boolean => ns < xs;

export function kindOf(
  { best, named, distances }: Omit<Alternate, 'overlap'>,
  alternates: Rule['alternates'],
): Kind | undefined {
  if (best) return 'equal-cost';
  if (distances && isLonger(distances) && alternates !== 'ecmp') {
    if (isCloser(distances)) return 'closer';
    if (isLoopFree(distances) && alternates === 'loop-free') return 'loop-free';
  }
  return named ? 'named' : undefined;
}

/** Joins to such a neighbour go towards the source, so no ring of them can keep itself alive. */
export const leadsCloser = (kind: Kind): boolean => kind === 'equal-cost' || kind === 'closer';

/** Lower is better. */
export const merit = ({ named, overlap, distances }: Alternate, kind: Kind): number[] => [
  named ? 0 : 1,
  overlap,
  KINDS.indexOf(kind),
  kind !== 'equal-cost' && distances ? distances.xn + distances.ns : 0,
];

/** The first of the items whose score is lowest, comparing from the left. */
export function lowest<T>(
  items: readonly T[],
  score: (item: T) => readonly number[],
): T | undefined {
  if (items.length < 2) return items[0];
  const scored = items.map((item) => ({ item, score: score(item) }));
  return scored.reduce((best, next) => {
    const at = next.score.findIndex((value, i) => value !== best.score[i]);
    return at >= 0 && next.score[at]! < best.score[at]! ? next : best;
  }).item;
}
