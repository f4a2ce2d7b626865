import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../core/errors';
import type { VerifyOptions } from '../../lab';
import { wholeNumber } from '../options';
import { print, printJson } from '../output';
import { interruption, showProgress } from '../progress';

interface Flags extends Pick<VerifyOptions, 'faults' | 'maxPairs' | 'seed' | 'save' | 'threads'> {
  readonly maxOutage?: string;
  readonly budget?: string;
  readonly html?: string;
  readonly json?: boolean;
}

async function checkDurations({ maxOutage, budget }: Flags): Promise<void> {
  const { parseDuration } = await import('../../config/values.js');
  for (const [flag, text] of Object.entries({ '--max-outage': maxOutage, '--budget': budget })) {
    if (text !== undefined && parseDuration(text) === undefined)
      throw new InputError(`${flag}: expected a duration with a unit, such as 2s, found "${text}"`);
  }
  if (budget !== undefined && parseDuration(budget) === 0)
    throw new InputError('--budget: expected a duration above 0');
}

async function writing(path: string, act: () => void): Promise<void> {
  const { fileFailure } = await import('../../system/files/text.js');
  try {
    act();
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${fileFailure(error)}`);
  }
}

/** So that a long run does not end with nowhere to put its page. */
function checkWritable(path: string): void {
  const exists = existsSync(path);
  accessSync(exists ? path : dirname(path), constants.W_OK);
  if (exists && statSync(path).isDirectory()) writeFileSync(path, '');
}

async function run(file: string, flags: Flags): Promise<void> {
  const signal = interruption();
  const { formatVerifyReport, verify, verifyHtml } = await import('../../lab/index.js');
  const { paintFor } = await import('../../show/table.js');
  const { html } = flags;
  await checkDurations(flags);
  if (html !== undefined) await writing(html, () => checkWritable(html));
  let line = 'verify: starting the network';
  const endProgress = showProgress(() => line);
  const report = await verify(file, {
    ...flags,
    signal,
    onProgress: ({ run, total, violations }) =>
      void (line = `verify: ${run} of ${total} scenarios, ${violations} violations`),
  }).finally(endProgress);
  process.exitCode = report.ok ? ((signal.reason as number | undefined) ?? 0) : 1;
  if (flags.json) printJson(report);
  else print(formatVerifyReport(report, paintFor(process.stdout)));
  if (html !== undefined)
    await writing(html, () => writeFileSync(html, verifyHtml(report, `p4pim verify ${file}`)));
}

function depth(text: string): number {
  if (text === '1' || text === '2') return Number(text);
  throw new InvalidArgumentError('Expected 1 or 2.');
}

export function register(program: Command): void {
  program
    .command('verify')
    .description("run a lab file's network under every fault, and say what each receiver loses")
    .argument('<file>', 'a lab file')
    .option('--faults <n>', '1 for each single fault, 2 for each pair too', depth, 1)
    .option('--max-outage <duration>', 'the longest outage that is no violation (default: 5m)')
    .option('--budget <duration>', 'stop after this long by the wall clock (default: 5m)')
    .option('--max-pairs <n>', 'run no more pairs than this', wholeNumber(0, 2 ** 32))
    .option('--seed <n>', 'seed the runs and the choice of pairs', wholeNumber(0, 0xffffffff))
    .option('--threads <n>', 'by default one for each core', wholeNumber(1, 1024))
    .option('--save <dir>', 'write a small lab file there for each violation')
    .option('--html <file>', 'draw the matrix of faults against receivers')
    .option('--json', 'print the report as JSON')
    .action(run);
}
