import { addressFromBigInt } from '../../core/address';
import { errorMessage } from '../../core/environment';
import { OperationError } from '../../core/errors';
import type { Match, TableEntry, Value } from '../../p4runtime/entities';
import { type Row, type View, columns } from '../view';

/** P4Info gives a field's width but not its meaning, so that is told from its name. */
function valueText(table: string, name: string, value: Value): string {
  if (typeof value !== 'number' && typeof value !== 'bigint') return String(value);
  if (/mac$/.test(name)) return value.toString(16).padStart(12, '0').match(/../g)!.join(':');
  const family = /_v([46])$/.exec(table)?.[1];
  if (!family || !/^(source|group|address|prefix|gateway|next_hop)$/.test(name))
    return String(value);
  return addressFromBigInt(BigInt(value), family === '4' ? 4 : 6);
}

function matchText(table: string, name: string, match: Match): string {
  const text = (value: Value): string => valueText(table, name, value);
  if (typeof match !== 'object' || match instanceof Uint8Array) return text(match);
  if ('prefixLength' in match) return `${text(match.value)}/${match.prefixLength}`;
  return 'mask' in match
    ? `${text(match.value)}&${text(match.mask)}`
    : `${text(match.low)}..${text(match.high)}`;
}

function rowOf({ table, match = {}, action, params = {} }: TableEntry): Row {
  const pairs = (fields: Readonly<Record<string, Match | undefined>>): string[] =>
    Object.entries(fields).flatMap(([name, value]) =>
      value === undefined ? [] : `${name}=${matchText(table, name, value)}`,
    );
  const [source = null, group = null] = ['source', 'group'].map((name) =>
    match[name] === undefined ? undefined : matchText(table, name, match[name]),
  );
  return { table, match: pairs(match), action, params: pairs(params), source, group };
}

export const entries: View = {
  name: 'entries',
  description: 'What the switch really holds, read back over P4Runtime',
  columns: columns({ table: 'Table', match: 'Match', action: 'Action', params: 'Parameters' }),
  filters: ['group', 'source'],
  async *rows({ pipeline: { client, state } }, { group, source }) {
    if (state !== 'primary') throw new OperationError(`the switch cannot be read: it is ${state}`);
    const failed = (error: unknown): never => {
      throw new OperationError(`the switch cannot be read: ${errorMessage(error)}`);
    };
    for (const table of client.p4info.tables.all) {
      for (const entry of await client.readTable(table.name).catch(failed)) {
        const row = rowOf(entry);
        if (group === undefined || row.group === group) yield row;
      }
    }
    if (group ?? source) return;
    for (const { multicastGroup, replicas = [] } of await client
      .readMulticastGroups()
      .catch(failed)) {
      const params = replicas.map(({ port, instance = 0 }) => `port=${port} instance=${instance}`);
      yield {
        table: '(multicast groups)',
        match: [`group_id=${multicastGroup}`],
        action: 'replicate',
        params,
      };
    }
  },
};
