import {
  type Flow,
  type IpInterface,
  type Metric,
  type NeighborView,
  type WatchedHop,
  contains,
  familyOf,
  formatPrefix,
} from '../api';
import type { Echoes } from './echoes';
import { type NextHopOwner, NextHopWatch } from './next-hop';
import type { Sessions } from './sessions';
import type { Api } from './settings';

/** The ways for a PIM neighbour to go that are its own doing, and not ours. */
const DEPARTURES = ['it said goodbye', 'its holdtime ran out'];

/** Watches the next hops of the static routes with `bfd`, on the interfaces that are up. */
export class NextHops implements NextHopOwner {
  private readonly watches = new Map<WatchedHop, NextHopWatch>();
  private withdrawals = 0;

  constructor(
    private readonly api: Api,
    readonly sessions: Sessions,
    readonly echoes: Echoes,
  ) {}

  list(): NextHopWatch[] {
    return [...this.watches.values()];
  }

  /** Follows the settings. */
  configure(): void {
    const wanted = new Set(this.api.ip.nextHops());
    this.end(this.list().filter(({ hop, ip }) => !wanted.has(hop) || hop.interface !== ip.name));
    for (const ip of this.api.ip.interfaces()) this.start(ip, wanted);
  }

  start(ip: IpInterface, hops: Iterable<WatchedHop> = this.api.ip.nextHops()): void {
    for (const hop of hops) {
      const isHere = hop.interface === ip.name && familyOf(hop.address) === ip.family;
      if (isHere && !this.watches.has(hop))
        this.watches.set(hop, new NextHopWatch(this.api, this, ip, hop));
    }
  }

  clear(ip: IpInterface): void {
    this.end(this.on(ip));
  }

  /** Follows a neighbour's latest Hello. */
  review(neighbor: NeighborView): void {
    const { interface: link } = neighbor;
    for (const watch of this.on(link.ip))
      if (link.nbr(watch.hop.address) === neighbor) watch.review(neighbor);
      else if (watch.neighbor === neighbor) watch.neighbor = undefined;
  }

  neighborDown(neighbor: NeighborView): void {
    const cause = neighbor.goneBecause!;
    if (!DEPARTURES.includes(cause)) return;
    for (const watch of this.on(neighbor.interface.ip))
      if (watch.neighbor === neighbor) watch.left(cause);
  }

  countWithdrawal(): void {
    this.withdrawals++;
  }

  /** Names the withdrawn routes towards the flow's source or RP. */
  explain({ source, group }: Flow): string[] {
    const roots = [source ?? [], this.api.rp(group)?.address ?? []].flat();
    return this.list().flatMap(({ hop, cause }) => {
      const prefix = hop.prefixes.find((one) => roots.some((root) => contains(one, root)));
      if (hop.usable || !prefix) return [];
      const route = `${formatPrefix(prefix)} through ${hop.address} on ${hop.interface}`;
      return [`the route to ${route} is withdrawn: ${cause}`];
    });
  }

  metrics(): Metric[] {
    const hops = [...this.api.ip.nextHops()];
    return [
      ...[true, false].map((usable) => ({
        name: 'next_hops',
        help: 'Next hops of static routes with bfd',
        type: 'gauge' as const,
        value: hops.filter((hop) => hop.usable === usable).length,
        labels: { state: usable ? 'usable' : 'withdrawn' },
      })),
      {
        name: 'withdrawals_total',
        help: 'Times that BFD has withdrawn a next hop',
        type: 'counter',
        value: this.withdrawals,
      },
    ];
  }

  private on(ip: IpInterface): NextHopWatch[] {
    return this.list().filter((watch) => watch.ip === ip);
  }

  private end(watches: readonly NextHopWatch[]): void {
    for (const watch of watches) {
      this.watches.delete(watch.hop);
      watch.close();
    }
  }
}
