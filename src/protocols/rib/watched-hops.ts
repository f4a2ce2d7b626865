import type { Path, RibConfig, StaticRoute } from '../../config/rib';
import { type Address, familyOf } from '../../core/address';
import type { Found } from '../../core/found';
import { type Prefix, contains } from '../../core/prefix';
import { type NextHop, type WatchedHop, sameHop } from '../../core/route';
import { type Link, isScoped } from './links';

/** A static route with `bfd`. */
export interface WatchedRoute extends StaticRoute {
  readonly table: 'unicast' | 'multicast';
}

export interface Hop extends WatchedHop {
  link: Link;
  usable: boolean;
  routes: WatchedRoute[];
}

/** Subnets do not overlap, so only a link-local gateway needs its interface to tell it apart. */
const keyOf = ({ gateway, interface: name }: Path): string =>
  isScoped(gateway!) ? `${gateway}%${name}` : gateway!;

/** Whether the switch was forwarding by this route through `hop`. */
function wasUsing(
  { table, prefix }: WatchedRoute,
  hop: NextHop,
  found: Found,
  arrivals: () => ReturnType<Found['flows']>,
): boolean {
  const installed = table === 'unicast' ? found.nextHopOf(prefix) : undefined;
  if (installed?.interfaceId === hop.interfaceId) return sameHop(installed, hop);
  // Of an equal-cost path or a multicast route, only the flows tell. An entry does not name its RP.
  return arrivals().some(
    ({ source, group }) =>
      familyOf(group) === familyOf(prefix.address) && (!source || contains(prefix, source)),
  );
}

/**
 * The next hops of the static routes with `bfd`, and which of them may be used. One starts out
 * usable only if traffic goes through it already, so that watching it costs that traffic nothing.
 */
export class WatchedHops {
  private hops = new Map<string, Hop>();

  constructor(private readonly changed: () => void) {}

  get all(): Hop[] {
    return [...this.hops.values()];
  }

  permits(path: Path): boolean {
    return !path.bfd || this.hops.get(keyOf(path))?.usable !== false;
  }

  /** `inUse` gives the next hops of the routes as they were until now. */
  configure(
    config: RibConfig,
    linkOf: (path: Path) => Link | undefined,
    inUse: () => NextHop[],
  ): void {
    const before = this.hops;
    let used: NextHop[] | undefined;
    const isUsed = (hop: NextHop): boolean => (used ??= inUse()).some((one) => sameHop(one, hop));
    this.hops = new Map();
    const tables = { unicast: config.routes, multicast: config.multicastRoutes };
    for (const table of ['unicast', 'multicast'] as const) {
      for (const route of tables[table].filter(({ bfd }) => bfd)) {
        for (const path of route.via) {
          const [key, link, gateway] = [keyOf(path), linkOf(path), path.gateway!];
          if (!link) continue;
          if (!this.hops.has(key)) {
            const hop =
              before.get(key) ??
              this.create(link, gateway, isUsed({ interfaceId: link.id, gateway }));
            this.hops.set(key, Object.assign(hop, { link, routes: [] }));
          }
          this.hops.get(key)!.routes.push({ ...route, table });
        }
      }
    }
  }

  /** A next hop whose interface has been down must answer again. */
  followLinks(isUp: (link: Link) => boolean): void {
    for (const hop of this.hops.values()) hop.usable &&= isUp(hop.link);
  }

  /** RFC 5882 §3.3: a new controller goes on with the next hops that its switch is using. */
  inherit(found: Found): void {
    if (this.hops.size === 0) return;
    let flows: ReturnType<Found['flows']> | undefined;
    for (const hop of this.hops.values()) {
      const nextHop = { interfaceId: hop.link.id, gateway: hop.address };
      let own: typeof flows;
      const arrivals = (): ReturnType<Found['flows']> =>
        (own ??= (flows ??= found.flows()).filter(({ iif }) => iif === hop.link.id));
      hop.usable = hop.routes.some((route) => wasUsing(route, nextHop, found, arrivals));
    }
    this.changed();
  }

  private create(link: Link, address: Address, usable: boolean): Hop {
    const hop: Hop = {
      link,
      address,
      usable,
      routes: [],
      get interface(): string {
        return hop.link.name;
      },
      get prefixes(): Prefix[] {
        return hop.routes.map(({ prefix }) => prefix);
      },
      setUsable: (now) => {
        if (now === hop.usable) return;
        hop.usable = now;
        this.changed();
      },
    };
    return hop;
  }
}
