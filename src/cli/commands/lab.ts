import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Logger } from '../../core/environment';
import type { Lab, LabOptions } from '../../lab';
import { loggerFor, wholeNumber } from '../options';
import { print, printJson } from '../output';

interface Flags extends Pick<LabOptions, 'seed' | 'pcap' | 'realtime' | 'target'> {
  readonly json?: boolean;
}

const DEMO = join(__dirname, '../../../examples/demo.yaml');
const SIGNALS = { SIGINT: 130, SIGTERM: 143 } as const;

/** Tells standard error how far a long run has come. Returns the function that ends it. */
function showProgress(lab: Lab): () => void {
  const { isTTY } = process.stderr;
  const erase = isTTY ? '\r\x1b[K' : '';
  const total = lab.plan.durationMs;
  const show = (): void => {
    const done = Math.min(lab.now, total);
    const share = Math.floor((100 * done) / (total || 1));
    const text = `lab: ${(done / 1000).toFixed(1)}s of ${total / 1000}s (${share}%)`;
    process.stderr.write(isTTY ? erase + text : `${text}\n`);
  };
  const timer = setInterval(show, isTTY ? 500 : 5000).unref();
  return () => {
    clearInterval(timer);
    process.stderr.write(erase);
  };
}

/** A router logs an error only for a fault of its own, or of an extension. */
function countingErrors(log: Logger): Logger & { errors: number } {
  const counting: Logger & { errors: number } = {
    errors: 0,
    error: (message, fields) => {
      counting.errors++;
      log.error(message, fields);
    },
    warn: log.warn.bind(log),
    info: log.info.bind(log),
    debug: log.debug.bind(log),
  };
  return counting;
}

async function run(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { Lab, formatReport } = await import('../../lab/index.js');
  const { FailureWatch, formatTraces } = await import('../../lab/watch.js');
  const { paintFor } = await import('../../show/table.js');
  const log = countingErrors(await loggerFor(command, 'warn'));
  const lab = Lab.fromFile(file ?? DEMO, { ...flags, log });
  let interrupted: number | undefined;
  for (const [signal, status] of Object.entries(SIGNALS)) {
    process.once(signal, () => {
      interrupted = status;
      // The `finally` below sees any failure of this same promise.
      lab.close().catch(() => {});
    });
  }
  const endProgress = showProgress(lab);
  const watch = new FailureWatch(lab);
  try {
    await lab.start();
    watch.start();
    await lab.runUntil(lab.plan.durationMs);
  } finally {
    endProgress();
    await lab.close();
  }
  if (interrupted) {
    process.stderr.write(`lab: interrupted at ${(lab.now / 1000).toFixed(1)}s\n`);
    process.exitCode = interrupted;
    return;
  }
  const report = lab.report();
  const ok = report.ok && log.errors === 0;
  if (log.errors > 0) process.stderr.write('lab: failed, because a router logged an error\n');
  process.exitCode = ok ? 0 : 1;
  const traces = watch.tracesOf(report.failures);
  if (flags.json) return printJson({ ...report, ok, traces });
  const paint = paintFor(process.stdout);
  print(formatReport(report, lab.plan, paint));
  if (traces.length > 0) print(`\n${formatTraces(traces, paint)}`);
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
    .action(run);
}
