import type { Address } from '../core/address';
import type { InterfaceId } from '../core/interface';
import type { InterfaceSet } from '../core/interface-set';
import type { Prefix } from '../core/prefix';

/** (S,G), or (*,G) when it has no source. */
export interface Flow {
  readonly source: Address | undefined;
  readonly group: Address;
}

/** RFC 7761 §4.4.1's Register tunnel. The switch finds its way by the unicast route to `rp`. */
export interface RegisterTunnel {
  readonly from: Address;
  readonly rp: Address;
}

/** What the switch does with one flow. (S,G) is looked up first, then (*,G), then the ranges. */
export interface ForwardingEntry extends Flow {
  /** `REGISTER_INTERFACE` accepts what the RP decapsulates. `NO_INTERFACE` accepts nothing. */
  readonly iif: InterfaceId;
  /** BIDIR: further interfaces that packets are accepted from. Such entries report nothing. */
  readonly alsoAccept?: InterfaceSet;
  /**
   * No copy leaves by the interface that it came in on. A packet that arrives on one of these
   * and fails the RPF check is reported as `wrong-interface`, as it may call for an Assert.
   * A (*,G) entry reports such packets from every interface, as they may be a new source's.
   */
  readonly oifs: InterfaceSet;
  /** One more interface whose packets are reported as `wrong-interface`, or `NO_INTERFACE`. */
  readonly watch: InterfaceId;
  /** Whether accepted packets are also reported, as `sample`. */
  readonly sample: boolean;
  /** Accepted packets are also encapsulated to the RP. */
  readonly register?: RegisterTunnel;
}

/** BIDIR forwarding for the groups that have no entry. The longest range wins. */
export interface RangeEntry {
  readonly groups: Prefix;
  /** The RP address of the groups. Absent on a hole. */
  readonly rpa?: Address;
  /** Absent on a range that only carves a hole in a wider one: its packets are a `miss`. */
  readonly forward?: { readonly accept: InterfaceSet; readonly oifs: InterfaceSet };
  /** Where another router is the DF. A restart's hold keeps nothing there. */
  readonly yielded?: InterfaceSet;
}

/** A data packet that the switch sent to the controller. Reports are metered for each flow. */
export interface DataReport {
  /** A `sample` has been forwarded. The others have not. */
  readonly reason: 'miss' | 'wrong-interface' | 'sample';
  readonly iif: InterfaceId;
  readonly source: Address;
  readonly group: Address;
  /** The IP packet, as it arrived. */
  readonly packet: Uint8Array;
}

/** Counted since the entry was installed. */
export interface FlowCounters extends Flow {
  /** Packets that passed the RPF check. */
  readonly packets: number;
  readonly bytes: number;
  readonly wrongInterface: number;
}

/** An entry's traffic. The counts are since it was installed, and the times are the clock's. */
export interface FlowTraffic {
  /** When the counters were read. */
  readonly at: number;
  /** When this controller installed the entry, or found it in the switch. */
  readonly since: number;
  /** The last packet came no earlier than this. Absent if none is known to have come since `since`. */
  readonly lastPacketAt: number | undefined;
  /** Packets that passed the RPF check. */
  readonly packets: number;
  readonly bytes: number;
  /** Packets that came by MoFRR's two paths, used or not. Absent unless asked for and counted. */
  readonly legs: { readonly primary: number; readonly secondary: number } | undefined;
}

/** The switch, as PIM sees it. Calls state what is wanted, return at once, and cannot fail. */
export interface MulticastForwarding {
  /** Keeps `entry` itself, which must not change afterwards. */
  setEntry(entry: ForwardingEntry): void;
  deleteEntry(flow: Flow): void;
  setRange(range: RangeEntry): void;
  deleteRange(groups: Prefix): void;
  /** The addresses whose Registers the switch decapsulates. */
  setRpAddresses(addresses: readonly Address[]): void;
  /**
   * Runs an IP packet through the multicast tables as if it had arrived on `iif`, once every
   * change made so far is in the switch. It is never reported again.
   */
  inject(iif: InterfaceId, packet: Uint8Array): void;
  /** Calls back once the changes made so far to `flow` are in the switch, and never if it is lost. */
  afterWrites(flow: Flow, done: () => void): void;
  /** Calls back with the counters of those flows that could be read. */
  readCounters(flows: readonly Flow[], done: (counters: readonly FlowCounters[]) => void): void;
}
