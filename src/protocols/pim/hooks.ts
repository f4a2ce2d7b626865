import type { Address } from '../../core/address';
import type { InterfaceSet } from '../../core/interface-set';
import type { RangeEntry } from '../../forwarding/entry';
import type { HelloOption, JoinPrune, PimMessage } from '../../wire/pim/messages';
import type { FlowView, InterfaceView, NeighborView, RouteMetric, RpaView, RpfView } from './views';

/** `restart` is a new Generation ID, and `hello` any other Hello from a known neighbour. */
export type NeighborChange = 'up' | 'restart' | 'hello' | 'down';

/** What PIM tells extensions. */
export interface PimObservers {
  interfaceUp(link: InterfaceView): void;
  /** Called after the interface's neighbours have gone. */
  interfaceDown(link: InterfaceView): void;
  /** Called after the DR has been elected again. */
  neighborChanged(neighbor: NeighborView, change: NeighborChange): void;
  drChanged(link: InterfaceView): void;
  /** The interface has been drained or undrained. */
  drainChanged(link: InterfaceView): void;
  /** A neighbour has sent a Join for the flow, addressed to us. Refreshes count. */
  joinReceived(flow: FlowView, from: NeighborView): void;
  /** Any Join/Prune message, whoever it is for, once PIM has acted on it. Its groups are unchecked. */
  joinPruneHeard(message: JoinPrune, from: NeighborView): void;
  /** The flow has been derived again; it may be unchanged. */
  flowUpdated(flow: FlowView): void;
  flowRemoved(flow: FlowView): void;
  /** The route or the paths towards a root have changed. Its flows are derived afterwards. */
  rootChanged(root: RpfView): void;
  /** BIDIR: the way to an RPA has changed, or the interfaces on which we are its DF. */
  rpaChanged(rpa: RpaView): void;
}

/**
 * What PIM asks extensions. The first argument is the answer so far, which an extension with no
 * opinion returns. When an answer would change, the extension asks for a refresh.
 */
export interface PimAdvisers {
  /** Further options for our Hellos. */
  helloOptions(options: readonly HelloOption[], link: InterfaceView): readonly HelloOption[];
  /** Whether our Hellos carry RFC 6395's Interface ID. */
  sendsInterfaceId(sends: boolean, link: InterfaceView): boolean;
  /** Whether a Hello from `address` may make a new neighbour. */
  admitsNeighbor(admits: boolean, address: Address, link: InterfaceView): boolean;
  sendingMtu(mtu: number, link: InterfaceView): number;
  /** The RPF neighbour, before Asserts. Undefined leaves the choice to PIM. */
  rpfNeighbor(chosen: NeighborView | undefined, flow: FlowView): NeighborView | undefined;
  /** A second neighbour, on another interface, to keep joined. Asked only while `flow.joined`. */
  secondaryNeighbor(chosen: NeighborView | undefined, flow: FlowView): NeighborView | undefined;
  /** Whether we forward for the link's local members: I_am_DR(I) in pim_include. */
  isForwarder(forwarder: boolean, flow: FlowView, link: InterfaceView): boolean;
  /** Whether another router's packet on a downstream link makes us send an Assert. */
  assertsOnData(asserts: boolean, flow: FlowView, link: InterfaceView): boolean;
  /** Whether to lose to a better Assert, or to stay the loser. False leaves both routers forwarding. */
  heedsAssert(
    heeds: boolean,
    flow: FlowView,
    winner: RouteMetric & { readonly link: InterfaceView },
  ): boolean;
  assertMetric(metric: RouteMetric, flow: FlowView, link: InterfaceView): RouteMetric;
  /** The flow's olists, which decide both its Joins and its forwarding. May be asked often. */
  outgoing(oifs: InterfaceSet, flow: FlowView): InterfaceSet;
  /** False makes a group have no RP: no Registers, and no shared tree. */
  usesRp(uses: boolean, group: Address): boolean;
  /** The entries for BIDIR ranges. An extension may add narrower ones. */
  bidirRanges(ranges: readonly RangeEntry[]): readonly RangeEntry[];
}

export interface PimHooks extends PimObservers, PimAdvisers {
  /** Offers a message of a type that PIM does not handle. False if nobody has claimed the type. */
  message(message: PimMessage, from: NeighborView): boolean;
}

const ignore = (): void => {};
const agree = <T>(answer: T): T => answer;

export const noObservers: PimObservers = {
  interfaceUp: ignore,
  interfaceDown: ignore,
  neighborChanged: ignore,
  drChanged: ignore,
  drainChanged: ignore,
  joinReceived: ignore,
  joinPruneHeard: ignore,
  flowUpdated: ignore,
  flowRemoved: ignore,
  rootChanged: ignore,
  rpaChanged: ignore,
};

export const noAdvisers: PimAdvisers = {
  helloOptions: agree,
  sendsInterfaceId: agree,
  sendingMtu: agree,
  rpfNeighbor: agree,
  secondaryNeighbor: agree,
  isForwarder: agree,
  admitsNeighbor: agree,
  assertsOnData: agree,
  heedsAssert: agree,
  assertMetric: agree,
  outgoing: agree,
  usesRp: agree,
  bidirRanges: agree,
};

export const noHooks: PimHooks = { ...noObservers, ...noAdvisers, message: () => false };
