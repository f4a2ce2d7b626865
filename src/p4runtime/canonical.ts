/** Strings that are equal when entities are, however their values were written. */
import type { Entity, Replica } from './entities';
import type { P4Info } from './p4info';
import { encodeAction, encodeMatches } from './table-entry';

/** Every code is below 256, so that the string takes one byte for each. */
const word = (n: number): number[] => [n >>> 24, (n >>> 16) & 255, (n >>> 8) & 255, n & 255];

function append(codes: number[], bytes: Uint8Array | undefined): void {
  if (!bytes) return;
  codes.push(bytes.length);
  for (let i = 0; i < bytes.length; i++) codes.push(bytes[i]!);
}

const replicaSet = (replicas: readonly Replica[] = []): string =>
  replicas
    .map(({ port, instance = 0 }) => `${port}.${instance}`)
    .sort()
    .join();

/** Which entity of the switch this is: for a table entry, its table, match and priority. Opaque. */
export function entityKey(p4info: P4Info, entity: Entity): string {
  if ('multicastGroup' in entity) return `g${entity.multicastGroup}`;
  if ('cloneSession' in entity) return `s${entity.cloneSession}`;
  if ('meter' in entity) return `m${p4info.meters.get(entity.meter).id}.${entity.index}`;
  if ('counter' in entity) return `c${p4info.counters.get(entity.counter).id}.${entity.index}`;
  const table = p4info.tables.get(entity.table);
  const codes = word(table.id);
  for (const match of encodeMatches(entity, table)) {
    const { exact, optional, lpm, ternary, range } = match;
    codes.push(match.fieldId!);
    append(codes, (exact ?? optional ?? lpm ?? ternary)?.value ?? range?.low);
    append(codes, ternary?.mask ?? range?.high);
    if (lpm) codes.push(lpm.prefixLen!);
  }
  if (entity.isDefault) codes.push(0);
  if (entity.priority) codes.push(...word(entity.priority));
  return String.fromCharCode(...codes);
}

/** What a modify would change: the action, replicas in any order, or rates. Opaque. */
export function entityValue(p4info: P4Info, entity: Entity): string {
  if ('multicastGroup' in entity) return replicaSet(entity.replicas);
  if ('cloneSession' in entity) {
    return `${replicaSet(entity.replicas)} ${entity.classOfService ?? 0} ${entity.truncateTo ?? 0}`;
  }
  if ('meter' in entity) {
    const { rates } = entity;
    return rates ? [rates.cir, rates.cburst, rates.pir, rates.pburst].join() : '';
  }
  if ('counter' in entity) return `${entity.packets},${entity.bytes}`;
  const action = encodeAction(entity, p4info.tables.get(entity.table));
  if (!action) return '';
  const codes = word(action.actionId!);
  for (const { value } of action.params!) append(codes, value);
  return String.fromCharCode(...codes);
}
