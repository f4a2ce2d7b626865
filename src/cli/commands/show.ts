import type { Command } from 'commander';
import { InputError } from '../../core/errors';
import { formatRows, sortRows } from '../../show/format';
import { paintFor } from '../../show/table';
import { type Column, type Row, columns } from '../../show/view';
import { printableLines } from '../../system/printable';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, filtersIn, remoteCommand, withFilters } from '../remote';

const CONFIG = {
  name: 'config',
  description: 'The running settings, as a router file',
  filters: [],
};

async function showConfig(flags: RemoteFlags): Promise<void> {
  const [filter] = Object.entries(filtersIn(flags)).find(([, value]) => value !== undefined) ?? [];
  if (filter) throw new InputError(`config cannot be filtered by ${filter}`);
  const { settings } = await (await connect(flags)).get<{ settings: unknown }>('/v1/config');
  if (flags.json) return printJson(settings);
  const { stringify } = await import('yaml');
  print(printableLines(stringify(settings, { aliasDuplicateObjects: false }).trimEnd()));
}

async function show(what: string | undefined, flags: RemoteFlags): Promise<void> {
  if (what === CONFIG.name) return showConfig(flags);
  const client = await connect(flags);
  let table: { columns: Column[]; rows: Row[] };
  if (what === undefined) {
    const { views } = await client.get<{ views: Row[] }>('/v1/views');
    table = {
      columns: columns({ name: 'View', description: 'Shows', filters: 'Filters' }),
      rows: [...views, CONFIG],
    };
  } else {
    table = await client.get(`/v1/show/${encodeURIComponent(what)}`, filtersIn(flags));
    table.rows = sortRows(table.columns, table.rows);
  }
  if (flags.json) printJson(table.rows);
  else print(formatRows(table.columns, table.rows, paintFor(process.stdout)));
}

export function register(program: Command): void {
  withFilters(remoteCommand(program, 'show', "print a running router's state"))
    .argument(
      '[what]',
      'interfaces, neighbors, groups, mroute, rp, rpf, …; left out, lists them all',
    )
    .action(show);
}
