import { execFile } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { InputError } from '../../src/core/errors';
import { stateFileOf } from '../../src/daemon/state-file';
import { P4RuntimeClient, grpcTransport } from '../../src/p4runtime';
import { bundledProgram } from '../../src/pipeline/program';
import { eventually } from '../support/rig/wait';
import { CLI, call, useDaemons } from './support';

const { cleanups, path, write, start, serveSwitch } = useDaemons();
const IN_SERVICE = { router: false, interfaces: [] };

async function forwarding(settings?: object, name?: string) {
  const started = await start(settings, name);
  await eventually(async () =>
    expect((await call(started.api, '/v1/show/mroute')).text).toContain('"installed"'),
  );
  return started;
}

const cli = (api: string, ...args: string[]) =>
  new Promise<{ status: unknown; text: string }>((resolve) =>
    execFile(process.execPath, [CLI, ...args, '--api', api], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, text: stdout + stderr }),
    ),
  );

test('drain names a flow with no other path, and goes on only with --force', async () => {
  const { api, router } = await forwarding();
  expect(await cli(api, 'drain')).toEqual({
    status: 1,
    text: expect.stringMatching(/On blue[^]*\(198\.18\.1\.9, 232\.1\.1\.1\)[^]*--force/),
  });
  expect((await call(api, '/v1/drain', '{}')).status).toBe(409);
  expect([router.drained, existsSync(path('router.state.json'))]).toEqual([IN_SERVICE, false]);
  expect(await cli(api, 'drain', '--timeout', 'soon')).toEqual({
    status: 2,
    text: expect.stringMatching(/^timeout: expected/),
  });
  await expect(router.undrain('blu')).rejects.toThrow('did you mean "blue"');

  const forced = await cli(api, 'drain', 'blue', '--force', '--json');
  expect([forced.status, JSON.parse(forced.text)]).toMatchObject([
    0,
    { outcome: 'drained', interface: 'blue', stranded: { count: 1 }, flowing: { count: 0 } },
  ]);
  expect((await cli(api, 'undrain')).text).toContain('Still drained: blue');
  await cli(api, 'undrain', 'blue');
  expect(router.drained).toEqual(IN_SERVICE);
});

test('a drain outlasts a restart, and a stop ends its wait', async () => {
  const { router } = await forwarding();
  const waiting = expect(router.drain({ force: true })).rejects.toThrow('has stopped');
  await eventually(() => expect(router.drained.router).toBe(true));
  await router.stop('a test');
  await waiting;
  expect(readdirSync(path('.')).sort()).toEqual(['router.json', 'router.state.json']);
  expect(JSON.parse(readFileSync(path('router.state.json'), 'utf8'))).toEqual({
    version: 1,
    drained: { router: true, interfaces: [] },
  });
  expect((await start()).router.drained.router).toBe(true);
});

test('a standby that shares the file follows it, and keeps its state if the file is damaged', async () => {
  const address = await serveSwitch();
  const shared = { 'state-file': 'shared.json' };
  const { router } = await forwarding({ ...shared, switch: { address } });
  const second = await start({ ...shared, switch: { address, role: 'standby' } }, 'second.json');
  await eventually(() => expect(second.router.role).toBe('standby'));
  await expect(second.router.drain()).rejects.toThrow('the controller is standby');
  await router.drain({ interface: 'red', force: true });
  await eventually(() => expect(second.router.drained.interfaces).toEqual(['red']));
  writeFileSync(path('shared.json'), '{');
  await eventually(() => expect(second.errors).toEqual([expect.stringContaining('damaged')]));
  expect(second.router.drained.interfaces).toEqual(['red']);
  await router.undrain('red');
  await eventually(() => expect(second.router.drained).toEqual(IN_SERVICE));
});

test.each([
  ['', 'it is not JSON'],
  ['{"version": 2}', 'version: expected 1, found 2'],
  ['{"version": 1, "drained": {"router": "yes", "interfaces": []}}', 'drained.router: expected'],
])('the state file %j keeps the router from starting', async (text, cause) => {
  writeFileSync(path('router.state.json'), text);
  const error = await start().catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(path('router.state.json'));
  expect(error.message).toContain(cause);
});

test('an interface that has left the router file can still be undrained', async () => {
  const drained = { router: false, interfaces: ['gone'] };
  writeFileSync(path('router.state.json'), JSON.stringify({ version: 1, drained }));
  expect(await (await start()).router.undrain('gone')).toEqual(IN_SERVICE);
});

test('a drain that cannot be recorded changes nothing, and a reload cannot move the file', async () => {
  const { router } = await forwarding({ 'state-file': 'absent/state.json' });
  await expect(router.drain({ force: true })).rejects.toThrow(/absent.*written: no such folder/);
  expect(router.drained).toEqual(IN_SERVICE);
  write();
  await expect(router.reload()).rejects.toThrow('state-file cannot change');
});

test("under systemd the state file is in the unit's StateDirectory", () => {
  expect(readFileSync(`${__dirname}/../../deploy/p4pim.service`, 'utf8')).toMatch(
    /^StateDirectory=p4pim$/m,
  );
  const env = jest.replaceProperty(process, 'env', { STATE_DIRECTORY: '/var/lib/p4pim' });
  cleanups.push(() => env.restore());
  expect(stateFileOf('/etc/p4pim/router.yaml', undefined)).toBe('/var/lib/p4pim/router.state.json');
  expect(stateFileOf('/etc/p4pim/router.yaml', 'mine')).toBe('/etc/p4pim/mine');
});

test.each([
  ['goodbye', ['--keep-forwarding'], 'keep-forwarding', 1],
  ['keep-forwarding', ['--goodbye'], 'goodbye', 0],
  ['keep-forwarding', [], 'keep-forwarding', 1],
])('with on-stop: %s, stop %j means %s', async (setting, flags, stopped, left) => {
  const address = await serveSwitch();
  const { api, router } = await forwarding({ 'on-stop': setting, switch: { address } });
  expect(JSON.parse((await cli(api, 'stop', '--json', ...flags)).text)).toEqual({ stopped });
  await router.ended;
  const transport = grpcTransport(address);
  const reader = new P4RuntimeClient({ transport, pipeline: bundledProgram() });
  cleanups.push(() => reader.close());
  expect(await reader.readTable('source_groups_v4')).toHaveLength(left);
});

test('any wrong body gets 400 and its cause, however it is nested', async () => {
  const { api, router, errors } = await start();
  const { paths } = JSON.parse((await call(api, '/openapi.json')).text);
  const nested = [
    '['.repeat(30_000) + ']'.repeat(30_000),
    '{"a":'.repeat(9000) + '1' + '}'.repeat(9000),
  ];
  const posts = Object.entries<any>(paths).filter(([, { post }]) => post);
  expect(posts.length).toBeGreaterThanOrEqual(6);
  for (const [template, { post }] of posts) {
    const { properties } = post.requestBody.content['application/json'].schema;
    const url = template.replace(/\{.*\}/, 'mroute');
    for (const key of [...Object.keys(properties), 'other', '__proto__', 'toString']) {
      for (const value of [...nested, 'null', '1e999', '{"toString":1}', '"constructor"']) {
        const { status, text } = await call(api, url, `{"${key}":${value}}`);
        const cause = expect.stringMatching(new RegExp(`${key}|constructor`));
        expect([url, key, status, text]).toEqual([url, key, 400, cause]);
      }
    }
    for (const body of [...nested, '"', 'null'])
      expect((await call(api, url, body)).status).toBe(400);
  }
  expect([errors, router.drained]).toEqual([[], IN_SERVICE]);
});
