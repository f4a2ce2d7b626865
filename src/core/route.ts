import type { Address, Family } from './address';
import type { InterfaceId } from './interface';
import type { Prefix } from './prefix';

export interface NextHop {
  readonly interfaceId: InterfaceId;
  /** Absent on a connected route, where the destination is its own next hop. */
  readonly gateway?: Address;
}

export interface Route {
  readonly prefix: Prefix;
  /** The equal-cost paths, on interfaces that are up. Empty for a discard route. */
  readonly nextHops: readonly NextHop[];
  /** The administrative distance, which Asserts carry. Lower wins. */
  readonly preference: number;
  readonly metric: number;
}

/** The next hop of static routes with `bfd`. They lead through it only while it is `usable`. */
export interface WatchedHop {
  readonly interface: string;
  readonly address: Address;
  readonly prefixes: readonly Prefix[];
  readonly usable: boolean;
  setUsable(usable: boolean): void;
}

/** What the protocols know of unicast routing: RFC 7761's MRIB. */
export interface Mrib {
  /** The route for RPF. Static multicast routes override unicast ones. */
  rpfRoute(address: Address): Route | undefined;
  /** The route that unicast packets take. */
  unicastRoute(address: Address): Route | undefined;
  /** Whether `address` is one of this router's own. */
  isLocal(address: Address): boolean;
  /** This router's address across the domain: the loopback if it has one. Never link-local. */
  routerAddress(family: Family): Address | undefined;
  /** Calls `listener` after the routes or local addresses within `prefix` have changed. */
  onChange(listener: (prefix: Prefix) => void): void;
}

export const sameHop = (a: NextHop | undefined, b: NextHop | undefined): boolean =>
  a?.interfaceId === b?.interfaceId && a?.gateway === b?.gateway;
