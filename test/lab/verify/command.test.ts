import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../../extensions/api/support';
import { GROUP, ONE_ROUTER, TWO_LINKS } from './support';

// The built command, as only that runs on several threads.
const MAIN = join(__dirname, '../../../dist/cli/main.js');

const cwd = folderWith({
  'lab.json': JSON.stringify(ONE_ROUTER),
  'long.json': JSON.stringify(TWO_LINKS),
  'quiet.json': JSON.stringify({ ...ONE_ROUTER, events: [] }),
});

function start(...args: string[]) {
  const child = spawn(process.execPath, [MAIN, 'verify', ...args], { cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].on('data', (data) => (output[name] += data));
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

test.each([
  ['quiet.json', 'there is no traffic to judge: no host sends'],
  ['lab.json --faults 3', 'Expected 1 or 2'],
  ['lab.json --max-outage 5', '--max-outage: expected a duration with a unit'],
  ['lab.json --budget 0s', '--budget: expected a duration above 0'],
  ['lab.json --html missing/page.html', 'cannot write missing/page.html'],
  ['lab.json --fault 2', 'Did you mean --faults?'],
])('%s gives status 2 and the cause', async (args, cause) => {
  const { status, stdout, stderr } = await start(...args.split(' ')).ended;
  expect({ status, stdout, stderr }).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('on two threads, a violation gives status 1, its file and the page', async () => {
  const flags = '--threads 2 --max-outage 0ms --json --save out --html page.html';
  const { status, stdout } = await start('lab.json', ...flags.split(' ')).ended;
  const { ok, scenarios, receivers, violations } = JSON.parse(stdout);
  expect([status, ok, scenarios.run]).toEqual([1, false, scenarios.total]);
  expect(receivers).toMatchObject([{ host: 'tv', group: GROUP }]);
  expect(receivers[0].worstOutageMs).toBeGreaterThan(0);
  expect(violations[0]).toMatchObject({ kind: 'outage', host: 'tv', file: 'out/outage-1.yaml' });
  expect(readFileSync(join(cwd, violations[0].file), 'utf8')).toContain('max-outage: 0ms');
  expect(readFileSync(join(cwd, 'page.html'), 'utf8')).toContain(' violation">');
});

test('an interrupted run prints what it has', async () => {
  const { child, output, ended } = start('long.json', '--faults', '2', '--threads', '1');
  while (!/^verify: [1-9]\d* of \d+ scenarios/m.test(output.stderr))
    await once(child.stderr, 'data');
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  expect(status).toBe(130);
  expect(stdout).toMatch(/^tv .* 232\.1\.1\.1 /m);
  expect(stdout).toMatch(/^Interrupted after [1-9]\d* of \d+ scenarios.*\nNot run: .*pairs\.$/m);
});
