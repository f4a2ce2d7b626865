import { type FlowView, NO_INTERFACE, type NeighborView, type RpfView } from '../../extension';
import { Choice, isHome } from './choice';
import { Datapath } from './datapath';
import { Inheritance, type Legacy } from './inheritance';
import { Protection, hasOwnTree } from './protection';
import { SEEN, decodeReport } from './rows';
import { type Api, type Rule, ruleFor } from './settings';
import { Survey, isBest } from './survey';
import { Switchovers } from './switchovers';

/** How long a secondary may be silent before another is tried. */
const REPLACE_MS = 2000;
/** How long before a path that was silent, and that the flow would return to, is joined again. */
const RETRY_MS = 60_000;

/** One router's MoFRR: follows each flow's paths, and tells PIM and the pipeline what to use. */
export class Mofrr {
  readonly flows = new Map<FlowView, Protection>();
  readonly datapath: Datapath;
  readonly switchovers: Switchovers;
  private readonly survey: Survey;
  private readonly choice: Choice;
  private readonly inheritance: Inheritance;

  constructor(private readonly api: Api) {
    this.survey = new Survey(api);
    this.choice = new Choice(api, this.survey);
    this.switchovers = new Switchovers(api);
    this.datapath = new Datapath(api, (flow) => {
      const live = api.flow(flow);
      return live && this.flows.get(live);
    });
    this.inheritance = new Inheritance(api, this.datapath, () => this.reconsider());
  }

  primary(flow: FlowView): NeighborView | undefined {
    const protection = this.flows.get(flow);
    const legacy = this.inheritance.find(flow);
    if (legacy) return this.inheritedPrimary(flow, legacy);
    return protection?.rule && this.choice.primary(protection, protection.rule);
  }

  secondary(flow: FlowView): NeighborView | undefined {
    const protection = this.track(flow);
    if (!protection?.rule) return undefined;
    const legacy = this.inheritance.find(flow);
    const choice = this.choice.secondary(protection, protection.rule, legacy);
    const needsRoom = typeof choice !== 'string' && !legacy;
    protection.choice = (needsRoom && this.datapath.admit(protection, protection.rule)) || choice;
    return typeof protection.choice === 'string' ? undefined : protection.choice.neighbor;
  }

  flowUpdated(flow: FlowView): void {
    const known = this.flows.has(flow);
    const protection = this.track(flow);
    if (!protection) return this.flowRemoved(flow);
    // PIM asked for the secondary before the flow had come onto its own tree.
    if (!known && protection.rule && flow.joined) return this.api.refresh(flow);

    const legacy = this.inheritance.find(flow);
    this.follow(protection, !legacy);
    if (!legacy) {
      this.datapath.update(protection);
      this.schedule(protection);
    } else if (this.inheritance.handOver(protection, legacy)) {
      protection.pinned = protection.primary;
      this.api.refresh(flow);
    }
  }

  flowRemoved(flow: FlowView): void {
    const protection = this.flows.get(flow);
    if (!protection) return;
    this.flows.delete(flow);
    protection.wait?.timer.stop();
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
        neighbor.alive && !isBest(root, neighbor) && (root.route?.metric ?? Infinity) >= metric,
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

  /** The pipeline finds other sides delivering than the row says. It repeats this until they agree. */
  report(argument: number): void {
    const { slot, seen } = decodeReport(argument);
    const protection = this.datapath.owners.get(slot);
    const row = protection?.row;
    if (!protection || !row || row.a === NO_INTERFACE || row.b === NO_INTERFACE) return;
    const { flow, primary, secondary } = protection;
    const silent = seen === SEEN.onlyA ? row.b : row.a;
    if (seen === SEEN.both) {
      if (protection.shunned === protection.quiet) protection.shunned = undefined;
      protection.quiet = undefined;
    } else if (protection.doubtful) {
      protection.doubtful = false;
    } else if (silent === secondary?.interface.id) {
      protection.quiet = secondary;
    } else if (silent === primary?.interface.id && secondary) {
      protection.quiet = protection.shunned = primary;
      protection.pinned = secondary;
      protection.cause = 'silence';
    }
    this.api.refresh(flow);
  }

  /** The flow's state, made if need be, unless MoFRR has nothing to do with it. */
  private track(flow: FlowView): Protection | undefined {
    if (!hasOwnTree(flow) || flow.rp?.bidir) return undefined;
    let protection = this.flows.get(flow);
    const rule = protection ? protection.rule : ruleFor(this.api.config.mofrr, flow);
    if (!rule && !protection?.row && !this.datapath.isCovered(flow) && !this.inheritance.find(flow))
      return undefined;
    if (!protection) this.flows.set(flow, (protection = new Protection(flow, rule)));
    return protection;
  }

  private inheritedPrimary(flow: FlowView, legacy: Legacy): NeighborView | undefined {
    const rule = ruleFor(this.api.config.mofrr, flow);
    // Where both sides were delivering, PIM knows the primary from the flow's entry.
    if (!rule || legacy.active === undefined) return undefined;
    const usable = this.inheritance
      .primaries(flow, legacy)
      .filter((neighbor) => this.choice.mayUse(flow, rule, neighbor));
    const best = usable.filter((neighbor) => isBest(flow.root, neighbor));
    return best.find((neighbor) => neighbor === flow.path?.neighbor) ?? best[0] ?? usable[0];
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
    const best = primary !== undefined && isBest(flow.root, primary);
    const chosen = protection.rule && flow.secondaryNeighbor && typeof choice !== 'string';
    protection.primary = primary;
    protection.secondary = chosen ? choice.neighbor : undefined;
    protection.metric = best ? flow.root!.route?.metric : undefined;
    protection.cause = undefined;
    // PIM keeps a flow on an equal-cost path by itself.
    if (best) protection.pinned = undefined;
    if (primary && isHome(protection, primary)) protection.home = undefined;
    if (protection.quiet !== protection.secondary) protection.quiet = undefined;
  }

  /** Starts the wait that the flow's paths call for. Any change of them starts it afresh. */
  private schedule(protection: Protection): void {
    const { rule, wait } = protection;
    const next = rule && this.nextMove(protection, rule);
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
    const { secondary, quiet, shunned } = protection;
    if (quiet) {
      if (shunned === quiet) return undefined;
      return { name: 'replace', on: quiet, ms: REPLACE_MS, change: { shunned: quiet } };
    }
    const goal = this.choice.goal(protection, rule);
    if (!goal) return undefined;
    const { neighbor: on, ms } = goal;
    if (on === secondary)
      return { name: 'revert', on, ms, change: { pinned: on, cause: 'revert' } };
    // A best path that cannot be a secondary is taken unprotected, or a detour would never end.
    if (on !== shunned)
      return protection.pinned && { name: 'leave', on, ms, change: { pinned: undefined } };
    return { name: 'retry', on, ms: RETRY_MS, change: { shunned: undefined } };
  }
}

interface Move {
  readonly name: string;
  readonly on: NeighborView;
  readonly ms: number;
  readonly change: Partial<Protection>;
}
