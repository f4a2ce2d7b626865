import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { ApiClient } from '../../src/api/client';
import { route } from '../../src/api/route';
import { type HttpServer, serveHttp } from '../../src/api/server';
import { EventStream, sendRows } from '../../src/api/streams';
import { silentLogger as log } from '../../src/core/environment';
import { InputError } from '../../src/core/errors';

const token = 'a-token-for-this-test';
const endpoint = { host: '127.0.0.1', port: 0 };
const events = new EventStream();
let changes = 0;

async function* manyRows() {
  for (let n = 0; n < 50_000; n++) yield { n };
}

const base = { method: 'GET', summary: '', input: z.strictObject({}), output: z.object() } as const;
const routes = [
  route({
    ...base,
    path: '/echo/{word}',
    input: z.strictObject({ word: z.string(), more: z.string().optional() }),
    handle: (input) => input,
  }),
  route({ ...base, method: 'POST', path: '/change', handle: () => ({ changes: ++changes }) }),
  route({ ...base, path: '/open', open: true, handle: () => ({}) }),
  route({ ...base, path: '/bug', handle: () => Promise.reject(new Error('oops')) }),
  route({ ...base, path: '/events', handle: (_, { response }) => events.attach(response) }),
  route({
    ...base,
    path: '/rows',
    handle: (_, { response }) => sendRows(response, {}, manyRows()),
  }),
];

let local: HttpServer;
let guarded: HttpServer;
beforeAll(async () => {
  local = await serveHttp({ endpoint, routes, log });
  guarded = await serveHttp({ endpoint, routes, log, token });
});
afterAll(() => Promise.all([local.close(), guarded.close()]));

async function open(server: HttpServer, line: string, headers = {}, body?: string) {
  const [method, path] = line.split(' ');
  const sent = request({ ...server.endpoint, method, path, headers, agent: false }).end(body);
  return (await once(sent, 'response'))[0];
}

async function status(...args: Parameters<typeof open>) {
  const response = await open(...args);
  JSON.parse(await text(response));
  expect(response.headers['access-control-allow-origin']).toBeUndefined();
  return response.statusCode;
}

const json = { 'content-type': 'application/json' };

test('passes path and query parameters', async () => {
  const reply = await new ApiClient(local.endpoint).get('/echo/a%2Fb', { more: 'c&d' });
  expect(reply).toEqual({ word: 'a/b', more: 'c&d' });
});

test.each<[string, string, object, string | undefined, number]>([
  ['an unknown path', 'GET /none', {}, undefined, 404],
  ['a GET that would change things', 'GET /change', {}, undefined, 405],
  ['a preflight', 'OPTIONS /change', {}, undefined, 405],
  ['a bad escape', 'GET /echo/%zz', {}, undefined, 400],
  ['an unknown parameter', 'GET /echo/a?mor=1', {}, undefined, 400],
  ['a repeated parameter', 'GET /echo/a?more=1&more=2', {}, undefined, 400],
  ['a rebound name', 'POST /change', { ...json, host: 'localhost.example' }, '{}', 403],
  ['another origin', 'POST /change', { ...json, origin: 'http://localhost:1' }, '{}', 403],
  ['an opaque origin', 'POST /change', { ...json, origin: 'null' }, '{}', 403],
  ['a cross-site read', 'GET /echo/a', { 'sec-fetch-site': 'cross-site' }, undefined, 403],
  ['a form', 'POST /change', { 'content-type': 'text/plain' }, '{}', 415],
  ['a query on a POST', 'POST /change?a=1', json, '{}', 400],
  ['broken JSON', 'POST /change', json, '{', 400],
  ['a list', 'POST /change', json, '[]', 400],
  ['a long body', 'POST /change', json, ' '.repeat(70_000), 413],
  ['a failing handler', 'GET /bug', {}, undefined, 500],
])('refuses %s', async (_, line, headers, body, expected) => {
  const before = changes;
  expect(await status(local, line, headers, body)).toBe(expected);
  expect(changes).toBe(before);
});

test('serves its own page', async () => {
  const origin = `http://127.0.0.1:${local.endpoint.port}`;
  const headers = { ...json, origin, 'sec-fetch-site': 'same-origin' };
  expect(await status(local, 'POST /change', headers)).toBe(200);
});

test('demands the token, except on open routes', async () => {
  expect(await status(guarded, 'GET /open')).toBe(200);
  expect(await status(guarded, 'GET /echo/a')).toBe(401);
  const bearer = { authorization: `Bearer ${token}`, host: 'router.example' };
  expect(await status(guarded, 'GET /echo/a', bearer)).toBe(200);
  await expect(new ApiClient(guarded.endpoint, 'wrong').get('/echo/a')).rejects.toThrow(
    /token is wrong.*--token-file/,
  );
});

test('will not listen beyond loopback without a token', async () => {
  const wide = serveHttp({ endpoint: { host: '192.0.2.1', port: 0 }, routes, log });
  await expect(wide).rejects.toThrow(InputError);
});

test('says that a port is taken', async () => {
  await expect(serveHttp({ endpoint: local.endpoint, routes, log })).rejects.toThrow(/in use/);
});

test('streams events, and cuts off a listener that falls behind', async () => {
  const response = await open(local, 'GET /events');
  events.publish({ message: 'a\n\ndata: b' });
  let got = '';
  response.on('data', (chunk: Buffer) => (got += chunk));
  while (!got.includes('}')) await once(response, 'data');
  expect(got).toBe(':\n\ndata: {"message":"a\\n\\ndata: b"}\n\n');
  for (let i = 0; i < 300; i++) events.publish({ message: 'x'.repeat(100_000) });
  await expect(once(response, 'end')).rejects.toThrow('aborted');
});

test('sends a long table whole', async () => {
  const { rows } = await new ApiClient(local.endpoint).get<any>('/rows');
  expect([rows.length, rows.at(-1)]).toEqual([50_000, { n: 49_999 }]);
});
