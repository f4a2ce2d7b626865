import type { Address, Family } from './address';

/** One step from a router to a neighbour. */
export interface Adjacency {
  /** The name of the link, which is also the name of each member's interface. */
  readonly interface: string;
  readonly router: string;
  /** The neighbour's primary address on the link. */
  readonly gateway: Address;
}

/** The whole network, as a link-state routing protocol knows it. Routers go by name. */
export interface LinkStateView {
  /** `nextHops` is empty where the address is on one of the router's own subnets. */
  route(
    router: string,
    address: Address,
  ): { readonly metric: number; readonly nextHops: readonly Adjacency[] } | undefined;
  /** Infinity if there is no way. */
  distance(router: string, address: Address): number;
  distanceBetween(from: string, to: string, family: Family): number;
  neighbors(router: string, family: Family): readonly Adjacency[];
}
