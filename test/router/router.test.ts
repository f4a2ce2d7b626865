import { parseRouterConfig } from '../../src/config/router';
import { Random } from '../../src/core/random';
import { SimulatedClock } from '../../src/core/simulated-clock';
import { builtinExtensions } from '../../src/extensions';
import { localTransport } from '../../src/p4runtime';
import { Router } from '../../src/router/router';
import { SoftSwitch } from '../../src/switches/builtin';
import { decodeFrame, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { encodeIp } from '../../src/wire/ip';
import { membershipDatagram } from '../../src/wire/membership/codec';
import { encodeUdp } from '../../src/wire/udp';

const [SOURCE, GROUP] = ['198.18.0.9', '232.1.1.1'];
const INTERFACES = {
  studio: { port: 1, address: '198.18.0.1/24' },
  lounge: { port: 2, address: '198.18.1.1/24' },
};
const configOf = (file: object) =>
  parseRouterConfig({ name: 'edge', interfaces: INTERFACES, ...file }, builtinExtensions);
const errors: string[] = [];
afterEach(() => expect(errors.splice(0)).toEqual([]));

/** One switch, which can be put out of reach or replaced, and any number of controllers. */
function bench() {
  const clock = new SimulatedClock();
  const out: { port: number; vlan?: number }[] = [];
  const boot = () =>
    new SoftSwitch({
      clock,
      deviceId: 1,
      cpuPort: 510,
      transmit: (port, frame) => out.push({ port, vlan: decodeFrame(frame).vlan }),
    });
  const world = { device: boot(), reachable: true, complaints: [] as string[] };
  const send = (port: number, datagram: Parameters<typeof encodeIp>[0], vlan?: number) => {
    const ends = { source: '02:00:00:00:00:99', destination: multicastMac(datagram.destination) };
    world.device.receive(
      port,
      encodeFrame({ ...ends, vlan, etherType: 0x800, payload: encodeIp(datagram) }),
    );
  };
  return {
    clock,
    world,
    boot,
    controller(file: object = {}) {
      const warn = (text: string) => void world.complaints.push(text);
      const log = {
        error: (text: string, fields?: object) => void errors.push(text + JSON.stringify(fields)),
        warn,
        info() {},
        debug() {},
      };
      const transport = localTransport(
        () => (world.reachable ? world.device.service : undefined),
        clock,
      );
      const router = new Router({
        config: configOf(file),
        clock,
        random: new Random(clock.now()),
        log,
        transport,
      });
      router.start();
      return router;
    },
    join(port: number, host: string, vlan?: number) {
      const records = [{ type: 'allow', group: GROUP, sources: [SOURCE] }];
      send(port, membershipDatagram({ type: 'report', version: 3, records } as any, host), vlan);
    },
    /** Where the switch sends one data packet. */
    copies() {
      out.length = 0;
      const payload = encodeUdp(
        { sourcePort: 1, destinationPort: 1, payload: new Uint8Array(8) },
        SOURCE,
        GROUP,
      );
      send(1, { source: SOURCE, destination: GROUP, protocol: 17, ttl: 9, payload });
      return out.splice(0);
    },
  };
}

async function forwarding(file: object = {}) {
  const b = bench();
  const router = b.controller(file);
  await b.clock.run(1000);
  b.join(2, '198.18.1.9');
  await b.clock.run(100);
  expect(b.copies()).toEqual([{ port: 2 }]);
  return { ...b, router };
}

test('one router serves 200 interfaces', async () => {
  const b = bench();
  const lans = Array.from({ length: 199 }, (_, i) => ({
    port: 2 + (i % 4),
    vlan: 1 + i,
    address: `198.18.${1 + i}.1/24`,
  }));
  const router = b.controller({
    interfaces: {
      studio: INTERFACES.studio,
      ...Object.fromEntries(lans.map((lan) => [`v${lan.vlan}`, lan])),
    },
  });
  await b.clock.run(6000);
  expect(router.sent.list().filter(({ type }) => type === 'hello')).toHaveLength(200);
  for (const { port, vlan } of lans) b.join(port, `198.18.${vlan}.9`, vlan);
  await b.clock.run(100);
  expect(b.copies().sort((x, y) => x.vlan! - y.vlan!)).toEqual(
    lans.map(({ port, vlan }) => ({ port, vlan })),
  );
});

test('nothing is sent until the switch is there, and its absence is told once', async () => {
  const b = bench();
  b.world.reachable = false;
  const router = b.controller();
  await b.clock.run(120_000);
  expect([router.role, router.sent.total(), b.world.complaints.length]).toEqual([
    'connecting',
    0,
    1,
  ]);
  b.world.reachable = true;
  await b.clock.run(30_000);
  expect(router.role).toBe('primary');
  expect(router.sent.total({ type: 'hello' })).toBeGreaterThan(0);
  expect(router.drops.list()).toEqual([]);
});

test('a switch that comes back empty gets the state that the router kept', async () => {
  const b = await forwarding();
  b.world.reachable = false;
  b.world.device.close();
  await b.clock.run(20_000);
  Object.assign(b.world, { device: b.boot(), reachable: true });
  await b.clock.run(20_000);
  expect(b.copies()).toEqual([{ port: 2 }]);
});

test('after a long outage, hosts are asked again at once', async () => {
  const b = await forwarding();
  b.world.reachable = false;
  await b.clock.run(400_000);
  b.router.sent.clear();
  b.world.reachable = true;
  while (b.router.role !== 'primary') await b.clock.run(100);
  await b.clock.run(100);
  const sent = (type: string) => b.router.sent.total({ interface: 'lounge', type });
  expect([sent('query'), sent('hello')]).toEqual([1, 1]);
});

test('a deposed controller goes quiet, and later takes over what it then finds', async () => {
  const b = await forwarding();
  const usurper = b.controller();
  await b.clock.run(1000);
  expect([b.router.role, usurper.role]).toEqual(['standby', 'primary']);
  const before = [b.router.sent.total(), b.router.pipeline.status().updates];
  await b.clock.run(200_000);
  expect([b.router.sent.total(), b.router.pipeline.status().updates]).toEqual(before);
  expect(b.copies()).toEqual([]);
  usurper.kill();
  await b.clock.run(5000);
  expect([b.router.role, b.copies()]).toEqual(['primary', []]);
  b.join(2, '198.18.1.9');
  await b.clock.run(100);
  expect(b.copies()).toEqual([{ port: 2 }]);
});

test('a reload adds and removes interfaces around a running flow', async () => {
  const b = await forwarding();
  const den = {
    port: 3,
    address: '198.18.3.1/24',
    'static-joins': [{ group: GROUP, source: SOURCE }],
  };
  for (const [interfaces, last] of [
    [{ den, ...INTERFACES }, [2, 3]],
    [INTERFACES, [2]],
  ] as const) {
    b.router.reconfigure(configOf({ interfaces }));
    for (let step = 0; step < 20; step++, await b.clock.run(0.5))
      expect(b.copies()).toContainEqual({ port: 2 });
    await b.clock.run(1000);
    expect(
      b
        .copies()
        .map(({ port }) => port)
        .sort(),
    ).toEqual(last);
  }
});

test('a reload may swap the ports of two interfaces', async () => {
  const joined = { ...INTERFACES.lounge, 'static-joins': [{ group: GROUP, source: SOURCE }] };
  const den = { port: 3, address: '198.18.3.1/24' };
  const b = await forwarding({ interfaces: { ...INTERFACES, lounge: joined, den } });
  b.router.reconfigure(
    configOf({
      interfaces: { ...INTERFACES, lounge: { ...joined, port: 3 }, den: { ...den, port: 2 } },
    }),
  );
  await b.clock.run(1000);
  expect(b.copies()).toEqual([{ port: 3 }]);
});

test('a refused reload changes nothing', async () => {
  const b = await forwarding();
  const { config } = b.router;
  const next = configOf({ switch: { 'cpu-port': 64 }, interfaces: { studio: INTERFACES.studio } });
  expect(() => b.router.reconfigure(next)).toThrow('switch.cpu-port cannot change');
  await b.clock.run(1000);
  expect(b.router.config).toBe(config);
  expect(b.copies()).toEqual([{ port: 2 }]);
});

test('loss of carrier ends a flow, and is an event', async () => {
  const b = await forwarding();
  const events: string[] = [];
  b.router.onEvent(({ type }) => events.push(type));
  b.router.setCarrier('lounge', false);
  await b.clock.run(100);
  expect(b.copies()).toEqual([]);
  expect(events).toContain('interface-down');
  expect(() => b.router.setCarrier('attic', true)).toThrow('no interface named attic');
});

test('a killed router leaves no timer, and the switch goes on', async () => {
  const b = await forwarding();
  b.router.kill();
  await b.clock.run(1000);
  expect([b.router.role, b.clock.timerCount]).toEqual(['stopped', 0]);
  expect(b.copies()).toEqual([{ port: 2 }]);
});
