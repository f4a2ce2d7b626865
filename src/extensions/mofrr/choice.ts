import type { FlowView, InterfaceView, NeighborView, RpfView } from '../api';
import { NO_ALTERNATE, NO_EQUAL_COST, OTHER_PIPE, lowest, merit } from './alternates';
import type { Legacy } from './inheritance';
import type { Protection } from './protection';
import type { Api, Config, Rule } from './settings';
import { type Candidate, type Survey, demandOf, isNextHop } from './survey';

/** How long a flow stays on a longer path when `revert` does not say. */
const DEFAULT_REVERT_MS = 10_000;

/** Each of Tofino's pipes has its own copy of the registers. */
export const onOnePipe = (config: Config, one: string, other: string): boolean =>
  config.switch.target !== 'tofino' ||
  config.interfaces[one]!.port >> 7 === config.interfaces[other]!.port >> 7;

const isSame = (one: NeighborView, other: NeighborView | undefined): boolean =>
  one.address === other?.address && one.interface.id === other.interface.id;

export const nextHops = ({ root }: FlowView): NeighborView[] =>
  root?.paths.flatMap(({ neighbor }) => neighbor ?? []) ?? [];

/** A secondary there would be a second forwarder on the LAN, which no Assert would stop. */
const servesLan = (flow: FlowView, { id, neighbors }: InterfaceView): boolean =>
  [flow, flow.shared].some(
    (tree) => tree && (tree.members.has(id) || (tree.joins.has(id) && neighbors.size > 1)),
  );

/** Picks each flow's two upstream neighbours. */
export class Choice {
  constructor(
    private readonly api: Api,
    private readonly survey: Survey,
  ) {}

  /** The neighbour to use in place of PIM's own choice, if any. */
  primary(protection: Protection, rule: Rule): NeighborView | undefined {
    const { flow, primary, metric } = protection;
    const secondary = protection.secondary === protection.quiet ? undefined : protection.secondary;
    if (primary && !primary.alive) {
      protection.pinned = secondary;
    } else if (primary && metric !== undefined && !isNextHop(flow.root, primary)) {
      // A route that has got shorter tells of no failure, and its new path is not joined yet.
      const shorter = (flow.root?.route?.metric ?? Infinity) < metric;
      // One on the primary's link cannot be joined beside it, so waiting would gain nothing.
      const beside = nextHops(flow).some((hop) => hop.interface === primary.interface);
      if (shorter) protection.pinned = beside ? undefined : primary;
      else if (rule.detect !== 'link') protection.pinned = secondary;
    }
    if (protection.pinned && !this.mayUse(flow, rule, protection.pinned))
      protection.pinned = undefined;
    return protection.pinned;
  }

  /** Whether the flow may have `neighbor` as its primary. */
  mayUse(flow: FlowView, rule: Rule, neighbor: NeighborView): boolean {
    const { root } = flow;
    if (!neighbor.alive || !root || root.connected || root.local) return false;
    if (isNextHop(root, neighbor)) return true;
    // With no route there are no distances to check, so the path in use is trusted like a named one.
    const fallback = nextHops(flow).length > 0 ? undefined : 'named';
    const kind = this.survey.kindOf(rule, root, neighbor) ?? fallback;
    return kind !== undefined && this.survey.mayJoin(demandOf(flow), neighbor, kind, rule);
  }

  /** The secondary, or why there is none. */
  secondary(protection: Protection, rule: Rule, legacy: Legacy | undefined): Candidate | string {
    const { flow, shunned } = protection;
    const { root, path } = flow;
    const primary = path?.neighbor;
    if (root?.local) return 'the tree begins at this router';
    if (root?.connected) return 'the tree begins on a connected link';
    if (!root || !path) return `there is no route to ${root?.address ?? 'an RP'}`;
    if (!primary) return 'the next hop is no PIM neighbour';
    const demand = demandOf(flow, path.interface.id);
    if (demand.members.isEmpty && demand.joins.isEmpty) return 'it has no receiver downstream';

    // The steps are those of docs/using/mofrr.md. Step 1: who has a path of its own.
    const found = this.survey
      .candidates(rule, root, primary)
      .filter(({ neighbor }) => neighbor.alive && neighbor.interface !== path.interface);
    if (found.length === 0) return this.whyNone(rule, root);
    // Step 2: who is safe to join.
    const serving = found.filter(({ neighbor: { drained, interface: link } }) => {
      return !drained && !link.drained;
    });
    if (serving.length === 0) return 'the other paths are drained';
    const others = serving.filter(({ neighbor }) => !neighbor.interface.bounds(flow.group));
    if (others.length === 0) return 'the other paths cross a boundary for the group';
    const apart = others.filter(({ neighbor }) => !servesLan(flow, neighbor.interface));
    if (apart.length === 0) return 'the other paths cross a LAN on which the flow has receivers';
    const needed = apart.filter(({ neighbor, kind }) =>
      this.survey.mayJoin(demand, neighbor, kind, rule),
    );
    if (needed.length === 0) return 'its only receivers could be there because of a secondary Join';
    const usable = needed.filter(
      ({ neighbor }) =>
        !protection.merging ||
        onOnePipe(this.api.config, neighbor.interface.name, path.interface.name),
    );
    // Step 3: who is best.
    const detour = !isNextHop(root, primary);
    const goal = this.goal(protection, rule)?.neighbor;
    const score = (candidate: Candidate): number[] => {
      const { neighbor } = candidate;
      const { id } = neighbor.interface;
      const joined = neighbor === protection.secondary || neighbor === protection.primary;
      return [
        // The path that plain PIM would take is one of the two, unless it is known to be dead.
        detour && !(candidate.best && neighbor !== shunned) ? 1 : 0,
        neighbor.headless && !joined ? 1 : 0,
        legacy?.row.a === id || legacy?.row.b === id ? 0 : 1,
        neighbor === shunned ? 1 : 0,
        neighbor === goal ? 0 : 1,
        ...merit(candidate, candidate.kind),
        joined ? 0 : 1,
      ];
    };
    return lowest(usable, score) ?? OTHER_PIPE;
  }

  /** The neighbour that the flow is to return to, once it has been sound for `ms`. */
  goal(
    { flow, home }: Protection,
    { revert }: Rule,
  ): { neighbor: NeighborView; ms: number } | undefined {
    const primary = flow.path?.neighbor;
    if (!primary) return undefined;
    const detour = !isNextHop(flow.root, primary);
    if (!detour && !home) return undefined;
    const hops = nextHops(flow);
    const neighbor = hops.find((hop) => isSame(hop, home)) ?? (detour ? hops[0] : undefined);
    if (!neighbor || neighbor === primary) return undefined;
    if (typeof revert === 'number') return { neighbor, ms: revert };
    // Two routers that stayed on each other would both get nothing, for ever.
    const mutual = flow.joins.has(primary.interface.id);
    return detour && (revert === undefined || mutual)
      ? { neighbor, ms: DEFAULT_REVERT_MS }
      : undefined;
  }

  private whyNone({ alternates, secondary }: Rule, { paths }: RpfView): string {
    const { topology, config } = this.api;
    const silent = paths.find(({ neighbor }) => !neighbor);
    if (silent) return `the equal-cost next hop ${silent.nextHop} is no PIM neighbour`;
    if (secondary) return 'the named secondary is no PIM neighbour on another interface';
    if (alternates === 'ecmp') return NO_EQUAL_COST;
    if (topology || config.mofrrDistances.length > 0) return NO_ALTERNATE;
    return `${NO_EQUAL_COST}, and neither secondary nor mofrr-distances is set`;
  }
}

export const isHome = ({ home }: Protection, neighbor: NeighborView): boolean =>
  isSame(neighbor, home);
