import type { Command } from 'commander';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, remoteCommand } from '../remote';

/** The router gives a switch a minute to take a program. */
const LOAD_PATIENCE_MS = 120_000;

async function reload(flags: RemoteFlags & { readonly pipeline?: boolean }): Promise<void> {
  const client = await connect(flags);
  const reply = await (flags.pipeline
    ? client.post<{ loaded?: boolean }>('/v1/reload/pipeline', {}, LOAD_PATIENCE_MS)
    : client.post<{ loaded?: boolean }>('/v1/reload'));
  if (flags.json) return printJson(reply);
  if (flags.pipeline)
    print(reply.loaded ? 'The pipeline has been loaded.' : 'The switch ran the pipeline already.');
  print('The new configuration is running.');
}

export function register(program: Command): void {
  remoteCommand(program, 'reload', 'make a running router read its file again')
    .option('--pipeline', 'also load its pipeline if the switch runs another; interrupts traffic')
    .action(reload);
}
