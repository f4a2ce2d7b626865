import type { Address } from '../../core/address';

export const MEMBERSHIP_PROTOCOL = { 4: 2, 6: 58 } as const;
/** Where General Queries go. */
export const ALL_SYSTEMS = { 4: '224.0.0.1', 6: 'ff02::1' } as const;
/** Where Leave and Done messages go. */
export const ALL_ROUTERS = { 4: '224.0.0.2', 6: 'ff02::2' } as const;
/** Where IGMPv3 and MLDv2 Reports go. */
export const ALL_REPORT_ROUTERS = { 4: '224.0.0.22', 6: 'ff02::16' } as const;

/** IGMP's numbering, in both families: MLDv1 is 2 and MLDv2 is 3. */
export type MembershipVersion = 1 | 2 | 3;

/** Before version 3 the last four fields are not sent, and read as false, 0 or empty. */
export interface Query {
  readonly type: 'query';
  readonly version: MembershipVersion;
  /** Unspecified in a General Query. */
  readonly group: Address;
  /** Encoding rounds down to what the field can hold. An IGMPv1 Query reads as 10 seconds. */
  readonly maxResponseMs: number;
  /** The S flag: Suppress Router-Side Processing. */
  readonly suppress: boolean;
  /** QRV. A value above 7 is sent as 0. */
  readonly robustness: number;
  /** QQI. Encoding rounds down to what the field can hold. */
  readonly queryIntervalMs: number;
  readonly sources: readonly Address[];
}

/** In the order of their codes, 1 to 6 (RFC 9776 §4.2.13). */
export const RECORD_TYPES = [
  'is-include',
  'is-exclude',
  'to-include',
  'to-exclude',
  'allow',
  'block',
] as const;
export type RecordType = (typeof RECORD_TYPES)[number];

export interface GroupRecord {
  readonly type: RecordType;
  readonly group: Address;
  readonly sources: readonly Address[];
}

/** Decoding leaves out records of unknown types. */
export interface Report {
  readonly type: 'report';
  readonly version: 3;
  readonly records: readonly GroupRecord[];
}

/** IGMPv1, IGMPv2 or MLDv1. */
export interface OlderReport {
  readonly type: 'report';
  readonly version: 1 | 2;
  readonly group: Address;
}

/** An IGMPv2 Leave Group, or an MLDv1 Done. */
export interface Leave {
  readonly type: 'leave';
  readonly version: 2;
  readonly group: Address;
}

export type MembershipMessage = Query | Report | OlderReport | Leave;
