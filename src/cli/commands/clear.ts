import type { Command } from 'commander';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, filtersIn, remoteCommand, withFilters } from '../remote';

async function clear(what: string, flags: RemoteFlags): Promise<void> {
  const path = `/v1/clear/${encodeURIComponent(what)}`;
  const reply = await (await connect(flags)).post<{ cleared: number }>(path, filtersIn(flags));
  if (flags.json) printJson(reply);
  else print(`Cleared ${Number(reply.cleared)}.`);
}

export function register(program: Command): void {
  withFilters(remoteCommand(program, 'clear', 'make a running router forget state or counters'))
    .argument('<what>', 'counters, groups, mroute or neighbors')
    .action(clear);
}
