import type { FlowView, NeighborView, RpfView } from '../api';
import { Choice, isHome, nextHops } from './choice';
import { Datapath } from './datapath';
import { Inheritance, type Legacy, admits } from './inheritance';
import { Protection, hasOwnTree, staysOnSharedTree } from './protection';
import { Pulses } from './pulses';
import { takeReport } from './reports';
import { decodeReport } from './rows';
import { type Api, type Rule, mergingOf, ruleFor } from './settings';
import { Survey, isNextHop } from './survey';
import { Switchovers } from './switchovers';

/** How long a secondary may be silent before another is tried. */
const REPLACE_MS = 2000;
/** How long before a path that was silent, and that the flow would return to, is joined again. */
const RETRY_MS = 60_000;
/** The route's own path is tried sooner: if both of the others failed, nothing would say so. */
const DETOUR_RETRIES_MS = [1000, 4000, 16_000];

/** One router's MoFRR: follows each flow's paths, and tells PIM and the pipeline what to use. */
export class Mofrr {
  readonly flows = new Map<FlowView, Protection>();
  readonly datapath: Datapath;
  readonly switchovers: Switchovers;
  private readonly survey: Survey;
  private readonly choice: Choice;
  private readonly inheritance: Inheritance;
  private readonly pulses: Pulses;

  constructor(private readonly api: Api) {
    this.survey = new Survey(api);
    this.pulses = new Pulses(api);
    this.choice = new Choice(api, this.survey);
    this.switchovers = new Switchovers(api);
    this.datapath = new Datapath(
      api,
      (flow) => {
        const live = api.flow(flow);
        return live && this.flows.get(live);
      },
      (flow) => this.inheritance.find(flow) !== undefined,
    );
    this.inheritance = new Inheritance(api, this.datapath, () => this.reconsider());
  }

  primary(flow: FlowView): NeighborView | undefined {
    const protection = this.flows.get(flow);
    const legacy = this.inheritance.find(flow);
    if (legacy) return this.inheritedPrimary(flow, legacy);
    if (!protection?.rule || protection.leader) return undefined;
    return this.choice.primary(protection, protection.rule);
  }

  secondary(flow: FlowView): NeighborView | undefined {
    const protection = hasOwnTree(flow) ? this.track(flow) : undefined;
    if (!protection?.rule) return undefined;
    const primary = flow.path?.neighbor;
    protection.merging = mergingOf(protection.rule, !!primary && !isNextHop(flow.root, primary));
    const legacy = this.inheritance.find(flow);
    return this.settle(protection, this.choice.secondary(protection, protection.rule, legacy));
  }

  flowUpdated(flow: FlowView): void {
    this.inheritance.review(flow);
    const before = this.flows.get(flow);
    const asked = before !== undefined && !before.leader;
    const protection = this.track(flow);
    if (!protection) return this.flowRemoved(flow);
    const { leader } = protection;
    // PIM asked for the secondary before the flow had come onto its own tree.
    if (!asked && !leader && protection.rule && flow.joined) return this.api.refresh(flow);

    const legacy = this.inheritance.find(flow);
    if (leader) this.followLeader(protection, leader);
    else this.follow(protection, !legacy);
    this.pulses.follow(protection);
    if (!legacy) {
      this.datapath.update(protection);
      this.schedule(protection);
    } else if (this.inheritance.handOver(protection, legacy)) {
      if (!leader) protection.pinned = protection.primary;
      this.api.refresh(flow);
    }
  }

  flowRemoved(flow: FlowView): void {
    const protection = this.flows.get(flow);
    if (!protection) return;
    this.flows.delete(flow);
    protection.setLeader(undefined);
    protection.wait?.timer.stop();
    this.pulses.forget(protection);
    this.datapath.remove(protection);
  }

  neighborLost(neighbor: NeighborView): void {
    this.datapath.neighborFuses.blow(undefined, (each) => each === neighbor);
    this.survey.forget();
  }

  rootChanged(root: RpfView): void {
    this.survey.forget();
    // A neighbour that has gone blows one fuse of its own, for all roots.
    this.datapath.routeFuses.blow(
      root,
      (neighbor, metric) =>
        neighbor.alive && !isNextHop(root, neighbor) && (root.route?.metric ?? Infinity) >= metric,
    );
  }

  /** There may be new secondaries to choose from. */
  reconsider(): void {
    this.survey.forget();
    for (const flow of this.flows.keys()) this.api.refresh(flow);
  }

  configure(): void {
    this.survey.forget();
    for (const protection of this.flows.values())
      protection.rule = ruleFor(this.api.config.mofrr, protection.flow);
    this.api.refresh();
  }

  report(argument: number): void {
    const { slot, seen } = decodeReport(argument);
    const protection = this.datapath.owners.get(slot);
    if (protection) takeReport(this.api, protection, seen);
  }

  /** The flow's state, made if need be, unless MoFRR has nothing to do with it. */
  private track(flow: FlowView): Protection | undefined {
    if (!flow.mode.choosesUpstream) return undefined;
    const own = hasOwnTree(flow);
    const leader = own ? undefined : this.leaderOf(flow);
    if (!own && !leader) return undefined;
    let protection = this.flows.get(flow);
    const known = protection && !protection.leader;
    const rule = leader?.rule ?? (known ? protection!.rule : ruleFor(this.api.config.mofrr, flow));
    if (!rule && !protection?.row && !this.datapath.isCovered(flow) && !this.inheritance.find(flow))
      return undefined;
    if (!protection) this.flows.set(flow, (protection = new Protection(flow, rule)));
    if (leader !== protection.leader) protection.setLeader(leader);
    protection.rule = rule;
    return protection;
  }

  /** The group's protection, if this source on its tree needs registers of its own. */
  private leaderOf(flow: FlowView): Protection | undefined {
    const group = flow.shared && this.flows.get(flow.shared);
    return group?.secondary && group.merging && staysOnSharedTree(flow) ? group : undefined;
  }

  /** Takes the choice of secondary, if the switch has room for it. */
  private settle(protection: Protection, choice: Protection['choice']): NeighborView | undefined {
    const needsRoom = typeof choice !== 'string' && !this.inheritance.find(protection.flow);
    protection.choice = (needsRoom && this.datapath.admit(protection)) || choice;
    return typeof protection.choice === 'string' ? undefined : protection.choice.neighbor;
  }

  private inheritedPrimary(flow: FlowView, legacy: Legacy): NeighborView | undefined {
    const rule = ruleFor(this.api.config.mofrr, flow);
    // Where both sides were delivering, PIM knows the primary from the flow's entry.
    if (!rule || legacy.active === undefined) return undefined;
    const hops = nextHops(flow);
    if (hops.length > 0 && !hops.some((hop) => admits(legacy, hop.interface.id))) return undefined;
    const usable = this.inheritance
      .primaries(flow, legacy)
      .filter((neighbor) => this.choice.mayUse(flow, rule, neighbor));
    const best = usable.filter((neighbor) => isNextHop(flow.root, neighbor));
    return best.find((neighbor) => neighbor === flow.path?.neighbor) ?? best[0] ?? usable[0];
  }

  private followLeader(protection: Protection, leader: Protection): void {
    const { primary, merging, choice, last } = leader;
    Object.assign(protection, { primary, merging, last, pinned: undefined, metric: undefined });
    protection.secondary = this.settle(protection, choice);
    if (protection.quiet !== primary && protection.quiet !== protection.secondary)
      protection.quiet = undefined;
  }

  /** Notes the paths that PIM has settled on. */
  private follow(protection: Protection, live: boolean): void {
    const { flow, choice, primary: old } = protection;
    const primary = flow.path?.neighbor;
    if (live && old && primary && primary === protection.secondary) {
      const cause = old.alive ? (protection.cause ?? 'route') : 'link';
      protection.last = this.switchovers.record(flow, cause, old, primary);
      if (cause !== 'revert') protection.home ??= old;
    }
    const best = primary !== undefined && isNextHop(flow.root, primary);
    const chosen = protection.rule && flow.secondaryNeighbor && typeof choice !== 'string';
    protection.primary = primary;
    protection.secondary = chosen ? choice.neighbor : undefined;
    protection.metric = best ? flow.root!.route?.metric : undefined;
    protection.cause = undefined;
    // PIM keeps a flow on an equal-cost path by itself.
    if (best) {
      protection.pinned = undefined;
      protection.retries = 0;
    }
    if (primary && isHome(protection, primary)) protection.home = undefined;
    if (protection.quiet !== protection.secondary) protection.quiet = undefined;
  }

  /** Starts the wait that the flow's paths call for. Any change of them starts it afresh. */
  private schedule(protection: Protection): void {
    const { rule, wait, leader } = protection;
    const next = rule && !leader ? this.nextMove(protection, rule) : undefined;
    const key = next && `${next.name} ${next.ms}`;
    if (key === wait?.key && next?.on === wait?.on) return;
    wait?.timer.stop();
    protection.wait = next && {
      key: key!,
      on: next.on,
      timer: this.api.clock.after(next.ms, () => {
        protection.wait = undefined;
        Object.assign(protection, next.change);
        this.api.refresh(protection.flow);
      }),
    };
  }

  private nextMove(protection: Protection, rule: Rule): Move | undefined {
    const { flow, primary, secondary, quiet, shunned, pinned, retries } = protection;
    // A detour with the route's own path not beside it could fail unseen.
    const [hop] = pinned === primary && pinned ? nextHops(flow) : [];
    if (hop && hop !== shunned && !(secondary && isNextHop(flow.root, secondary)))
      return { name: 'leave', on: hop, ms: 0, change: { pinned: undefined } };
    if (quiet) {
      if (shunned === quiet) return undefined;
      return { name: 'replace', on: quiet, ms: REPLACE_MS, change: { shunned: quiet } };
    }
    const goal = this.choice.goal(protection, rule);
    const on = goal?.neighbor ?? hop;
    if (goal && on === secondary)
      return {
        name: 'revert',
        on: goal.neighbor,
        ms: goal.ms,
        change: { pinned: on, cause: 'revert' },
      };
    if (!on || on !== shunned) return undefined;
    const ms = (hop && DETOUR_RETRIES_MS[retries]) ?? RETRY_MS;
    return { name: 'retry', on, ms, change: { shunned: undefined, retries: retries + 1 } };
  }
}

interface Move {
  readonly name: string;
  readonly on: NeighborView;
  readonly ms: number;
  readonly change: Partial<Protection>;
}
