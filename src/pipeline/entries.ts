/** Table entries whose names the compiler checks against the P4 program. */
import { type Address, type Family, addressFromBigInt, unspecified } from '../core/address';
import type { Prefix } from '../core/prefix';
import type { Match, TableEntry, Value } from '../p4runtime/entities';
import type { PROGRAM } from './generated/names';

type Program = typeof PROGRAM;
export type TableName = keyof Program['tables'];
export type CounterName = Program['counters'][number];
export type MeterName = Program['meters'][number];

export function tableEntry<T extends TableName, A extends Program['tables'][T]['actions'][number]>(
  table: T,
  match: Record<keyof Program['tables'][T]['fields'], Match>,
  action: A,
  params: Record<Program['actions'][A][number], Value>,
): TableEntry {
  return { table, match, action, params };
}

export const prefixMatch = ({ address, length }: Prefix): Match => ({
  value: address,
  prefixLength: length,
});

/** An address field of an entry that was read from the switch. */
export const toAddress = (value: Match | undefined, family: Family): Address =>
  addressFromBigInt(BigInt(value as number | bigint), family);

/** An LPM field of an entry that was read from the switch, where /0 is left out. */
export function toPrefix(match: Match | undefined, family: Family): Prefix {
  if (match === undefined) return { address: unspecified(family), length: 0 };
  const { value, prefixLength } = match as { value: Value; prefixLength: number };
  return { address: toAddress(value, family), length: prefixLength };
}

export const perFamily = <T>(make: (family: Family) => T): Readonly<Record<Family, T>> => ({
  4: make(4),
  6: make(6),
});
