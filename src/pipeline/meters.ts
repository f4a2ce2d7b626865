import type { InterfaceId } from '../core/interface';
import type { MeterEntry } from '../p4runtime/entities';
import { Holding, type MeterStore, type StoreContext } from './entity-store';
import type { MeterName } from './entries';
import { CLASS, FIRST_TUNNEL } from './generated/names';
import type { PipelineSettings, PuntRate, PuntRateName } from './types';

const INTERFACE_CLASSES: readonly (readonly [number, PuntRateName])[] = [
  [CLASS.HELLO, 'hello'],
  [CLASS.PIM, 'pim'],
  [CLASS.BFD, 'bfd'],
  [CLASS.MEMBERSHIP, 'membership'],
  [CLASS.NEIGHBOR, 'neighbor'],
  [CLASS.REGISTER, 'register'],
  [CLASS.LOCAL, 'local'],
  [CLASS.EXCEPTION, 'exception'],
];
const DATA_CLASSES = [
  CLASS.MISS,
  CLASS.WRONG_INTERFACE,
  CLASS.SAMPLE,
  CLASS.REGISTER_COPY,
  CLASS.EXTENSION,
];

/** A class as a whole admits this many interfaces' worth, so a flood on one leaves room. */
const INTERFACES_AT_FULL_RATE = 4;

export function meterCell(
  meter: string,
  index: number,
  { rate, burst }: PuntRate,
  scale = 1,
): MeterEntry {
  const [cir, cburst] = [rate * scale, burst * scale];
  return { meter, index, rates: { cir, cburst, pir: cir, pburst: cburst } };
}

const cell: (meter: MeterName, index: number, rate: PuntRate, scale?: number) => MeterEntry =
  meterCell;

/** The rates of the meters in front of the CPU port. */
export class PuntMeters {
  private readonly outputs = new Map<number, Holding<MeterEntry>>();

  constructor(
    private readonly context: StoreContext,
    readonly store: MeterStore,
    private rates: PipelineSettings['puntRates'],
  ) {
    this.configure(rates);
  }

  configure(rates: PipelineSettings['puntRates']): void {
    this.rates = rates;
    for (const [index, name] of INTERFACE_CLASSES) {
      this.store.put(cell('class_meters', index, rates[name], INTERFACES_AT_FULL_RATE));
    }
    for (const index of DATA_CLASSES) this.store.put(cell('class_meters', index, rates.data));
    const bucket = cell('flow_meters', 0, rates.flow);
    const buckets = this.context.p4info.meters.get(bucket.meter).size;
    for (let index = 0; index < buckets; index++) this.store.put({ ...bucket, index });
    for (const output of this.outputs.keys()) this.add(output);
  }

  /** `output` is an interface or a tunnel. */
  add(output: InterfaceId): void {
    const holding = this.outputs.get(output) ?? new Holding<MeterEntry>(() => this.store);
    const classes = output < FIRST_TUNNEL ? INTERFACE_CLASSES : [];
    this.outputs.set(output, holding);
    holding.replace([
      cell('output_meters', output, this.rates.tooBig),
      ...classes.map(([index, name]) =>
        cell('interface_meters', output * INTERFACE_CLASSES.length + index, this.rates[name]),
      ),
    ]);
  }

  remove(output: InterfaceId): void {
    this.outputs.get(output)?.replace([]);
    this.outputs.delete(output);
  }
}
