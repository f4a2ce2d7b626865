import { type Address, type Family, familyOf } from '../../core/address';
import type { LinkStateView } from '../../core/link-state';
import { contains } from '../../core/prefix';
import type { PimInterface } from '../../protocols/pim/neighbors/interface';
import type { RpView } from '../../protocols/pim/rp/rp-set';
import type { Tree } from '../../protocols/pim/state/tree';
import type { DrainedFlow } from './report';
import { type Scope, feederOf, hasHosts, needsRp } from './scope';

/** A headless neighbour can take on nothing new. */
const hasSuccessor = ({ neighbors }: PimInterface): boolean =>
  [...neighbors.values()].some(({ drained, headless }) => !drained && !headless);

function remember<Value>(known: Map<string, Value>, key: string, find: () => Value): Value {
  if (!known.has(key)) known.set(key, find());
  return known.get(key)!;
}

/**
 * Finds the flows that a drain leaves with no other path. It names only what the router can be sure
 * of: without a topology, a neighbour is taken to have a way of its own.
 */
export class Stranded {
  private readonly answers = new Map<string, boolean>();
  private readonly reaches = new Map<string, readonly string[]>();
  private readonly otherRps: readonly RpView[];

  constructor(
    private readonly scope: Scope,
    private readonly topology: LinkStateView | undefined,
  ) {
    this.otherRps = scope.router.pim.rpSet.mappings().filter(({ local }) => !local);
  }

  /** For a flow that the scope carries. */
  check(tree: Tree): DrainedFlow | undefined {
    const { scope } = this;
    const { iif } = tree.entry!;
    const { root, source } = feederOf(tree);
    const outputs = scope.outputs(tree).filter(({ id }) => scope.has(id));
    const alone = outputs.find((link) => hasHosts(tree, link.id) && !hasSuccessor(link));
    if (alone) return scope.describe(tree, 'only-router-for-hosts', alone.id);

    const way = scope.has(iif) ? tree.pim.interface(iif, tree.family) : undefined;
    if (way && source !== undefined && root?.connected && !hasSuccessor(way))
      return scope.describe(tree, 'only-router-for-source', iif);
    if (scope.isRouter && needsRp(tree))
      return this.hasOtherRp(tree) ? undefined : scope.describe(tree, 'only-rp');
    if (!root) return undefined;
    if (way && !scope.isRouter && !this.hasOtherWayIn(tree, root.address))
      return scope.describe(tree, 'only-way-in', iif);
    const cutOff = outputs.find((link) => !this.reachesAround(link, root.address));
    return cutOff && scope.describe(tree, 'only-way-on', cutOff.id);
  }

  /** A static RP has no stand-in but its Anycast peers. BSR falls back on any other for the group. */
  private hasOtherRp({ rp, group }: Tree): boolean {
    if (rp?.anycast?.peers.length) return true;
    return rp?.origin === 'bsr' && this.otherRps.some(({ groups }) => contains(groups, group));
  }

  private hasOtherWayIn(tree: Tree, root: Address): boolean {
    const { scope, topology } = this;
    const hasNeighbor = remember(this.answers, `IPv${tree.family}`, () =>
      [...tree.pim.interfaces()].some(
        (link) =>
          link.family === tree.family && !scope.has(link.id) && !link.drained && hasSuccessor(link),
      ),
    );
    if (!hasNeighbor || !topology) return hasNeighbor;
    // The flow leaves us altogether if whoever wants it can get it elsewhere.
    const elsewhere = (link: PimInterface): boolean =>
      hasSuccessor(link) && this.reachesAround(link, root);
    return this.reachesAround(undefined, root) || scope.outputs(tree).every(elsewhere);
  }

  /** Whether the other routers on `link`, or with none this one, reach `root` around the drain. */
  private reachesAround(link: PimInterface | undefined, root: Address): boolean {
    const { topology, scope } = this;
    if (!topology) return true;
    const family = familyOf(root);
    const own = scope.router.config.name;
    return remember(this.answers, `${link?.id} ${root}`, () => {
      const routers = remember(this.reaches, `${link?.id} ${family}`, () => {
        const others = topology.neighbors(own, family).filter((to) => to.interface === link?.name);
        return this.walk(link ? others.map(({ router }) => router) : [own], family);
      });
      const { route } = scope.router.pim.rpf.resolve(root);
      const attachedByScope = route?.nextHops.some(({ interfaceId }) => scope.has(interfaceId));
      return routers.some(
        (router) =>
          topology.route(router, root)?.nextHops.length === 0 &&
          !(router === own && attachedByScope),
      );
    });
  }

  private walk(starts: readonly string[], family: Family): string[] {
    const { name, router } = this.scope;
    const own = router.config.name;
    const closed = new Set([name, ...router.drained.interfaces]);
    const seen = new Set(starts);
    for (const from of seen) {
      for (const { router: to, interface: link } of this.topology!.neighbors(from, family)) {
        const throughUs = from === own || to === own;
        if (!throughUs || (name !== undefined && !closed.has(link))) seen.add(to);
      }
    }
    return [...seen];
  }
}
