import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, type Socket, connect, createServer } from 'node:net';
import { Watchdog } from '../../src/daemon/watchdog';
import { SimulatedClock } from '../../src/core/simulated-clock';
import { P4RuntimeClient, grpcTransport } from '../../src/p4runtime';
import { bundledProgram } from '../../src/pipeline/program';
import { eventually, until } from '../support/rig/wait';
import { CLI, call, useDaemons } from './support';

const { cleanups, write, start, serveSwitch } = useDaemons();

/** A switch behind a relay that can stop passing bytes, with its connections still open. */
async function freezableSwitch() {
  const port = Number((await serveSwitch()).split(':')[1]);
  const sockets: Socket[] = [];
  let frozen = false;
  const relay = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.push(from.on('error', () => {}).on('data', (bytes) => frozen || to.write(bytes)));
    }
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  cleanups.push(() => (sockets.forEach((socket) => socket.destroy()), relay.close()));
  const address = `127.0.0.1:${(relay.address() as AddressInfo).port}`;
  return { address, freeze: () => void (frozen = true) };
}

test('with a frozen switch, the API and a stop do not wait for the session to give up', async () => {
  const { address, freeze } = await freezableSwitch();
  const { router, api } = await start({ switch: { address } });
  await eventually(async () =>
    expect((await call(api, '/v1/show/mroute')).text).toContain('"packets":0'),
  );
  const events: string[] = [];
  router.onEvent(({ type }) => events.push(type));
  freeze();
  const paths = ['show/mroute', 'show/drops', 'show/entries', 'why?group=232.1.1.1&window=10ms'];
  const answers = await Promise.all(
    ['/metrics', ...paths.map((path) => `/v1/${path}`)].map((path) => call(api, path)),
  );
  expect(answers).toMatchObject([
    { status: 200, text: expect.stringContaining('p4pim_channels 1') },
    { status: 200, text: expect.stringContaining('"packets":null') },
    { status: 200 },
    { status: 503, text: expect.stringContaining('does not answer') },
    { status: 200, text: expect.stringContaining('counters-unreadable') },
  ]);
  expect(events.filter((type) => type.startsWith('switch-'))).toEqual([]);
  await router.stop();
});

test('a read that is under way ends with its session', async () => {
  const { address, freeze } = await freezableSwitch();
  const options = { pipeline: bundledProgram(), keepaliveMs: 1000, deadlineMs: 100_000 };
  const client = new P4RuntimeClient({ ...options, transport: grpcTransport(address) }).start();
  cleanups.push(() => client.close());
  await until('the client to be primary', () => client.isPrimary);
  freeze();
  await expect(client.readMulticastGroups()).rejects.toThrow(/cancel/i);
});

test.each([
  ['a silent switch fails a hurried read within a second', true, false, 'failed'],
  ['a slow read goes on while the switch answers', true, true, 'waiting'],
  ["the protocols' own reads are not hurried", false, false, 'waiting'],
])('%s', async (_, hurried, answers, expected) => {
  const clock = new SimulatedClock();
  const never = () => new Promise<never>(() => {});
  const inner: any = { read: never, call: answers ? async () => new Uint8Array() : never };
  const watchdog = new Watchdog(inner, clock, () => true);
  const read = () => watchdog.transport.read(new Uint8Array(), 60_000);
  let state = 'waiting';
  (hurried ? watchdog.hurry(read) : read()).catch(() => (state = 'failed'));
  await clock.run(900);
  expect(state).toBe(expected);
});

test('stalled clients cannot shut a new one out', async () => {
  const { api, router } = await start();
  const stalls = [
    '',
    'GET /healthz HTT',
    `POST /v1/reload HTTP/1.1\r\nHost: ${api}\r\n`.concat(
      'Content-Type: application/json\r\nContent-Length: 9\r\n\r\n{',
    ),
  ];
  let closed = 0;
  for (let i = 0; i < 150; i++) {
    const socket = connect(router.api!.port, '127.0.0.1').on('error', () => {});
    cleanups.push(() => socket.destroy());
    await once(socket.on('close', () => closed++).resume(), 'connect');
    socket.write(stalls[i % 3]);
  }
  expect((await call(api, '/healthz')).status).toBe(200);
  await eventually(() => expect(closed).toBeGreaterThan(150 - 128));
});

test('SIGTERM ends a router whose log is not read', async () => {
  const child = spawn(process.execPath, [CLI, 'run', '-c', write()], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  cleanups.push(() => (child.kill('SIGKILL'), child.stderr.destroy()));
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const [, api] = await until('the API', () => /API is at http:\/\/(\S+)[^]*started/.exec(log));
  child.stderr.pause();
  // Each refused reload logs some 10 KB.
  write(Object.fromEntries(Array.from({ length: 20 }, (_, i) => ['k'.repeat(190) + i, 1])));
  for (let i = 0; i < 80; i++) expect((await call(api, '/v1/reload', '{}')).status).toBe(400);
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
