import type { Command } from 'commander';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, remoteCommand } from '../remote';

async function reload(flags: RemoteFlags): Promise<void> {
  const reply = await (await connect(flags)).post('/v1/reload');
  if (flags.json) printJson(reply);
  else print('The new configuration is running.');
}

export function register(program: Command): void {
  remoteCommand(program, 'reload', 'make a running router read its file again').action(reload);
}
