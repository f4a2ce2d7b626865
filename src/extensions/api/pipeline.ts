import type { InterfaceId } from '../../core/interface';
import type { Flow, FlowTraffic } from '../../forwarding/entry';

/** An unsigned integer, big-endian bytes, or an address as text. Read back as a number or bigint. */
export type FieldValue = number | bigint | string | Uint8Array;

export type FieldMatch =
  | FieldValue
  | { readonly value: FieldValue; readonly prefixLength: number }
  | { readonly value: FieldValue; readonly mask: FieldValue }
  | { readonly low: FieldValue; readonly high: FieldValue };

/** Fields, actions and parameters go by their names in the P4 program. */
export interface RowKey {
  readonly match?: Readonly<Record<string, FieldMatch | undefined>>;
  readonly priority?: number;
}

export interface Counts {
  readonly packets: number;
  readonly bytes: number;
}

export interface Row extends RowKey {
  readonly action?: string;
  readonly params?: Readonly<Record<string, FieldValue>>;
  /** The row's direct counter, when read. */
  readonly counts?: Counts;
}

/** A table that the extension has claimed. It says what it wants, and the switch is kept to that. */
export interface OwnedTable {
  readonly capacity: number;
  /** What an earlier controller left. It stays until it is replaced or the restart hold ends. */
  readonly inherited: readonly Row[];
  /** Throws if the row does not fit P4Info. An urgent row goes ahead of all other writes. */
  set(row: Row, options?: { readonly urgent?: boolean }): void;
  delete(key: RowKey): void;
  /** Calls back with what the switch holds, counters included, unless it cannot be read. */
  read(done: (rows: readonly Row[]) => void): void;
}

/** A packet that the extension's P4 sent to the controller. */
export interface Punt {
  readonly reason: number;
  readonly iif: InterfaceId;
  readonly argument: number;
  /** Ethernet, with any VLAN tag removed. */
  readonly frame: Uint8Array;
}

export interface ExtensionPipeline {
  /** Throws, naming it, if the extension has not claimed the table or the program lacks it. */
  table(name: string): OwnedTable;
  /** Whether the program has the table. `configure` is called when the program changes. */
  hasTable(name: string): boolean;
  /** How many cells a register has. Throws, naming it, if the program lacks it. */
  registerSize(name: string): number;
  /** In the meter's units a second. */
  setMeter(
    name: string,
    index: number,
    rate: { readonly rate: number; readonly burst: number },
  ): void;
  readCounter(name: string, index: number, done: (counts: Counts) => void): void;
  /** Many cells of a counter at once, in order. Calls back with undefined if they cannot be read. */
  readCells(
    name: string,
    indexes: readonly number[],
    done: (counts: readonly Counts[] | undefined) => void,
  ): void;
  /** Sets cells of a counter to 0, at once. If that fails, it is not tried again. */
  clearCells(name: string, indexes: readonly number[], done: (cleared: boolean) => void): void;
  /** Calls back with an answer for each flow, in order: undefined if its entry could not be read. */
  readTraffic(
    flows: readonly Flow[],
    options: { readonly legs?: boolean },
    done: (traffic: readonly (FlowTraffic | undefined)[]) => void,
  ): void;
  /** Calls back once every change made so far, by anyone, is in the switch. */
  whenWritten(done: () => void): void;
}
