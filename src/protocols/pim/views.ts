import type { Address, Family } from '../../core/address';
import type { InterfaceId, IpInterface } from '../../core/interface';
import type { InterfaceSet } from '../../core/interface-set';
import type { Route } from '../../core/route';
import type { Flow, ForwardingEntry } from '../../forwarding/entry';
import type { Hello, PimMessage } from '../../wire/pim/messages';
import type { RpMapping } from './rp/mapping';

// What extensions see of PIM's state. The objects are live, and each keeps its identity for as
// long as the state exists, so they can be the keys of an extension's own maps.

/** RFC 6395 */
export interface InterfaceIdentifier {
  /** 0 if the router has none. */
  readonly routerId: number;
  readonly localId: number;
}

/** PIM on one interface, in one family. */
export interface InterfaceView {
  readonly id: InterfaceId;
  readonly name: string;
  readonly family: Family;
  /** The source of our Hellos. */
  readonly address: Address;
  readonly ip: IpInterface;
  /** It is in our Hellos while an extension's `sendsInterfaceId` says so. */
  readonly interfaceId: InterfaceIdentifier;
  readonly passive: boolean;
  /** As advertised, so 0 while drained. */
  readonly drPriority: number;
  /** Whether the operator has taken it out of service. It is to be given no flow that has a choice. */
  readonly drained: boolean;
  /** By primary address. */
  readonly neighbors: ReadonlyMap<Address, NeighborView>;
  /** The DR's primary address, which may be ours. */
  readonly dr: Address;
  readonly amDr: boolean;
  /** The largest IP packet that a PIM message may make here. */
  readonly sendingMtu: number;
  /** Whether every router here has Join suppression off, so that each one's Joins are heard. */
  readonly tracksJoins: boolean;
  /** Whether `group` is within one of the interface's boundaries. */
  bounds(group: Address): boolean;
  /** NBR(I, A): the neighbour with this primary or secondary address. */
  nbr(address: Address): NeighborView | undefined;
  /** Sends to ALL-PIM-ROUTERS or `to` one neighbour, after a Hello if a neighbour is owed one. */
  send(message: PimMessage, to?: NeighborView): void;
  /** Sends a Hello now, as when an option has changed. */
  sendHello(): void;
}

export interface NeighborView {
  readonly interface: InterfaceView;
  /** The primary address. */
  readonly address: Address;
  readonly secondaryAddresses: readonly Address[];
  readonly interfaceId: InterfaceIdentifier | undefined;
  /** The last Hello. */
  readonly hello: Hello;
  /** False once the neighbour has gone. One that comes back is a new object. */
  readonly alive: boolean;
  readonly goneBecause: string | undefined;
  /** Its controller has stopped. Its switch forwards what it did, and can take on nothing new. */
  readonly headless: boolean;
  /** It says that it is out of service on this link. */
  readonly drained: boolean;
  /** The value of the first option of this type in the last Hello. */
  option(type: number): Uint8Array | undefined;
  /**
   * Removes the neighbour as if its holdtime had run out. `cause` is for the log.
   * `oneWay` says that we still hear it, so it still forwards what it hears from others.
   */
  expire(cause: string, options?: { readonly oneWay?: boolean }): void;
  /** Stands until the neighbour's next Hello. Extensions are told as of a Hello. */
  setHeadless(headless: boolean): void;
  /** Brings back a neighbour that has gone, as if its last Hello had just arrived. */
  restore(): void;
}

/** One way towards a source or an RP. */
export interface PathView {
  readonly interface: InterfaceView;
  /** On a connected route, the destination itself. */
  readonly nextHop: Address;
  /** Absent when the next hop is no PIM neighbour. */
  readonly neighbor: NeighborView | undefined;
}

/** The ways towards one address. All the flows with that root share it. */
export interface RpfView {
  readonly address: Address;
  readonly route: Route | undefined;
  /** The route's equal-cost paths on PIM interfaces. */
  readonly paths: readonly PathView[];
  /** Whether the address is on one of our subnets. */
  readonly connected: boolean;
  /** Whether the address is our own. */
  readonly local: boolean;
}

/** A BIDIR-PIM Rendezvous Point Address. */
export interface RpaView {
  readonly address: Address;
  /** The RPF interface, with its DF as the neighbour. Absent with no route, or on our loopback. */
  readonly path: PathView | undefined;
  /** The interfaces on which we are the Designated Forwarder. */
  readonly df: InterfaceSet;
  /** Whether the address is our own. */
  readonly local: boolean;
  /** Whether `path` is the Rendezvous Point Link, which has no DF. */
  readonly onRpl: boolean;
  /** The DF's primary address, which may be ours. */
  dfOn(id: InterfaceId): Address | undefined;
}

/** RFC 7761 §4.6.3, without the RPT bit and the address. */
export interface RouteMetric {
  readonly preference: number;
  readonly metric: number;
}

/** What a group's mode of PIM does. Ask these and not its name, since more modes may come. */
export interface ModeView {
  /** `sparse`, `ssm` or `bidir`, as `p4pim show` has it. */
  readonly name: string;
  /** Whether groups have (*,G) state. */
  readonly sharedTree: boolean;
  /** Whether a source can be joined and forwarded apart from the rest of its group. */
  readonly sourceTrees: boolean;
  /** Whether receivers learn of sources from an RP, to which their DRs register them. */
  readonly registers: boolean;
  /** Whether the DR and Asserts decide who forwards on a LAN. */
  readonly asserts: boolean;
  /** Whether a router may choose its upstream neighbour, and keep a second one. */
  readonly choosesUpstream: boolean;
  /** Whether packets also travel up the tree, towards its root. */
  readonly sendsUpstream: boolean;
}

/** (S,G) or (*,G) state. */
export interface FlowView extends Flow {
  readonly family: Family;
  readonly mode: ModeView;
  readonly ssm: boolean;
  readonly rp: RpMapping | undefined;
  /** The routes towards S, or towards RP(G). Absent for a (*,G) with no RP. */
  readonly root: RpfView | undefined;
  /** The path in use. */
  readonly path: PathView | undefined;
  /** Whether the upstream machine is in Joined state. */
  readonly joined: boolean;
  /** RPF', to which Joins go. Absent unless joined. */
  readonly upstreamNeighbor: NeighborView | undefined;
  /** The neighbour that gets a second Join, for protection. */
  readonly secondaryNeighbor: NeighborView | undefined;
  /** Interfaces with local members, whether or not we forward for them. */
  readonly members: InterfaceSet;
  /** Interfaces with downstream Join state. */
  readonly joins: InterfaceSet;
  /** Where we forward it, after Prunes, Asserts and the DR election. It may hold the RPF interface. */
  readonly olist: InterfaceSet;
  /** Whether the Keepalive Timer runs. Always false for (*,G). */
  readonly active: boolean;
  /** Whether packets are taken from `path`. False for an (S,G) that follows the shared tree. */
  readonly onOwnTree: boolean;
  /** What the switch is to do. */
  readonly entry: ForwardingEntry | undefined;
  /** The (*,G) state of an (S,G) in an any-source group. */
  readonly shared: FlowView | undefined;
  assertState(id: InterfaceId): 'noInfo' | 'winner' | 'loser';
}
