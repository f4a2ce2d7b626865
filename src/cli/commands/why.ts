import type { Command } from 'commander';
import { paintFor } from '../../show/table';
import type { Diagnosis } from '../../show/why/diagnosis';
import { formatDiagnosis } from '../../show/why/format';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, remoteCommand } from '../remote';

type Flags = RemoteFlags & { readonly window?: string };

async function why(group: string, source: string | undefined, flags: Flags): Promise<void> {
  const question = { group, source, interface: flags.interface, window: flags.window };
  const diagnosis = await (await connect(flags)).get<Diagnosis>('/v1/why', question);
  if (flags.json) printJson(diagnosis);
  else print(formatDiagnosis(diagnosis, paintFor(process.stdout)));
}

export function register(program: Command): void {
  remoteCommand(program, 'why', 'say why traffic is or is not flowing through a running router')
    .argument('<group>', 'the multicast group')
    .argument('[source]', "the sender's address")
    .option('-i, --interface <name>', 'only the receivers behind this interface')
    .option('--window <duration>', 'how long to count packets for (default: 1s)')
    .action(why);
}
