import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { TraceRecord } from '../../show/trace/records';
import { printable } from '../../system/printable';
import { type RemoteFlags, connect, filtersIn, remoteCommand, withFilters } from '../remote';

const POLL_MS = 200;

async function trace(flags: RemoteFlags): Promise<void> {
  const { formatRecord } = await import('../../show/trace/format.js');
  const client = await connect(flags);
  const { id } = await client.post<{ id: string }>('/v1/traces', filtersIn(flags));
  const path = `/v1/traces/${encodeURIComponent(id)}`;
  let stopped = false;
  const stop = (): void => void (stopped = true);
  // A second signal ends us at once, as when the router does not answer.
  process.once('SIGINT', stop).once('SIGTERM', stop);
  if (!flags.json) process.stderr.write('Tracing. Press Ctrl-C to stop.\n');
  for (let last = false; !last;) {
    await sleep(POLL_MS);
    last = stopped;
    const { records } = await client.get<{ records: TraceRecord[] }>(`${path}/records`);
    const text = records
      .map((each) => `${flags.json ? printable(JSON.stringify(each)) : formatRecord(each)}\n`)
      .join('');
    if (text && !process.stdout.write(text)) await once(process.stdout, 'drain');
  }
  await client.post(`${path}/stop`);
}

export function register(program: Command): void {
  const description = "print a running router's control messages and state changes as they happen";
  withFilters(remoteCommand(program, 'trace', description)).action(trace);
}
