// `npm run surface` adds what is new to the baseline. It never removes a line.
import { writeFileSync } from 'node:fs';
import { BASELINE, readBaseline } from './baseline';
import { surface } from './surface';

void surface().then((now) => {
  const before = readBaseline();
  const all = [...new Set([...before, ...now])].sort();
  writeFileSync(BASELINE, `${all.join('\n')}\n`);
  console.log(`${all.length - before.length} added, ${all.length} in all`);
  for (const line of before.filter((line) => !now.includes(line))) {
    console.error(`lost: ${line}`);
    process.exitCode = 1;
  }
});
