import type { RunError } from '../report';
import type { ViolationKind } from './judge';

export interface VerifiedReceiver {
  readonly host: string;
  readonly source: string;
  readonly group: string;
  /** The longest time in any scenario that it had a path and got nothing. */
  readonly worstOutageMs: number;
  /** That scenario's. */
  readonly faults: readonly string[];
}

export interface Violation {
  readonly kind: ViolationKind;
  readonly host: string;
  readonly source: string;
  readonly group: string;
  readonly faults: readonly string[];
  readonly message: string;
  /** With `save`: a lab file that fails by itself. */
  readonly file?: string;
}

/** What one fault does to one receiver. */
export interface MatrixCell {
  /** Null if the fault was not run alone. */
  readonly outageMs: number | null;
  /** Whether it leaves the receiver with no path. */
  readonly cutOff: boolean;
  /** The worst among the pairs that it was in. Null if there was none. */
  readonly pairOutageMs: number | null;
  readonly violated: boolean;
}

export interface VerifyReport {
  readonly ok: boolean;
  readonly scenarios: { readonly run: number; readonly total: number };
  /** Why some were not run. */
  readonly stopped: 'budget' | 'limit' | 'interrupted' | null;
  readonly notRun: { readonly faults: readonly string[]; readonly pairs: number };
  readonly maxOutageMs: number;
  readonly receivers: readonly VerifiedReceiver[];
  readonly violations: readonly Violation[];
  /** What routers logged as errors. */
  readonly errors: readonly (RunError & { readonly faults: readonly string[] })[];
  /** A row for each fault, with a cell for each of `receivers`. */
  readonly matrix: readonly { readonly fault: string; readonly cells: readonly MatrixCell[] }[];
  readonly notes: readonly string[];
}
