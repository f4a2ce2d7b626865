import type { ProtocolEvent } from '../../core/environment';
import type { Fields } from '../../wire/describe/fields';

/** A control message, with the fields that `p4pim decode` gives it. */
interface MessageRecord {
  readonly kind: 'received' | 'sent';
  readonly interface: string;
  readonly protocol: string;
  readonly type: string;
  readonly from: string;
  readonly to: string;
  readonly fields: Fields;
}

/** Whatever of the cause is known comes with it. */
interface RefusalRecord {
  readonly kind: 'refused';
  readonly protocol: string;
  readonly reason: string;
  readonly interface?: string | undefined;
  readonly type?: string | undefined;
  readonly from?: string | undefined;
  readonly source?: string | undefined;
  readonly group?: string | undefined;
}

export interface StateRecord {
  readonly kind: 'state';
  readonly machine: string;
  readonly source: string;
  readonly group: string;
  readonly interface?: string | undefined;
  /** Null if the flow was not being followed. */
  readonly from: string | null;
  readonly to: string;
}

/** What the trace itself has left out since the last such record. */
interface SkippedRecord {
  readonly kind: 'skipped';
  readonly counts: Readonly<Partial<Record<Shortage, number>>>;
}

export type Shortage = 'undecoded' | 'rate' | 'queue' | 'flows';

export type Finding =
  | MessageRecord
  | RefusalRecord
  | StateRecord
  | SkippedRecord
  | ({ readonly kind: 'event' } & ProtocolEvent);

/** One line of `p4pim trace --json`. `time` is in ISO 8601. */
export type TraceRecord = { readonly time: string } & Finding;
