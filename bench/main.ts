import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { wholeNumber } from '../src/cli/options';
import type { Case, Figures, Run } from './case';
import { CASES } from './cases';
import { formatSummary } from './format';
import { type Summary, summarize } from './summary';
import { describeMachine, has } from './support/machine';

interface Options {
  readonly only?: string[];
  readonly variant?: string[];
  readonly runs?: number;
  readonly tiny?: boolean;
  readonly json?: boolean;
  readonly out?: string;
  readonly profile?: string;
}

const SAMPLE_TIMEOUT_MS = 600_000;

function sample({ name, variants }: Case, variant: string, options: Options): Promise<Figures> {
  const { needs, nodeOptions } = variants[variant]!;
  const isolated = needs?.includes('root');
  const env = nodeOptions ? { ...process.env, NODE_OPTIONS: nodeOptions } : process.env;
  const profile = options.profile && resolve(options.profile, `${name}-${variant}`);
  const [program, ...args] = [
    ...(isolated ? ['unshare', '--net'] : []),
    ...[process.execPath, '--expose-gc'],
    ...(profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : []),
    ...[join(__dirname, 'sample.js'), name, variant, options.tiny ? 'tiny' : 'full'],
  ];
  return new Promise((done, fail) =>
    execFile(program!, args, { env, timeout: SAMPLE_TIMEOUT_MS }, (error, stdout, stderr) => {
      if (error) fail(new Error(stderr.trim().slice(-3000) || `ended by ${error.signal}`));
      else done(JSON.parse(stdout));
    }),
  );
}

async function runCase(each: Case, options: Options): Promise<Summary> {
  const missing: Record<string, string[]> = {};
  const errors: { variant: string; message: string }[] = [];
  for (const [variant, { needs = [] }] of Object.entries(each.variants)) {
    const lacks: string[] = needs.filter((need) => !has(need));
    if (options.variant?.includes(variant) === false) lacks.push('from --variant');
    if (lacks.length > 0) missing[variant] = lacks;
  }
  const fill = async (run: Run): Promise<void> => {
    for (const variant of Object.keys(each.variants).filter((name) => !missing[name])) {
      try {
        run[variant] = await sample(each, variant, options);
      } catch (error) {
        errors.push({ variant, message: (error as Error).message });
      }
    }
  };
  const length = each.once ? 1 : (options.runs ?? (options.tiny ? 1 : 5));
  const runs = Array.from({ length }, (): Run => ({}));
  if (each.together) await Promise.all(runs.map(fill));
  else for (const run of runs) await fill(run);
  return summarize(each, { runs, missing, errors });
}

async function main(options: Options, command: Command): Promise<void> {
  const chosen = (options.only ?? CASES.map(({ name }) => name)).map(
    (wanted) =>
      CASES.find(({ name }) => name === wanted) ??
      command.error(`There is no case ${wanted}. There are: ${NAMES}`, { exitCode: 2 }),
  );
  const report = { machine: describeMachine(), tiny: !!options.tiny, cases: [] as Summary[] };
  const json = (): string => `${JSON.stringify(report, null, 2)}\n`;
  const save = (): void => void (options.out && writeFileSync(options.out, json()));
  const table = options.json ? process.stderr : process.stdout;
  save();
  table.write(`${Object.values(report.machine).join(', ')}\n`);
  if (options.tiny) table.write('At tiny sizes, figures and verdicts mean nothing.\n');
  for (const each of chosen) {
    const summary = await runCase(each, options);
    report.cases.push(summary);
    table.write(`\n${formatSummary(summary)}`);
    save();
  }
  if (options.json) process.stdout.write(json());
  if (report.cases.some(({ errors }) => errors.length > 0)) process.exitCode = 1;
}

const NAMES = CASES.map(({ name }) => name).join(', ');
const list = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(',')];

void new Command('npm run bench --')
  .option('--only <cases>', `some of: ${NAMES}`, list)
  .option('--variant <names>', 'measure only these sides of each case, such as p4pim', list)
  .option('--runs <n>', 'runs of each case (default: 5, or 1 with --tiny)', wholeNumber(1, 1000))
  .option('--tiny', 'tiny sizes, only to see that it works')
  .option('--json', 'print JSON, and send the table to standard error')
  .option('--out <file>', 'write the JSON here after each case')
  .option('--profile <directory>', 'write CPU profiles here')
  .action(main)
  .parseAsync();
