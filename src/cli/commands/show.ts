import type { Command } from 'commander';
import { formatRows, sortRows } from '../../show/format';
import { paintFor } from '../../show/table';
import { type Column, type Row, columns } from '../../show/view';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, filtersIn, remoteCommand, withFilters } from '../remote';

async function show(what: string | undefined, flags: RemoteFlags): Promise<void> {
  const client = await connect(flags);
  let table: { columns: Column[]; rows: Row[] };
  if (what === undefined) {
    const { views } = await client.get<{ views: Row[] }>('/v1/views');
    table = {
      columns: columns({ name: 'View', description: 'Shows', filters: 'Filters' }),
      rows: views,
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
