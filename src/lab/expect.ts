import type { Address } from '../core/address';
import { consecutive } from './addresses';
import { groupBy } from './group-by';
import type { Expectation } from './plan/plan';
import { ANY_SOURCE, type Failure, type ReceiverRow } from './report';

type Fault = Pick<Failure, 'source' | 'message'>;

function faultsOfRow(expected: Expectation, row: ReceiverRow): Fault[] {
  const { received, lost = Infinity, duplicates = Infinity, maxGap = Infinity } = expected;
  const { maxOutage = Infinity } = expected;
  const messages = [
    received !== undefined &&
      row.received !== received &&
      `received ${row.received} packets, expected ${received}`,
    row.lost > lost && `lost ${row.lost} packets, expected at most ${lost}`,
    row.duplicates > duplicates &&
      `got ${row.duplicates} duplicates, expected at most ${duplicates}`,
    row.maxGapMs > maxGap && `had a gap of ${row.maxGapMs}ms, expected at most ${maxGap}ms`,
    row.outageMs > maxOutage &&
      `had an outage of ${row.outageMs}ms, expected at most ${maxOutage}ms`,
  ];
  return messages.flatMap((message) => (message ? { source: row.source, message } : []));
}

function faultsOf(expected: Expectation, rows: readonly ReceiverRow[]): Fault[] {
  const picked = rows.filter(({ source }) => source === (expected.source ?? source));
  if (expected.received === 0 || picked.some(({ received }) => received > 0)) {
    return picked.flatMap((row) => faultsOfRow(expected, row));
  }
  const source = expected.source ?? picked.find((row) => row.source !== ANY_SOURCE)?.source;
  const message = rows.length > 0 ? 'received nothing' : 'received nothing, as it never joined';
  return [{ source, message }];
}

export function failuresOf(
  expectations: readonly Expectation[],
  receivers: readonly ReceiverRow[],
): Failure[] {
  if (expectations.length === 0) return [];
  const keyOf = (host: string, group: Address): string => `${host} ${group}`;
  const index = groupBy(receivers, ({ host, group }) => keyOf(host, group));
  return expectations.flatMap((expected, expectation) =>
    consecutive(expected.group, expected.count).flatMap((group) => {
      const { host } = expected;
      const faults = faultsOf(expected, index.get(keyOf(host, group)) ?? []);
      return faults.map((fault) => ({ expectation, host, group, ...fault }));
    }),
  );
}
