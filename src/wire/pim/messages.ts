import type { Address } from '../../core/address';

// Units are those of the wire: holdtimes in seconds, delays in milliseconds.

export const PIM_PROTOCOL = 103;
export const ALL_PIM_ROUTERS = { 4: '224.0.0.13', 6: 'ff02::d' } as const;

/** RFC 7761 §4.9.1 Encoded-Group */
export interface EncodedGroup {
  readonly address: Address;
  readonly length: number;
  readonly bidir?: boolean;
  readonly adminScope?: boolean;
}

/** RFC 7761 §4.9.1 Encoded-Source. Its mask is always the full length. */
export interface EncodedSource {
  readonly address: Address;
  readonly sparse: boolean;
  readonly wildcard: boolean;
  readonly rpt: boolean;
}

export interface HelloOption {
  readonly type: number;
  readonly value: Uint8Array;
}

export interface LanPruneDelay {
  readonly trackingSupport: boolean;
  readonly propagationDelay: number;
  readonly overrideInterval: number;
}

export interface Hello {
  readonly type: 'hello';
  readonly holdtime?: number;
  readonly lanPruneDelay?: LanPruneDelay;
  readonly drPriority?: number;
  readonly generationId?: number;
  readonly addressList?: readonly Address[];
  /** Every other option, in order. */
  readonly options: readonly HelloOption[];
}

export interface Register {
  readonly type: 'register';
  readonly border: boolean;
  readonly nullRegister: boolean;
  /** Read from the inner header. */
  readonly innerSource: Address;
  readonly group: Address;
  /** The inner IP packet. Encoding a Null-Register with this empty builds the dummy header. */
  readonly packet: Uint8Array;
}

export interface RegisterStop {
  readonly type: 'register-stop';
  readonly group: EncodedGroup;
  /** Unspecified for all sources. */
  readonly source: Address;
}

export interface GroupSet {
  readonly group: EncodedGroup;
  readonly joins: readonly EncodedSource[];
  readonly prunes: readonly EncodedSource[];
}

export interface JoinPrune {
  readonly type: 'join-prune';
  readonly upstreamNeighbor: Address;
  readonly holdtime: number;
  readonly groups: readonly GroupSet[];
}

export interface Assert {
  readonly type: 'assert';
  readonly group: EncodedGroup;
  readonly source: Address;
  readonly rpt: boolean;
  readonly preference: number;
  readonly metric: number;
}

export interface BootstrapRp {
  readonly address: Address;
  readonly holdtime: number;
  readonly priority: number;
}

export interface BootstrapGroup {
  readonly group: EncodedGroup;
  /** The count in all fragments together. */
  readonly rpCount: number;
  readonly rps: readonly BootstrapRp[];
}

/** RFC 5059 §4.1 */
export interface Bootstrap {
  readonly type: 'bootstrap';
  readonly noForward: boolean;
  readonly fragmentTag: number;
  readonly hashMaskLength: number;
  readonly priority: number;
  readonly bsr: Address;
  readonly groups: readonly BootstrapGroup[];
}

/** RFC 5059 §4.2 */
export interface CandidateRp {
  readonly type: 'candidate-rp';
  readonly priority: number;
  readonly holdtime: number;
  readonly rp: Address;
  readonly groups: readonly EncodedGroup[];
}

/** RFC 5015 §3.7 */
export interface DfElection {
  readonly type: 'df-election';
  readonly subtype: 'offer' | 'winner' | 'backoff' | 'pass';
  readonly rp: Address;
  readonly preference: number;
  readonly metric: number;
  /** The offering router of a Backoff, or the new winner of a Pass. */
  readonly target?: {
    readonly address: Address;
    readonly preference: number;
    readonly metric: number;
  };
  /** Backoff only. */
  readonly interval?: number;
}

/** RFC 6754 §5.5.2 */
export interface EcmpRedirect {
  readonly type: 'ecmp-redirect';
  readonly group: EncodedGroup;
  readonly source: Address;
  readonly neighbor: Address;
  /** The Interface ID of RFC 6395. */
  readonly routerId: number;
  readonly localId: number;
  readonly preference: number;
  readonly metric: bigint;
}

export interface PfmTlv {
  readonly transitive: boolean;
  readonly type: number;
  readonly value: Uint8Array;
}

/** RFC 8364 §3.1 */
export interface Pfm {
  readonly type: 'pfm';
  readonly noForward: boolean;
  readonly originator: Address;
  readonly tlvs: readonly PfmTlv[];
}

/** A type that this codec does not read, with a good checksum. Extensions may claim it. */
export interface RawMessage {
  readonly type: 'raw';
  readonly code: number;
  /** For the extended types 13 to 15, the high nibble is the subtype (RFC 9436 §5). */
  readonly flags: number;
  readonly body: Uint8Array;
}

export type PimMessage =
  | Hello
  | Register
  | RegisterStop
  | JoinPrune
  | Assert
  | Bootstrap
  | CandidateRp
  | DfElection
  | EcmpRedirect
  | Pfm
  | RawMessage;
