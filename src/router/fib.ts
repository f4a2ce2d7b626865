import { type Address, FAMILIES, type Family, familyOf } from '../core/address';
import type { Timer } from '../core/clock';
import type { InterfaceId } from '../core/interface';
import { type Prefix, hostPrefix } from '../core/prefix';
import { type NextHop, sameHop } from '../core/route';
import { PrefixMap } from '../protocols/rib/prefix-map';
import type { Rib } from '../protocols/rib/rib';
import type { SelectedRoute } from '../protocols/rib/route-table';
import { OWN_FEEDS, type UnicastChange } from '../protocols/rib/routes';

/** The unicast part of the switch. */
export interface RouteSink {
  /** No next hop discards. */
  setRoute(prefix: Prefix, nextHop: NextHop | undefined): void;
  deleteRoute(prefix: Prefix): void;
  routeCapacity(family: Family): number;
}

interface Installed {
  readonly nextHops: readonly NextHop[];
  /** Absent on a discard route. */
  readonly chosen: NextHop | undefined;
  /** From a feed, and so the first to make way. */
  readonly evictable: boolean;
}

const MAX_PINNED = 256;
const REFILL_DELAY_MS = 1000;

/**
 * Keeps the switch's unicast table equal to the RIB, as far as it fits. When it does not, the
 * router's own routes and the ways to RPs come before those of feeds.
 */
export class Fib {
  private readonly installed: Record<Family, PrefixMap<Installed>> = {
    4: new PrefixMap(),
    6: new PrefixMap(),
  };
  /** Routes with the same next hops share one record. */
  private readonly latest = new WeakMap<readonly NextHop[], Installed>();
  /** The families in which a route has been left out. */
  private readonly overflowed = new Set<Family>();
  private readonly pinned = new Set<Address>();
  private readonly refillTimer: Timer;
  private refilling: { steps: Iterator<void>; leftOut: Set<Family> } | undefined;

  constructor(
    private readonly rib: Rib,
    private readonly sink: RouteSink,
  ) {
    this.refillTimer = rib.env.clock.timer(() => this.refill());
    rib.routes.onUnicastChange((change) => this.update(change));
    for (const { prefix } of rib.routes.all()) this.sync(prefix);
  }

  /** How many routes the switch has been given. */
  get size(): number {
    return this.installed[4].size + this.installed[6].size;
  }

  /** Whether the switch has been given every route. */
  get complete(): boolean {
    return this.overflowed.size === 0;
  }

  /** Makes sure that the switch knows the way to an RP, even if its table is full. */
  pin(address: Address): void {
    if (this.pinned.has(address)) return;
    for (const oldest of this.pinned) {
      if (this.pinned.size < MAX_PINNED) break;
      this.pinned.delete(oldest);
      this.sync(hostPrefix(oldest));
    }
    this.pinned.add(address);
    this.sync(hostPrefix(address));
  }

  /** A gateway has started or stopped answering, so another equal-cost path may be better. */
  gatewayChanged(interfaceId: InterfaceId, gateway: Address): void {
    const table = this.installed[familyOf(gateway)];
    const affected = ({ nextHops }: Installed): boolean =>
      nextHops.length > 1 && nextHops.some((hop) => sameHop(hop, { interfaceId, gateway }));
    for (const prefix of table.prefixesWhere(affected)) this.sync(prefix);
  }

  private update(change: UnicastChange): void {
    if (change === 'all') {
      this.refilling = undefined;
      this.refillTimer.start(0);
    } else {
      for (const prefix of change) this.sync(prefix);
    }
    if (!this.complete) this.syncPinned();
  }

  private syncPinned(): void {
    for (const address of this.pinned) this.sync(hostPrefix(address));
  }

  private wanted(prefix: Prefix): SelectedRoute | undefined {
    const { routes } = this.rib;
    const route = this.isPinned(prefix)
      ? routes.unicastRoute(prefix.address)
      : routes.unicast.exact(prefix);
    return route?.feed === 'local' ? undefined : route;
  }

  private isPinned({ address, length }: Prefix): boolean {
    return (
      this.pinned.has(address) &&
      this.overflowed.has(familyOf(address)) &&
      length === hostPrefix(address).length
    );
  }

  private sync(prefix: Prefix): void {
    const family = familyOf(prefix.address);
    const table = this.installed[family];
    const route = this.wanted(prefix);
    const before = table.get(prefix);
    if (!route) {
      if (!before) return;
      this.remove(prefix);
      if (this.overflowed.has(family)) this.refillTimer.lowerTo(REFILL_DELAY_MS);
      return;
    }
    const evictable = !OWN_FEEDS.includes(route.feed) && !this.isPinned(prefix);
    if (!before && !this.makeRoom(family, evictable)) return;
    const { nextHops } = route;
    const chosen =
      (nextHops.length > 1 && nextHops.find((hop) => this.answers(hop))) || nextHops[0];
    table.set(prefix, this.shared(nextHops, chosen, evictable));
    if (!before || !sameHop(chosen, before.chosen)) this.sink.setRoute(prefix, chosen);
  }

  private shared(
    nextHops: readonly NextHop[],
    chosen: NextHop | undefined,
    evictable: boolean,
  ): Installed {
    let installed = this.latest.get(nextHops);
    if (!installed || installed.chosen !== chosen || installed.evictable !== evictable)
      this.latest.set(nextHops, (installed = { nextHops, chosen, evictable }));
    return installed;
  }

  private answers({ interfaceId, gateway }: NextHop): boolean {
    if (gateway === undefined) return true;
    const ip = this.rib.attachment(interfaceId, familyOf(gateway));
    return ip?.neighbors.macOf(gateway) !== undefined;
  }

  private remove(prefix: Prefix): void {
    this.installed[familyOf(prefix.address)].delete(prefix);
    this.sink.deleteRoute(prefix);
  }

  private makeRoom(family: Family, evictable: boolean): boolean {
    const capacity = this.sink.routeCapacity(family);
    if (this.installed[family].size < capacity) return true;
    this.refilling?.leftOut.add(family);
    if (!this.overflowed.has(family)) {
      this.overflowed.add(family);
      const message = `the switch holds only ${capacity} IPv${family} routes; RPF still uses them all`;
      this.rib.env.log.warn(message);
    }
    if (evictable) return false;
    const [victim] = this.installed[family].entries((entry) => entry.evictable);
    if (victim) this.remove(victim[0]);
    return victim !== undefined;
  }

  private refill(): void {
    const leftOut = new Set<Family>();
    const { steps } = (this.refilling ??= { steps: this.review(leftOut), leftOut });
    const spent = this.rib.env.clock.timeSlice();
    while (!steps.next().done) if (spent()) return void this.refillTimer.start(0);
    this.refilling = undefined;
  }

  /** Checks each installed route, and then offers the switch all the others. */
  private *review(leftOut: ReadonlySet<Family>): Generator<void> {
    for (const family of FAMILIES) {
      for (const [prefix] of this.installed[family]) yield this.sync(prefix);
    }
    for (const { prefix } of this.rib.routes.all()) {
      yield leftOut.has(familyOf(prefix.address)) ? undefined : this.sync(prefix);
    }
    for (const family of FAMILIES) {
      const room = this.installed[family].size < this.sink.routeCapacity(family);
      if (!leftOut.has(family)) this.overflowed.delete(family);
      else if (room) this.refillTimer.lowerTo(REFILL_DELAY_MS);
    }
    this.syncPinned();
  }
}
