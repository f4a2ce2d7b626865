import type { PimSettings } from '../../../../config/pim';
import type { Address } from '../../../../core/address';
import type { Timer } from '../../../../core/clock';
import { fire } from '../../../../core/machine';
import type { DfElection } from '../../../../wire/pim/messages';
import { type AssertMetric, UNREACHABLE, isBetter } from '../../assert/metric';
import type { PimInterface } from '../../neighbors/interface';
import type { Neighbor } from '../../neighbors/neighbor';
import { keptForwarding } from '../../neighbors/restart-options';
import type { RouteMetric } from '../../views';
import { type DfContext, type DfEvent, type DfState, dfMachine } from './df-machine';
import { MissingPass } from './missing-pass';

/** Routers differ on whether an infinite preference has 31 or 32 bits. */
const isInfinite = ({ preference }: RouteMetric): boolean => preference >= UNREACHABLE.preference;

const metricOf = (address: Address, route: RouteMetric): AssertMetric => {
  const { preference, metric } = isInfinite(route) ? UNREACHABLE : route;
  return { rpt: false, preference, metric, address };
};

/** For how many Join/Prune periods a DF may be silent before it is asked for a Winner. */
const SILENT_PERIODS = 2;
/** §3.5.6. No packet shows that a link has two DFs, so only this ends it. */
export const ANNOUNCE_MS = 2500;
/** A Winner that comes this soon after our Offer may have crossed it. */
const CROSSING_MS = 20;

/** The DF election for one RPA on one link, RFC 5015 §3.5.3. */
export class Election {
  state: DfState = 'offer';
  /** The acting DF, while that is another router. */
  df: AssertMetric | undefined;
  /** Best-Offer */
  best: AssertMetric | undefined;
  /** Message-Count */
  count = 0;
  mine: AssertMetric;
  readonly timer: Timer;
  readonly missingPass: MissingPass;
  private silentPeriods = 0;
  private offeredAt = -Infinity;
  private claimedAt = -Infinity;
  /** The acting DF's Generation ID when it last claimed the role. */
  private dfGeneration: number | undefined;
  /** Whether the acting DF repeats its Winner as we do. The RFC leaves that optional. */
  private dfAnnounces = false;
  /** Whether the acting DF lives, so that its silence means that it does not hear our Offers. */
  private ignored = false;

  constructor(
    readonly rpa: Address,
    readonly link: PimInterface,
    route: RouteMetric,
    private readonly onChange: () => void,
  ) {
    this.mine = metricOf(link.address, route);
    this.timer = link.pim.env.clock.after(this.opLow, () => this.timerExpired());
    this.missingPass = new MissingPass(this);
  }

  get amDf(): boolean {
    return this.state === 'win' || this.state === 'backoff';
  }

  get timers(): PimSettings['pimTimers'] {
    return this.link.pim.settings.pimTimers;
  }

  get opLow(): number {
    return this.link.pim.env.random.between(0.5, 1) * this.timers.dfOfferPeriod;
  }

  get opHigh(): number {
    return this.timers.dfElectionRobustness * this.timers.dfOfferPeriod;
  }

  private get now(): number {
    return this.link.pim.env.clock.now();
  }

  restart(ms: number): void {
    this.count = 0;
    this.timer.start(ms);
  }

  stop(): void {
    this.timer.stop();
    this.missingPass.stop();
  }

  send(subtype: DfElection['subtype']): void {
    const { preference, metric } = this.mine;
    if (subtype === 'offer') this.offeredAt = this.now;
    const target = subtype === 'backoff' || subtype === 'pass' ? this.best : undefined;
    const interval = subtype === 'backoff' ? Math.round(this.timers.dfBackoffPeriod) : undefined;
    this.link.send({
      type: 'df-election',
      subtype,
      rp: this.rpa,
      preference,
      metric,
      target,
      interval,
    });
  }

  receive(from: Neighbor, message: DfElection): void {
    const { subtype } = message;
    const sender = metricOf(from.address, message);
    const target = message.target && metricOf(message.target.address, message.target);
    const context = { message, sender, named: subtype === 'pass' ? target : sender };
    const rival = target ?? sender;
    const better = isBetter(rival, this.mine);
    if (subtype !== 'offer') this.claimHeard(context.named!.address);
    this.missingPass.heard(from, message);
    if (subtype === 'winner' && !better) this.noteClaim();
    else if (this.df?.address === sender.address) this.ignored = false;

    if (target?.address === this.link.address) {
      this.apply(subtype === 'pass' ? 'passForUs' : 'backoffForUs', context);
      // We may have lost our path since we made the Offer.
      if (this.amDf && isInfinite(this.mine)) this.apply('pathLost');
    } else if (subtype !== 'offer') {
      this.apply(
        !better ? 'worseWinner' : subtype === 'backoff' ? 'betterBackoff' : 'betterWinner',
        context,
      );
    } else if (!isInfinite(sender) || !isInfinite(this.mine)) {
      this.apply(better ? 'betterOffer' : 'worseOffer', context);
    } else if (this.df?.address === sender.address) {
      // Two routers with no path would otherwise answer each other's Offers for ever.
      this.apply('dfFailed');
    }
  }

  /** A restarted DF is asked for a Winner once its switch no longer forwards by the old entries. */
  helloHeard(neighbor: Neighbor): void {
    if (this.df?.address !== neighbor.address || keptForwarding(neighbor)) return;
    if (neighbor.hello.generationId !== this.dfGeneration) this.apply('dfSuspect');
  }

  /** The neighbour has come, restarted or gone. */
  neighborChanged(neighbor: Neighbor): void {
    const { address, alive, goneOneWay } = neighbor;
    if (this.df?.address === address) {
      if (alive) this.helloHeard(neighbor);
      // One that does not hear us still serves the link.
      else if (!goneOneWay) this.apply('dfFailed');
    } else if (!alive && this.best?.address === address) this.apply('rivalFailed');
    // §3.5.1: a newcomer is told the outcome.
    else if (alive && this.state === 'win') this.send('winner');
  }

  /** §3.5.6. Even with no neighbour, as there may be one that we cannot hear. */
  announce(): void {
    if (this.state === 'win') this.send('winner');
    // Nothing else tells of the death of a DF that is no neighbour.
    const { df, link } = this;
    if (!df || link.neighbors.has(df.address)) return;
    const overdue = this.dfAnnounces || !link.dismissed.get(df.address);
    if (overdue && this.now - this.claimedAt > 2 * ANNOUNCE_MS) this.apply('dfFailed');
  }

  /** Each Join/Prune period: lost messages must not leave a link with no DF for good. */
  confirm(): void {
    if (this.link.neighbors.size === 0 || this.state === 'win') return;
    if (this.df && ++this.silentPeriods <= SILENT_PERIODS) return;
    this.silentPeriods = 0;
    this.apply('dfSuspect');
    // A better router that hears this answers, with a Winner or with an Offer of its own.
    this.ignored ||= this.df !== undefined && isBetter(this.df, this.mine);
  }

  /** The MRIB has changed. */
  setMetric(route: RouteMetric): void {
    const old = this.mine;
    const mine = (this.mine = metricOf(old.address, route));
    const rival = this.state === 'backoff' ? this.best : this.df;
    if (isBetter(old, mine)) this.apply(isInfinite(mine) ? 'pathLost' : 'metricWorse');
    else if (isBetter(mine, old) && (!rival || isBetter(mine, rival)))
      this.apply('metricBeatsRival');
  }

  apply(event: DfEvent, context: Omit<DfContext, 'election'> = {}): void {
    const { amDf, df } = this;
    fire(dfMachine, this, event, { ...context, election: this });
    if (this.amDf) this.df = undefined;
    if (this.state !== 'offer' || !this.df) this.ignored = false;
    if (this.df && df?.address !== this.df.address) this.claimHeard(this.df.address, true);
    if (amDf !== this.amDf) this.missingPass.update();
    if (amDf !== this.amDf || df?.address !== this.df?.address) this.onChange();
  }

  private claimHeard(address: Address, isNew: boolean = false): void {
    const { link, now } = this;
    const periodic = Math.abs(now - this.claimedAt - ANNOUNCE_MS) < ANNOUNCE_MS / 10;
    this.dfAnnounces = !isNew && (this.dfAnnounces || periodic);
    this.dfGeneration = (link.neighbors.get(address) ?? link.dismissed.get(address))?.hello
      .generationId;
    this.silentPeriods = 0;
    this.claimedAt = now;
  }

  /** A DF that had heard our better Offer would have answered with a Backoff. */
  private noteClaim(): void {
    const waited = this.now - this.offeredAt;
    this.ignored ||= waited > CROSSING_MS && waited < 1.5 * ANNOUNCE_MS;
  }

  private timerExpired(): void {
    if (this.state !== 'backoff' && this.count < this.timers.dfElectionRobustness)
      this.apply('timerRepeat');
    else if (isInfinite(this.mine)) this.apply('timerDoneNoPath');
    else this.apply(this.ignored ? 'timerDoneUnheard' : 'timerDone');
  }
}
