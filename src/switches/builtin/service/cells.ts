/** What direct and indirect counters and meters have in common. */
import type { MeterRates } from '../../../p4runtime/entities';
import { type CounterSpec, CounterSpecUnit } from '../../../p4runtime/generated/p4info';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import { Code } from '../../../p4runtime/status';
import { Meter } from '../runtime/meter';
import { checkType, DELETE, INSERT, MODIFY } from './context';
import { invalid, refuse, type Rules } from './rules';

export interface Counts {
  packets: number;
  bytes: number;
}

export const counterData = ({ packets, bytes }: Counts): p4.CounterData => ({
  packetCount: packets,
  byteCount: bytes,
});

/** The counts that a write sets: those of the counter's unit. DELETE clears both. */
export function writtenCounts(
  type: number,
  spec: CounterSpec | undefined,
  data: p4.CounterData | undefined,
): Partial<Counts> {
  checkType(type);
  if (type === INSERT) invalid('A counter cannot be inserted');
  if (type === DELETE) return { packets: 0, bytes: 0 };
  const { packetCount: packets = 0, byteCount: bytes = 0 } = data ?? {};
  if (spec?.unit === CounterSpecUnit.BYTES) return { bytes };
  return spec?.unit === CounterSpecUnit.PACKETS ? { packets } : { packets, bytes };
}

/** The cells of an array mostly have the same rates, and share them. */
let lastRates: MeterRates | undefined;

/** The meter that a write sets. Nothing stands for one that is always green. */
export function writtenMeter(
  type: number,
  config: p4.MeterConfig | undefined,
  rules: Rules,
): Meter | undefined {
  if (type !== MODIFY) invalid('A meter can only be modified');
  if (!config) return undefined;
  const { cir, cburst, pir, pburst } = config;
  if (Math.min(cir, cburst, pir, pburst) < -1) invalid('A rate or burst is negative');
  if (Math.max(cburst, pburst) >= 2 ** 32) refuse(Code.UNIMPLEMENTED, 'A burst is too large');
  if (Math.max(cir, cburst, pir, pburst) === -1) return undefined;
  if (pir >= 0 && (cir > pir || cir < 0)) refuse(rules.targetError, 'CIR must not exceed PIR');
  const last = lastRates;
  if (cir !== last?.cir || cburst !== last.cburst || pir !== last.pir || pburst !== last.pburst)
    lastRates = { cir, cburst, pir, pburst };
  return new Meter(lastRates!);
}
