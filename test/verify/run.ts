// npm run test:verify -- FIRST COUNT PAIRS
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { protectedNetwork } from './networks';

// The built package, as code from tsx is much slower.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { verify, formatVerifyReport } = require('../../dist/lab') as typeof import('../../src/lab');

const EXAMPLES = join(__dirname, '../../examples');

function* examples() {
  const names = readdirSync(EXAMPLES).filter((name) => name.endsWith('.yaml'));
  for (const name of [...names, 'extension/lab.yaml']) {
    const file = parse(readFileSync(join(EXAMPLES, name), 'utf8'));
    // Only MoFRR looks at the topology.
    for (const topology of JSON.stringify(file).includes('"mofrr"')
      ? ['shown', 'hidden']
      : ['shown'])
      yield {
        name: `${name}, ${topology}`,
        file: { ...file, topology },
        home: join(EXAMPLES, name, '..'),
      };
  }
}

function* networks(first: number, count: number) {
  for (let seed = first; seed < first + count; seed++) {
    const file = protectedNetwork(seed);
    yield { name: `network ${seed}, ${file.topology}`, file, home: '.' };
  }
}

async function main(first: number, count: number, maxPairs: number) {
  const total = { files: 0, singles: 0, pairs: 0, failed: [] as string[] };
  for (const { name, file, home } of [
    ...(first === 0 ? examples() : []),
    ...networks(Math.max(1, first), count),
  ]) {
    const options = { faults: 2, maxPairs, budget: '1h', threads: 1, directory: home } as const;
    const report = await verify(file, options).catch((error: Error) => {
      if (!error.message.includes('no traffic to judge')) throw error;
      console.log(`${name}: skipped, as ${error.message}`);
    });
    if (!report) continue;
    const singles = report.matrix.length;
    total.files++;
    total.singles += singles;
    total.pairs += report.scenarios.run - singles;
    if (!report.ok) total.failed.push(name);
    console.log(
      report.ok
        ? `${name}: ${report.scenarios.run} scenarios`
        : `${name}:\n${formatVerifyReport(report)}\n`,
    );
  }
  const { files, singles, pairs, failed } = total;
  console.log(
    `${files} files, ${singles} single faults, ${pairs} pairs: ${failed.length} files failed`,
  );
  process.exitCode = failed.length > 0 ? 1 : 0;
}

const [first = 0, count = 100, pairs = 270, ...extra] = process.argv.slice(2).map(Number);
if ([first, count, pairs].every((n) => Number.isSafeInteger(n) && n >= 0) && extra.length === 0) {
  void main(first, count, pairs);
} else {
  console.error(
    'usage: npm run test:verify -- [FIRST-SEED, 0 for the examples too] [COUNT] [PAIRS]',
  );
  process.exitCode = 2;
}
