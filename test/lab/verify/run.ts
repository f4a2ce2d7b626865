// npm run test:verify -- [--help]
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'yaml';
import { protectedNetwork, saveNetwork } from './networks';

// The built package, as code from tsx is much slower.
/* eslint-disable @typescript-eslint/no-require-imports */
const built = (path: string) => require(`../../../dist/lab/${path}`);
/* eslint-enable @typescript-eslint/no-require-imports */
const { planLab } = built('plan/plan') as typeof import('../../../src/lab/plan/plan');
const { pairs, singles } = built(
  'verify/scenarios',
) as typeof import('../../../src/lab/verify/scenarios');
const { subjectOf } = built('verify/subject') as typeof import('../../../src/lab/verify/subject');
const { survey } = built('verify/survey') as typeof import('../../../src/lab/verify/survey');
const { Trials } = built('verify/trial') as typeof import('../../../src/lab/verify/trial');

const USAGE = `usage: npm run test:verify -- [options]
  --examples      run the examples, each under every single fault too
  --first N       the first random network's seed (1)
  --networks N    how many random networks (100)
  --pairs N       pairs of faults for each file (300)
  --seconds N     go on to the next file after this long on its pairs
  --sample N      seeds the choice of pairs (1)
  --save          keep the networks in test/lab/verify/found, and run nothing`;
const EXAMPLES = join(__dirname, '../../../examples');
const MAX_OUTAGE_MS = 5 * 60_000;

function* examples() {
  const names = readdirSync(EXAMPLES).filter((name) => name.endsWith('.yaml'));
  for (const name of [...names, 'extension/lab.yaml']) {
    const path = join(EXAMPLES, name);
    const file = parse(readFileSync(path, 'utf8'));
    // Only MoFRR looks at the topology.
    const both = JSON.stringify(file).includes('"mofrr"');
    for (const topology of both ? ['shown', 'hidden'] : ['shown'])
      yield { name, file: { ...file, topology }, directory: dirname(path), isExample: true };
  }
}

function* networks(first: number, count: number) {
  for (let seed = first; seed < first + count; seed++)
    yield {
      name: `network ${seed}`,
      file: protectedNetwork(seed),
      directory: '.',
      isExample: false,
    };
}

function readOptions() {
  const number = (value: number) => ({ type: 'string', default: String(value) }) as const;
  try {
    const { examples, save, ...given } = parseArgs({
      options: {
        examples: { type: 'boolean', default: false },
        save: { type: 'boolean', default: false },
        first: number(1),
        networks: number(100),
        pairs: number(300),
        seconds: number(Infinity),
        sample: number(1),
      },
    }).values;
    const numbers = Object.entries(given).map(([key, text]) => [key, Number(text)] as const);
    const bad = numbers.find(([, value]) => !(value >= 0));
    if (bad) throw new Error(`--${bad[0]} needs a number`);
    return {
      examples,
      save,
      ...(Object.fromEntries(numbers) as Record<keyof typeof given, number>),
    };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

async function main() {
  const options = readOptions();
  if (options.save) {
    for (let i = 0; i < options.networks; i++) saveNetwork(options.first + i);
    return;
  }
  const total = { files: 0, singles: 0, pairs: 0, violations: 0 };
  const files = [
    ...(options.examples ? examples() : []),
    ...networks(options.first, options.networks),
  ];
  for (const { name, file, directory, isExample } of files) {
    const label = `${name}, ${file.topology}`;
    const subject = subjectOf(file, { directory });
    const plan = planLab(subject.file, { directory });
    const { seed } = plan;
    const found = await survey(plan, subject, seed);
    if (found.served.length === 0) {
      console.log(`${label}: skipped, as no receiver gets anything even with no fault`);
      continue;
    }
    const brief = { subject, survey: found, maxOutageMs: MAX_OUTAGE_MS, seed, directory };
    const trials = new Trials(brief, { directory });
    const run = async (scenarios: ReturnType<typeof pairs>, most: number, seconds: number) => {
      const end = performance.now() + seconds * 1000;
      let count = 0;
      for (const scenario of scenarios) {
        if (count >= most || performance.now() > end) break;
        const { offences, errors } = await trials.run(scenario);
        count++;
        const [wrong] = [...offences, ...errors];
        if (!wrong) continue;
        total.violations++;
        const faults = scenario.faults.map((index) => found.faults[index].name).join();
        console.log(`${label}: FAILED '${faults}@${scenario.timing ?? ''}': ${wrong.message}`);
      }
      return count;
    };
    const { length } = found.faults;
    const one = isExample ? await run(singles(length, options.sample), Infinity, Infinity) : 0;
    const two = await run(pairs(length, options.sample), options.pairs, options.seconds);
    console.log(`${label}: ${one} single faults, ${two} pairs`);
    total.files++;
    total.singles += one;
    total.pairs += two;
  }
  console.log(
    `${total.files} files, ${total.singles} single faults, ${total.pairs} pairs: ${total.violations} failed`,
  );
  process.exitCode = total.violations > 0 ? 1 : 0;
}

void main();
