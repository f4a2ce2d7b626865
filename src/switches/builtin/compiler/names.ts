import type { ArraySpec, MeterSpec, RegisterSpec } from '../runtime/program';
import { MAX_WIDTH } from './arithmetic';
import { integer, lookUp } from './code';
import type { ArrayJson, CalculationJson, ProgramJson } from './json';

export const byName = <T extends { name: string }>(items: readonly T[] = []): Map<unknown, T> =>
  new Map(items.map((item) => [item.name, item]));

const arraySpec = ({ name, size, is_direct: direct }: ArrayJson, index: number): ArraySpec => ({
  name,
  index,
  size: direct ? 0 : integer(size, 0, 2 ** 32, `the size of ${name}`),
});

/** The program's named objects. Generated code knows each only by its index. */
export class Names {
  readonly counters: Map<unknown, ArraySpec>;
  readonly meters: Map<unknown, MeterSpec & { target: unknown }>;
  readonly registers: Map<unknown, RegisterSpec>;
  readonly calculations: Map<unknown, CalculationJson>;
  private readonly errors: Map<string, number>;

  constructor(json: ProgramJson) {
    this.counters = byName(json.counter_arrays?.map(arraySpec));
    this.meters = byName(
      json.meter_arrays?.map((meter, index) => ({
        ...arraySpec(meter, index),
        countsBytes: meter.type === 'bytes',
        target: meter.result_target,
      })),
    );
    this.registers = byName(
      json.register_arrays?.map((register, index) => ({
        ...arraySpec(register, index),
        width: integer(register.bitwidth, 1, MAX_WIDTH, `the width of ${register.name}`),
      })),
    );
    this.calculations = byName(json.calculations);
    this.errors = new Map(json.errors);
  }

  error(name: string): number {
    return lookUp(this.errors, name, 'error');
  }
}
