import { setTimeout as pause } from 'node:timers/promises';
import { Random } from '../../src/core/random';
import type { Flow, ForwardingEntry } from '../../src/forwarding/entry';
import { grpcTransport, serveGrpc } from '../../src/p4runtime';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import { bundledProgram } from '../../src/pipeline/program';
import {
  builtinDevice,
  controller,
  entry,
  FAMILY_CASES,
  frameFor,
  HOST_MAC,
  INTERFACES,
  prefix,
  set,
  udp,
} from './bench';
import { describeEntry, type Faults, faultyService, faultyTransport, inspect } from './inspect';
import { breakingRelay } from './relay';

const [V4] = FAMILY_CASES;
const { source, group, nthGroup } = V4;
/** One keeps the session alive, and one sweeps the counters. The reconciler needs none once it is done. */
const SESSION_TIMERS = 2;
const tableId = (name: string) => bundledProgram().p4info.tables.get(name).id;

async function running(faults: Faults = {}, device = builtinDevice()) {
  const { pipeline, heard } = controller(device, {}, faultyTransport(device, faults));
  await device.settle();
  const table = (name: string) => pipeline.status().tables.find((status) => status.name === name)!;
  const events = (type: string) => device.env.events.filter((event) => event.type === type);
  return { device, clock: device.env.clock, pipeline, heard, table, events };
}

test('flows with equal outputs share a group, which goes with the last of them', async () => {
  const { device, pipeline } = await running();
  for (let n = 0; n < 500; n++)
    pipeline.setEntry(
      entry(source, nthGroup(n), { iif: 1 + (n % 3), oifs: n % 2 ? set(4) : set(4, 5) }),
    );
  await device.settle();
  const held = await inspect(device);
  expect([held.flows.length, held.groups.length, held.tables.group_roles!.length]).toEqual([
    500, 2, 3,
  ]);
  for (let n = 0; n < 500; n++) pipeline.deleteEntry({ source, group: nthGroup(n) });
  await device.settle();
  const left = await inspect(device);
  expect([left.flows, left.groups, left.tables.group_roles]).toEqual([[], [], []]);
  expect(device.env.clock.timerCount).toBe(SESSION_TIMERS);
});

test('changes made together are coalesced, and no change writes nothing', async () => {
  const { device, pipeline } = await running();
  const writes = async (change: () => void) => {
    const before = pipeline.status().updates;
    change();
    await device.settle();
    return pipeline.status().updates - before;
  };
  await writes(() => pipeline.setEntry(entry(source, group)));
  expect(await writes(() => pipeline.setEntry(entry(source, group)))).toBe(0);
  expect(await writes(() => INTERFACES.forEach((link) => pipeline.setInterface({ ...link })))).toBe(
    0,
  );
  expect(
    await writes(() =>
      [2, 3, 4].forEach((iif) => pipeline.setEntry(entry(source, group, { iif }))),
    ),
  ).toBe(1);
  expect(
    await writes(() => {
      pipeline.setEntry(entry(source, nthGroup(1), { oifs: set(3) }));
      pipeline.deleteEntry({ source, group: nthGroup(1) });
    }),
  ).toBe(0);
});

test('an output that stays gets each packet once, between any two updates', async () => {
  const copies: number[] = [];
  const faults: Faults = {};
  const { device, pipeline } = await running(faults);
  pipeline.setEntry(entry(source, group));
  await device.settle();
  faults.applied = () => {
    device.receive(1, frameFor(1, udp(source, group)));
    copies.push(device.sent.splice(0).filter(({ port }) => port === 2).length);
  };
  for (const oifs of [set(2, 3), set(2, 4, 5), set(2)]) {
    pipeline.setEntry(
      entry(source, group, {
        oifs,
        register: oifs.has(3) ? { from: V4.self, rp: V4.rp } : undefined,
      }),
    );
    await device.settle();
  }
  expect(copies.length).toBeGreaterThan(15);
  expect(new Set(copies)).toEqual(new Set([1]));
});

test('replicas follow interfaces that swap ports, go and come back', async () => {
  const { device, pipeline } = await running();
  const replicas = async () => (await device.settle(), (await inspect(device)).groups[0]!.replicas);
  pipeline.setEntry(entry(source, group));
  await device.settle();
  pipeline.setInterface({ ...INTERFACES[1]!, port: 3 });
  pipeline.setInterface({ ...INTERFACES[2]!, port: 2 });
  expect(await replicas()).toEqual([{ port: 3, instance: 2 }]);
  expect((await inspect(device)).tables.input_interfaces).toHaveLength(INTERFACES.length);
  pipeline.deleteInterface(2);
  expect(await replicas()).toEqual([]);
  pipeline.setInterface({ ...INTERFACES[1]!, port: 7 });
  expect(await replicas()).toEqual([{ port: 7, instance: 2 }]);
});

test('an unreachable switch is reported once, and rebuilt when it comes back empty', async () => {
  const { device, clock, pipeline, heard, events } = await running();
  pipeline.setEntry(entry(source, group));
  await device.settle();
  device.powerOff();
  await clock.run(30_000);
  pipeline.setEntry(entry(undefined, group));
  await pipeline.flush();
  expect(events('switch-unreachable')).toHaveLength(1);
  expect(pipeline.status()).toMatchObject({
    state: 'disconnected',
    error: expect.stringContaining('Cannot reach'),
  });
  device.powerOn();
  await clock.run(3000);
  expect((await inspect(device)).flows).toEqual(
    [entry(undefined, group), entry(source, group)].map(describeEntry),
  );
  expect(heard.states).toEqual([
    'synchronizing',
    'primary',
    'disconnected',
    'synchronizing',
    'primary',
  ]);
});

test('a refused write is reported once, retried with back-off, and hides nothing of its batch', async () => {
  let tries = 0;
  const unlucky = (update: p4.Update) =>
    update.entity!.tableEntry?.tableId === tableId('any_source_groups_v4');
  const faults: Faults = { refuse: (update) => unlucky(update) && ++tries > 0 };
  const { device, clock, pipeline, table, events } = await running(faults);
  pipeline.setEntry(entry(undefined, group));
  pipeline.setEntry(entry(source, group));
  expect(pipeline.flowStatus({ source, group }).state).toBe('pending');
  await clock.run(60_000);
  expect(pipeline.flowStatus({ source, group }).state).toBe('installed');
  expect(pipeline.flowStatus({ source: undefined, group })).toEqual({
    state: 'waiting',
    error: 'UNKNOWN out of luck',
  });
  expect(table('any_source_groups_v4')).toMatchObject({
    installed: 0,
    waiting: 1,
    lastError: 'UNKNOWN out of luck',
  });
  expect(tries).toBeGreaterThan(5);
  expect(tries).toBeLessThan(15);
  expect(events('switch-refused')).toHaveLength(1);
  expect(device.env.drops).toEqual({ 'switch/write-refused': 1 });
  faults.refuse = undefined;
  await clock.run(10_000);
  expect((await inspect(device)).flows).toHaveLength(2);
  expect(clock.timerCount).toBe(SESSION_TIMERS);
});

test('a full table keeps what it has, and the rest goes in as soon as there is room', async () => {
  const { device, pipeline, table } = await running();
  const { capacity } = table('group_ranges_v4');
  const range = (n: number) => prefix(`${nthGroup(n)}/32`);
  for (let n = 0; n < capacity + 10; n++)
    pipeline.setRange({ groups: range(n), forward: { accept: set(1), oifs: set(2) } });
  await device.settle();
  expect(table('group_ranges_v4')).toMatchObject({
    installed: capacity,
    waiting: 10,
    lastError: 'the table is full',
  });
  for (let n = 0; n < 10; n++) pipeline.deleteRange(range(n));
  await device.settle();
  expect(table('group_ranges_v4')).toMatchObject({ installed: capacity, waiting: 0, pending: 0 });
  expect(pipeline.status().refusedUpdates).toBe(0);
  expect(device.env.drops).toEqual({ 'switch/table-full': 10 });
});

test('a flow for which the switch has no group keeps its old outputs, and says why', async () => {
  const { device, pipeline } = await running(
    {},
    builtinDevice({ multicastCapacity: { groups: 3 } }),
  );
  pipeline.setEntry(entry(source, group));
  pipeline.setEntry(entry(undefined, group, { oifs: set(3) }));
  await device.settle();
  pipeline.setEntry(entry(source, group, { oifs: set(2, 4) }));
  await device.settle();
  const status = pipeline.flowStatus({ source, group });
  expect(status).toMatchObject({
    state: 'waiting',
    error: expect.stringContaining('its multicast group'),
  });
  expect(status.installed!.oifs).toBe(set(2));
  pipeline.deleteEntry({ source: undefined, group });
  await device.settle();
  expect(pipeline.flowStatus({ source, group }).state).toBe('installed');
});

test('entries changed behind our back are noticed at the next write, and repaired', async () => {
  const inserts: p4.Update[] = [];
  let request: p4.WriteRequest | undefined;
  const { device, clock, pipeline } = await running({ applied: (update) => inserts.push(update) });
  const { service } = device.chip!;
  const call = service.call.bind(service);
  service.call = (method, bytes) => (
    (request = p4.WriteRequest.decode(bytes)),
    call(method, bytes)
  );
  for (const n of [1, 2]) pipeline.setEntry(entry(source, nthGroup(n)));
  await device.settle();
  const updates = inserts.slice(-2).map((update) => ({ ...update, type: p4.UpdateType.DELETE }));
  call('Write', p4.WriteRequest.encode({ ...request, updates }));
  pipeline.setEntry(entry(source, nthGroup(1), { iif: 3 }));
  await clock.run(1000);
  expect((await inspect(device)).flows).toEqual(
    [entry(source, nthGroup(1), { iif: 3 }), entry(source, nthGroup(2))].map(describeEntry),
  );
});

function randomEntry(below: (n: number) => number, c: (typeof FAMILY_CASES)[number], flow: Flow) {
  const some = () => set(...[1, 2, 3, 4, 5, 6].filter(() => below(4) === 0));
  return entry(flow.source, flow.group, {
    iif: below(7),
    oifs: some(),
    watch: below(2),
    sample: below(2) === 0,
    alsoAccept: below(5) ? undefined : some(),
    register: below(4) ? undefined : { from: c.self, rp: below(2) ? c.rp : c.other },
  });
}

/** The switch holds these entries, routes out of these interfaces, and nothing that they do not need. */
async function expectOnly(
  device: ReturnType<typeof builtinDevice>,
  entries: ForwardingEntry[],
  routes: number[] = [],
) {
  const { flows, groups, tables, slots } = await inspect(device);
  expect(flows).toEqual(entries.map(describeEntry).sort());
  expect(new Set(slots).size).toBe(slots.length);
  const outputs = new Map(
    entries.map((e) => [`${e.oifs.key}/${e.alsoAccept?.key ?? ''}/${e.register?.rp ?? ''}`, e]),
  );
  outputs.delete('//');
  expect(groups).toHaveLength(outputs.size);
  expect(tables.group_roles).toHaveLength(
    [...outputs.values()].reduce((sum, e) => sum + (e.alsoAccept?.size || e.oifs.size), 0),
  );
  const tunnels = new Set(entries.flatMap((e) => e.register?.rp ?? []));
  expect(tables.register_tunnels).toHaveLength(tunnels.size);
  expect(
    [...tables.routes_v4!, ...tables.routes_v6!].map(({ params }) => params.oif).sort(),
  ).toEqual(routes.toSorted());
  for (const { port, instance } of groups.flatMap(({ replicas }) => replicas!)) {
    const oif =
      tables.register_tunnels!.find(({ match }) => match.tunnel === instance)?.params.oif ??
      instance;
    expect(port).toBe(INTERFACES[oif - 1]?.port ?? 510);
  }
}

describe('with lost calls, refused updates, reboots and new controllers', () => {
  const seeds = Array.from({ length: Number(process.env.SEEDS ?? 5) }, (_, i) => i + 1);

  test.each(seeds)('seed %i ends with the switch as wanted, and nothing leaked', async (seed) => {
    const random = new Random(seed);
    const below = (n: number) => Math.floor(random.between(0, n));
    const device = builtinDevice();
    const { clock } = device.env;
    const faults: Faults = {
      refuse: (update) => !update.entity!.meterEntry && below(10) === 0,
      lose: () => (['before', 'after'] as const)[below(200)],
    };
    const connect = () =>
      controller(device, { 'restart-hold': '2s' }, faultyTransport(device, faults, 1)).pipeline;
    const wanted = new Map<string, ForwardingEntry>();
    const routes = new Map<string, number>();
    let pipeline = connect();

    for (let step = 0; step < 300; step++) {
      const c = FAMILY_CASES[below(2)]!;
      const flow = { source: below(3) ? c.source : undefined, group: c.nthGroup(below(8)) };
      const key = `${flow.source} ${flow.group}`;
      const roll = below(200);
      if (roll < 130) {
        const made = randomEntry(below, c, flow);
        wanted.set(key, made);
        pipeline.setEntry(made);
      } else if (roll < 180) {
        wanted.delete(key);
        pipeline.deleteEntry(flow);
      } else if (roll < 196) {
        const interfaceId = 1 + below(6);
        routes.set(c.everything, interfaceId);
        pipeline.setRoute(prefix(c.everything), { interfaceId, gateway: c.gateway });
        pipeline.setNeighbor({ interfaceId, address: c.gateway, mac: HOST_MAC });
      } else if (roll < 197) {
        device.powerOff();
        device.powerOn();
      } else {
        pipeline.close();
        pipeline = connect();
        routes.clear();
        for (const [name, kept] of wanted)
          void (below(2) ? pipeline.setEntry(kept) : wanted.delete(name));
      }
      await clock.run([0, 0, 1, 3, 40, 150][below(6)]!);
      if (step % 10 === 0 && pipeline.state === 'primary') {
        const held = await inspect(device).catch(() => undefined);
        expect(held?.flows ?? []).not.toContain('a flow whose group is missing');
      }
    }

    faults.refuse = faults.lose = undefined;
    await clock.run(30_000);
    await expectOnly(device, [...wanted.values()], [...routes.values()]);
    expect(clock.timerCount).toBe(SESSION_TIMERS);
  });
});

describe('over gRPC, with connections that break at any byte and refused updates', () => {
  const CUTS = 12;
  const seeds = Array.from({ length: Number(process.env.SEEDS ?? 2) }, (_, i) => i + 1);
  const open: { close(): unknown }[] = [];
  afterEach(async () => {
    for (const thing of open.splice(0).reverse()) await thing.close();
  });

  test.each(seeds)('seed %i ends with the switch as wanted, and nothing leaked', async (seed) => {
    // A sequence each, so that the sockets' timing does not change what the others draw.
    const [below, writeBelow, byteBelow] = [0, 1, 2].map((n) => {
      const random = new Random(3 * seed + n);
      return (limit: number) => Math.floor(random.between(0, limit));
    });
    const device = builtinDevice();
    const faults: Faults = {};
    const server = await serveGrpc(faultyService(device.chip!.service, faults), '127.0.0.1:0');
    open.push(server);
    const relay = await breakingRelay(server.address);
    open.push(relay);
    const { pipeline } = controller(device, { 'restart-hold': '2s' }, grpcTransport(relay.address));
    open.push(pipeline);

    // The controller's time passes only in these steps, so a busy machine merely slows the test.
    // Timers go last: a flow that awaits its group is not `pending` until they have run.
    const step = async () => (await pause(1), device.env.clock.run(50));
    const isSettled = () => {
      const { state, restartHoldMs, tables } = pipeline.status();
      return state === 'primary' && !restartHoldMs && tables.every((t) => !t.pending && !t.waiting);
    };
    const settle = async () => {
      const end = Date.now() + 60_000;
      do await step();
      while (!isSettled() && Date.now() < end);
      expect(isSettled()).toBe(true);
    };
    await settle();

    const wanted = new Map<string, ForwardingEntry>();
    const change = () => {
      const c = FAMILY_CASES[below(2)]!;
      const flow = { source: below(3) ? c.source : undefined, group: c.nthGroup(below(16)) };
      const key = `${flow.source} ${flow.group}`;
      if (below(4)) {
        wanted.set(key, randomEntry(below, c, flow));
        pipeline.setEntry(wanted.get(key)!);
      } else {
        wanted.delete(key);
        pipeline.deleteEntry(flow);
      }
    };
    let refused = 0;
    faults.refuse = (update) => !update.entity!.meterEntry && writeBelow(10) === 0 && ++refused > 0;
    for (let cut = 0; cut < CUTS; cut++) {
      // Reconnecting takes most of the bytes, so left to chance few cuts would fall among writes.
      const amongWrites = cut % 3 !== 1;
      if (amongWrites) await settle();
      relay.breakAfter(1 + byteBelow(amongWrites ? 4000 : 20_000));
      while (relay.cuts === cut) {
        for (let n = below(6); n > 0; n--) change();
        await step();
      }
    }
    faults.refuse = undefined;
    await settle();

    expect(refused).toBeGreaterThan(0);
    expect(pipeline.status().synchronizations).toBeGreaterThan(1);
    await expectOnly(device, [...wanted.values()]);
  });
});
