import { isDeepStrictEqual } from 'node:util';
import type { RouteFeedSettings } from '../config/process';
import type { Path } from '../config/rib';
import { familyOf, isMulticast } from '../core/address';
import type { Timer } from '../core/clock';
import type { Prefix } from '../core/prefix';
import type { KernelHop, KernelRoute, KernelTarget } from '../system/linux/netlink-messages';
import type { Offer } from '../protocols/rib/choices';
import { isScoped } from '../protocols/rib/links';
import { PrefixMap } from '../protocols/rib/prefix-map';
import type { RouteUpdate } from '../protocols/rib/routes';
import type { Router } from '../router/router';

export type FeedRouter = Pick<Router, 'clock' | 'config' | 'drops' | 'rib' | 'updateRoutes'>;
/** Which of our interfaces a Linux interface stands for. */
export type InterfaceNamer = (ifindex: number) => string | undefined;

const PROTOCOLS: Record<number, keyof RouteFeedSettings['preference']> = {
  2: 'static',
  3: 'static',
  4: 'static',
  186: 'bgp',
  187: 'isis',
  188: 'ospf',
  189: 'rip',
  196: 'static',
};
const BATCH = 512;
const MAX_SHARED = 4096;

/** A copy of zebra's or the kernel's table, which it passes on to the router a slice at a time. */
export class Mirror {
  private routes = new PrefixMap<readonly KernelRoute[]>();
  private readonly nexthops = new Map<number, KernelTarget>();
  /** Next-hop objects that routes have named, whether or not they exist. */
  private readonly named = new Set<number>();
  /** A large table has few distinct routes, so recent ones are shared. */
  private readonly shared = new Map<string, readonly KernelRoute[]>();
  private dirty = new PrefixMap<true>();
  private draining: Iterator<[Prefix, true]> | undefined;
  /** A pass over the whole table, which changes overtake. */
  private review: Iterator<Prefix> | undefined;
  private sweeping = false;
  private held = false;
  private readonly timer: Timer;

  constructor(
    private readonly router: FeedRouter,
    private readonly feed: string,
    private readonly nameOf: InterfaceNamer,
  ) {
    this.timer = router.clock.timer(() => this.drain());
  }

  get(prefix: Prefix): readonly KernelRoute[] {
    return this.routes.get(prefix) ?? [];
  }

  set(prefix: Prefix, routes: readonly KernelRoute[]): void {
    if (isMulticast(prefix.address) || isScoped(prefix.address)) return;
    const known = this.routes.get(prefix) !== undefined;
    if (routes.length === 0) {
      if (!known && this.router.rib.routes.unicast.offers(this.feed, prefix).length === 0) return;
      this.routes.delete(prefix);
    } else {
      if (!known && this.refuses(this.routes.size)) return;
      this.routes.set(prefix, this.share(routes));
    }
    this.dirty.set(prefix, true);
    this.timer.lowerTo(0);
  }

  usesNexthop(id: number): boolean {
    return this.named.has(id);
  }

  setNexthop(id: number, target: KernelTarget | undefined): void {
    const before = this.nexthops.get(id);
    if (isDeepStrictEqual(before, target) || (!before && this.refuses(this.nexthops.size))) return;
    if (target) this.nexthops.set(id, target);
    else this.nexthops.delete(id);
    if (this.named.delete(id)) this.translateAgain();
  }

  /** Starts over. The router keeps its routes until `sweep`; with `hold`, exactly as they are. */
  restart({ hold }: { hold: boolean }): void {
    this.routes = new PrefixMap();
    this.dirty = new PrefixMap();
    this.nexthops.clear();
    this.named.clear();
    this.draining = this.review = undefined;
    this.sweeping = false;
    this.held = hold;
  }

  /** Withdraws from the router whatever has not been set since `restart`. */
  sweep(): void {
    this.held = false;
    this.sweeping = true;
    this.translateAgain();
  }

  /** For when the interfaces or next-hop objects that routes depend on have changed. */
  translateAgain(): void {
    this.review = this.everyPrefix();
    this.timer.lowerTo(0);
  }

  private *everyPrefix(): Generator<Prefix> {
    for (const [prefix] of this.routes) yield prefix;
    if (this.sweeping) yield* this.router.rib.routes.unicast.prefixes(this.feed);
    this.sweeping = false;
  }

  private refuses(size: number): boolean {
    const full = size >= this.router.config.limits.unicastRoutes;
    if (full) this.router.drops.add('route', 'limit');
    return full;
  }

  private share(routes: readonly KernelRoute[]): readonly KernelRoute[] {
    const key = JSON.stringify(routes);
    if (this.shared.size >= MAX_SHARED) this.shared.clear();
    if (!this.shared.has(key)) this.shared.set(key, routes);
    return this.shared.get(key)!;
  }

  private nextPrefix(): Prefix | undefined {
    if (!this.draining && this.dirty.size > 0) {
      this.draining = this.dirty.entries();
      this.dirty = new PrefixMap();
    }
    const next = this.draining?.next();
    if (!next) return this.review?.next().value;
    if (!next.done) return next.value[0];
    this.draining = undefined;
    return this.nextPrefix();
  }

  private drain(): void {
    if (this.held) return;
    const updates: RouteUpdate[] = [];
    const translated = new Map<readonly KernelRoute[], Offer[]>();
    while (updates.length < BATCH) {
      const prefix = this.nextPrefix();
      if (!prefix) break;
      const routes = this.get(prefix);
      if (!translated.has(routes)) translated.set(routes, this.offers(routes));
      updates.push({ prefix, offers: translated.get(routes)!.flatMap(forFamilyOf(prefix)) });
    }
    if (updates.length === BATCH) this.timer.start(0);
    this.router.updateRoutes(this.feed, updates);
  }

  /** Linux prefers the lowest metric whatever the protocol, and so must the offers' order. */
  private offers(routes: readonly KernelRoute[]): Offer[] {
    const preferences = this.router.config.routeFeeds.preference;
    let preference = 0;
    return routes
      .toSorted((a, b) => a.metric - b.metric)
      .flatMap((route) => {
        preference = Math.max(preference, preferences[PROTOCOLS[route.protocol] ?? 'other']);
        const targets = this.expand(route, 2);
        const paths = targets.flatMap(({ hops }) => hops.flatMap((hop) => this.path(hop) ?? []));
        const discard = targets.some((target) => target.discard);
        if (!discard && paths.length === 0) return [];
        return { paths: discard ? [] : paths, preference, metric: route.metric };
      });
  }

  /** A route may name a group of next hops, but a group may not name another. */
  private expand(target: KernelTarget, depth: number): KernelTarget[] {
    const members = (depth === 0 ? [] : target.nexthopIds).flatMap((id) => {
      if (this.named.size < this.router.config.limits.unicastRoutes) this.named.add(id);
      const member = this.nexthops.get(id);
      return member ? this.expand(member, depth - 1) : [];
    });
    // Linux copies an object's hops into the route, but the object is the fresher.
    return [members.length > 0 ? { ...target, hops: [] } : target, ...members];
  }

  /** A gateway on one of our subnets needs no interface, so zebra may run in another namespace. */
  private path({ ifindex, gateway }: KernelHop): Path | undefined {
    if (gateway !== undefined && this.router.rib.routes.linkOf(gateway)) return { gateway };
    const name = this.nameOf(ifindex);
    return name === undefined ? undefined : { gateway, interface: name };
  }
}

/** PIM cannot join through a gateway of the other family. */
const forFamilyOf =
  ({ address }: Prefix) =>
  (offer: Offer): Offer[] => {
    const paths = offer.paths.filter(
      ({ gateway = address }) => familyOf(gateway) === familyOf(address),
    );
    if (paths.length === offer.paths.length) return [offer];
    return paths.length > 0 ? [{ ...offer, paths }] : [];
  };
