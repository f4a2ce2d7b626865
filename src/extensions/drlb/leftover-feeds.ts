import type { Address, FlowView, Timer } from '../api';
import type { Api } from './settings';

const POLL_MS = 1000;
/** A root counts as delivering for this long after its last packet. */
const QUIET_MS = 4000;
const MOST_READ = 256;

/**
 * The roots whose packets still come although their next hop is no neighbour. A switch that has lost
 * its controller answers no Hello and takes no Join, so no other router could get those flows.
 */
export class LeftoverFeeds {
  private heardAt = new Map<Address, number>();
  private counts = new Map<string, number>();
  private readonly timer: Timer;

  constructor(
    private readonly api: Api,
    /** The flows that have no upstream neighbour. */
    private readonly flows: () => Iterable<FlowView>,
    private readonly changed: () => void,
  ) {
    this.timer = api.clock.timer(() => this.poll());
  }

  has(root: Address): boolean {
    return this.heardAt.has(root);
  }

  /** Looks at the counters, for as long as any such flow has a route. */
  watch(): void {
    this.timer.lowerTo(POLL_MS);
  }

  stop(): void {
    this.timer.stop();
  }

  private poll(): void {
    const { api } = this;
    const routed = [...this.flows()].filter(({ path }) => path).slice(0, MOST_READ);
    if (routed.length === 0) return this.take(new Map(), new Map());
    this.watch();
    api.readCounters(routed, (counters) => {
      const now = api.clock.now();
      const heardAt = new Map([...this.heardAt].filter(([, at]) => now - at < QUIET_MS));
      const counts = new Map<string, number>();
      for (const { source, group, packets } of counters) {
        const [key, root] = [`${source} ${group}`, api.flow({ source, group })?.root];
        counts.set(key, packets);
        if (root && packets > (this.counts.get(key) ?? Infinity)) heardAt.set(root.address, now);
      }
      this.take(heardAt, counts);
    });
  }

  private take(heardAt: Map<Address, number>, counts: Map<string, number>): void {
    const same = [...heardAt.keys()].join() === [...this.heardAt.keys()].join();
    [this.heardAt, this.counts] = [heardAt, counts];
    if (!same) this.changed();
  }
}
