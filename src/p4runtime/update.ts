/** Checks an update against P4Info and puts it in the wire's form. */
import { InputError } from '../core/errors';
import type { Counts, Entity, MeterEntry, Replica, TableEntry, Update } from './entities';
import * as p4 from './generated/p4runtime';
import type { ArrayInfo, P4Info } from './p4info';
import type { Init } from './protobuf';
import { encodeAction, encodeMatches } from './table-entry';

export const UPDATE_TYPES = {
  insert: p4.UpdateType.INSERT,
  modify: p4.UpdateType.MODIFY,
  delete: p4.UpdateType.DELETE,
};

function whole(value: number, name: string, max = 2 ** 32 - 1): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw new InputError(`${name} must be a whole number from 0 to ${max}, not ${value}`);
}

const count = (value: number, name: string): number => whole(value, name, Number.MAX_SAFE_INTEGER);

const counterData = ({ packets, bytes }: Counts): p4.CounterData => ({
  packetCount: count(packets, 'packets'),
  byteCount: count(bytes, 'bytes'),
});

export const cell = (index: number, { name, size }: ArrayInfo): p4.Index => ({
  index:
    index >>> 0 === index && index < size
      ? index
      : whole(index, `The index into ${name}`, size - 1),
});

// `egress_port` rather than the newer `port`, which Stratum does not read.
const replicas = (list: readonly Replica[] = []): Init<p4.Replica>[] =>
  list.map(({ port, instance = 0 }) => ({
    egressPort: whole(port, 'port'),
    instance: whole(instance, 'instance'),
  }));

function tableEntry(p4info: P4Info, entry: TableEntry, deleting: boolean): Init<p4.TableEntry> {
  const table = p4info.tables.get(entry.table);
  const match = encodeMatches(entry, table);
  const action = deleting ? undefined : encodeAction(entry, table);
  if (!action && !deleting && !entry.isDefault) {
    throw new InputError(`An entry of table ${entry.table} needs an action`);
  }
  return {
    tableId: table.id,
    match,
    priority: entry.priority,
    isDefaultAction: entry.isDefault,
    action: action && { action },
    counterData: entry.counts && !deleting ? counterData(entry.counts) : undefined,
  };
}

function meterEntry(p4info: P4Info, { meter, index, rates }: MeterEntry): Init<p4.MeterEntry> {
  const info = p4info.meters.get(meter);
  if (rates) {
    count(rates.cir, 'cir');
    count(rates.cburst, 'cburst');
    count(rates.pir, 'pir');
    count(rates.pburst, 'pburst');
  }
  return { meterId: info.id, index: cell(index, info), config: rates };
}

function encodeEntity(program: () => P4Info, entity: Entity, deleting: boolean): Init<p4.Entity> {
  if ('table' in entity) return { tableEntry: tableEntry(program(), entity, deleting) };
  if ('meter' in entity) return { meterEntry: meterEntry(program(), entity) };
  if ('counter' in entity) {
    const info = program().counters.get(entity.counter);
    const index = cell(entity.index, info);
    return { counterEntry: { counterId: info.id, index, data: counterData(entity) } };
  }
  if ('multicastGroup' in entity) {
    const multicastGroupEntry = {
      multicastGroupId: whole(entity.multicastGroup, 'multicastGroup'),
      replicas: deleting ? [] : replicas(entity.replicas),
    };
    return { packetReplicationEngineEntry: { multicastGroupEntry } };
  }
  if ('cloneSession' in entity) {
    const cloneSessionEntry = {
      sessionId: whole(entity.cloneSession, 'cloneSession'),
      replicas: deleting ? [] : replicas(entity.replicas),
      classOfService: whole(entity.classOfService ?? 0, 'classOfService'),
      packetLengthBytes: whole(entity.truncateTo ?? 0, 'truncateTo', 2 ** 31 - 1),
    };
    return { packetReplicationEngineEntry: { cloneSessionEntry } };
  }
  throw new InputError('An entity needs a table, multicastGroup, cloneSession, meter or counter');
}

/** `program` is asked only for entities that have names. Throws an `InputError`. */
export function encodeUpdate(program: () => P4Info, { type, entity }: Update): Init<p4.Update> {
  if (!UPDATE_TYPES[type])
    throw new InputError(`An update is insert, modify or delete, not ${type}`);
  return { type: UPDATE_TYPES[type], entity: encodeEntity(program, entity, type === 'delete') };
}
