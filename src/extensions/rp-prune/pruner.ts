import {
  type Address,
  type FlowView,
  type InterfaceId,
  InterfaceSet,
  type InterfaceView,
  NO_INTERFACE,
  type NeighborView,
  type RpaView,
  type Timer,
} from '../api';
import { Datapath } from './datapath';
import { Grafts } from './grafts';
import { Joiners } from './joiners';
import { Links } from './links';
import { Outbox } from './messages';
import { Root } from './root';
import { type Api, type RpPruneSettings, holdtimeOf } from './settings';
import { GroupState, dropExpired } from './state';

/**
 * Holds the RP-Prune state. Events change a group's inputs, and `review` derives the rest from one
 * rule: a router prunes below itself only while it knows that nobody above it wants the group.
 */
export class Pruner {
  readonly groups = new Map<Address, GroupState>();
  /** The BIDIR groups that PIM has state for. */
  readonly known = new Set<Address>();
  /** The groups whose (*,G) entry leaves out the RPF interface. */
  readonly cut = new Set<Address>();
  readonly joiners = new Joiners();
  readonly holdtimeMs: number;
  readonly outbox: Outbox;
  readonly grafts: Grafts;
  readonly links: Links;
  readonly root: Root;
  private readonly datapath: Datapath;
  private readonly everything: Timer;
  private readonly refreshTimer: Timer;
  private stopped = false;

  constructor(
    readonly api: Api,
    readonly settings: RpPruneSettings,
  ) {
    this.holdtimeMs = holdtimeOf(settings) * 1000;
    this.datapath = new Datapath(api);
    this.outbox = new Outbox(api, settings);
    this.grafts = new Grafts(api, settings, this.outbox);
    this.links = new Links(api, settings, () => this.changed());
    this.root = new Root(api, this.links, this.outbox, () => this.changed());
    this.everything = api.clock.timer(() => this.reviewAll());
    this.refreshTimer = api.clock.after(settings.refreshInterval, () => this.refresh());
  }

  rpaOf(group: Address): RpaView | undefined {
    const rp = this.api.rp(group);
    return rp && this.api.mode(group).sendsUpstream ? this.api.rpa(rp.address) : undefined;
  }

  flowOf(group: Address): FlowView | undefined {
    return this.api.flow({ source: undefined, group });
  }

  /** Finds or creates the group's state. Undefined at the limit. `review` removes it if unused. */
  stateOf(group: Address): GroupState | undefined {
    const { groups } = this;
    if (!groups.has(group)) {
      if (groups.size >= Math.min(this.settings.groupLimit, this.datapath.groupCapacity))
        return void this.api.drop('group-limit');
      groups.set(group, new GroupState(group));
    }
    return groups.get(group);
  }

  /** Something that many groups depend on has changed. */
  changed(): void {
    if (!this.everything.running) this.everything.start(0);
  }

  /** Whether nothing beyond our RPF interface wants the group. */
  isUnwantedAbove(group: Address, rpa: RpaView): boolean {
    if (this.groups.get(group)?.upstream) return true;
    return this.root.isRoot(rpa) && !this.isWantedOnRpl(group, rpa);
  }

  review(group: Address): void {
    if (this.stopped) return;
    const rpa = this.rpaOf(group);
    const flow = this.flowOf(group);
    const joined = rpa !== undefined && flow?.joined === true;
    let state = this.groups.get(group);

    // The draft's §2.5 and §2.2.2: a prune ends when the RP, the DF or our Join state changes.
    const held = state?.upstream;
    if (held && (held.rpa !== rpa || held.from !== rpa.path?.neighbor || held.specific !== joined))
      this.release(state!);

    const wantedOnRpl = rpa !== undefined && this.isWantedOnRpl(group, rpa);
    if (wantedOnRpl && !(state ??= this.stateOf(group))) this.root.openRpl(this.holdtimeMs);
    const unwanted = rpa !== undefined && this.isUnwantedAbove(group, rpa);
    const only = unwanted && joined ? this.onlyNeighbor(flow, rpa) : undefined;
    if (only) state ??= this.stateOf(group);
    this.root.follow(group, joined ? rpa : undefined);
    this.setCut(group, unwanted && joined && rpa.path !== undefined, flow);
    if (!state) return;

    const resolving = unwanted && !joined;
    this.setOnly(state, only);
    for (const link of state.links.keys())
      if (!resolving || !rpa.df.has(link.id)) this.graftLink(state, link);
    if (state.isEmpty && !wantedOnRpl) this.groups.delete(group);
    const upstream = rpa?.path?.interface.id ?? NO_INTERFACE;
    const resolve = { upstream, muted: state.muted?.id ?? NO_INTERFACE };
    const row = resolving && !state.isEmpty ? resolve : undefined;
    this.datapath.setGroup(group, wantedOnRpl ? 'pass' : row);
  }

  /** Ends the prune that we accepted, and tells its sender. */
  release(state: GroupState): void {
    const { upstream } = state;
    if (!upstream) return;
    upstream.expiry.stop();
    state.upstream = undefined;
    if (!upstream.specific)
      this.outbox.add('cancel', state.group, upstream.from.interface, upstream.from);
  }

  /** Ends an interface-wide prune. Even a Cancel calls for a Graft: it may have crossed a refresh. */
  graftLink(state: GroupState, link: InterfaceView): void {
    const { keepers } = state.links.get(link)!;
    state.links.delete(link);
    if (state.muted === link) state.muted = undefined;
    const awaited = [...keepers.keys(), ...this.links.supporters(link)];
    this.grafts.send(state.group, link, undefined, awaited);
  }

  /** §2.3: with no traffic left below us, the prune from above has no purpose. */
  retireLink(state: GroupState, link: InterfaceView): void {
    this.graftLink(state, link);
    if (state.links.size === 0) this.release(state);
  }

  prune(group: Address, link: InterfaceView, to?: NeighborView): void {
    this.grafts.withdraw(group, link, to);
    this.outbox.add('prune', group, link, to);
  }

  keep({ group, upstream, links }: GroupState): void {
    if (upstream && links.size > 0)
      this.outbox.add('keep', group, upstream.from.interface, upstream.from);
  }

  /** Undoes every prune, as we shall not be there to graft it. */
  stop(): void {
    this.stopped = true;
    for (const state of this.groups.values()) {
      this.release(state);
      this.setOnly(state, undefined);
      for (const link of state.links.keys()) this.graftLink(state, link);
    }
    this.groups.clear();
    this.datapath.clear();
    this.outbox.flush();
  }

  private reviewAll(): void {
    if (this.stopped) return;
    for (const group of new Set([...this.groups.keys(), ...this.known])) this.review(group);
    this.datapath.setRanges(this.root.rangeRows());
  }

  private refresh(): void {
    const now = this.api.clock.now();
    this.refreshTimer.start(this.settings.refreshInterval);
    for (const state of this.groups.values()) {
      state.muted = undefined;
      dropExpired(state.rplJoins, now);
      for (const [link, { keepers, activeUntil }] of state.links) {
        dropExpired(keepers, now);
        if (keepers.size === 0 && activeUntil <= now) this.retireLink(state, link);
        else this.prune(state.group, link);
      }
      if (state.only) this.prune(state.group, state.only.interface, state.only);
      this.keep(state);
    }
    this.root.repeatJoins();
    this.reviewAll();
  }

  /** BIDIR-PIM gives a host that asks for one source the whole group. */
  private members(group: Address): InterfaceSet {
    let all = InterfaceSet.EMPTY;
    for (const { members } of this.api.flows(group)) all = all.plus(members);
    return all;
  }

  private isWantedOnRpl(group: Address, { onRpl, path }: RpaView): boolean {
    if (!onRpl || !path) return false;
    const joiners = [...(this.groups.get(group)?.rplJoins.keys() ?? [])];
    return (
      joiners.some((each) => each.interface === path.interface) ||
      this.members(group).has(path.interface.id)
    );
  }

  /** The one router behind which all the receivers are, which alone is to be pruned. */
  private onlyNeighbor(flow: FlowView, rpa: RpaView): NeighborView | undefined {
    const isOurs = (id: InterfaceId): boolean => rpa.df.has(id);
    const joins = flow.joins.filter(isOurs);
    if (joins.size !== 1 || !this.members(flow.group).filter(isOurs).isEmpty) return undefined;
    const link = this.links.get(joins.ids[0]!, flow.family);
    if (!link || !this.links.isSettled(link)) return undefined;
    return this.joiners.only(flow, link, this.api.clock.now());
  }

  private setOnly(state: GroupState, only: NeighborView | undefined): void {
    const { group, only: old } = state;
    if (only === old) return;
    state.only = only;
    if (old?.alive) this.grafts.send(group, old.interface, old, [old]);
    if (only) this.prune(group, only.interface, only);
  }

  private setCut(group: Address, cut: boolean, flow: FlowView | undefined): void {
    if (cut === this.cut.has(group)) return;
    if (cut) this.cut.add(group);
    else this.cut.delete(group);
    if (flow) this.api.refresh(flow);
  }
}
