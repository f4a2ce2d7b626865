import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serveApi } from '../../src/api';
import type { HttpServer } from '../../src/api/server';
import { silentLogger as log } from '../../src/core/environment';
import { InputError } from '../../src/core/errors';
import type { RunningSwitch } from '../../src/lab/switches/switch';
import { during, showLab } from '../support/show';

const token = 'a-token-for-this-test';
const directory = mkdtempSync(join(tmpdir(), 'p4pim-api-'));
writeFileSync(join(directory, 'token'), `${token}\r\n`);
afterAll(() => rmSync(directory, { recursive: true }));

let server: HttpServer;
afterEach(() => server.close());

async function start(reload = async () => {}) {
  const lab = await showLab();
  const router = lab.router('edge').controller!;
  Object.assign(router.config, { api: { host: '127.0.0.1', port: 0 }, apiTokenFile: 'token' });
  server = (await serveApi({ router, log, reload, directory }))!;
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const call = (path: string, init?: RequestInit) =>
    during(lab, fetch(`http://127.0.0.1:${server.endpoint.port}${path}`, { headers, ...init }));
  const json = async (path: string, init?: RequestInit) => (await call(path, init)).json() as any;
  return { lab, router, call, json };
}

test('shows, explains and clears', async () => {
  const { json, call, router } = await start();
  expect((await json('/v1/views')).views).toContainEqual({
    name: 'visitors',
    description: 'A test',
    filters: ['interface'],
  });
  expect((await json('/v1/show/mroute?group=232.1.1.1')).rows).toMatchObject([{ packets: 10 }]);
  expect(await json('/v1/why?group=232.1.1.1&window=10ms')).toMatchObject({
    source: '198.18.1.1',
    cause: 'no-traffic',
  });
  expect((await json('/v1/why?group=192.0.2.1')).error).toMatch(/^group: expected a multicast/);
  expect((await call('/v1/views', { headers: {} })).status).toBe(401);
  const body = JSON.stringify({ group: '239.1.1.1' });
  expect(await json('/v1/clear/groups', { method: 'POST', body })).toEqual({ cleared: 1 });
  await json('/v1/clear/counters', { method: 'POST' });
  expect(router.drops.total()).toBe(0);
});

test('a bad reload says why', async () => {
  const { call } = await start(() => Promise.reject(new InputError('f:1:1: wrong')));
  const response = await call('/v1/reload', { method: 'POST' });
  expect([response.status, await response.json()]).toEqual([400, { error: 'f:1:1: wrong' }]);
});

test('metrics keep names as text', async () => {
  const { call } = await start();
  const lines = (await (await call('/metrics')).text()).split('\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      'p4pim_channels 2',
      'p4pim_neighbors{interface="trunk",family="4"} 1',
      '# TYPE p4pim_drops_total counter',
      String.raw`p4pim_visitors_seen_total{who="a\"\n\\b"} 7`,
    ]),
  );
});

test('losing the switch is an event, and ends readiness but not health', async () => {
  const { lab, call, json } = await start();
  const status = async (path: string) => (await call(path, { headers: {} })).status;
  expect(await status('/readyz')).toBe(200);
  const events = (await call('/v1/events')).body!.getReader();
  await (lab.router('edge').switch as RunningSwitch).stop();
  await lab.runFor('1s');
  let text = '';
  while (!text.includes('data:')) text += Buffer.from((await events.read()).value).toString();
  expect(text).toMatch(/data: \{"time":"[^"]+","type":"switch-/);
  expect([await status('/readyz'), await status('/healthz'), await status('/metrics')]).toEqual([
    503, 200, 401,
  ]);
  expect((await json('/v1/show/mroute')).rows).toMatchObject([
    { packets: null },
    { packets: null },
  ]);
  expect((await json('/v1/show/entries')).error).toMatch(/cannot be read/);
});

test('the OpenAPI description has every route, with its parameters', async () => {
  const { paths } = await (await start()).json('/openapi.json');
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining([
      ...['/v1/views', '/v1/show/{view}', '/v1/why', '/v1/clear/{what}', '/v1/reload'],
      ...['/v1/events', '/metrics', '/healthz', '/readyz', '/openapi.json'],
    ]),
  );
  expect(paths['/v1/why'].get.parameters[0]).toMatchObject({
    name: 'group',
    in: 'query',
    required: true,
  });
  const { parameters, requestBody } = paths['/v1/clear/{what}'].post;
  expect(parameters).toMatchObject([{ name: 'what', in: 'path' }]);
  expect(Object.keys(requestBody.content['application/json'].schema.properties)).toEqual([
    'group',
    'source',
    'interface',
  ]);
});
