import { type Command, Option } from 'commander';
import type { ReloadPreview, SettingChange } from '../../router/platform';
import { printable } from '../../system/printable';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, remoteCommand } from '../remote';

/** The router gives a switch a minute to take a program. */
const LOAD_PATIENCE_MS = 120_000;

type Flags = RemoteFlags & { readonly pipeline?: boolean; readonly dryRun?: boolean };

function changeLine({ key, from, to }: SettingChange): string {
  const [old, next] = [from, to].map((value) => JSON.stringify(value));
  if (old === undefined) return `+ ${key}: ${next}`;
  return next === undefined ? `- ${key}: ${old}` : `~ ${key}: ${old} -> ${next}`;
}

function printPreview(preview: ReloadPreview, json = false): void {
  const { ok, changes, refused } = preview;
  if (!ok) process.exitCode = 1;
  if (json) return printJson(preview);
  for (const line of [...changes.map(changeLine), ...refused.map((why) => `refused: ${why}`)])
    print(printable(line));
  if (!ok) print('A reload would be refused, and would change nothing.');
  else
    print(
      changes.length > 0 ? 'A reload would make these changes.' : 'A reload would change nothing.',
    );
}

async function reload(flags: Flags): Promise<void> {
  const client = await connect(flags);
  if (flags.dryRun) return printPreview(await client.post('/v1/reload/dry-run'), flags.json);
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
    .addOption(
      new Option('--dry-run', 'print what would change, and change nothing').conflicts('pipeline'),
    )
    .action(reload);
}
