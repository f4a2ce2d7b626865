import type { Address, InterfaceView, NeighborView, Timer } from '../api';
import type { Outbox } from './messages';
import { type Api, type RpPruneSettings, holdtimeOf } from './settings';

interface Pending {
  readonly waiting: Set<NeighborView>;
  readonly timer: Timer;
}

const keyOf = (group: Address, link: InterfaceView, to: NeighborView | undefined): string =>
  `${group} ${link.id} ${to?.address}`;

/** §2.2: RP-Grafts, repeated until each neighbour has answered or its prune must have run out. */
export class Grafts {
  private readonly pending = new Map<string, Pending>();

  constructor(
    private readonly api: Api,
    private readonly settings: RpPruneSettings,
    private readonly outbox: Outbox,
  ) {}

  get size(): number {
    return this.pending.size;
  }

  /** With no `to`, it is interface-wide. */
  send(
    group: Address,
    link: InterfaceView,
    to: NeighborView | undefined,
    awaited: Iterable<NeighborView>,
  ): void {
    const { api, settings } = this;
    const waiting = new Set(awaited);
    this.withdraw(group, link, to);
    this.outbox.add('graft', group, link, to);
    if (waiting.size === 0) return;
    if (this.pending.size >= settings.groupLimit) return api.drop('graft-limit');

    const deadline = api.clock.now() + holdtimeOf(settings) * 1000;
    let wait = settings.graftRetry;
    const timer = api.clock.after(wait, () => {
      if (api.clock.now() >= deadline || ![...waiting].some(({ alive }) => alive))
        return this.withdraw(group, link, to);
      this.outbox.add('graft', group, link, to);
      wait = Math.min(wait * 2, settings.refreshInterval);
      timer.start(wait);
    });
    this.pending.set(keyOf(group, link, to), { waiting, timer });
  }

  acknowledge(group: Address, from: NeighborView): void {
    for (const to of [undefined, from]) {
      const waiting = this.pending.get(keyOf(group, from.interface, to))?.waiting;
      if (waiting?.delete(from) && waiting.size === 0) this.withdraw(group, from.interface, to);
    }
  }

  withdraw(group: Address, link: InterfaceView, to: NeighborView | undefined): void {
    const key = keyOf(group, link, to);
    this.pending.get(key)?.timer.stop();
    this.pending.delete(key);
  }
}
