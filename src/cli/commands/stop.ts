import { type Command, Option } from 'commander';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, remoteCommand } from '../remote';

type Flags = RemoteFlags & { readonly goodbye?: boolean; readonly keepForwarding?: boolean };

async function stop(flags: Flags): Promise<void> {
  const onStop = flags.goodbye ? 'goodbye' : flags.keepForwarding ? 'keep-forwarding' : undefined;
  const client = await connect(flags);
  const reply = await client.post<{ stopped: string }>('/v1/stop', { 'on-stop': onStop });
  if (flags.json) return printJson(reply);
  const how = reply.stopped === 'goodbye' ? 'with a goodbye' : 'and left the switch as it was';
  print(`The router has stopped ${how}.`);
}

export function register(program: Command): void {
  remoteCommand(program, 'stop', 'stop a running router, by default as its on-stop says')
    .option('--goodbye', 'tell the neighbours, and empty the switch')
    .addOption(
      new Option(
        '--keep-forwarding',
        'leave the switch forwarding for the next controller',
      ).conflicts('goodbye'),
    )
    .action(stop);
}
