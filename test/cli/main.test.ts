import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { STARTERS } from '../../src/tools/starters';
import { RED_FIRST, planes } from '../extensions/mofrr/support';

const cwd = mkdtempSync(join(tmpdir(), 'p4pim cli '));
afterAll(() => rmSync(cwd, { recursive: true }));

const main = [join(__dirname, '../../dist/cli/main.js')];
const write = (name: string, text: string) => writeFileSync(join(cwd, name), text);

const p4pim = (...args: string[]) =>
  new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, [...main, ...args], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

test('a mistyped command is bad input, with a suggestion', async () => {
  const stderr = expect.stringContaining('Did you mean check?');
  expect(await p4pim('chekc')).toEqual({ status: 2, stdout: '', stderr });
});

test('check gives file, line and key, and no stack trace', async () => {
  write('bad.yaml', 'interfaces:\n  a: { port: 1, address: 198.18.1.1/24, mut: 1500 }\n');
  const { status, stdout, stderr } = await p4pim('check', 'bad.yaml', '--json');
  expect(status).toBe(2);
  expect(stderr).toBe('bad.yaml:2:41: interfaces.a.mut: unknown key; did you mean "mtu"?\n');
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    problems: [{ line: 2, key: 'interfaces.a.mut' }],
  });
});

test('init writes a file once, and never over another', async () => {
  expect((await p4pim('init', 'lab')).stdout).toContain('Next: p4pim lab lab.yaml');
  write('lab.yaml', 'mine');
  expect(await p4pim('init', 'lab')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists'),
  });
  expect(readFileSync(join(cwd, 'lab.yaml'), 'utf8')).toBe('mine');
});

test('a failed expectation is explained hop by hop', async () => {
  write('ttl.yaml', STARTERS.lab.replace('pps: 100', 'pps: 10, ttl: 1'));
  const { status, stdout } = await p4pim('lab', 'ttl.yaml');
  expect(status).toBe(1);
  expect(stdout).toMatch(/edge: .* no-traffic\n[^]*head: .* ttl\n[^]*fix +Raise the sender's/);
});

test('coverage reports on a lab file as text and as JSON, and refuses an unknown source', async () => {
  write('planes.json', JSON.stringify(planes({ detect: 'rtp' }, { links: RED_FIRST })));
  const coverage = (...args: string[]) => p4pim('coverage', 'planes.json', ...args);
  const text = await coverage('--source', 'camera');
  expect(text).toMatchObject({ status: 0, stderr: '' });
  expect(text.stdout).toMatch(/\nedge +camera +\S+ +rtp +red-edge +blue-edge \(closer\)/);
  expect(text.stdout).toContain('4 of 6 paths have a secondary');
  const { rows, summary } = JSON.parse((await coverage('--json', '--source', 'camera')).stdout);
  expect(rows).toHaveLength(6);
  expect(summary).toEqual({ paths: 6, protected: 4, failures: 16, survived: 8 });
  const stderr = expect.stringMatching(/no host "camra".*camera/);
  expect(await coverage('--source', 'camra')).toEqual({ status: 2, stdout: '', stderr });
});

test('a reader that leaves early is no error', async () => {
  const child = spawn(process.execPath, [...main, 'schema']);
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('a running router is shown and reloaded through its API', async () => {
  const file = (name: string) => `
api: 127.0.0.1:0
api-token-file: token
interfaces: { ${name}: { port: 1, address: 198.18.1.1/24 } }`;
  write('token', 'a-token-for-this-test\n');
  write('r.yaml', file('red'));
  const router = spawn(process.execPath, [...main, 'run', '-c', 'r.yaml'], { cwd });
  const ended = once(router, 'exit');
  try {
    let log = '';
    router.stderr.on('data', (chunk) => (log += chunk));
    while (!log.includes('has started') && router.exitCode === null) {
      await Promise.race([once(router.stderr, 'data'), ended]);
    }
    expect(log).toContain('the API is at');
    const api = ['--api', /http:\S+/.exec(log)![0], '--token-file', 'token'];

    write('r.yaml', `${file('blue')}\nrp: 3`);
    const stderr = expect.stringMatching(/r\.yaml:5:1: rp: expected a list/);
    expect(await p4pim('reload', ...api)).toMatchObject({ status: 2, stderr });
    expect((await p4pim('show', 'interfaces', ...api)).stdout).toMatch(/^Interface .*\nred +up /);

    write('r.yaml', file('blue'));
    expect((await p4pim('reload', ...api)).status).toBe(0);
    const { stdout } = await p4pim('show', 'interfaces', '--json', ...api);
    expect(JSON.parse(stdout)).toMatchObject([{ interface: 'blue' }]);
  } finally {
    router.kill();
    await ended;
  }
});
