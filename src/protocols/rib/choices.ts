import type { Path } from '../../config/rib';
import { compareAddresses } from '../../core/address';
import type { Prefix } from '../../core/prefix';
import type { NextHop } from '../../core/route';

/** One way to a prefix, as a feed offers it. */
export interface Offer {
  /** The equal-cost paths. Empty for a discard route. */
  readonly paths: readonly Path[];
  readonly preference: number;
  readonly metric: number;
}

export interface FeedRoute extends Offer {
  readonly prefix: Prefix;
}

/** The best offer whose paths can be used now. */
export interface Usable {
  readonly nextHops: readonly NextHop[];
  readonly preference: number;
  readonly metric: number;
  /** Equal for equal routes. */
  readonly key: string;
}

/** What a feed offers for a prefix. All prefixes with the same offers share one. */
export interface Choice {
  readonly key: string;
  readonly offers: readonly Offer[];
  usable: Usable | undefined;
  users: number;
}

export const compareCost = (a: Omit<Offer, 'paths'>, b: Omit<Offer, 'paths'>): number =>
  a.preference - b.preference || a.metric - b.metric;

const hopKey = (hop: NextHop): string => `${hop.interfaceId} ${hop.gateway ?? ''}`;

const compareHops = (a: NextHop, b: NextHop): number =>
  a.gateway && b.gateway && a.gateway !== b.gateway
    ? compareAddresses(a.gateway, b.gateway)
    : Number(!b.gateway) - Number(!a.gateway) || a.interfaceId - b.interfaceId;

const samePath = (a: Path, b: Path): boolean =>
  a.gateway === b.gateway && a.interface === b.interface && a.bfd === b.bfd;

const sameOffer = (a: Offer, b: Offer): boolean =>
  compareCost(a, b) === 0 &&
  a.paths.length === b.paths.length &&
  a.paths.every((path, i) => samePath(path, b.paths[i]!));

export const sameOffers = (a: readonly Offer[], b: readonly Offer[]): boolean =>
  a.length === b.length && a.every((offer, i) => sameOffer(offer, b[i]!));

function keyOf(offers: readonly Offer[]): string {
  let key = '';
  for (const { paths, preference, metric } of offers) {
    key += `;${preference},${metric}`;
    for (const path of paths)
      key += ` ${path.gateway ?? ''}%${path.interface ?? ''}${path.bfd ? '?' : ''}`;
  }
  return key;
}

/** Holds each distinct set of offers once, so a link's failure costs little in a large table. */
export class Choices {
  private readonly shared = new Map<string, Choice>();

  constructor(
    private readonly resolve: (path: Path) => NextHop | undefined,
    /** Told as each choice starts (+1) and stops (-1) using a next hop. */
    private readonly onUse: (hop: NextHop, change: 1 | -1) => void,
  ) {}

  acquire(offers: readonly Offer[]): Choice {
    const key = keyOf(offers);
    let choice = this.shared.get(key);
    if (!choice) {
      const copies = offers.map(({ paths, preference, metric }) => ({ paths, preference, metric }));
      choice = { key, offers: copies, usable: undefined, users: 0 };
      this.shared.set(key, choice);
      this.use(choice, this.select(offers));
    }
    choice.users++;
    return choice;
  }

  release(choice: Choice): void {
    if (--choice.users > 0) return;
    this.shared.delete(choice.key);
    this.use(choice, undefined);
  }

  /** The next hops that some prefix may be using. */
  nextHops(): NextHop[] {
    return [...this.shared.values()].flatMap(({ usable }) => usable?.nextHops ?? []);
  }

  /** Resolves every path again. Returns the choices that changed, with what they were. */
  refresh(): Map<Choice, Usable | undefined> {
    const changed = new Map<Choice, Usable | undefined>();
    for (const choice of this.shared.values()) {
      const usable = this.select(choice.offers);
      if (usable?.key === choice.usable?.key) continue;
      changed.set(choice, choice.usable);
      this.use(choice, usable);
    }
    return changed;
  }

  private use(choice: Choice, usable: Usable | undefined): void {
    const before = choice.usable;
    choice.usable = usable;
    for (const hop of usable?.nextHops ?? []) this.onUse(hop, 1);
    for (const hop of before?.nextHops ?? []) this.onUse(hop, -1);
  }

  private select(offers: readonly Offer[]): Usable | undefined {
    const live = offers
      .map((offer) => ({ offer, hops: offer.paths.flatMap((path) => this.resolve(path) ?? []) }))
      .filter(({ offer, hops }) => hops.length > 0 || offer.paths.length === 0)
      .sort((a, b) => compareCost(a.offer, b.offer));
    if (!live[0]) return undefined;
    const { preference, metric } = live[0].offer;
    const tied = live.filter(({ offer }) => compareCost(offer, { preference, metric }) === 0);
    const distinct = new Map(tied.flatMap(({ hops }) => hops).map((hop) => [hopKey(hop), hop]));
    const nextHops = [...distinct.values()].sort(compareHops);
    return {
      nextHops,
      preference,
      metric,
      key: [preference, metric, ...nextHops.map(hopKey)].join(),
    };
  }
}
