import { type Address, type Adjacency, type LinkStateView, familyOf, inAny } from '../api';
import {
  type Kind,
  NO_ALTERNATE,
  NO_EQUAL_COST,
  OTHER_PIPE,
  givenDistances,
  kindOf,
  lowest,
  merit,
} from './alternates';
import { onOnePipe } from './choice';
import { type Config, type Rule, familiesOf, isStateful } from './settings';
import { type Footprint, distancesIn, footprint, overlap } from './topology';

/** A source, or an RP. */
export interface CoverageRoot {
  readonly name: string;
  readonly address: Address;
  readonly rp: boolean;
}

export interface Failures {
  readonly links: readonly string[];
  readonly routers: readonly string[];
}

interface Hop {
  readonly router: string;
  readonly interface: string;
}

/** One router's protection of one tree, with one of its equal-cost next hops as the primary. */
export interface CoverageRow {
  readonly router: string;
  readonly source: string;
  readonly address: Address;
  readonly rp: boolean;
  /** Null if the router has no `mofrr` entry for it: the row then says what one would give. */
  readonly detect: Rule['detect'] | null;
  readonly primary: Hop | null;
  readonly secondary: (Hop & { readonly kind: Kind }) | null;
  readonly reason: string | null;
  /** The single failures on the primary path that the secondary path avoids. */
  readonly survives: Failures;
  /** The rest of them. */
  readonly exposed: Failures;
}

const NONE: Failures = { links: [], routers: [] };
const DEFAULT_RULE = { detect: 'link', alternates: 'loop-free' } as Rule;

const hopOf = ({ router, interface: name }: Adjacency): Hop => ({ router, interface: name });

const part = ({ links, routers }: Footprint, other: Footprint, shared: boolean): Failures => ({
  links: [...links].filter((name) => other.links.has(name) === shared),
  routers: [...routers].filter((name) => other.routers.has(name) === shared),
});

const ruleOf = ({ mofrr }: Config, { address, rp }: CoverageRoot): Rule | undefined =>
  mofrr.find(
    (rule) =>
      familiesOf(rule).includes(familyOf(address)) &&
      (!rule.sources || (!rp && inAny(rule.sources, address))),
  );

/** Nothing for a router at which the tree begins. `addressesOf` gives a neighbour's on the link. */
export function coverageOf(
  view: LinkStateView,
  config: Config,
  root: CoverageRoot,
  addressesOf: (hop: Adjacency) => readonly Address[],
): CoverageRow[] {
  const { name: router } = config;
  const { address } = root;
  const given = ruleOf(config, root);
  const rule = given ?? DEFAULT_RULE;
  const about = { router, source: root.name, address, rp: root.rp, detect: given?.detect ?? null };
  const bare = { primary: null, secondary: null, reason: null, survives: NONE, exposed: NONE };
  const nextHops = view.route(router, address)?.nextHops;
  if (!nextHops) return [{ ...about, ...bare, reason: 'there is no route' }];

  const alternates = view.neighbors(router, familyOf(address)).flatMap((hop) => {
    const addresses = addressesOf(hop);
    const known = distancesIn(view, router, hop.router, address);
    const alternate = {
      best: nextHops.some((next) => next.interface === hop.interface && next.router === hop.router),
      named: addresses.some((own) => rule.secondary?.includes(own)),
      distances: givenDistances(config, addresses, address, known.xs) ?? known,
    };
    const kind = kindOf(alternate, rule.alternates);
    return kind ? { ...alternate, hop, kind, way: footprint(view, hop, address) } : [];
  });

  return nextHops.map((primary) => {
    const way = footprint(view, primary, address);
    const row = { ...about, ...bare, primary: hopOf(primary) };
    const others = alternates.filter(({ hop }) => hop.interface !== primary.interface);
    const chosen = lowest(
      others.filter(
        ({ hop }) => !isStateful(rule) || onOnePipe(config, hop.interface, primary.interface),
      ),
      (each) => merit({ ...each, overlap: overlap(way, each.way) }, each.kind),
    );
    if (!chosen) {
      const none = rule.alternates === 'ecmp' ? NO_EQUAL_COST : NO_ALTERNATE;
      return {
        ...row,
        reason: others.length > 0 ? OTHER_PIPE : none,
        exposed: part(way, way, true),
      };
    }
    return {
      ...row,
      secondary: { ...hopOf(chosen.hop), kind: chosen.kind },
      survives: part(way, chosen.way, false),
      exposed: part(way, chosen.way, true),
    };
  });
}
