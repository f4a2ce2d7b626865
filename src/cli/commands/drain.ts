import type { Command } from 'commander';
import type { Drained } from '../../router/drained';
import { formatDrain } from '../../show/drain/format';
import type { DrainReport } from '../../show/drain/report';
import { printableLines } from '../../system/printable';
import { print, printJson } from '../output';
import { type RemoteFlags, connect, remoteCommand } from '../remote';

type Flags = RemoteFlags & { readonly force?: boolean; readonly timeout: string };

const EXIT_STATUS = { drained: 0, refused: 1, timeout: 3 } as const;
/** Beyond the timeout, for the router's last look at its counters. */
const SPARE_MS = 30_000;

async function drain(name: string | undefined, flags: Flags): Promise<void> {
  const { parseDuration } = await import('../../config/values.js');
  const { force, timeout } = flags;
  const patienceMs = Math.min(parseDuration(timeout) ?? 0, 3_600_000) + SPARE_MS;
  const client = await connect(flags);
  const body = { interface: name, force, timeout };
  const report = await client.post<DrainReport>('/v1/drain', body, patienceMs);
  if (flags.json) printJson(report);
  else print(printableLines(formatDrain(report)));
  process.exitCode = EXIT_STATUS[report.outcome];
}

async function undrain(name: string | undefined, flags: RemoteFlags): Promise<void> {
  const client = await connect(flags);
  const reply = await client.post<{ drained: Drained }>('/v1/undrain', { interface: name });
  if (flags.json) return printJson(reply);
  const { router, interfaces } = reply.drained;
  const still = [...(router ? ['the router as a whole'] : []), ...interfaces];
  const done = `${name === undefined ? 'The router' : `Interface ${name}`} is undrained.`;
  print(printableLines(still.length > 0 ? `${done} Still drained: ${still.join(', ')}.` : done));
}

export function register(program: Command): void {
  remoteCommand(program, 'drain', 'move traffic off a running router, and wait until it has gone')
    .argument('[interface]', 'only this interface')
    .option('--force', 'go on even if some flows have no other path')
    .option('--timeout <duration>', 'how long to wait; the exit status is then 3', '60s')
    .action(drain);
  remoteCommand(program, 'undrain', 'return a drained router to service')
    .argument('[interface]', 'only this interface')
    .action(undrain);
}
