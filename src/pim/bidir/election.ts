import type { PimSettings } from '../../config/pim';
import type { Address } from '../../core/address';
import type { Timer } from '../../core/clock';
import { fire } from '../../core/machine';
import type { DfElection } from '../../wire/pim/messages';
import { type AssertMetric, UNREACHABLE, isBetter } from '../assert-metric';
import type { PimInterface } from '../interface';
import type { Neighbor } from '../neighbor';
import type { RouteMetric } from '../views';
import { type DfContext, type DfEvent, type DfState, dfMachine } from './df-machine';
import { MissingPass } from './missing-pass';

/** Routers differ on whether an infinite preference has 31 or 32 bits. */
const isInfinite = ({ preference }: RouteMetric): boolean => preference >= UNREACHABLE.preference;

const metricOf = (address: Address, route: RouteMetric): AssertMetric => {
  const { preference, metric } = isInfinite(route) ? UNREACHABLE : route;
  return { rpt: false, preference, metric, address };
};

/** How many periodic Winner messages a DF may miss before it is asked for one. */
const SILENT_PERIODS = 2;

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
    if (subtype !== 'offer') this.silentPeriods = 0;
    this.missingPass.heard(from, message);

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

  /** The neighbour has come, restarted or gone. */
  neighborChanged({ address, alive }: Neighbor): void {
    // A DF that has restarted still forwards, and will soon say so again.
    if (this.df?.address === address) this.apply(alive ? 'dfSuspect' : 'dfFailed');
    else if (!alive && this.best?.address === address) this.apply('rivalFailed');
    // §3.5.1: a newcomer is told the outcome.
    else if (alive && this.state === 'win') this.send('winner');
  }

  /** §3.5.6, each period: lost messages must not leave a link with two DFs, or none, for good. */
  confirm(): void {
    if (this.link.neighbors.size === 0) return;
    if (this.state === 'win') return this.send('winner');
    if (this.df && ++this.silentPeriods <= SILENT_PERIODS) return;
    this.silentPeriods = 0;
    this.apply('dfSuspect');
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
    if (amDf !== this.amDf) this.missingPass.update();
    if (amDf !== this.amDf || df?.address !== this.df?.address) this.onChange();
  }

  private timerExpired(): void {
    if (this.state !== 'backoff' && this.count < this.timers.dfElectionRobustness)
      this.apply('timerRepeat');
    else this.apply(isInfinite(this.mine) ? 'timerDoneNoPath' : 'timerDone');
  }
}
