import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { silentLogger } from '../../src/core/environment';
import { loadRouterFile } from '../../src/daemon/load';
import { type RunningRouter, startRouter } from '../../src/daemon/start';
import { changesBetween, withoutSecrets } from '../../src/router/setting-changes';
import { VERSION } from '../../src/system/version';
import { eventually } from '../support/rig/wait';

const folder = mkdtempSync(join(tmpdir(), 'p4pim-debugging-'));
const file = join(folder, 'router.yaml');
const TOKEN = 'a-token-for-this-test';
const red = { port: 1, address: '198.18.1.1/24' };
const route = (n: number) => ({ prefix: `10.${n}.0.0/16`, via: '198.18.1.2' });
const base = { api: '127.0.0.1:0', 'api-token-file': 'token', routes: [route(1), route(2)] };
const write = (more: object = {}) =>
  writeFileSync(file, stringify({ ...base, interfaces: { red }, ...more }));

let router: RunningRouter;
beforeEach(async () => {
  writeFileSync(join(folder, 'token'), TOKEN);
  write();
  router = await startRouter(file, { log: silentLogger });
  await eventually(() => expect(router.role).toBe('primary'));
});
afterEach(() => router.stop());
afterAll(() => rmSync(folder, { recursive: true }));

const address = () => `127.0.0.1:${router.api!.port}`;
const command = (args: string[]) => [
  join(__dirname, '../../dist/cli/main.js'),
  ...[...args, '--api', address(), '--token-file', join(folder, 'token')],
];
const p4pim = (...args: string[]) =>
  new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, command(args), (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
const metrics = async () => {
  const headers = { authorization: `Bearer ${TOKEN}` };
  return (await (await fetch(`http://${address()}/metrics`, { headers })).text()).split('\n');
};

test('show config gives what runs, not what the file now holds, and it loads again', async () => {
  const running = loadRouterFile(file);
  write({ name: 'other' });
  await expect(router.reload()).rejects.toThrow('cannot change');
  const { stdout } = await p4pim('show', 'config');
  expect(stdout).not.toContain(TOKEN);
  writeFileSync(file, stdout);
  expect(loadRouterFile(file)).toEqual(running);
  write({ routes: [] });
  await router.reload();
  expect(JSON.parse((await p4pim('show', 'config', '--json')).stdout).routes).toEqual([]);
});

test('a dry run lists changes and refusals, and makes none', async () => {
  const interfaces = { red: { ...red, mtu: 1500, 'dr-priority': 7, port: 2 } };
  write({ interfaces, routes: [route(2), route(3)], limits: { channels: 5 } });
  expect(await p4pim('reload', '--dry-run')).toMatchObject({
    status: 0,
    stdout: `- routes: {"prefix":"10.1.0.0/16","via":"198.18.1.2"}
+ routes: {"prefix":"10.3.0.0/16","via":"198.18.1.2"}
~ interfaces.red.port: 1 -> 2
+ interfaces.red.dr-priority: 7
+ limits.channels: 5
A reload would make these changes.
`,
  });
  write({ name: 'other' });
  const { status, stdout } = await p4pim('reload', '--dry-run', '--json');
  expect([status, JSON.parse(stdout)]).toEqual([
    1,
    {
      ok: false,
      changes: [{ key: 'name', to: 'other' }],
      refused: [expect.stringMatching(/^name cannot change/)],
    },
  ]);
  write({ rp: 3 });
  const stderr = expect.stringContaining('rp: expected a list');
  expect(await p4pim('reload', '--dry-run')).toMatchObject({ status: 2, stderr });
  expect(await metrics()).toContain('p4pim_reloads_failed_total 0');
});

test("an extension's secrets are hidden, even when they change", () => {
  const version = (password: string) => {
    const written = { peers: [{ password }], mine: { 'api-key': password } };
    return { written, parsed: written };
  };
  const shown = [
    withoutSecrets(version('one1').written),
    changesBetween(version('one1'), version('two2')),
  ];
  expect(shown[1]).toHaveLength(3);
  expect(JSON.stringify(shown)).not.toMatch(/one1|two2/);
});

test('metrics give the version, failed reloads, missing ports and drains', async () => {
  write({ rp: 3 });
  await expect(router.reload()).rejects.toThrow();
  expect((await p4pim('drain', 'red')).status).toBe(0);
  expect(await metrics()).toEqual(
    expect.arrayContaining([
      `p4pim_build_info{version="${VERSION}"} 1`,
      'p4pim_reloads_failed_total 1',
      'p4pim_reload_failed 1',
      'p4pim_port_missing{port="1"} 1',
      'p4pim_drained 0',
      'p4pim_interface_drained{interface="red"} 1',
    ]),
  );
  write();
  await router.reload();
  expect(await metrics()).toEqual(
    expect.arrayContaining(['p4pim_reloads_failed_total 1', 'p4pim_reload_failed 0']),
  );
});

test('trace prints until it is interrupted', async () => {
  const child = spawn(process.execPath, command(['trace', '--json', '-g', '232.1.1.1']));
  const ended = once(child, 'exit');
  let [text, round] = ['', 0];
  child.stdout.on('data', (chunk) => (text += chunk));
  try {
    // Nothing says when the trace has begun, so new channels come until one is seen.
    await eventually(async () => {
      const joins = [{ group: '232.1.1.1', source: `198.18.1.${(++round % 200) + 2}` }];
      write({ interfaces: { red: { ...red, 'static-joins': joins } } });
      await router.reload();
      expect(text).toContain('\n');
    });
  } finally {
    child.kill('SIGINT');
  }
  expect(await ended).toEqual([0, null]);
  expect(JSON.parse(text.split('\n')[0])).toMatchObject({ kind: 'state', group: '232.1.1.1' });
  expect(await p4pim('trace', '-g', '10.0.0.1')).toMatchObject({ status: 2 });
});
