import type { Address } from '../core/address';
import type { Found } from '../core/found';
import type { InterfaceId, Mac, SwitchInterface } from '../core/interface';
import type { DataReport, ForwardingEntry, RegisterTunnel } from '../forwarding/entry';

export type Target = 'builtin' | 'bmv2' | 'tofino';

/** A token bucket, in packets. */
export interface PuntRate {
  /** For each second. */
  readonly rate: number;
  readonly burst: number;
}

export type PuntRateName =
  | 'hello'
  | 'pim'
  | 'bfd'
  | 'membership'
  | 'neighbor'
  | 'register'
  | 'local'
  | 'exception'
  | 'flow'
  | 'data'
  | 'tooBig';

/** The part of the `switch:` settings that the pipeline reads. */
export interface PipelineSettings {
  readonly target: Target;
  readonly deviceId: number;
  /** The target's usual one if absent. */
  readonly cpuPort?: number | undefined;
  /** Paths of a user's own compiled pipeline. */
  readonly pipeline?: { readonly p4info: string; readonly deviceConfig: string } | undefined;
  readonly role: 'active' | 'standby';
  readonly restartHold: number;
  readonly puntRates: Readonly<Record<PuntRateName, PuntRate>>;
}

export type { SwitchInterface };

/** A frame for the router itself. */
export interface ControlFrame {
  /**
   * `control` is ARP, a link-local group, IGMP, MLD, or a packet to one of our addresses.
   * `register` is a metered copy of a Register that the switch decapsulated.
   * The others are unicast packets that the switch could not route, with their TTL untouched.
   * An `unresolved` one lacks a neighbour's MAC, and may be a Register that the switch just made.
   */
  readonly reason: 'control' | 'register' | 'unresolved' | 'no-route' | 'ttl-expired';
  readonly iif: InterfaceId;
  /** Ethernet, with any VLAN tag removed. */
  readonly frame: Uint8Array;
  /** Whether the switch has already sent a Register's inner packet on. */
  readonly forwarded: boolean;
}

/** A unicast or multicast packet that was not sent on one of its outputs. */
export interface TooBigReport {
  readonly iif: InterfaceId;
  /** For a tunnel, the interface towards the RP. */
  readonly oif: InterfaceId;
  readonly tunnel?: RegisterTunnel;
  /** The largest packet that fits. For a tunnel, that is the largest inner packet. */
  readonly mtu: number;
  /** The IP packet, with its TTL not yet decremented. */
  readonly packet: Uint8Array;
}

/** A packet that an extension's P4 code sent to the controller. */
export interface ExtensionPunt {
  readonly reason: number;
  readonly iif: InterfaceId;
  readonly argument: number;
  /** Ethernet, with any VLAN tag removed. */
  readonly frame: Uint8Array;
}

/** Frames flow only while `primary`. `synchronizing` comes before it, while the switch is read. */
export type ConnectionState = 'disconnected' | 'standby' | 'synchronizing' | 'primary';

export interface PipelineListener {
  frame(frame: ControlFrame): void;
  data(report: DataReport): void;
  tooBig(report: TooBigReport): void;
  state(state: ConnectionState): void;
  punt?(punt: ExtensionPunt): void;
  /** The switch has been taken over and read. What is wanted may still change before any write. */
  found?(found: Found): void;
  /** What an earlier controller left in the switch. Comes just before the state is `primary`. */
  inherited?(entries: readonly ForwardingEntry[]): void;
  /** The switch has another program, which the leases do not fit. They must be released now. */
  leasesVoid?(): void;
  /** The switch's program has become known, or has changed. */
  programChanged?(): void;
}

export interface TableStatus {
  readonly name: string;
  readonly capacity: number;
  /** What the switch holds. */
  readonly installed: number;
  /** Changes on their way. */
  readonly pending: number;
  /** Changes that were refused or found no room, and will be tried again. */
  readonly waiting: number;
  readonly lastError?: string;
}

export interface ProgramStatus {
  /** Whether it was found in the switch, and is not the one that the settings ask for. */
  readonly adopted: boolean;
  /** The names of features. */
  readonly lacks: readonly string[];
}

export interface PipelineStatus {
  readonly state: ConnectionState;
  readonly target: Target;
  readonly address: string;
  /** Why the switch cannot be used, while it cannot. */
  readonly error?: string;
  /** Absent on a standby, and until the switch has been reached. */
  readonly program?: ProgramStatus;
  /** How much longer inherited entries are kept. 0 outside a restart. */
  readonly restartHoldMs: number;
  readonly tables: readonly TableStatus[];
  /** Totals since the start. */
  readonly updates: number;
  readonly refusedUpdates: number;
  readonly synchronizations: number;
}

export interface FlowStatus {
  /** `held` is installed, but differs from what is wanted because of a restart. */
  readonly state: 'absent' | 'pending' | 'waiting' | 'installed' | 'held';
  /** Why it is waiting. */
  readonly error?: string;
  /** What the switch holds. */
  readonly installed?: ForwardingEntry;
}

/** One flow's counters, since its entry was installed. */
export interface FlowDetail {
  readonly packets: number;
  readonly bytes: number;
  readonly wrongInterface: number;
  /** Of `packets`, those dropped because their TTL was 1 or 0. */
  readonly ttlExpired: number;
  /** Packets that came by MoFRR's secondary, if any did. They are no RPF failures. */
  readonly secondary?: number | undefined;
}

export interface Neighbor {
  readonly interfaceId: InterfaceId;
  readonly address: Address;
  readonly mac: Mac;
}
