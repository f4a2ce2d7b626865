import { type Address, FAMILIES, type Family, familyOf } from '../core/address';
import type { Adjacency, LinkStateView } from '../core/link-state';
import { type Prefix, contains, hostPrefix } from '../core/prefix';
import { type Drained, IN_SERVICE, isDrained } from '../router/drained';
import type { LinkState } from './link';
import { type Attachment, type Topology, primaryAddress } from './topology';

export interface IgpRoute {
  readonly prefix: Prefix;
  readonly metric: number;
  /** The equal-cost paths. Empty where the prefix is the router's own. */
  readonly nextHops: readonly Adjacency[];
}

/** The state of the network, as unicast routing last saw it. */
export interface NetworkState {
  linkState(link: string): LinkState;
  /** An adjacency needs both directions. */
  isMuted?(link: string, router: string): boolean;
  isShutDown?(link: string, router: string): boolean;
  /** Where it differs from the topology's. */
  cost?(link: string): number;
  drained?(router: string): Drained;
  isPowered(router: string): boolean;
  loopbacks(router: string): readonly Address[];
}

type Path = Omit<IgpRoute, 'prefix'>;

interface Edge {
  readonly cost: number;
  readonly hop: Adjacency;
}

interface Destination {
  readonly prefix: Prefix;
  /** The routers that advertise it, each with the cost of the last step. */
  readonly routers: Map<string, number>;
}

/** What a drain adds to a cost: OSPF's MaxLinkMetric, as in RFC 6987. */
const DRAINED_COST = 0xffff;

/** The better of two paths, or both if they cost the same. */
function best(known: Path | undefined, metric: number, hops: readonly Adjacency[]): Path {
  if (!known || metric < known.metric) return { metric, nextHops: hops };
  if (metric > known.metric || hops === known.nextHops) return known;
  return { metric, nextHops: [...new Set([...known.nextHops, ...hops])] };
}

/** Shortest paths in one state of the network. Each router's are worked out when first needed. */
export class IgpView implements LinkStateView {
  private readonly edges = { 4: new Map<string, Edge[]>(), 6: new Map<string, Edge[]>() };
  private readonly trees = { 4: new Map<string, Map<string, Path>>(), 6: new Map() };
  private readonly loopbacks = new Map<Address, Destination>();
  private readonly subnets: Destination[] = [];

  constructor(topology: Topology, state: NetworkState) {
    const alive = new Set([...topology.routers.keys()].filter((name) => state.isPowered(name)));
    const drained = (router: string): Drained => state.drained?.(router) ?? IN_SERVICE;
    for (const name of alive) {
      for (const family of FAMILIES) this.edges[family].set(name, []);
      for (const address of state.loopbacks(name)) {
        if (!this.loopbacks.has(address))
          this.loopbacks.set(address, { prefix: hostPrefix(address), routers: new Map() });
        this.loopbacks.get(address)!.routers.set(name, drained(name).router ? DRAINED_COST : 0);
      }
    }
    for (const { name, members, subnets, cost: usual } of topology.links.values()) {
      const routers = members.filter(
        ({ member }) => alive.has(member) && !state.isShutDown?.(name, member),
      );
      const base = state.cost?.(name) ?? usual;
      const out = (router: string): number =>
        base + (isDrained(drained(router), name) ? DRAINED_COST : 0);
      // To empty one link of a router, the way in must be dear too.
      const cost = (from: string, to: string): number =>
        out(from) + (drained(to).interfaces.includes(name) ? DRAINED_COST : 0);
      for (const family of FAMILIES) {
        const prefix = subnets[family];
        if (!prefix || state.linkState(name) === 'down') continue;
        // A cut link has carrier, so its subnet is still advertised, though nothing crosses it.
        const costs = routers.map(({ member }) => [member, out(member)] as const);
        this.subnets.push({ prefix, routers: new Map(costs) });
        const heard = routers.filter(({ member }) => !state.isMuted?.(name, member));
        if (state.linkState(name) === 'up') this.connect(heard, family, cost);
      }
    }
  }

  /** The route that `router` has to `address`, if it has one. */
  route(router: string, address: Address): IgpRoute | undefined {
    const destination =
      this.loopbacks.get(address) ?? this.subnets.find(({ prefix }) => contains(prefix, address));
    return destination && this.routeTo(router, destination);
  }

  /** The cost from `router` to `address`; Infinity if there is no way. */
  distance(router: string, address: Address): number {
    return this.route(router, address)?.metric ?? Infinity;
  }

  /** The cost from one router to another; Infinity if there is no way. */
  distanceBetween(from: string, to: string, family: Family): number {
    return this.tree(from, family).get(to)?.metric ?? Infinity;
  }

  /** The routers that `router` reaches in one step, once for each shared link. */
  neighbors(router: string, family: Family): Adjacency[] {
    return this.edges[family].get(router)?.map(({ hop }) => hop) ?? [];
  }

  /** Every route of `router`, but for its own subnets and addresses. */
  routes(router: string): IgpRoute[] {
    const routes: IgpRoute[] = [];
    for (const destinations of [this.loopbacks.values(), this.subnets]) {
      for (const destination of destinations) {
        const route = this.routeTo(router, destination);
        if (route?.nextHops.length) routes.push(route);
      }
    }
    return routes;
  }

  private connect(
    routers: readonly Attachment[],
    family: Family,
    cost: (from: string, to: string) => number,
  ): void {
    for (const to of routers) {
      const gateway = primaryAddress(to, family)!;
      const hop = { interface: to.link.name, router: to.member, gateway };
      for (const { member } of routers)
        if (member !== to.member)
          this.edges[family].get(member)!.push({ cost: cost(member, to.member), hop });
    }
  }

  private routeTo(router: string, { prefix, routers }: Destination): IgpRoute | undefined {
    if (routers.has(router)) return { prefix, metric: routers.get(router)!, nextHops: [] };
    const tree = this.tree(router, familyOf(prefix.address));
    let path: Path | undefined;
    for (const [last, cost] of routers) {
      const there = tree.get(last);
      if (there) path = best(path, there.metric + cost, there.nextHops);
    }
    return path && { prefix, metric: path.metric, nextHops: path.nextHops };
  }

  private tree(root: string, family: Family): ReadonlyMap<string, Path> {
    const trees: Map<string, Map<string, Path>> = this.trees[family];
    if (!trees.has(root)) trees.set(root, shortestPaths(root, this.edges[family]));
    return trees.get(root)!;
  }
}

/** Dijkstra's algorithm, keeping every equal-cost first hop. */
function shortestPaths(root: string, edges: ReadonlyMap<string, Edge[]>): Map<string, Path> {
  const settled = new Map<string, Path>();
  const frontier = new Map<string, Path>([[root, { metric: 0, nextHops: [] }]]);
  while (frontier.size > 0) {
    let router = root;
    let least = Infinity;
    frontier.forEach(({ metric }, name) => {
      if (metric >= least) return;
      router = name;
      least = metric;
    });
    const path = frontier.get(router)!;
    frontier.delete(router);
    settled.set(router, path);
    for (const { cost, hop } of edges.get(router) ?? []) {
      if (settled.has(hop.router)) continue;
      const hops = router === root ? [hop] : path.nextHops;
      frontier.set(hop.router, best(frontier.get(hop.router), path.metric + cost, hops));
    }
  }
  return settled;
}
