import type { InterfaceId } from '../core/interface';
import { entityKey } from '../p4runtime/canonical';
import type { MeterEntry } from '../p4runtime/entities';
import type { P4Info } from '../p4runtime/p4info';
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

type KeyedCells = readonly { readonly key: string; readonly entry: MeterEntry }[];

/** The last that were asked for. The routers of a lab mostly want the same thousand. */
const lastFlowCells = new WeakMap<P4Info, PuntRate & { readonly cells: KeyedCells }>();

function flowCells(p4info: P4Info, { rate, burst }: PuntRate): KeyedCells {
  const last = lastFlowCells.get(p4info);
  if (last?.rate === rate && last.burst === burst) return last.cells;
  const { meter, rates } = cell('flow_meters', 0, { rate, burst });
  const cells = Array.from({ length: p4info.meters.get(meter).size }, (_, index) => {
    const entry = { meter, index, rates };
    return { key: entityKey(p4info, entry), entry };
  });
  lastFlowCells.set(p4info, { rate, burst, cells });
  return cells;
}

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

  configure(rates = this.rates): void {
    this.rates = rates;
    for (const [index, name] of INTERFACE_CLASSES) {
      this.store.put(cell('class_meters', index, rates[name], INTERFACES_AT_FULL_RATE));
    }
    for (const index of DATA_CLASSES) this.store.put(cell('class_meters', index, rates.data));
    for (const { key, entry } of flowCells(this.context.p4info, rates.flow))
      this.store.set(key, entry);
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
