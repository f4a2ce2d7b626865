import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { parseRouterConfig } from '../../src/config/router';
import { addressBytes } from '../../src/core/address';
import { silentLogger } from '../../src/core/environment';
import {
  NetlinkError,
  decodeNexthop,
  decodeRoute,
  splitMessages,
} from '../../src/system/linux/netlink-messages';
import { Counters } from '../../src/router/counters';
import { FpmFeed } from '../../src/daemon/fpm';
import { FILE, stack } from '../protocols/rib/stack';

const u16 = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const attribute = (type: number, value: Uint8Array) =>
  Buffer.concat([u16(value.length + 4, type), value]);
const af = (address: string) => (address.includes(':') ? 10 : 2);

function message(type: number, ...parts: Uint8Array[]) {
  const body = Buffer.concat(parts);
  return Buffer.concat([u32(16 + body.length), u16(type, 0), u32(0, 0), body]);
}

function route(prefix: string, parts: Uint8Array[], { type = 24, kind = 1, table = 254 } = {}) {
  const [address, length] = prefix.split('/') as [string, string];
  const header = Uint8Array.of(af(address), Number(length), 0, 0, table, 188, 0, kind, 0, 0, 0, 0);
  return message(
    type,
    header,
    attribute(1, addressBytes(address)),
    attribute(6, u32(20)),
    ...parts,
  );
}

const withdraw = (prefix: string) => route(prefix, [], { type: 25 });
const via = (gateway: string, ifindex = 99) => [
  attribute(5, addressBytes(gateway)),
  attribute(4, u32(ifindex)),
];
const multipath = (...gateways: string[]) => [
  attribute(
    9,
    Buffer.concat(gateways.flatMap((g) => [u16(16, 0), u32(99), attribute(5, addressBytes(g))])),
  ),
];
const nexthopObject = (id: number, family: number, ...parts: Uint8Array[]) =>
  message(104, Uint8Array.of(family, 0, 0, 0, 0, 0, 0, 0), attribute(1, u32(id)), ...parts);
const nexthop = (id: number, gateway: string) =>
  nexthopObject(id, af(gateway), attribute(6, addressBytes(gateway)), attribute(5, u32(99)));
const group = (id: number, ...members: number[]) =>
  nexthopObject(id, 0, attribute(2, u32(...members.flatMap((member) => [member, 0]))));

function frame(...messages: Uint8Array[]) {
  const bytes = Buffer.concat([Uint8Array.of(1, 1, 0, 0), ...messages]);
  bytes.writeUInt16BE(bytes.length, 2);
  return bytes;
}

const closers: (() => void)[] = [];
afterEach(() => closers.splice(0).forEach((close) => close()));

async function serve(file = {}) {
  const s = stack(file);
  const drops = new Counters(['protocol', 'reason']);
  const router = {
    ...{
      clock: s.env.clock as any,
      rib: s.rib,
      drops,
      config: parseRouterConfig({ ...FILE, ...file }),
    },
    updateRoutes: s.rib.routes.update.bind(s.rib.routes),
  };
  const feed = new FpmFeed(router, silentLogger, (ifindex) => (ifindex === 7 ? 'blue' : undefined));
  closers.push(() => feed.close());
  const endpoint = await feed.listen({ host: '127.0.0.1', port: 0 });
  const gateways = (address: string) =>
    s.rib.routes.rpfRoute(address)?.nextHops.map((hop) => hop.gateway);
  async function client() {
    const socket = connect({ ...endpoint, noDelay: true }).on('error', () => {});
    closers.push(() => socket.destroy());
    await once(socket, 'connect');
    return socket.resume();
  }
  async function until(holds: () => unknown) {
    for (const end = Date.now() + 20_000; !holds(); s.env.clock.advance(0)) {
      if (Date.now() > end) throw new Error(`never came true: ${holds}`);
      await turn();
    }
  }
  return { ...s, feed, router, endpoint, drops, client, until, gateways };
}

test('inline routes of every kind arrive, however the stream is cut', async () => {
  const s = await serve();
  const zebra = await s.client();
  const stream = Buffer.concat([
    frame(route('198.19.1.0/24', multipath('198.18.1.2', '198.18.2.2'))),
    frame(route('198.19.2.0/24', [], { kind: 6 })),
    frame(route('198.19.3.0/24', via('198.18.1.2'), { table: 9 })),
    frame(route('198.19.4.0/24', via('192.0.2.200'))),
    frame(route('2001:db8:9::/48', via('fe80::9', 7))),
    frame(route('192.0.2.0/24', via('198.18.1.2'))),
  ]);
  for (let at = 0; at < stream.length; at += 7, await turn())
    zebra.write(stream.subarray(at, at + 7));
  await s.until(() => s.gateways('192.0.2.1'));
  expect(s.rib.routes.rpfRoute('192.0.2.1')).toMatchObject({
    feed: 'fpm',
    preference: 110,
    metric: 20,
  });
  expect([1, 2, 3, 4].map((n) => s.gateways(`198.19.${n}.1`))).toEqual([
    ['198.18.1.2', '198.18.2.2'],
    [],
    undefined,
    undefined,
  ]);
  expect(s.rib.routes.rpfRoute('2001:db8:9::1')!.nextHops).toEqual([
    { interfaceId: 2, gateway: 'fe80::9' },
  ]);
});

test('a delete and add in one frame is one change', async () => {
  const s = await serve();
  const zebra = await s.client();
  zebra.write(frame(route('192.0.2.0/24', via('198.18.1.2'))));
  await s.until(() => s.gateways('192.0.2.1'));
  zebra.write(frame(withdraw('192.0.2.0/24'), route('192.0.2.0/24', via('198.18.2.2'))));
  await s.until(() => s.gateways('192.0.2.1')![0] === '198.18.2.2');
  expect(s.notices).toHaveLength(2);
  zebra.write(frame(withdraw('192.0.2.0/24')));
  await s.until(() => !s.gateways('192.0.2.1'));
});

test('routes follow their next-hop groups, whichever comes first', async () => {
  const s = await serve();
  const zebra = await s.client();
  zebra.write(
    frame(
      route('192.0.2.0/24', [attribute(30, u32(3))]),
      route('198.19.0.0/24', via('198.18.1.2')),
    ),
  );
  await s.until(() => s.gateways('198.19.0.1'));
  zebra.write(frame(nexthop(1, '198.18.1.2'), nexthop(2, '198.18.2.2'), group(3, 1, 2, 3)));
  await s.until(() => s.gateways('192.0.2.1')?.length === 2);
  zebra.write(frame(nexthop(2, '198.18.2.7')));
  await s.until(() => s.gateways('192.0.2.1')![1] === '198.18.2.7');
});

test.each([
  ['text', Buffer.from('GET / HTTP/1.1\r\n\r\n')],
  ['a frame of length 0', Buffer.of(1, 1, 0, 0)],
  [
    'a good route and then a bad one',
    frame(route('198.19.0.0/24', via('198.18.1.2')), route('198.19.1.0/40', [])),
  ],
])('%s closes that connection only', async (_, garbage) => {
  const s = await serve();
  const [zebra, stranger] = [await s.client(), await s.client()];
  zebra.write(frame(route('192.0.2.0/24', via('198.18.1.2'))));
  await s.until(() => s.gateways('192.0.2.1'));
  stranger.write(garbage);
  await s.until(() => stranger.closed);
  s.env.clock.advance(60_000);
  expect(s.drops.list()).toEqual([{ protocol: 'fpm', reason: 'malformed', count: 1 }]);
  expect([s.gateways('192.0.2.1'), s.gateways('198.19.0.1')]).toEqual([['198.18.1.2'], undefined]);
  zebra.write(frame(withdraw('192.0.2.0/24')));
  await s.until(() => !s.gateways('192.0.2.1'));
});

test('after zebra reconnects, only what it does not repeat goes, and only after stale-time', async () => {
  const s = await serve();
  const add = (n: number) => route(`198.19.${n}.0/24`, via('198.18.1.2'));
  (await s.client()).end(frame(add(1), add(2)));
  await s.until(() => s.gateways('198.19.2.1'));
  (await s.client()).write(frame(add(1), add(3)));
  await s.until(() => s.gateways('198.19.3.1'));
  s.notices.length = 0;
  s.env.clock.advance(29_000);
  expect(s.notices).toEqual([]);
  s.env.clock.advance(1000);
  expect(s.notices).toEqual(['198.19.2.0/24']);
});

test('routes past the limit are refused and counted', async () => {
  const s = await serve({ limits: { 'unicast-routes': 2000 } });
  const zebra = await s.client();
  for (let n = 0; n < 2100; n++)
    zebra.write(frame(route(`198.19.${n >> 8}.${n & 255}/32`, via('198.18.1.2'))));
  await s.until(() => s.drops.total({ reason: 'limit' }) === 100);
  expect(s.rib.routes.unicast.sizes().fpm).toBe(2000);
});

test('a port that is taken is named', async () => {
  const s = await serve();
  const second = new FpmFeed(s.router, silentLogger, () => undefined);
  await expect(second.listen(s.endpoint)).rejects.toThrow(
    /route-feeds.fpm: cannot listen on 127.0.0.1:\d+/,
  );
});

test('damaged netlink gives a NetlinkError and nothing worse', () => {
  const good = [
    route('192.0.2.0/24', multipath('198.18.1.2', '198.18.2.2')),
    nexthop(1, 'fe80::1'),
    group(3, 1, 2),
  ];
  fc.assert(
    fc.property(
      fc.constantFrom(...good),
      fc.array(fc.tuple(fc.nat(80), fc.nat(255))),
      (original, edits) => {
        const bytes = new Uint8Array(original);
        for (const [at, value] of edits.slice(0, 3)) bytes[at] = value;
        try {
          for (const one of splitMessages(bytes))
            (original[4] === 24 ? decodeRoute : decodeNexthop)(one);
        } catch (error) {
          expect(error).toBeInstanceOf(NetlinkError);
        }
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});
