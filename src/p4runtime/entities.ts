/** What a controller writes and reads, by the names in the P4 program. */

/**
 * An unsigned integer, big-endian bytes, or an IPv4, IPv6 or MAC address as text.
 * What comes from the switch is a number for fields of up to 48 bits, and a bigint for wider ones.
 */
export type Value = number | bigint | string | Uint8Array;

export type Values = Readonly<Record<string, Value>>;

/** A bare value matches only itself, in any kind of field. An LPM field also takes `192.0.2.0/24`. */
export type Match =
  | Value
  | { readonly value: Value; readonly prefixLength: number }
  | { readonly value: Value; readonly mask: Value }
  | { readonly low: Value; readonly high: Value };

export interface Counts {
  readonly packets: number;
  readonly bytes: number;
}

/** Tables and actions go by full name or alias, and are read back by alias. */
export interface TableEntry {
  readonly table: string;
  /** A field that is left out matches anything. Exact fields cannot be left out. */
  readonly match?: Readonly<Record<string, Match | undefined>>;
  /** For tables with a ternary, range or optional field. The highest wins. */
  readonly priority?: number;
  /** The table's default action, which has no match and can only be modified. */
  readonly isDefault?: boolean;
  /** Not needed to delete. */
  readonly action?: string;
  readonly params?: Values;
  /** The entry's direct counter. */
  readonly counts?: Counts;
}

export interface Replica {
  readonly port: number;
  /** Default 0. */
  readonly instance?: number;
}

export interface MulticastGroup {
  readonly multicastGroup: number;
  readonly replicas?: readonly Replica[];
}

export interface CloneSession {
  readonly cloneSession: number;
  readonly replicas?: readonly Replica[];
  readonly classOfService?: number;
  /** Cuts each copy to this many bytes. BMv2 refuses it. */
  readonly truncateTo?: number;
}

/** Committed and peak rates, in the meter's units a second, and their bursts. */
export interface MeterRates {
  readonly cir: number;
  readonly cburst: number;
  readonly pir: number;
  readonly pburst: number;
}

/** One cell of an indirect meter. Without `rates`, everything is green. */
export interface MeterEntry {
  readonly meter: string;
  readonly index: number;
  readonly rates?: MeterRates;
}

/** One cell of an indirect counter. */
export interface CounterEntry extends Counts {
  readonly counter: string;
  readonly index: number;
}

export type Entity = TableEntry | MulticastGroup | CloneSession | MeterEntry | CounterEntry;

export interface Update {
  readonly type: 'insert' | 'modify' | 'delete';
  readonly entity: Entity;
}

export interface Packet {
  readonly payload: Uint8Array;
  /** The fields of the `packet_in` header. */
  readonly metadata: Readonly<Record<string, number | bigint>>;
}
