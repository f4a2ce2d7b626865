/** Table entries between their named form and the wire's. Fields go out in P4Info's order. */
import { InputError } from '../core/errors';
import type { Match, TableEntry, Values } from './entities';
import type * as p4 from './generated/p4runtime';
import { decodeMatch, encodeMatch } from './match';
import type { Catalog, FieldInfo, P4Info, TableInfo } from './p4info';
import type { Init } from './protobuf';
import { decodeValue, encodeValue } from './values';

export function checkNames(given: object, fields: Catalog<FieldInfo>): void {
  for (const name in given) fields.get(name);
}

export function encodeMatches(entry: TableEntry, table: TableInfo): Init<p4.FieldMatch>[] {
  const { match = {}, priority = 0 } = entry;
  if (entry.isDefault) {
    if (Object.keys(match).length || priority) {
      throw new InputError(`The default entry of ${entry.table} takes no match and no priority`);
    }
    return [];
  }
  checkNames(match, table.fields);
  if (table.needsPriority ? priority < 1 || priority !== (priority | 0) : priority) {
    const rule = table.needsPriority
      ? 'needs a priority from 1 to 2147483647'
      : 'takes no priority';
    throw new InputError(`table ${entry.table} ${rule}`);
  }
  const matches = [];
  for (const field of table.fields.all) {
    const given = match[field.name];
    if (given === undefined && field.kind === 'exact') {
      throw new InputError(`table ${entry.table} needs a value for ${field.name}`);
    }
    const encoded = given === undefined ? undefined : encodeMatch(given, field);
    if (encoded) matches.push(encoded);
  }
  return matches;
}

export function encodeAction(entry: TableEntry, table: TableInfo): Init<p4.Action> | undefined {
  if (entry.action === undefined) return undefined;
  const action = table.actions.get(entry.action);
  const given = entry.params ?? {};
  checkNames(given, action.params);
  const params = action.params.all.map((param) => {
    const value = given[param.name];
    if (value === undefined) {
      throw new InputError(`action ${entry.action} needs a value for ${param.name}`);
    }
    return { paramId: param.id, value: encodeValue(value, param) };
  });
  return { actionId: action.id, params };
}

export function decodeTableEntry(p4info: P4Info, message: p4.TableEntry): TableEntry {
  const table = p4info.tables.get(message.tableId);
  const match: Record<string, Match | undefined> = {};
  for (const encoded of message.match) {
    const field = table.fields.get(encoded.fieldId);
    match[field.name] = decodeMatch(encoded, field);
  }
  const entry: { -readonly [K in keyof TableEntry]: TableEntry[K] } = {
    table: table.alias || table.name,
    match,
  };
  if (message.priority) entry.priority = message.priority;
  if (message.isDefaultAction) entry.isDefault = true;
  const call = message.action?.action;
  if (call) {
    const action = table.actions.get(call.actionId);
    const params: Record<string, Values[string]> = {};
    for (const { paramId, value } of call.params) {
      const param = action.params.get(paramId);
      params[param.name] = decodeValue(value, param);
    }
    entry.action = action.alias || action.name;
    entry.params = params;
  }
  const { counterData } = message;
  if (counterData)
    entry.counts = { packets: counterData.packetCount, bytes: counterData.byteCount };
  return entry;
}
