// npm run test:random -- FIRST COUNT, or --save SEED
import { join } from 'node:path';
import { generate } from './generate';
import { faultsOf } from './runner';
import { save, toYaml } from './saved';
import { labFile } from './scenario';

async function main(first: number, count: number) {
  const failed: number[] = [];
  for (let seed = first; seed < first + count; seed++) {
    const scenario = generate(seed);
    const faults = await faultsOf(scenario).catch((error) => [`threw: ${error.stack}`]);
    if (faults.length > 0) {
      failed.push(seed);
      console.log(`--- # Seed ${seed} failed`);
      for (const fault of faults) console.log(`# ${fault.replaceAll('\n', '\n# ')}`);
      if (scenario.controlLoss > 0)
        console.log('# The test also lost control messages, which this file does not repeat.');
      console.log(toYaml(labFile(scenario)));
    }
    const done = seed - first + 1;
    if (done % 50 === 0 || done === count) {
      const result =
        failed.length > 0 ? `${failed.length} failed: ${failed.join(' ')}` : 'all passed';
      console.error(`Seeds ${first} to ${seed}: ${result}`);
    }
  }
  process.exitCode = failed.length > 0 ? 1 : 0;
}

const [first = 1, count = 200, ...extra] = process.argv.slice(2).map(Number);
if (process.argv[2] === '--save' && process.argv.length === 4 && Number.isSafeInteger(count)) {
  save(join(__dirname, 'found'), count, generate(count));
} else if (
  Number.isSafeInteger(first) &&
  Number.isSafeInteger(count) &&
  count > 0 &&
  extra.length === 0
) {
  void main(first, count);
} else {
  console.error('usage: npm run test:random -- [FIRST-SEED] [COUNT], or -- --save SEED');
  process.exitCode = 2;
}
