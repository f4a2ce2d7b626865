import { type Address, familyOf } from '../../../core/address';
import type { Prefix } from '../../../core/prefix';
import { PrefixBatch } from '../../../core/prefix-batch';
import type { Route } from '../../../core/route';
import type { PimInterface } from '../neighbors/interface';
import type { Neighbor } from '../neighbors/neighbor';
import type { Pim } from '../pim';
import type { Tree } from './tree';
import type { PathView, RpfView } from '../views';

export interface Path extends PathView {
  readonly interface: PimInterface;
  readonly neighbor: Neighbor | undefined;
}

/** What the MRIB and the neighbours say about one source or RP. */
export interface Resolution extends RpfView {
  readonly paths: readonly Path[];
}

/** A source or RP that trees grow from. One look-up serves them all. */
export class Root implements Resolution {
  route: Route | undefined;
  paths: readonly Path[] = [];
  connected = false;
  local = false;
  /** In no order. A Set of 100,000 would stop everything while it grew. */
  readonly trees: Tree[] = [];

  constructor(readonly address: Address) {}

  add(tree: Tree): void {
    tree.placeInRoot = this.trees.push(tree) - 1;
  }

  delete({ placeInRoot }: Tree): void {
    const last = this.trees.pop()!;
    if (placeInRoot === this.trees.length) return;
    this.trees[placeInRoot] = last;
    last.placeInRoot = placeInRoot;
  }
}

/** Keeps each root's paths current, and marks its trees when they change. */
export class RpfTable {
  readonly roots = new Map<Address, Root>();
  private readonly changed: PrefixBatch;

  constructor(private readonly pim: Pim) {
    this.changed = new PrefixBatch(pim.env.clock, (affected) => this.applyRouteChanges(affected));
  }

  resolve(address: Address): Resolution {
    const local = this.pim.mrib.isLocal(address);
    const route = local ? undefined : this.pim.mrib.rpfRoute(address);
    const paths: Path[] = [];
    let connected = false;
    for (const { interfaceId, gateway } of route?.nextHops ?? []) {
      const link = this.pim.interface(interfaceId, familyOf(address));
      if (!link) continue;
      const nextHop = gateway ?? address;
      connected ||= gateway === undefined;
      paths.push({ interface: link, nextHop, neighbor: link.nbr(nextHop) });
    }
    return { address, route, paths, connected, local };
  }

  /** Moves `tree` to the root at `address`, or to none. */
  attach(tree: Tree, address: Address | undefined): void {
    if (tree.root?.address === address) return;
    tree.root?.delete(tree);
    if (tree.root?.trees.length === 0) this.roots.delete(tree.root.address);
    tree.root = undefined;
    if (address === undefined) return;
    let root = this.roots.get(address);
    if (!root) {
      root = Object.assign(new Root(address), this.resolve(address));
      this.roots.set(address, root);
      probeSilentNextHops(root);
    }
    root.add(tree);
    tree.root = root;
  }

  routesChanged(prefix: Prefix): void {
    this.changed.add(prefix);
  }

  /** The interface has come or gone, or its neighbours have. */
  interfaceChanged(link: PimInterface): void {
    for (const root of this.roots.values()) {
      if (root.route?.nextHops.some(({ interfaceId }) => interfaceId === link.id))
        this.refresh(root);
    }
  }

  private applyRouteChanges(affected: (address: Address) => boolean): void {
    for (const root of this.roots.values()) {
      if (affected(root.address) && this.refresh(root)) probeSilentNextHops(root);
    }
  }

  /** Says whether anything changed. */
  private refresh(root: Root): boolean {
    const next = this.resolve(root.address);
    const same = sameResolution(root, next);
    root.route = next.route;
    if (same) return false;
    Object.assign(root, next);
    for (const tree of root.trees) this.pim.tib.touch(tree);
    this.pim.hooks.rootChanged(root);
    return true;
  }
}

function probeSilentNextHops({ paths, connected }: Resolution): void {
  if (connected) return;
  for (const path of paths) if (!path.neighbor) path.interface.hellos.probe();
}

const samePath = (a: Path, b: Path): boolean =>
  a.interface === b.interface && a.nextHop === b.nextHop && a.neighbor === b.neighbor;

const sameResolution = (a: Resolution, b: Resolution): boolean =>
  a.local === b.local &&
  a.connected === b.connected &&
  a.route?.preference === b.route?.preference &&
  a.route?.metric === b.route?.metric &&
  a.paths.length === b.paths.length &&
  a.paths.every((path, i) => samePath(path, b.paths[i]!));
