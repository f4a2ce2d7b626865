import { type Address, type Family, addressBits, familyOf } from '../core/address';
import type { InterfaceId } from '../core/interface';
import { type Prefix, prefixOf } from '../core/prefix';
import { type NextHop, sameHop } from '../core/route';
import type { TableEntry, Value } from '../p4runtime/entities';
import { EntityStore, type StoreContext } from './entity-store';
import { perFamily, prefixMatch, tableEntry, toAddress, toPrefix } from './entries';
import { type Row, Store } from './store';

interface UnicastRoute {
  readonly prefix: Prefix;
  /** Absent on a discard route. */
  readonly nextHop: NextHop | undefined;
}

const routeKey = ({ address, length }: Prefix): string => [address, length].join('/');

/** Routes are kept as they were given, as there may be a million of them. */
class RouteStore extends Store<UnicastRoute> {
  constructor(
    context: StoreContext,
    private readonly family: Family,
  ) {
    super(context, `routes_v${family}`, context.p4info.tables.get(`routes_v${family}`).size);
  }

  load({ match, action, params = {} }: TableEntry): void {
    const prefix = toPrefix(match!.prefix, this.family);
    const gateway =
      params.gateway === undefined ? undefined : toAddress(params.gateway, this.family);
    const nextHop =
      action === 'route_discard' ? undefined : { interfaceId: Number(params.oif), gateway };
    this.found(routeKey(prefix), { prefix, nextHop });
  }

  protected entity({ prefix, nextHop }: UnicastRoute): TableEntry {
    const table = `routes_v${this.family}` as const;
    const match = { prefix: prefixMatch(prefix) };
    if (!nextHop) return tableEntry(table, match, 'route_discard', {});
    const { interfaceId: oif, gateway } = nextHop;
    if (gateway === undefined) return tableEntry(table, match, 'route_connected', { oif });
    return tableEntry(table, match, `route_via_v${this.family}`, { oif, gateway });
  }

  protected holds({ installed }: Row<UnicastRoute>, { nextHop }: UnicastRoute): boolean {
    return sameHop(installed!.nextHop, nextHop);
  }
}

/** Where a packet to some address leaves. `mac` is absent until the neighbour is resolved. */
export interface Path {
  readonly oif: InterfaceId;
  readonly mac: Value | undefined;
}

const neighborEntry = (oif: InterfaceId, address: Address, mac: Value = 0): TableEntry =>
  tableEntry(`neighbors_v${familyOf(address)}`, { oif, address }, 'set_neighbor', { mac });

export class UnicastTables {
  readonly routes: Readonly<Record<Family, RouteStore>>;
  readonly neighbors: Readonly<Record<Family, EntityStore>>;

  constructor(context: StoreContext) {
    this.routes = perFamily((family) => new RouteStore(context, family));
    this.neighbors = perFamily((family) => new EntityStore(context, `neighbors_v${family}`));
  }

  setRoute(prefix: Prefix, nextHop: NextHop | undefined): void {
    const family = familyOf(prefix.address);
    // The tables cannot name a gateway of the other family, so those packets go to the controller.
    if (nextHop?.gateway !== undefined && familyOf(nextHop.gateway) !== family) {
      nextHop = { interfaceId: nextHop.interfaceId };
    }
    this.routes[family].set(routeKey(prefix), { prefix, nextHop });
  }

  deleteRoute(prefix: Prefix): void {
    this.routes[familyOf(prefix.address)].set(routeKey(prefix), undefined);
  }

  installedNextHop(prefix: Prefix): NextHop | undefined {
    return this.routes[familyOf(prefix.address)].row(routeKey(prefix))?.installed?.nextHop;
  }

  /** Without a MAC, it deletes. */
  setNeighbor(oif: InterfaceId, address: Address, mac: Value | undefined): void {
    const store = this.neighbors[familyOf(address)];
    const entry = neighborEntry(oif, address, mac);
    store.set(store.keyOf(entry), mac === undefined ? undefined : entry);
  }

  /** What the tables would do with a packet to `address`. */
  pathTo(address: Address): Path | undefined {
    const family = familyOf(address);
    let route;
    for (let length = addressBits(family); !route && length >= 0; length--) {
      route = this.routes[family].get(routeKey(prefixOf(address, length)));
    }
    if (!route?.nextHop) return undefined;
    const { interfaceId: oif, gateway = address } = route.nextHop;
    const neighbors = this.neighbors[family];
    return { oif, mac: neighbors.get(neighbors.keyOf(neighborEntry(oif, gateway)))?.params!.mac };
  }
}
