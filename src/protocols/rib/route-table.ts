import type { Address } from '../../core/address';
import type { Prefix } from '../../core/prefix';
import type { Route } from '../../core/route';
import {
  type Choice,
  type Choices,
  type FeedRoute,
  type Offer,
  type Usable,
  compareCost,
  sameOffers,
} from './choices';
import { PrefixMap } from './prefix-map';

export interface SelectedRoute extends Route {
  readonly feed: string;
}

interface Feed {
  readonly name: string;
  readonly routes: PrefixMap<Choice>;
}

interface Best {
  readonly feed: string;
  readonly usable: Usable;
}

type View = (choice: Choice) => Usable | undefined;
const current: View = (choice) => choice.usable;
const isUsable = (choice: Choice): boolean => choice.usable !== undefined;

function byPrefix(routes: Iterable<FeedRoute>): PrefixMap<FeedRoute[]> {
  const grouped = new PrefixMap<FeedRoute[]>();
  for (const route of routes) {
    const others = grouped.get(route.prefix);
    if (others) others.push(route);
    else grouped.set(route.prefix, [route]);
  }
  return grouped;
}

function selected(prefix: Prefix, { feed, usable }: Best): SelectedRoute {
  const { nextHops, preference, metric } = usable;
  return { prefix, nextHops, preference, metric, feed };
}

/** The routes of several feeds. The best for a prefix is worked out on demand, never stored. */
export class RouteTable {
  /** In order of name, which breaks ties the same way whichever feed spoke first. */
  private feeds = new Map<string, PrefixMap<Choice>>();
  /** The same, for the look-up that every change makes. */
  private inOrder: readonly Feed[] = [];

  constructor(
    private readonly choices: Choices,
    /** Told of each prefix whose best route has changed. */
    private readonly changed: (prefix: Prefix) => void,
    /** Whether a feed that holds `size` prefixes may have another. */
    private readonly admits: (feed: string, size: number) => boolean = () => true,
  ) {}

  /** How many prefixes each feed offers. */
  sizes(): Record<string, number> {
    return Object.fromEntries([...this.feeds].map(([name, feed]) => [name, feed.size]));
  }

  lookup(address: Address): SelectedRoute | undefined {
    let longest: Prefix | undefined;
    for (const feed of this.feeds.values()) {
      const prefix = feed.longest(address, isUsable)?.[0];
      if (prefix && prefix.length > (longest?.length ?? -1)) longest = prefix;
    }
    return longest && this.exact(longest);
  }

  exact(prefix: Prefix): SelectedRoute | undefined {
    const best = this.best(prefix, current);
    return best && selected(prefix, best);
  }

  /** The best route of every prefix. The table may change meanwhile. */
  *all(): Generator<SelectedRoute> {
    for (const [name, feed] of this.feeds) {
      for (const [prefix] of feed.entries(isUsable)) {
        const route = this.exact(prefix);
        if (route?.feed === name) yield route;
      }
    }
  }

  offers(feed: string, prefix: Prefix): readonly Offer[] {
    return this.feeds.get(feed)?.get(prefix)?.offers ?? [];
  }

  *prefixes(feed: string): Generator<Prefix> {
    for (const [prefix] of this.feeds.get(feed) ?? []) yield prefix;
  }

  /** Makes `routes` all that the feed offers. */
  replace(feed: string, routes: Iterable<FeedRoute>): void {
    const grouped = byPrefix(routes);
    for (const prefix of this.feeds.get(feed)?.notIn(grouped) ?? []) this.set(feed, prefix, []);
    for (const offers of grouped.values()) this.set(feed, offers[0]!.prefix, offers);
  }

  /** Makes `offers` all that the feed has for `prefix`. None withdraws it. */
  set(name: string, prefix: Prefix, offers: readonly Offer[]): void {
    const feed = this.feeds.get(name) ?? this.addFeed(name);
    const old = feed.get(prefix);
    if (!old && (offers.length === 0 || !this.admits(name, feed.size))) return;
    if (old && sameOffers(old.offers, offers)) return;
    const choice = offers.length > 0 ? this.choices.acquire(offers) : undefined;
    const before = this.best(prefix, current)?.usable.key;
    if (choice) feed.set(prefix, choice);
    else feed.delete(prefix);
    if (old) this.choices.release(old);
    if (this.best(prefix, current)?.usable.key !== before) this.changed(prefix);
  }

  /** Tells of the prefixes whose best route changed when these choices were resolved again. */
  review(was: ReadonlyMap<Choice, Usable | undefined>, only?: string): void {
    const before: View = (choice) => (was.has(choice) ? was.get(choice) : choice.usable);
    for (const [name, feed] of this.feeds) {
      if (name !== (only ?? name)) continue;
      for (const [prefix] of feed.entries((choice) => was.has(choice))) {
        if (this.best(prefix, before)?.usable.key !== this.best(prefix, current)?.usable.key) {
          this.changed(prefix);
        }
      }
    }
  }

  private best(prefix: Prefix, view: View): Best | undefined {
    let best: Best | undefined;
    for (const { name: feed, routes } of this.inOrder) {
      const choice = routes.get(prefix);
      const usable = choice && view(choice);
      if (usable && (!best || compareCost(usable, best.usable) < 0)) best = { feed, usable };
    }
    return best;
  }

  private addFeed(name: string): PrefixMap<Choice> {
    const feed = new PrefixMap<Choice>();
    this.feeds = new Map([...this.feeds.set(name, feed)].sort(([a], [b]) => (a < b ? -1 : 1)));
    this.inOrder = Array.from(this.feeds, ([name, routes]) => ({ name, routes }));
    return feed;
  }
}
