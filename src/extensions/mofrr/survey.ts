import {
  type Address,
  type Adjacency,
  type FlowView,
  type InterfaceId,
  InterfaceSet,
  NO_INTERFACE,
  type NeighborView,
  type RpfView,
  familyOf,
} from '../api';
import {
  type Alternate,
  type Distances,
  type Kind,
  givenDistances,
  kindOf,
  leadsCloser,
} from './alternates';
import type { Api, Rule } from './settings';
import { type Footprint, distancesIn, footprint, overlap, reachable } from './topology';

export interface Candidate extends Alternate {
  readonly neighbor: NeighborView;
  readonly kind: Kind;
}

/** The interfaces on which a flow is wanted. */
export type Demand = Pick<FlowView, 'members' | 'joins'>;

export function demandOf(flow: FlowView, except: InterfaceId = NO_INTERFACE): Demand {
  const olist = flow.olist.without(except);
  const of = (key: keyof Demand): InterfaceSet =>
    flow[key].plus(flow.shared?.[key] ?? InterfaceSet.EMPTY).filter((id) => olist.has(id));
  return { members: of('members'), joins: of('joins') };
}

const hasAddress = (neighbor: NeighborView, address: Address): boolean =>
  neighbor.address === address || neighbor.secondaryAddresses.includes(address);

/** RFC 6395 §2.2: a Router ID of 0 names nobody. */
const onOneRouter = ({ interfaceId: one }: NeighborView, other: NeighborView): boolean =>
  !!one?.routerId && one.routerId === other.interfaceId?.routerId;

export const isNextHop = (root: RpfView | undefined, neighbor: NeighborView): boolean =>
  root?.paths.some((path) => path.neighbor === neighbor) ?? false;

function cached<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** What each neighbour offers towards each root. All the flows with that root share the answer. */
export class Survey {
  private readonly lists = new Map<Rule, WeakMap<RpfView, Map<NeighborView, Candidate[]>>>();
  private readonly rings = new Map<NeighborView, InterfaceSet>();

  constructor(private readonly api: Api) {}

  /** The neighbours, the routes or the settings have changed. */
  forget(): void {
    this.lists.clear();
    this.rings.clear();
  }

  /** Every neighbour that the rule allows, `primary` included, each compared with `primary`. */
  candidates(rule: Rule, root: RpfView, primary: NeighborView): readonly Candidate[] {
    const byRoot = cached(this.lists, rule, () => new WeakMap());
    if (!byRoot.has(root)) byRoot.set(root, new Map());
    return cached(byRoot.get(root)!, primary, () => this.list(rule, root, primary));
  }

  /** What `neighbor` is worth on its own, if the rule allows it. */
  kindOf(rule: Rule, root: RpfView, neighbor: NeighborView): Kind | undefined {
    return this.candidates(rule, root, neighbor).find((each) => each.neighbor === neighbor)?.kind;
  }

  /**
   * Backup Joins could keep each other alive in a ring after the last receiver has left. So one that
   * leads no closer to the source needs a receiver that the Join itself cannot have caused.
   */
  mayJoin({ members, joins }: Demand, neighbor: NeighborView, kind: Kind, rule: Rule): boolean {
    if (!members.isEmpty) return true;
    if (!leadsCloser(kind)) return !joins.minus(this.ringThrough(neighbor)).isEmpty;
    return rule.alternates === 'closer' || !joins.without(neighbor.interface.id).isEmpty;
  }

  private list(rule: Rule, root: RpfView, primary: NeighborView): Candidate[] {
    const taken = this.footprint(primary, root);
    return this.neighborsLike(primary).flatMap((neighbor) => {
      const alternate = {
        best: isNextHop(root, neighbor),
        named: rule.secondary?.some((address) => hasAddress(neighbor, address)) ?? false,
        distances: this.distances(neighbor, root),
      };
      const kind = kindOf(alternate, rule.alternates);
      if (!kind) return [];
      const own = this.footprint(neighbor, root);
      const shared = taken && own ? overlap(taken, own) : Number(onOneRouter(neighbor, primary));
      return { ...alternate, neighbor, kind, overlap: shared };
    });
  }

  private neighborsLike({ interface: { family } }: NeighborView): NeighborView[] {
    return [...this.api.interfaces()].flatMap((link) =>
      link.family === family ? [...link.neighbors.values()] : [],
    );
  }

  private adjacency({ interface: link, address }: NeighborView): Adjacency | undefined {
    return this.api.topology
      ?.neighbors(this.api.config.name, link.family)
      .find((hop) => hop.interface === link.name && hop.gateway === address);
  }

  private footprint(neighbor: NeighborView, root: RpfView): Footprint | undefined {
    const hop = this.adjacency(neighbor);
    return hop && footprint(this.api.topology!, hop, root.address);
  }

  private distances(neighbor: NeighborView, root: RpfView): Distances | undefined {
    const { config, topology } = this.api;
    const addresses = [neighbor.address, ...neighbor.secondaryAddresses];
    const given = root.route && givenDistances(config, addresses, root.address, root.route.metric);
    if (given) return given;
    const hop = this.adjacency(neighbor);
    return hop && distancesIn(topology!, config.name, hop.router, root.address);
  }

  /** The interfaces by which a Join sent to `neighbor` could come back to us. */
  private ringThrough(neighbor: NeighborView): InterfaceSet {
    return cached(this.rings, neighbor, () => {
      const { config, topology } = this.api;
      const hop = this.adjacency(neighbor);
      const beyond = hop && reachable(topology!, hop.router, config.name, familyOf(hop.gateway));
      const upstream = [
        ...config.mofrr.flatMap(({ secondary = [] }) => secondary),
        ...config.mofrrDistances.map((each) => each.neighbor),
      ];
      // With no topology, only the settings tell which neighbours have a way of their own.
      const inRing = (other: NeighborView): boolean =>
        beyond
          ? beyond.has(this.adjacency(other)?.router ?? '')
          : upstream.some((address) => hasAddress(other, address));
      const ids: InterfaceId[] = this.neighborsLike(neighbor)
        .filter(inRing)
        .map((other) => other.interface.id);
      return InterfaceSet.from(ids).with(neighbor.interface.id);
    });
  }
}
