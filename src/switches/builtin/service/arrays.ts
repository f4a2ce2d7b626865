import type { CounterSpec } from '../../../p4runtime/generated/p4info';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import { Code } from '../../../p4runtime/status';
import { BYTES, PACKETS } from '../runtime/arrays';
import { limbsFor, toBytes } from '../runtime/limbs';
import type { ArraySpec, RegisterSpec } from '../runtime/program';
import { counterData, writtenCounts, writtenMeter } from './cells';
import { type Context, type Entities, Index, MODIFY, named, readValue } from './context';
import { invalid, refuse } from './rules';

type Bound<Spec> = Spec & { readonly id: number };

/** Indirect counters, meters and registers. */
export class Arrays {
  private readonly counters: Index<Bound<ArraySpec> & { unit?: CounterSpec }>;
  private readonly meters: Index<Bound<ArraySpec>>;
  private readonly registers: Index<Bound<RegisterSpec>>;

  constructor(private readonly context: Context) {
    const { p4info } = context;
    const { program } = context.state;
    this.counters = Index.of('counter', p4info.counters, ({ preamble, spec }, name) => ({
      ...named(program.counters, name),
      id: preamble!.id,
      unit: spec,
    }));
    this.meters = Index.of('meter', p4info.meters, ({ preamble }, name) => ({
      ...named(program.meters, name),
      id: preamble!.id,
    }));
    this.registers = Index.of('register', p4info.registers, ({ preamble }, name) => ({
      ...named(program.registers, name),
      id: preamble!.id,
    }));
  }

  writeCounter(type: number, { counterId, index, data }: p4.CounterEntry): void {
    const counter = this.counters.need(counterId);
    const at = this.writtenIndex(index);
    const { packets, bytes } = writtenCounts(type, counter.unit, data);
    this.checkRange(counter, at);
    const cells = this.context.state.counters[counter.index]!;
    if (packets !== undefined) cells.set(at, PACKETS, packets);
    if (bytes !== undefined) cells.set(at, BYTES, bytes);
  }

  *readCounters({ counterId, index: wanted }: p4.CounterEntry): Entities {
    for (const counter of this.counters.select(counterId)) {
      const cells = this.context.state.counters[counter.index]!;
      for (const index of this.indexes(counter, wanted)) {
        const counts = { packets: cells.get(index, PACKETS), bytes: cells.get(index, BYTES) };
        const data = counterData(counts);
        yield { counterEntry: { counterId: counter.id, index: { index }, data } };
      }
    }
  }

  writeMeter(type: number, { meterId, index, config }: p4.MeterEntry): void {
    const array = this.meters.need(meterId);
    const at = this.writtenIndex(index);
    const meter = writtenMeter(type, config, this.context.rules);
    this.checkRange(array, at);
    const cells = this.context.state.meters[array.index]!;
    if (meter) cells.set(at, meter);
    else cells.delete(at);
  }

  *readMeters({ meterId, index: wanted }: p4.MeterEntry): Entities {
    for (const array of this.meters.select(meterId)) {
      for (const index of this.indexes(array, wanted)) {
        const config = this.context.state.meters[array.index]!.get(index)?.rates;
        yield { meterEntry: { meterId: array.id, index: { index }, config } };
      }
    }
  }

  writeRegister(type: number, { registerId, index, data }: p4.RegisterEntry): void {
    this.checkRegisterAccess();
    const register = this.registers.need(registerId);
    if (type !== MODIFY) invalid('A register can only be modified');
    const limbs = readValue(data?.bitstring ?? invalid('Expected a bit string'), register.width);
    const cells = this.context.state.registers[register.index]!;
    for (const at of this.indexes(register, index)) {
      limbs.forEach((limb, part) => cells.set(at, part, limb));
    }
  }

  *readRegisters({ registerId, index: wanted }: p4.RegisterEntry): Entities {
    this.checkRegisterAccess();
    for (const register of this.registers.select(registerId)) {
      const cells = this.context.state.registers[register.index]!;
      const length = limbsFor(register.width);
      for (const index of this.indexes(register, wanted)) {
        const bitstring = toBytes(Array.from({ length }, (_, part) => cells.get(index, part)));
        yield { registerEntry: { registerId: register.id, index: { index }, data: { bitstring } } };
      }
    }
  }

  private checkRegisterAccess(): void {
    if (!this.context.rules.stratum) refuse(Code.UNIMPLEMENTED, 'BMv2 has no register access');
  }

  private writtenIndex(index: p4.Index | undefined): number {
    if (!index) refuse(Code.UNIMPLEMENTED, 'A write needs an index');
    return index.index < 0 ? invalid('An index cannot be negative') : index.index;
  }

  private checkRange({ name, size }: ArraySpec, index: number): void {
    if (index >= size) refuse(this.context.rules.targetError, `${name} has only ${size} cells`);
  }

  private *indexes(array: ArraySpec, wanted: p4.Index | undefined): Generator<number> {
    if (wanted) {
      this.checkRange(array, this.writtenIndex(wanted));
      yield wanted.index;
    } else for (let index = 0; index < array.size; index++) yield index;
  }
}
