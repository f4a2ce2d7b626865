// Measures one variant of one case, and prints its figures as JSON.
import { writeSync } from 'node:fs';
import { CASES } from './cases';
import { cleanUp } from './support/cleanup';

async function main([name, variant, size]: string[]): Promise<void> {
  try {
    const found = CASES.find((each) => each.name === name)!.variants[variant!]!;
    writeSync(1, JSON.stringify(await found.measure(size === 'tiny')));
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
  await cleanUp();
  process.exit();
}

void main(process.argv.slice(2));
