import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Lab, LabOptions, Report } from '../../lab';
import type { FailureWatch } from '../../lab/watch';
import type { LabWeb } from '../../lab/web/lab-web';
import { loggerFor, wholeNumber } from '../options';
import { print, printJson } from '../output';
import { interruption, showProgress } from '../progress';

interface Flags extends Pick<LabOptions, 'seed' | 'pcap' | 'realtime' | 'target'> {
  readonly json?: boolean;
  readonly web?: boolean;
  readonly webPort?: number;
  readonly html?: string;
}

const DEMO = join(__dirname, '../../../examples/demo.yaml');

function progressOf(lab: Lab): string {
  const total = lab.plan.durationMs;
  const done = Math.min(lab.now, total);
  const share = Math.floor((100 * done) / (total || 1));
  return `lab: ${(done / 1000).toFixed(1)}s of ${total / 1000}s (${share}%)`;
}

/** Prints the report of a run that has reached its end, and sets the exit status. */
async function conclude(
  lab: Lab,
  report: Report,
  watch: FailureWatch,
  json = false,
): Promise<void> {
  const { formatReport } = await import('../../lab/index.js');
  const { formatTraces } = await import('../../lab/watch.js');
  const { paintFor } = await import('../../show/table.js');
  if (report.errors.some(({ kind }) => kind === 'router'))
    process.stderr.write('lab: failed, because a router logged an error\n');
  process.exitCode = report.ok ? 0 : 1;
  const traces = watch.tracesOf(report.failures);
  if (json) return printJson({ ...report, traces });
  const paint = paintFor(process.stdout);
  print(formatReport(report, lab.plan, paint));
  if (traces.length > 0) print(`\n${formatTraces(traces, paint)}`);
}

async function run(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { Lab } = await import('../../lab/index.js');
  const { FailureWatch } = await import('../../lab/watch.js');
  const log = await loggerFor(command, 'warn');
  const lab = Lab.fromFile(file ?? DEMO, { ...flags, log });
  const signal = interruption();
  // The `finally` below sees any failure of this same promise.
  signal.addEventListener('abort', () => void lab.close().catch(() => {}));
  const watch = new FailureWatch(lab);
  let endProgress: (() => void) | undefined;
  let view: LabWeb | undefined;
  try {
    if (flags.web || flags.html !== undefined) {
      const { LabWeb } = await import('../../lab/web/lab-web.js');
      view = new LabWeb(lab, flags.html);
    }
    if (view && flags.web) {
      const url = await view.serve(flags.webPort ?? 0, log);
      process.stderr.write(`lab: the web view is at ${url} (Ctrl-C ends the lab)\n`);
    } else endProgress = showProgress(() => progressOf(lab));
    await lab.start();
    watch.start();
    view?.start();
    if (view && flags.web) {
      await view.runPaced(lab.plan.durationMs, signal);
      if (!signal.aborted) {
        await conclude(lab, await lab.run(), watch, flags.json);
        return await view.runPaced(Infinity, signal);
      }
    } else await lab.run();
  } finally {
    endProgress?.();
    await Promise.all([view?.close(), lab.close()]);
  }
  if (!signal.aborted) return conclude(lab, lab.report(), watch, flags.json);
  process.stderr.write(`lab: interrupted at ${(lab.now / 1000).toFixed(1)}s\n`);
  process.exitCode = signal.reason as number;
}

export function register(program: Command): void {
  program
    .command('lab')
    .description('run a network of routers and hosts, and report what each receiver got')
    .argument('[file]', 'a lab file; without one, the bundled demo')
    .option('--json', 'print the report as JSON')
    .option('--seed <n>', "seed the run's random choices", wholeNumber(0, 0xffffffff))
    .option('--pcap <dir>', 'write LINK.pcap there for each link')
    .option('--realtime', 'use the wall clock and gRPC')
    .addOption(
      new Option('--target <switch>', 'the switch under each router; bmv2 implies --realtime')
        .choices(['builtin', 'bmv2'])
        .default('builtin'),
    )
    .option('--web', "serve a live view on loopback, at the wall clock's pace, until interrupted")
    .addOption(
      new Option('--web-port <port>', 'serve it on this port, not on any free one; implies --web')
        .argParser(wholeNumber(0, 65535))
        .implies({ web: true }),
    )
    .option('--html <file>', 'save the run as one HTML file')
    .action(run);
}
