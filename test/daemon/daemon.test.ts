import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { silentLogger } from '../../src/core/environment';
import { P4RuntimeClient, grpcTransport, serveGrpc } from '../../src/p4runtime';
import { SubscribeResponse } from '../../src/p4runtime/generated/gnmi';
import { statePath } from '../../src/p4runtime/gnmi/paths';
import { deserialize, serialize } from '../../src/p4runtime/grpc/common';
import { bundledProgram } from '../../src/pipeline/program';
import { Daemon } from '../../src/daemon/daemon';
import { loadRouterFile } from '../../src/daemon/load';
import { Resources } from '../../src/system/resources';
import { SoftSwitch } from '../../src/switches/builtin';
import { SystemClock } from '../../src/system/system-clock';
import { certificate, describeTls } from '../p4runtime/certificates';
import { eventually } from '../support/rig/wait';

const red = { port: 1, address: '198.18.1.1/24' };
const cleanups: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

/** Starts a router from a file that has `others` beside it. */
async function start(file: object, others: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'p4pim-'));
  cleanups.push(() => rmSync(folder, { recursive: true }));
  const files = { ...others, 'router.json': JSON.stringify({ interfaces: { red }, ...file }) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const warnings: string[] = [];
  const log = { ...silentLogger, warn: (text: string) => void warnings.push(text) };
  const daemon = new Daemon(loadRouterFile(join(folder, 'router.json')), log);
  cleanups.push(() => daemon.close());
  await daemon.open();
  daemon.router.start();
  return { daemon, router: daemon.router, warnings };
}

describeTls('TLS files, named relative to the router file', () => {
  test('let the router in by mutual TLS, and a wrong authority is told', async () => {
    const [own, theirs] = [certificate('router'), certificate('switch')];
    const clock = new SystemClock();
    const device = new SoftSwitch({ clock, deviceId: 1, cpuPort: 510, transmit() {} });
    const server = await serveGrpc(device.service, '127.0.0.1:0', {
      tls: { ...theirs, ca: own.cert },
    });
    cleanups.push(() => clock.dispose(), server.close);
    const file = {
      switch: { address: server.address, tls: { ca: 'ca', cert: 'cert', key: 'key' } },
    };
    const good = await start(file, { ...own, ca: theirs.cert });
    await eventually(() => expect(good.router.role).toBe('primary'));
    const bad = await start(file, { ...own, ca: own.cert });
    await eventually(() => expect(bad.warnings).toEqual([expect.stringContaining('certificate')]));
    expect([good.router.role, bad.router.role]).toEqual(['primary', 'connecting']);
  });
});

test.each([
  ['by default empties the switch', {}, 0],
  ['with keep-forwarding leaves the switch as it is', { 'on-stop': 'keep-forwarding' }, 1],
])('a stop %s', async (_, settings, left) => {
  const clock = new SystemClock();
  const device = new SoftSwitch({ clock, deviceId: 1, cpuPort: 510, transmit() {} });
  const { address, close } = await serveGrpc(device.service, '127.0.0.1:0');
  // It never starts, so it can read without bidding against the router.
  const reader = new P4RuntimeClient({
    transport: grpcTransport(address),
    pipeline: bundledProgram(),
  });
  cleanups.push(
    () => clock.dispose(),
    close,
    () => reader.close(),
  );
  const held = async () => [
    (await reader.readTable('source_groups_v4')).length,
    (await reader.readTable('source_groups_v6')).length,
    (await reader.readMulticastGroups()).length,
  ];
  const { daemon } = await start({
    ...settings,
    switch: { address },
    interfaces: {
      red: { port: 1, address: ['198.18.1.1/24', '2001:db8:1::1/64'] },
      blue: {
        port: 2,
        address: ['198.18.2.1/24', '2001:db8:2::1/64'],
        'static-joins': [
          { group: '232.1.1.1', source: '198.18.1.9' },
          { group: 'ff3e::8000:1', source: '2001:db8:1::9' },
        ],
      },
    },
  });
  await eventually(async () => expect(await held()).toEqual([1, 1, 1]));
  await daemon.stop();
  expect(await held()).toEqual([left, left, left]);
});

test('carrier follows gNMI', async () => {
  const server = new Server();
  let call: any;
  server.register(
    '/gnmi.gNMI/Subscribe',
    (opened: any) => (call = opened.resume()),
    serialize,
    deserialize,
    'bidi',
  );
  const port = await new Promise((bound) =>
    server.bindAsync('127.0.0.1:0', ServerCredentials.createInsecure(), (_, number) =>
      bound(number),
    ),
  );
  cleanups.push(() => server.forceShutdown());
  const { router } = await start({
    switch: { address: `127.0.0.1:${port}` },
    interfaces: { red: { ...red, 'gnmi-name': '1/0' } },
  });
  await eventually(() => expect(call).toBeDefined());
  for (const stringVal of ['DOWN', 'UP']) {
    call.write(
      SubscribeResponse.encode({
        update: { update: [{ path: statePath('1/0', 'oper-status'), val: { stringVal } }] },
      }),
    );
    await eventually(() =>
      expect(router.rib.links.isUp(router.rib.links.all[0]!)).toBe(stringVal === 'UP'),
    );
  }
});

test('a change of resources that fails closes only what it opened', () => {
  const open = new Set<string>();
  const resources = new Resources((name) => {
    if (name === 'bad') throw new Error('cannot open');
    open.add(name);
    return { close: () => void open.delete(name) };
  });
  resources.prepare(['a', 'b']).commit();
  expect(() => resources.prepare(['b', 'c', 'bad'])).toThrow('cannot open');
  expect([...open]).toEqual(['a', 'b']);
  resources.prepare(['b', 'c']).commit();
  expect([...open]).toEqual(['b', 'c']);
});
