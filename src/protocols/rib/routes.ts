import type { Path, RibConfig, StaticRoute } from '../../config/rib';
import {
  type Address,
  FAMILIES,
  type Family,
  familyOf,
  isLinkLocal,
  unspecified,
} from '../../core/address';
import type { Environment } from '../../core/environment';
import { type Prefix, contains, formatPrefix, hostPrefix, prefixOf } from '../../core/prefix';
import type { Mrib, NextHop } from '../../core/route';
import { Choices, type FeedRoute, type Offer } from './choices';
import { type Link, type Links, addressesOf, isScoped } from './links';
import { PrefixMap } from './prefix-map';
import { RouteTable, type SelectedRoute } from './route-table';
import { WatchedHops } from './watched-hops';

/** The feeds that come from the router's own config. */
export const OWN_FEEDS: readonly string[] = ['connected', 'local', 'static'];

/** Past this many changes at once, listeners hear of one prefix that covers them all. */
const MAX_NOTICES = 256;
/** Past this many routes on a link that changed, they are not looked at one by one. */
const MAX_REVIEWED = 4096;

/** What a feed now offers for a prefix. No offers withdraws it. */
export interface RouteUpdate {
  readonly prefix: Prefix;
  readonly offers: readonly Offer[];
}

/** The unicast prefixes whose routes changed, or `all` if there were too many to look at. */
export type UnicastChange = readonly Prefix[] | 'all';

const fromStatic = ({ via, bfd, ...route }: StaticRoute): FeedRoute => ({
  ...route,
  paths: bfd ? via.map((path) => ({ ...path, bfd })) : via,
});

function covering(prefixes: readonly Prefix[]): Prefix[] {
  const covers: Partial<Record<Family, Prefix>> = {};
  for (const { address, length } of prefixes) {
    let cover = covers[familyOf(address)] ?? { address, length };
    while (cover.length > length || !contains(cover, address)) {
      cover = prefixOf(cover.address, cover.length - 1);
    }
    covers[familyOf(address)] = cover;
  }
  return Object.values(covers);
}

/** Every route that the router knows: its own addresses, connected, static and from feeds. */
export class Routes implements Mrib {
  readonly unicast: RouteTable;
  readonly multicast: RouteTable;
  readonly watched = new WatchedHops(() => this.followWatched());
  private readonly choices: Choices;
  private readonly listeners: ((prefix: Prefix) => void)[] = [];
  private readonly unicastListeners: ((change: UnicastChange) => void)[] = [];
  private changes = { unicast: [] as Prefix[], multicast: [] as Prefix[], all: false };
  private subnets = new PrefixMap<Link>();
  private connected: FeedRoute[] = [];
  private local = new Set<Address>();
  private loopback: readonly Address[] = [];
  private limit = Infinity;

  constructor(
    env: Pick<Environment, 'drop'>,
    private readonly links: Links,
    onUse: (hop: NextHop, change: 1 | -1) => void = () => {},
  ) {
    const admits = (feed: string, size: number): boolean => {
      if (size < this.limit || OWN_FEEDS.includes(feed)) return true;
      env.drop('route', 'limit');
      return false;
    };
    this.choices = new Choices((path) => this.resolve(path), onUse);
    this.unicast = new RouteTable(this.choices, (p) => this.changes.unicast.push(p), admits);
    this.multicast = new RouteTable(this.choices, (p) => this.changes.multicast.push(p));
  }

  rpfRoute(address: Address): SelectedRoute | undefined {
    const route = this.unicast.lookup(address);
    const override = this.multicast.lookup(address);
    if (!override || !route) return override ?? route;
    // A default multicast route must not hide the router itself or the hosts beside it.
    const nearer = route.feed === 'connected' && route.prefix.length > override.prefix.length;
    return route.feed === 'local' || nearer ? route : override;
  }

  unicastRoute(address: Address): SelectedRoute | undefined {
    return this.unicast.lookup(address);
  }

  isLocal(address: Address): boolean {
    // A link-local address of ours may be a neighbour's on another link.
    return this.local.has(address) && !isScoped(address);
  }

  /** The interface, up or down, whose subnet holds `address`. */
  linkOf(address: Address): Link | undefined {
    return this.subnets.longest(address)?.[1];
  }

  get localAddresses(): Address[] {
    return [...this.local];
  }

  routerAddress(family: Family): Address | undefined {
    const loopback = this.loopback.find((address) => familyOf(address) === family);
    if (loopback) return loopback;
    const { links } = this;
    return [...links.all.filter((link) => links.isUp(link)), ...links.all]
      .flatMap((link) => addressesOf(link, family))
      .find(({ address }) => !isLinkLocal(address))?.address;
  }

  all(): Generator<SelectedRoute> {
    return this.unicast.all();
  }

  onChange(listener: (prefix: Prefix) => void): void {
    this.listeners.push(listener);
  }

  onUnicastChange(listener: (change: UnicastChange) => void): void {
    this.unicastListeners.push(listener);
  }

  /**
   * Takes up a config, and the links as they now are. If they were `renumbered`, every route is told
   * of at once, however many there are: an old id may now be another interface's.
   */
  configure(config: RibConfig, renumbered = false): void {
    const own = this.links.all.flatMap((link) => link.addresses.map(({ address }) => address));
    this.loopback = config.loopback;
    this.limit = config.limits.unicastRoutes;
    this.local = new Set([...config.loopback, ...own]);
    this.findSubnets();
    this.watched.configure(
      config,
      (path) => this.linkFor(path),
      () => this.choices.nextHops(),
    );
    this.followLinks(renumbered ? Infinity : MAX_REVIEWED);
    const hosts = this.localAddresses.filter((address) => !isScoped(address)).map(hostPrefix);
    this.unicast.replace(
      'local',
      hosts.map((prefix) => ({ prefix, paths: [], preference: 0, metric: 0 })),
    );
    this.unicast.replace('static', config.routes.map(fromStatic));
    this.multicast.replace('static', config.multicastRoutes.map(fromStatic));
    this.publish();
  }

  carrierChanged(): void {
    this.followLinks();
    this.publish();
  }

  /** Makes `routes` all that `feed` offers. */
  replace(feed: string, routes: Iterable<FeedRoute>): void {
    this.unicast.replace(feed, routes);
    this.publish();
  }

  update(feed: string, updates: Iterable<RouteUpdate>): void {
    for (const { prefix, offers } of updates) this.unicast.set(feed, prefix, offers);
    this.publish();
  }

  private findSubnets(): void {
    this.subnets = new PrefixMap();
    this.connected = [];
    for (const link of this.links.all) {
      for (const { address, subnet } of link.addresses) {
        if (isScoped(address)) continue;
        this.subnets.set(subnet, link);
        if (subnet.length === hostPrefix(address).length) continue;
        this.connected.push({
          prefix: subnet,
          paths: [{ interface: link.name }],
          preference: 0,
          metric: 0,
        });
      }
    }
  }

  private followLinks(maxReviewed = MAX_REVIEWED): void {
    this.watched.followLinks((link) => this.links.isUp(link));
    const was = this.choices.refresh();
    const affected = [...was.keys()].reduce((sum, choice) => sum + choice.users, 0);
    if (affected > maxReviewed) this.changes.all = true;
    else if (affected > 0) for (const table of [this.unicast, this.multicast]) table.review(was);
    this.unicast.replace('connected', this.connected);
  }

  private followWatched(): void {
    const was = this.choices.refresh();
    for (const table of [this.unicast, this.multicast]) table.review(was, 'static');
    this.publish();
  }

  private linkFor({ gateway, interface: name }: Path): Link | undefined {
    return name !== undefined
      ? this.links.byName(name)
      : gateway
        ? this.linkOf(gateway)
        : undefined;
  }

  private resolve(path: Path): NextHop | undefined {
    const { gateway } = path;
    const link = this.linkFor(path);
    if (!link || !this.links.isUp(link) || !this.watched.permits(path)) return undefined;
    if (gateway === undefined) return { interfaceId: link.id };
    const own = addressesOf(link, familyOf(gateway));
    if (own.length === 0 || own.some(({ address }) => address === gateway)) return undefined;
    return { interfaceId: link.id, gateway };
  }

  private publish(): void {
    const { unicast, multicast, all } = this.changes;
    if (!all && unicast.length + multicast.length === 0) return;
    this.changes = { unicast: [], multicast: [], all: false };
    for (const listener of this.unicastListeners) listener(all ? 'all' : unicast);
    let notices = unicast.concat(multicast);
    if (all) notices = FAMILIES.map((family) => ({ address: unspecified(family), length: 0 }));
    else if (notices.length > MAX_NOTICES) notices = covering(notices);
    for (const prefix of new Map(notices.map((p) => [formatPrefix(p), p])).values()) {
      for (const listener of this.listeners) listener(prefix);
    }
  }
}
