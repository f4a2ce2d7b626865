import type { Address, Family } from '../../core/address';
import type { Clock } from '../../core/clock';
import type { MembershipMessage, MembershipVersion, Query } from '../../wire/membership/messages';
import type { SourceFilter } from './filter';

export interface ReporterContext {
  readonly family: Family;
  readonly mtu: number;
  readonly clock: Clock;
  /** The groups that are joined. */
  readonly filters: ReadonlyMap<Address, SourceFilter>;
  robustness(): number;
  /** A random delay. */
  delayWithin(ms: number): number;
  send(message: MembershipMessage): void;
}

/** Decides what a host says, in one version of the protocol. */
export interface Reporter {
  readonly version: MembershipVersion;
  changed(group: Address, old: SourceFilter, now: SourceFilter): void;
  queried(query: Query): void;
  /** Another host has sent a Report of an older version. */
  overheard(group: Address): void;
  /** Forgets every pending response and retransmission. */
  cancel(): void;
}
