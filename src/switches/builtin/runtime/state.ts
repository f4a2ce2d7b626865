import type { Random } from '../../../core/random';
import { CounterArray, PagedArray } from './arrays';
import { limbsFor } from './limbs';
import { MatchTable } from './match-table';
import type { Meter } from './meter';
import type { Program } from './program';

export interface Replica {
  readonly port: number;
  readonly instance: number;
}

/** The program's `assert` or `assume` was false. */
export class AssertionFailure extends Error {}

/** What one switch holds for its program. Generated code knows it as `s`. */
export class ProgramState {
  readonly tables: readonly MatchTable[];
  readonly counters: readonly CounterArray[];
  /** Only the meters that are configured. */
  readonly meters: readonly Map<number, Meter>[];
  readonly registers: readonly PagedArray[];
  readonly groups = new Map<number, { readonly replicas: readonly Replica[] }>();
  readonly sessions = new Map<
    number,
    { readonly replicas: readonly Replica[]; readonly packetLengthBytes: number }
  >();

  /** The frame being processed, as it entered the parser. */
  frame: Uint8Array = new Uint8Array();
  /** Microseconds since the switch started. */
  now = 0;

  constructor(
    readonly program: Program,
    readonly dropPort: number,
    private readonly random: Random,
  ) {
    this.tables = program.tables.map((spec) => new MatchTable(spec));
    this.counters = program.counters.map(({ size }) => new CounterArray(size));
    this.meters = program.meters.map(() => new Map());
    this.registers = program.registers.map(
      ({ size, width }) => new PagedArray(size, limbsFor(width), Int32Array),
    );
  }

  /** v1model's `random`. Both ends are included. */
  uniform(low: bigint, high: bigint): bigint {
    const draw = (BigInt(this.random.uint32()) << 32n) | BigInt(this.random.uint32());
    return high > low ? low + (draw % (high - low + 1n)) : low;
  }

  abort(): never {
    throw new AssertionFailure();
  }
}
