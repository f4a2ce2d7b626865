import type { Timer } from '../../../core/clock';
import { type Machine, fire } from '../../../core/machine';
import type { PimInterface } from '../neighbors/interface';
import { RptState, type SourceGroup, without } from '../state/tree';

type State = 'noInfo' | 'prune' | 'prunePending' | 'pruneTmp' | 'prunePendingTmp';
type Event =
  'joinStar' | 'join' | 'prune' | 'endOfMessage' | 'prunePendingExpired' | 'expired' | 'cleared';

/** (S,G,rpt) Prune state on one interface. It exists outside NoInfo only. */
export class RptDownstream {
  state: State = 'noInfo';
  readonly expiryTimer: Timer;
  readonly prunePendingTimer: Timer;

  constructor(
    readonly sg: SourceGroup,
    readonly link: PimInterface,
  ) {
    const { clock } = sg.pim.env;
    this.expiryTimer = clock.timer(() => this.apply('expired'));
    this.prunePendingTimer = clock.timer(() => this.prunePendingExpired());
  }

  /**
   * A lone neighbour's Prune can cross our Assert, which makes it take the Prune back. Obeying at
   * once would cancel the Assert, and the two routers would repeat that on every packet.
   */
  private prunePendingExpired(): void {
    const { sg, link } = this;
    const { propagationDelay, overrideInterval } = link.delays;
    const wonAt = sg.assertState(link.id) === 'winner' ? sg.assertOn(link.id)!.wonAt : -Infinity;
    const settled = wonAt + propagationDelay + overrideInterval;
    if (settled > sg.pim.env.clock.now()) this.prunePendingTimer.startAt(settled);
    else this.apply('prunePendingExpired');
  }

  apply(event: Event, holdtime = 0): void {
    const { sg, link } = this;
    const rpt = sg.rpt!;
    fire(machine, this, event, { downstream: this, holdtime });
    if (this.state === 'noInfo') {
      this.expiryTimer.stop();
      this.prunePendingTimer.stop();
      if (rpt.downstream.includes(this)) sg.pim.tib.releaseInterfaceState();
      rpt.downstream = without(rpt.downstream, this);
    }
    const pruned = this.state === 'prune' || this.state === 'pruneTmp';
    if (pruned === rpt.prunes.has(link.id) && this.state !== 'noInfo') return;
    rpt.prunes = pruned ? rpt.prunes.with(link.id) : rpt.prunes.without(link.id);
    sg.pim.tib.touch(sg);
  }
}

interface Context {
  readonly downstream: RptDownstream;
  readonly holdtime: number;
}

function restartExpiryTimer({ downstream, holdtime }: Context): void {
  downstream.expiryTimer.raiseTo(holdtime);
}

function startPrunePendingTimer({ downstream }: Context): void {
  downstream.prunePendingTimer.start(downstream.link.prunePendingTime);
}

/** RFC 7761 Figure 4. `cleared` is ours, for an interface that goes down. */
const machine: Machine<State, Event, Context> = {
  noInfo: {
    prune: ['prunePending', startPrunePendingTimer, restartExpiryTimer],
  },
  prune: {
    joinStar: ['pruneTmp'],
    join: ['noInfo'],
    prune: ['prune', restartExpiryTimer],
    expired: ['noInfo'],
    cleared: ['noInfo'],
  },
  prunePending: {
    joinStar: ['prunePendingTmp'],
    join: ['noInfo'],
    prunePendingExpired: ['prune'],
    // The RFC leaves this cell empty, which would make a Prune with a short holdtime last for ever.
    expired: ['noInfo'],
    cleared: ['noInfo'],
  },
  pruneTmp: {
    prune: ['prune', restartExpiryTimer],
    endOfMessage: ['noInfo'],
  },
  prunePendingTmp: {
    prune: ['prunePending', restartExpiryTimer],
    endOfMessage: ['noInfo'],
  },
};

export const rptDownstream = (
  sg: SourceGroup | undefined,
  link: PimInterface,
): RptDownstream | undefined => sg?.rpt?.downstream.find((downstream) => downstream.link === link);

export function receiveRptPrune(sg: SourceGroup, link: PimInterface, holdtime: number): void {
  let downstream = rptDownstream(sg, link);
  if (!downstream) {
    if (!sg.pim.tib.admitInterfaceState()) return;
    const rpt = (sg.rpt ??= new RptState());
    downstream = new RptDownstream(sg, link);
    rpt.downstream = rpt.downstream.concat(downstream);
  }
  downstream.apply('prune', holdtime);
}
