import type { Address } from '../../../core/address';
import { hashText } from '../../../core/hash';
import type { Neighbor } from '../neighbors/neighbor';
import { keptPath } from './inherited';
import type { Path } from './rpf';
import type { Tree } from './tree';

/**
 * Picks among equal-cost paths. Next hops that can take a Join come first. The hash covers
 * only `key` and the next hop, so routers that share a LAN pick the same upstream.
 */
export function hashedPath(paths: readonly Path[], key: Address): Path | undefined {
  if (paths.length < 2) return paths[0];
  const seed = hashText(key);
  const weight = ({ neighbor, nextHop }: Path): number =>
    (!neighbor ? 0 : neighbor.headless ? 1 : 2) * 2 ** 32 + hashText(nextHop, seed);
  return paths.reduce((best, path) => (weight(path) > weight(best) ? path : best));
}

const isDrained = (path: Path): boolean => !!path.neighbor?.drained || path.interface.drained;
const isInService = (path: Path): boolean => path.neighbor !== undefined && !isDrained(path);

/** RPF_interface and MRIB.next_hop for a tree that follows the MRIB. */
export function choosePath(tree: Tree): Path | undefined {
  const { pim } = tree;
  const advised = pim.hooks.rpfNeighbor(undefined, tree) as Neighbor | undefined;
  if (advised && usable(advised, tree) && !isDrained(advised.path)) return advised.path;

  let paths = tree.root?.paths ?? [];
  if (paths.length === 1) return paths[0]!.interface.bounds(tree.group) ? undefined : paths[0];
  if (paths.some((path) => path.interface.bounds(tree.group))) {
    paths = paths.filter((path) => !path.interface.bounds(tree.group));
  }
  if (paths.some(isDrained) && paths.some(isInService)) paths = paths.filter(isInService);
  if (paths.length < 2) return paths[0];

  // A flow stays on a path that still works, since every move loses packets.
  const current = tree.path?.neighbor;
  return (
    paths.find((path) => path.neighbor && path.neighbor === current) ??
    keptPath(tree, paths) ??
    hashedPath(paths, tree.group)
  );
}

/** The second neighbour that an extension wants joined, if it can be. */
export function chooseSecondary(tree: Tree): Neighbor | undefined {
  if (!tree.mode.choosesUpstream) return undefined;
  const advised = tree.pim.hooks.secondaryNeighbor(undefined, tree) as Neighbor | undefined;
  if (!advised || !usable(advised, tree) || isDrained(advised.path)) return undefined;
  return advised.interface === tree.path?.interface ? undefined : advised;
}

const usable = (neighbor: Neighbor, tree: Tree): boolean =>
  neighbor.alive &&
  neighbor.interface.family === tree.family &&
  !neighbor.interface.bounds(tree.group);
