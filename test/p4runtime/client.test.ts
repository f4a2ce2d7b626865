import fc from 'fast-check';
import { SimulatedClock } from '../../src/core/simulated-clock';
import {
  ClientOptions,
  Code,
  localTransport,
  P4RuntimeClient,
  RpcError,
} from '../../src/p4runtime';
import { batchError } from '../../src/p4runtime/status';
import { MockSwitch } from './mock-switch';
import { bridged, inserts, pipeline } from './sample';

function network(rules?: 'bmv2' | 'stratum') {
  const clock = new SimulatedClock();
  const net = {
    clock,
    device: new MockSwitch(rules),
    running: true,
    start(options: Partial<ClientOptions> = {}, latencyMs = 1) {
      const transport = localTransport(() => (net.running ? net.device : undefined), clock, {
        latencyMs,
      });
      const client = new P4RuntimeClient({ transport, clock, pipeline, ...options });
      const events: string[] = [];
      client.on('primary', ({ pushed }) => events.push(pushed ? 'pushed' : 'primary'));
      client.on('backup', () => events.push('backup'));
      client.on('disconnected', ({ message }) => events.push(message));
      return Object.assign(client.start(), { events });
    },
    async settled(options: Partial<ClientOptions> = {}) {
      const client = net.start(options);
      await clock.run(1000);
      return client;
    },
    async finish<T>(promise: Promise<T>) {
      await clock.run(1000);
      return promise;
    },
    /** Makes the next call of `method` throw. */
    failOnce(method: string, error: RpcError) {
      net.device.onCall = (called) => {
        if (called !== method) return;
        net.device.onCall = () => {};
        throw error;
      };
    },
  };
  return net;
}

const codes = (outcomes: { code: number }[]) => outcomes.map(({ code }) => code);

describe.each(['bmv2', 'stratum'] as const)('arbitration by the rules of %s', (rules) => {
  test('a standby disturbs nobody, takes over a vacancy, and yields to a new active', async () => {
    const net = network(rules);
    const active = await net.settled();
    const standby = await net.settled({ standby: true });
    expect([active.events, standby.events]).toEqual([['pushed'], ['backup']]);
    active.close();
    await net.clock.run(100);
    expect(standby.electionId).toBeGreaterThan(active.electionId);
    const next = await net.settled();
    expect([standby.events, next.events]).toEqual([['backup', 'primary', 'backup'], ['primary']]);
    standby.takeOver();
    await net.clock.run(60_000);
    expect([standby.state, next.state]).toEqual(['primary', 'backup']);
  });

  test.each([false, true])(
    'a client replaces its own half-dead stream (standby: %s)',
    async (standby) => {
      const net = network(rules);
      const client = await net.settled({ standby });
      net.device.deaf = true;
      net.failOnce('Capabilities', new RpcError(Code.DEADLINE_EXCEEDED, 'silence'));
      await net.clock.run(6000);
      expect(client.events).toEqual(['pushed', 'built-in switch: silence', 'primary']);
    },
  );

  test('with fixed ids the highest wins, and the other follows it', async () => {
    const net = network(rules);
    const high = await net.settled({ electionId: 20 });
    const low = await net.settled({ electionId: 10 });
    expect([high.state, high.electionId, low.state]).toEqual(['primary', 20n, 'backup']);
    high.close();
    await net.clock.run(100);
    expect(low.state).toBe('primary');
  });

  test('controllers that come and go in any order settle on one primary', async () => {
    const step = fc.record({
      standby: fc.boolean(),
      latency: fc.nat(3),
      wait: fc.nat(12),
      kill: fc.nat(8),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 6 }), async (steps) => {
        const net = network(rules);
        const clients: ReturnType<typeof net.start>[] = [];
        for (const { standby, latency, wait, kill } of steps) {
          clients[kill]?.close();
          clients.push(net.start({ standby }, latency));
          await net.clock.run(wait);
        }
        await net.clock.run(10_000);
        const live = clients.filter(({ state }) => state !== 'closed');
        const primaries = live.filter(({ state }) => state !== 'backup');
        expect(primaries.map((c) => [c.state, c.electionId])).toEqual([
          ['primary', net.device.highest],
        ]);
        // Two that join with the same id at once are no cause for alarm.
        expect(live.flatMap(({ events }) => events).filter((event) => event.includes(':'))).toEqual(
          [],
        );
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test('a deposed client stops writing and sending at once', async () => {
    const net = network(rules);
    const old = await net.settled({ batchSize: 1, window: 1 });
    const writing = old.write(inserts(500));
    let sent = 0;
    old.on('backup', () => (sent = net.device.calls.filter((call) => call === 'Write').length));
    await net.settled();
    expect(net.device.calls.filter((call) => call === 'Write').length).toBeLessThanOrEqual(
      sent + 1,
    );
    const done = net.device.writes.length;
    expect(codes(await writing)).toEqual(
      inserts(500).map((_, i) => (i < done ? 0 : Code.PERMISSION_DENIED)),
    );
    expect(old.sendPacket(Buffer.of(1))).toBe(false);
    await expect(old.insert([bridged(1)])).rejects.toThrow(/not primary/);
  });
});

describe('the session', () => {
  test('an absent switch is reported once, and tried with back-off', async () => {
    const { clock, device } = network();
    const tries: number[] = [];
    const transport = localTransport(() => (clock.now() > 6000 ? device : undefined), clock);
    const stream = transport.stream.bind(transport);
    transport.stream = (end) => (tries.push(clock.now()), stream(end));
    const client = new P4RuntimeClient({ transport, clock, pipeline }).start();
    const disconnected = jest.fn();
    client.on('disconnected', disconnected);
    await clock.run(20_000);
    expect(tries).toEqual([0, 100, 300, 700, 1500, 3100, 5100, 7100]);
    expect([disconnected.mock.calls.length, client.state]).toEqual([1, 'primary']);
  });

  test('a switch that rebooted in silence gets its program again', async () => {
    const net = network();
    const client = await net.settled();
    net.device = new MockSwitch();
    await net.clock.run(6000);
    expect(client.events).toEqual(['pushed', expect.stringMatching(/not running/), 'pushed']);
  });

  test('a switch that never answers the arbitration is given up', async () => {
    const net = network();
    net.device.stream = () => ({ send() {}, close() {} });
    const client = net.start();
    await net.clock.run(5001);
    expect(client.events).toEqual(['built-in switch: no answer within 5000 ms']);
  });

  test('a refused program is reported and tried again', async () => {
    const net = network();
    net.failOnce('SetForwardingPipelineConfig', new RpcError(Code.INVALID_ARGUMENT, 'bad JSON'));
    const client = await net.settled();
    expect(client.events).toEqual([
      'built-in switch: cannot load the P4 program: bad JSON',
      'pushed',
    ]);
  });

  test('a refusal of every id is reported', async () => {
    const net = network();
    net.device.stream = () => {
      throw new RpcError(Code.INVALID_ARGUMENT, 'Invalid device id');
    };
    const client = net.start();
    await net.clock.run(60_000);
    expect(client.events).toEqual(['built-in switch: Invalid device id']);
  });

  test("without a program of its own, primary and backup learn the switch's", async () => {
    const net = network();
    await net.settled();
    const clients = [
      await net.settled({ pipeline: undefined, standby: true }),
      await net.settled({ pipeline: undefined }),
    ];
    expect(clients.map((client) => client.p4info.tables.get('bridge').size)).toEqual([
      131072, 131072,
    ]);
  });

  test('connect rejects, and leaves nothing running, when there is no switch', async () => {
    const net = network();
    net.running = false;
    const failure = net
      .start()
      .connect()
      .catch((error) => error);
    expect(await net.finish(failure)).toMatchObject({ code: Code.UNAVAILABLE });
    expect(net.clock.timerCount).toBe(0);
  });

  test('packets sent just before close arrive, with every field', async () => {
    const net = network();
    const client = await net.settled();
    client.sendPacket(Buffer.of(7), { egress_port: 3 });
    expect(() => client.sendPacket(Buffer.of(7), { port: 3 })).toThrow(/no field "port"/);
    client.close();
    await net.clock.run(10);
    expect(net.device.packets.map(({ metadata }) => metadata.map(({ value }) => value[0]))).toEqual(
      [[3, 0]],
    );
    expect([net.device.streams.size, net.clock.timerCount]).toEqual([0, 0]);
  });
});

describe('writes', () => {
  test('go in batches, a window at a time', async () => {
    const net = network();
    const client = await net.settled({ batchSize: 100, window: 4 });
    const writing = client.write(inserts(950));
    await net.clock.run(1);
    expect(net.device.writes).toHaveLength(4);
    expect(codes(await net.finish(writing))).toEqual(Array(950).fill(0));
    expect(net.device.writes.map(({ updates }) => updates.length)).toEqual([
      ...Array(9).fill(100),
      50,
    ]);
    expect(await client.write([])).toEqual([]);
  });

  test('a bad update does not hide the rest of its batch', async () => {
    const net = network();
    const client = await net.settled();
    net.failOnce('Write', batchError([undefined, { code: Code.ALREADY_EXISTS, message: 'taken' }]));
    const entities = [bridged(1, 999), bridged(2), bridged(3)];
    expect(
      await net.finish(client.write(entities.map((entity) => ({ type: 'insert', entity })))),
    ).toEqual([
      { code: Code.INVALID_ARGUMENT, message: 'port has 9 bits, too few for 999' },
      { code: Code.OK, message: '' },
      { code: Code.ALREADY_EXISTS, message: 'taken' },
    ]);
  });

  test('a write of unknown fate starts a new term, under a higher id', async () => {
    const net = network();
    const client = await net.settled({ batchSize: 1, window: 1 });
    const before = client.electionId;
    net.failOnce('Write', new RpcError(Code.DEADLINE_EXCEEDED, 'late'));
    expect(codes(await net.finish(client.write(inserts(2))))).toEqual([
      Code.DEADLINE_EXCEEDED,
      Code.UNAVAILABLE,
    ]);
    expect(client.events).toEqual(['pushed', 'built-in switch: late', 'primary']);
    expect(client.electionId).toBeGreaterThan(before);
  });

  test('a batch too large for its errors to come back is refused', () => {
    expect(() => network().start({ batchSize: 1000 })).toThrow(/from 1 to 400/);
  });
});
