import { type Address, type Adjacency, type Family, type LinkStateView, familyOf } from '../api';
import type { Distances } from './alternates';

/** The links and routers that a Join may cross. Where paths are of equal cost it has them all. */
export interface Footprint {
  readonly links: ReadonlySet<string>;
  readonly routers: ReadonlySet<string>;
}

export function footprint(view: LinkStateView, first: Adjacency, root: Address): Footprint {
  const links = new Set([first.interface]);
  const routers = new Set([first.router]);
  for (const router of routers) {
    for (const hop of view.route(router, root)?.nextHops ?? []) {
      links.add(hop.interface);
      routers.add(hop.router);
    }
  }
  return { links, routers };
}

const common = (a: ReadonlySet<string>, b: ReadonlySet<string>): number =>
  [...a].filter((name) => b.has(name)).length;

export const overlap = (a: Footprint, b: Footprint): number =>
  common(a.links, b.links) + common(a.routers, b.routers);

export const distancesIn = (view: LinkStateView, x: string, n: string, s: Address): Distances => ({
  xs: view.distance(x, s),
  ns: view.distance(n, s),
  xn: view.distanceBetween(x, n, familyOf(s)),
  nx: view.distanceBetween(n, x, familyOf(s)),
});

/** The routers that `from` can reach without passing `avoided`. */
export function reachable(
  view: LinkStateView,
  from: string,
  avoided: string,
  family: Family,
): ReadonlySet<string> {
  const found = new Set([from]);
  for (const router of found) {
    for (const hop of view.neighbors(router, family))
      if (hop.router !== avoided) found.add(hop.router);
  }
  return found;
}
