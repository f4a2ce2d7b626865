import {
  type FlowView,
  type InterfaceId,
  InterfaceSet,
  type InterfaceView,
  type RouteMetric,
  type Timer,
} from '../api';
import type { Lan } from './lan';
import type { Api } from './settings';

/** How long a new GDR is given to build its tree. */
const BUILDING_MS = 5000;
/** How long it is then given to move from the shared tree to a source's. */
const SPT_SWITCH_MS = 1000;
/** How long a tree usually takes, at most, to deliver. */
const FIRST_PACKET_MS = 500;
/**
 * How long both routers forward. If the new GDR's path is the quicker, the packets from before its
 * first are still on their way to the old one.
 */
const OVERLAP_MS = 25;

/** RFC 8775 §5.7 */
export const FORMER_GDR_METRIC: RouteMetric = { preference: 0x7fffffff, metric: 0xfffffffe };

const isFormerGdr = ({ preference, metric }: RouteMetric): boolean =>
  preference === FORMER_GDR_METRIC.preference && metric === FORMER_GDR_METRIC.metric;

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
  /** Of those, where we are GDR no longer. */
  private readonly former = new Marks();
  /** Of those, where another router has taken over. */
  private readonly yielded = new Marks();
  /** When each flow became ours, oldest first, for as long as its tree may be unfinished. */
  private readonly building = new Map<FlowView, number>();
  /** Those that became ours and have not been seen to arrive, for which we start no Assert. */
  private readonly unfed = new Set<FlowView>();
  private readonly asking = new Set<FlowView>();
  private readonly asker: Timer;
  private readonly firstDuplicate = new Map<FlowView, number>();
  /** Flows that are ours again, until PIM has forgotten the Assert that they lost meanwhile. */
  private readonly regained = new Set<FlowView>();
  /** Who is to take each flow that we are handing over, and from when a copy must be theirs. */
  private readonly successors = new Map<FlowView, { names: string; readyAt: number }>();
  private readonly sweeper: Timer;
  /** Groups that may have lost their last source. One look serves a burst of Asserts. */
  private readonly draining = new Set<FlowView>();
  private readonly drainer: Timer;
  /** For each group that we are handing over, by interface: the sources last found still ours. */
  private readonly holdouts = new Map<FlowView, Map<InterfaceId, FlowView[]>>();

  constructor(
    private readonly api: Api,
    private readonly lanOf: (flow: FlowView, id: InterfaceId) => Lan | undefined,
  ) {
    this.sweeper = api.clock.timer(() => this.sweep());
    this.asker = api.clock.timer(() => this.readCounters());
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
    const wasFormer = this.former.of(flow);
    const wasYielded = this.yielded.of(flow);
    const lan = (id: InterfaceId): Lan | undefined =>
      flow.mode.asserts ? this.lanOf(flow, id) : undefined;
    const ours = flow.members.filter((id) => lan(id)?.isOurs(flow) ?? false);
    const former = before.filter((id) => flow.members.has(id) && !!lan(id) && !ours.has(id));
    const yielded = former.filter((id) => wasYielded.has(id) || this.hasLost(flow, id));
    this.held.set(flow, ours.plus(former));
    this.former.set(flow, former);
    this.yielded.set(flow, yielded);
    if (former.equals(yielded)) this.holdouts.delete(flow);
    this.regained.delete(flow);
    if (!former.equals(wasFormer) || !this.held.of(flow).equals(before))
      this.changedHands(
        flow,
        wasFormer.filter((id) => ours.has(id)),
      );
    this.noteSuccessors(flow, former.minus(yielded));
    if (!ours.minus(before.minus(wasYielded)).isEmpty) this.startBuilding(flow);
    if (!yielded.minus(wasYielded).isEmpty) this.api.refresh(flow);
    if (flow.shared && flow.members.isEmpty) this.sourceUpdated(flow, flow.shared);
  }

  remove(flow: FlowView): void {
    this.held.set(flow, InterfaceSet.EMPTY);
    this.former.set(flow, InterfaceSet.EMPTY);
    this.yielded.set(flow, InterfaceSet.EMPTY);
    this.regained.delete(flow);
    this.successors.delete(flow);
    this.building.delete(flow);
    this.unfed.delete(flow);
    this.asking.delete(flow);
    this.firstDuplicate.delete(flow);
    this.draining.delete(flow);
    this.holdouts.delete(flow);
  }

  /** The state that holds the members for whom `flow` is forwarded. */
  served(flow: FlowView, link: InterfaceView): FlowView {
    return flow.members.has(link.id) ? flow : (flow.shared ?? flow);
  }

  /** Whether to start an Assert on seeing another router's copy of the flow. */
  mayAssert(flow: FlowView, lan: Lan): boolean {
    const served = this.served(flow, lan.link);
    const role = this.role(served, lan);
    // An any-source (S,G) asserts only with its SPT bit, which proves that its packets arrive.
    const proven = !flow.ssm && flow.source !== undefined;
    const building = this.building.has(served);
    if (role === 'gdr') {
      if (proven) return !building || this.hasOverlapped(flow, OVERLAP_MS);
      // A new GDR that won now would stop the only copy. The old one asserts on seeing ours.
      const won = flow.assertState(lan.link.id) === 'winner';
      return (won || (!building && this.isFed(served))) && canReceive(flow);
    }
    if (role !== 'handing-over') return true;
    // Our (S,G) Assert beats one for the shared tree whatever its metric, and would keep a new GDR
    // of another make from ever joining the source.
    if (proven) return this.hasOverlapped(flow, SPT_SWITCH_MS);
    const waited = this.api.clock.now() >= (this.successors.get(served)?.readyAt ?? -Infinity);
    return this.hasOverlapped(flow, OVERLAP_MS) && waited;
  }

  /** Whether to lose, or to stay the loser, to a router with this metric. */
  heeds(flow: FlowView, lan: Lan, winner: RouteMetric): boolean {
    const { link } = lan;
    const served = this.served(flow, link);
    if (!served.members.has(link.id) || !lan.isOurs(served)) return true;
    if (flow.path?.interface === link || served.path?.interface === link) return true;
    if (this.regained.has(flow)) return false;
    // A loser on the shared tree never joins the source, and so could never win it back.
    const willJoin =
      served !== flow && this.api.config.sptSwitchover === 'immediate' && flow.path !== undefined;
    return !willJoin || !isFormerGdr(winner) || this.hasOverlapped(flow, BUILDING_MS);
  }

  /** Whether our tree is known to deliver. If not, the switch is asked, for the next time. */
  private isFed(flow: FlowView): boolean {
    if (!this.unfed.has(flow)) return true;
    this.asking.add(flow);
    this.asker.lowerTo(0);
    return false;
  }

  private readCounters(): void {
    const flows = [...this.asking].flatMap((flow) =>
      flow.source === undefined ? [...this.api.flows(flow.group)] : flow,
    );
    this.asking.clear();
    this.api.readCounters(flows, (counters) => {
      for (const { source, group, packets } of counters) {
        if (packets === 0) continue;
        for (const fed of [source, undefined])
          this.unfed.delete(this.api.flow({ source: fed, group })!);
      }
    });
  }

  /** Whether it is `ms` since another router was first found forwarding the flow too. */
  private hasOverlapped(flow: FlowView, ms: number): boolean {
    const now = this.api.clock.now();
    const first = this.firstDuplicate.get(flow) ?? now;
    this.firstDuplicate.set(flow, first);
    return now - first >= ms;
  }

  /**
   * A flow that changes hands twice in quick succession can have two former GDRs. An Assert between
   * them would be won by the new one, perhaps before it has any packets.
   */
  private noteSuccessors(flow: FlowView, leaving: InterfaceSet): void {
    if (leaving.isEmpty) return void this.successors.delete(flow);
    const names = leaving.ids.map((id) => this.lanOf(flow, id)!.forwarder(flow)).join();
    const known = this.successors.get(flow);
    if (known?.names === names) return;
    // By winning, we have stopped the GDR before us.
    const alone =
      !this.building.has(flow) || leaving.ids.every((id) => flow.assertState(id) === 'winner');
    const now = this.api.clock.now();
    const recent = known || (!alone && now - this.building.get(flow)! < FIRST_PACKET_MS);
    this.successors.set(flow, { names, readyAt: recent ? now + FIRST_PACKET_MS : now });
  }

  /** Forgets the last hand-over. `regained` are the links where that had gone to another router. */
  private changedHands(flow: FlowView, regained: InterfaceSet): void {
    for (const each of flow.source === undefined ? this.api.flows(flow.group) : [flow]) {
      this.firstDuplicate.delete(each);
      if (!regained.ids.some((id) => each.assertState(id) === 'loser')) continue;
      this.regained.add(each);
      this.api.refresh(each);
    }
  }

  private hasLost(flow: FlowView, id: InterfaceId): boolean {
    // On the upstream link the winner is our own supplier, and not a successor.
    const lost = (each: FlowView): boolean =>
      each.assertState(id) === 'loser' && each.path?.interface.id !== id;
    if (lost(flow)) return true;
    if (flow.source !== undefined) return false;
    // On source trees, a group changes hands one source at a time.
    const holdsOut = (each: FlowView): boolean =>
      each.active && !lost(each) && !!each.entry?.oifs.has(id) && this.api.flow(each) === each;
    // While one of those found last time holds out, the others need not be looked at.
    const known = this.holdouts.get(flow) ?? new Map<InterfaceId, FlowView[]>();
    const left = known.get(id) ?? [];
    while (left.length > 0 && !holdsOut(left.at(-1)!)) left.pop();
    if (left.length > 0) return false;
    const sources = [...this.api.flows(flow.group)].filter(({ source }) => source !== undefined);
    const found = sources.filter(holdsOut);
    this.holdouts.set(flow, known.set(id, found));
    return found.length === 0 && sources.some(lost);
  }

  private sourceUpdated(flow: FlowView, shared: FlowView): void {
    const leaving = this.former.of(shared).minus(this.yielded.of(shared));
    if (leaving.ids.some((id) => !flow.entry?.oifs.has(id))) {
      this.draining.add(shared);
      this.drainer.lowerTo(0);
    }
  }

  private startBuilding(flow: FlowView): void {
    this.unfed.add(flow);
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
