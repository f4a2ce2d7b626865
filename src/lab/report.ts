import type { Address } from '../core/address';

/** The `source` of a row for an any-source join to a group that nobody sent to. */
export const ANY_SOURCE = '*';

/** One flow at one host. The `first…` and `last…` fields are null if nothing arrived. */
export interface ReceiverRow {
  readonly host: string;
  readonly source: Address;
  readonly group: Address;
  /** All that the source sent, whether or not the host was joined at the time. */
  readonly sent: number;
  /** Distinct packets. */
  readonly received: number;
  readonly duplicates: number;
  /** Sent while the host was joined, and never arrived. */
  readonly lost: number;
  /** Of those, the ones between a join and its first packet. */
  readonly lostAtJoin: number;
  readonly firstSeq: number | null;
  readonly lastSeq: number | null;
  readonly firstMs: number | null;
  readonly lastMs: number | null;
  /** The longest time between two distinct packets, or from the last to where a stream died. */
  readonly maxGapMs: number;
  /** The longest time in which packets were lost. */
  readonly outageMs: number;
}

/** Native multicast data that one member sent onto a link, and that the link carried. */
export interface LinkData {
  readonly source: Address;
  readonly group: Address;
  readonly from: string;
  readonly packets: number;
}

/** One way in which an `expect` entry was not met. */
export interface Failure {
  /** The entry's place in `expect`, from 0. */
  readonly expectation: number;
  readonly host: string;
  readonly group: Address;
  readonly source?: Address;
  readonly message: string;
}

/** A router's logged error, or something that the file forbids. */
export interface RunError {
  readonly kind: 'router' | 'loop' | 'leftover';
  readonly timeMs: number;
  readonly router: string;
  readonly message: string;
}

export interface Report {
  readonly ok: boolean;
  readonly receivers: readonly ReceiverRow[];
  readonly links: Readonly<Record<string, { readonly data: readonly LinkData[] }>>;
  readonly failures: readonly Failure[];
  /** The first 100. */
  readonly errors: readonly RunError[];
}
