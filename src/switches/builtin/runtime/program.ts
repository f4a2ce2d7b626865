import type { ProgramState } from './state';

/** The first slots of `Program.fields`: what the target knows of a packet besides its fields. */
export const Slot = {
  // Requests, which a copy of the packet does not inherit.
  exit: 0,
  clone: 1,
  cloneFields: 2,
  resubmit: 3,
  recirculate: 4,
  digest: 5,
  /** The length given to `truncate`. */
  limit: 6,
  /** What egress sees as `packet_length`. It follows `setValid` and `setInvalid`. */
  length: 7,
  /** How many bytes the parser has consumed. */
  payload: 8,
  parserError: 9,
  checksumError: 10,
  count: 11,
} as const;

export const STANDARD_FIELDS = [
  'ingress_port',
  'egress_spec',
  'egress_port',
  'instance_type',
  'packet_length',
  'enq_timestamp',
  'ingress_global_timestamp',
  'egress_global_timestamp',
  'mcast_grp',
  'egress_rid',
  'checksum_error',
  'parser_error',
  'priority',
] as const;

export type StandardField = (typeof STANDARD_FIELDS)[number];

/** An action and the limbs of its arguments. */
export interface Call {
  action: number;
  data: readonly number[];
}

export interface Range {
  readonly offset: number;
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Every kind of match as limbs under a mask. The mask of a range field is 0. */
export interface Match {
  key: number[];
  mask: number[];
  ranges?: Range[];
  /** The highest wins. It is 0 in exact and LPM tables. */
  priority: number;
}

export interface ActionSpec {
  readonly name: string;
  readonly index: number;
  readonly widths: readonly number[];
  readonly exits: boolean;
}

export interface KeySpec {
  readonly kind: string;
  readonly width: number;
  /** Of its first limb in the whole key. */
  readonly offset: number;
}

export interface ArraySpec {
  readonly name: string;
  readonly index: number;
  readonly size: number;
}

export interface MeterSpec extends ArraySpec {
  readonly countsBytes: boolean;
}

export interface RegisterSpec extends ArraySpec {
  readonly width: number;
}

export interface TableSpec extends ArraySpec {
  readonly keys: readonly KeySpec[];
  readonly actions: readonly ActionSpec[];
  readonly defaultCall: Call | undefined;
  readonly entries: readonly { match: Match; call: Call }[];
}

/** The generated functions. They work on `Program.fields` and `state.frame`. */
export interface Stages {
  parse(state: ProgramState): void;
  ingress(state: ProgramState): void;
  egress(state: ProgramState): void;
  deparse(state: ProgramState): Uint8Array;
}

/** A compiled program. Switches share it, as each finishes a packet before another starts. */
export interface Program {
  readonly stages: Stages;
  readonly fields: Int32Array;
  readonly metadataEnd: number;
  /** The slot of each field of `standard_metadata`. */
  readonly standard: Readonly<Record<StandardField, number>>;
  /** The slots that a clone, resubmission or recirculation preserves. */
  readonly fieldLists: ReadonlyMap<number, readonly number[]>;
  readonly digests: ReadonlyMap<number, { name: string; members: readonly number[][] }>;
  readonly tables: readonly TableSpec[];
  readonly counters: readonly ArraySpec[];
  readonly meters: readonly MeterSpec[];
  readonly registers: readonly RegisterSpec[];
}
