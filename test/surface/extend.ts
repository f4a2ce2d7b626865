// npm run surface                            checks, and adds what is new to the baseline
// npm run surface -- --release NAME [DIR]    keeps the signatures of the package built in DIR
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { BASELINE, readBaseline } from './baseline';
import { extractReports, releases, saveRelease } from './reports';
import { surface } from './surface';

/** It never removes a line. */
async function extend() {
  const { names, breaks } = await surface();
  const before = readBaseline();
  const all = [...new Set([...before, ...names])].sort();
  writeFileSync(BASELINE, `${all.join('\n')}\n`);
  console.log(`${all.length - before.length} added, ${all.length} in all`);
  const lost = before.filter((line) => !names.includes(line)).map((line) => `lost: ${line}`);
  for (const line of [...lost, ...breaks]) {
    console.error(line);
    process.exitCode = 1;
  }
}

function refuse(message: string) {
  console.error(message);
  process.exitCode = 2;
}

const [flag, release, directory = '.', ...extra] = process.argv.slice(2);
if (flag === undefined) void extend();
else if (flag !== '--release' || !release || extra.length > 0)
  refuse('usage: npm run surface -- [--release NAME [DIR]]');
else if (releases().includes(release)) refuse(`Release ${release} has its reports already.`);
else saveRelease(release, extractReports(resolve(directory)));
