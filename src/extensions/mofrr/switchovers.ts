import type { Flow, NeighborView } from '../api';
import type { Api } from './settings';

export type Cause = 'link' | 'route' | 'silence' | 'revert';

/** The flows that went from one neighbour to another, for one cause, at about one time. */
export interface Switchover {
  /** By the clock, when the controller learnt of the first. */
  readonly at: number;
  readonly wallTime: number;
  readonly cause: Cause;
  readonly from: NeighborView;
  readonly to: NeighborView;
  readonly first: Flow;
  flows: number;
}

/** Long enough for the reports of a silent path's flows, which each have their own tick. */
const BURST_MS = 250;
const LONGEST_BURST_MS = 5000;
const REMEMBERED = 100;

const WHY: Record<Cause, string> = {
  link: 'its link or neighbour went down',
  route: 'the route changed',
  silence: 'it fell silent',
  revert: 'the old path is sound again',
};

export class Switchovers {
  /** The latest last. */
  readonly history: Switchover[] = [];
  readonly totals: Record<Cause, number> = { link: 0, route: 0, silence: 0, revert: 0 };
  private readonly open = new Set<Switchover>();

  constructor(private readonly api: Api) {}

  record({ source, group }: Flow, cause: Cause, from: NeighborView, to: NeighborView): Switchover {
    this.totals[cause]++;
    for (const burst of this.open) {
      if (burst.cause !== cause || burst.from !== from || burst.to !== to) continue;
      burst.flows++;
      return burst;
    }
    const { clock } = this.api;
    const [at, wallTime] = [clock.now(), clock.wallTime()];
    const burst = { at, wallTime, cause, from, to, first: { source, group }, flows: 1 };
    if (this.history.push(burst) > REMEMBERED) this.history.shift();
    this.open.add(burst);
    clock.after(BURST_MS, () => this.close(burst, 1));
    return burst;
  }

  /** A burst lasts for as long as it grows. */
  private close(burst: Switchover, before: number): void {
    const { clock } = this.api;
    const { flows, at } = burst;
    if (flows === before || clock.now() - at >= LONGEST_BURST_MS) this.announce(burst);
    else clock.after(BURST_MS, () => this.close(burst, flows));
  }

  private announce(burst: Switchover): void {
    const { first, flows, from, to, cause } = burst;
    const what = flows > 1 ? `${flows} flows` : `(${first.source ?? '*'}, ${first.group})`;
    this.open.delete(burst);
    this.api.emit({
      type: 'mofrr-switchover',
      message: `MoFRR moved ${what} to ${to.interface.name} from ${from.interface.name}: ${WHY[cause]}`,
      interface: to.interface.name,
      ...(flows === 1 && first),
    });
  }
}
