import {
  type FlowView,
  type InterfaceId,
  InterfaceSet,
  type InterfaceView,
  type Timer,
} from '../../extension';
import type { Lan } from './lan';
import type { Api } from './settings';

/** How long a new GDR is given to build its tree. */
const BUILDING_MS = 5000;
/** How long it is then given to move from the shared tree to a source's. */
const SPT_SWITCH_MS = 1000;

/** `handing-over` still forwards, and `handed-over` has lost the Assert. */
export type Role = 'gdr' | 'handing-over' | 'handed-over' | 'other';

const canReceive = ({ upstreamNeighbor, root }: FlowView): boolean =>
  upstreamNeighbor !== undefined || root?.connected === true || root?.local === true;

/** For each flow, a set of interfaces. Most flows have none, and take no room. */
class Marks {
  private readonly sets = new Map<FlowView, InterfaceSet>();

  of(flow: FlowView): InterfaceSet {
    return this.sets.get(flow) ?? InterfaceSet.EMPTY;
  }

  set(flow: FlowView, ids: InterfaceSet): void {
    if (ids.isEmpty) this.sets.delete(flow);
    else this.sets.set(flow, ids);
  }
}

/** RFC 8775 §5.7: the flows that we are or were GDR for, and how each changes hands with no loss. */
export class Duties {
  /** Where we have been GDR since the members came. */
  private readonly held = new Marks();
  /** Of those, where another router has taken over. */
  private readonly yielded = new Marks();
  /** When each flow became ours, oldest first, for as long as its tree may be unfinished. */
  private readonly building = new Map<FlowView, number>();
  private readonly firstDuplicate = new Map<FlowView, number>();
  private readonly sweeper: Timer;
  /** Groups that may have lost their last source. One look serves a burst of Asserts. */
  private readonly draining = new Set<FlowView>();
  private readonly drainer: Timer;

  constructor(
    private readonly api: Api,
    private readonly lanOf: (flow: FlowView, id: InterfaceId) => Lan | undefined,
  ) {
    this.sweeper = api.clock.timer(() => this.sweep());
    this.drainer = api.clock.timer(() => {
      for (const shared of this.draining) this.update(shared);
      this.draining.clear();
    });
  }

  role(flow: FlowView, lan: Lan, otherwise?: boolean): Role {
    const { id } = lan.link;
    if (lan.isOurs(flow, otherwise)) return 'gdr';
    if (!this.held.of(flow).has(id)) return 'other';
    return this.yielded.of(flow).has(id) ? 'handed-over' : 'handing-over';
  }

  /** Takes on a flow that we were forwarding as plain DR. */
  adopt(flow: FlowView, link: InterfaceView): void {
    this.held.set(flow, this.held.of(flow).with(link.id));
  }

  update(flow: FlowView): void {
    const before = this.held.of(flow);
    const wasYielded = this.yielded.of(flow);
    const lan = (id: InterfaceId): Lan | undefined =>
      flow.rp?.bidir ? undefined : this.lanOf(flow, id);
    const ours = flow.members.filter((id) => lan(id)?.isOurs(flow) ?? false);
    const former = before.filter((id) => flow.members.has(id) && !!lan(id) && !ours.has(id));
    const yielded = former.filter((id) => wasYielded.has(id) || this.hasLost(flow, id));
    this.held.set(flow, ours.plus(former));
    this.yielded.set(flow, yielded);
    if (!ours.minus(before.minus(wasYielded)).isEmpty) this.startBuilding(flow);
    if (!yielded.minus(wasYielded).isEmpty) this.api.refresh(flow);
    if (flow.shared && flow.members.isEmpty) this.sourceUpdated(flow, flow.shared);
  }

  remove(flow: FlowView): void {
    this.held.set(flow, InterfaceSet.EMPTY);
    this.yielded.set(flow, InterfaceSet.EMPTY);
    this.building.delete(flow);
    this.firstDuplicate.delete(flow);
    this.draining.delete(flow);
  }

  /** The state that holds the members for whom `flow` is forwarded. */
  served(flow: FlowView, link: InterfaceView): FlowView {
    return flow.members.has(link.id) ? flow : (flow.shared ?? flow);
  }

  /** Whether to start an Assert on seeing another router's copy of the flow. */
  mayAssert(flow: FlowView, lan: Lan): boolean {
    const role = this.role(this.served(flow, lan.link), lan);
    // An any-source (S,G) asserts only with its SPT bit, which proves that its packets arrive.
    const proven = !flow.ssm && flow.source !== undefined;
    // A new GDR that won now would stop the only copy. The old one asserts on seeing ours.
    if (role === 'gdr') return proven || (!this.building.has(flow) && canReceive(flow));
    if (role !== 'handing-over' || !proven) return true;
    // Our (S,G) Assert beats one for the shared tree whatever its metric, and would keep the new
    // GDR from ever joining the source.
    const now = this.api.clock.now();
    const first = this.firstDuplicate.get(flow) ?? now;
    this.firstDuplicate.set(flow, first);
    return now - first >= SPT_SWITCH_MS;
  }

  private hasLost(flow: FlowView, id: InterfaceId): boolean {
    // On the upstream link the winner is our own supplier, and not a successor.
    const lost = (each: FlowView): boolean =>
      each.assertState(id) === 'loser' && each.path?.interface.id !== id;
    if (lost(flow)) return true;
    if (flow.source !== undefined) return false;
    // On source trees, a group changes hands one source at a time.
    const sources = [...this.api.flows(flow.group)].filter(
      (each) => each.source !== undefined && (each.active || lost(each)),
    );
    return sources.some(lost) && sources.every((each) => lost(each) || !each.entry?.oifs.has(id));
  }

  private sourceUpdated(flow: FlowView, shared: FlowView): void {
    const leaving = this.held
      .of(shared)
      .minus(this.yielded.of(shared))
      .filter((id) => this.lanOf(shared, id)?.isOurs(shared) === false);
    if (leaving.isEmpty) this.firstDuplicate.delete(flow);
    else if (leaving.ids.some((id) => !flow.entry?.oifs.has(id))) {
      this.draining.add(shared);
      this.drainer.lowerTo(0);
    }
  }

  private startBuilding(flow: FlowView): void {
    this.firstDuplicate.delete(flow);
    this.building.delete(flow);
    this.building.set(flow, Math.floor(this.api.clock.now()));
    if (!this.sweeper.running) this.sweeper.start(BUILDING_MS);
  }

  private sweep(): void {
    const now = this.api.clock.now();
    for (const [flow, since] of this.building) {
      const left = since + BUILDING_MS - now;
      if (left > 0) return void this.sweeper.start(Math.max(left, 100));
      this.building.delete(flow);
    }
  }
}
