import { metricsOf } from '../../../src/api/metrics';
import {
  type OwnedTable,
  type Row,
  defineExtension,
  duration,
  flag,
  integer,
} from '../../../src/extensions/api';
import { viewsOf } from '../../../src/show/show';
import { FAMILY_CASES, carried, chain, newLab, pimIn, row, watch } from '../../support/lab';
import { EXAMPLE_PIPELINE, GROUP, hostOf, statusOf, tableOf, traffic } from './support';

describe.each(FAMILY_CASES)('in IPv$family, an extension can', ({ family, ssm }) => {
  test('add a Hello option, and read its neighbours’', async () => {
    const heard = new Set<string>();
    const badge = defineExtension({
      name: 'badge',
      interfaceSettings: { badge: integer(0, 255).default(0) },
      claims: () => ({ helloOptions: [65201] }),
      start: (api) => ({
        helloOptions: (options, link) => [
          ...options,
          { type: 65201, value: Uint8Array.of(api.settingsOf(link).badge) },
        ],
        neighborChanged(neighbor) {
          if (neighbor.interface.family === family)
            heard.add(`${api.config.name} ${neighbor.option(65201)}`);
        },
      }),
    });
    const routers = { r1: { interfaces: { 'r1-r2': { badge: 7 } } }, r2: {} };
    await newLab({ ...chain(2), routers }, { extensions: [badge] }).runUntil('8s');
    expect([...heard].sort()).toEqual(['r1 0', 'r2 7']);
  });

  test('send and receive a message type of its own, on a timer', async () => {
    const heard: unknown[] = [];
    const beacon = defineExtension({
      name: 'beacon',
      settings: { 'beacon-at': duration.optional() },
      claims: () => ({ messages: [[13, 9]] }),
      start(api) {
        api.clock.after(api.config.beaconAt ?? Infinity, () => {
          for (const link of api.interfaces()) {
            if (link.family !== family) continue;
            for (const subtype of [9, 10])
              link.send({ type: 'raw', code: 13, flags: subtype << 4, body: Uint8Array.of(1, 2) });
          }
        });
        return {
          message(message, from) {
            if (message.type === 'raw')
              heard.push([api.config.name, from.interface.name, message.flags, ...message.body]);
          },
        };
      },
    });
    const routers = { r1: { 'beacon-at': '9s' }, r2: {} };
    const lab = newLab({ ...chain(2), routers }, { extensions: [beacon] });
    const wire = watch(lab, 'r1-r2', pimIn);
    await lab.runUntil('10s');
    expect(wire.filter(({ message }) => message.type === 'raw')).toMatchObject([
      { from: 'r1', timeMs: 9000 },
      { from: 'r1', timeMs: 9000 },
    ]);
    expect(heard).toEqual([['r2', 'r1-r2', 0x90, 1, 2]]);
  });

  test('choose the RPF neighbour, and change its mind', async () => {
    const steer = defineExtension({
      name: 'steer',
      settings: { blue: flag.default(false) },
      start: (api) => ({
        rpfNeighbor: (chosen, flow) =>
          flow.root?.paths.find(
            (path) => path.interface.name === (api.config.blue ? 'blue' : 'red'),
          )?.neighbor ?? chosen,
        configure: () => api.refresh(),
      }),
    });
    const { studio, lounge } = chain(2).links;
    const both = { members: ['r1', 'r2'] };
    const links = { studio, red: both, blue: both, lounge };
    const lab = newLab({ ...chain(2), links, events: traffic(ssm) }, { extensions: [steer] });
    lab.apply({ at: '14950ms', configure: 'r2', set: { blue: true } });
    await lab.runUntil('14900ms');
    expect([carried(lab.report(), 'red'), carried(lab.report(), 'blue')]).toEqual([50, 0]);
    const report = await lab.run();
    expect(carried(report, 'blue')).toBe(50);
    expect(row(report, 'tv')).toMatchObject({ received: 100, duplicates: 0 });
  });

  test('take away an outgoing interface, and add one', async () => {
    const divert = defineExtension({
      name: 'divert',
      start(api) {
        const id = (name: string) => [...api.interfaces()].find((link) => link.name === name)!.id;
        return {
          outgoing: (oifs) =>
            api.config.name === 'r2' && oifs.has(id('lounge'))
              ? oifs.without(id('lounge')).with(id('tap'))
              : oifs,
        };
      },
    });
    const links = { ...chain(2).links, tap: { members: ['r2'] } };
    const file = { ...chain(2), links, events: traffic(ssm) };
    const report = await newLab(file, { extensions: [divert] }).run();
    expect([carried(report, 'tap'), carried(report, 'lounge')]).toEqual([100, 0]);
  });

  test('have a router other than the DR forward', async () => {
    const deputy = defineExtension({
      name: 'deputy',
      start: () => ({
        isForwarder: (forwarder, _flow, link) => (link.name === 'lounge' ? !link.amDr : forwarder),
      }),
    });
    const links = {
      studio: { members: ['camera', 'r1'] },
      core: { members: ['r1', 'r2', 'r3'] },
      lounge: { members: ['r2', 'r3', 'tv'] },
    };
    const file = { ...chain(3), links, events: traffic(ssm) };
    const senders = async (extensions: (typeof deputy)[]) =>
      (await newLab(file, { extensions }).run()).links.lounge.data;
    expect(await senders([])).toMatchObject([{ from: 'r3', packets: 100 }]);
    expect(await senders([deputy])).toMatchObject([{ from: 'r2', packets: 100 }]);
  });
});

test('its state is shown, scraped and explained', async () => {
  const census = defineExtension({
    name: 'head-count',
    views: [{ name: 'census', description: 'Flows', columns: [{ key: 'group', title: 'Group' }] }],
    start: (api) => ({
      rows: () => [...api.flows()].map(({ group }) => ({ group })),
      metrics: () => [
        { name: 'flows', help: 'Flows.', type: 'gauge', value: [...api.flows()].length },
      ],
      explain: ({ group }) => `counted ${group}`,
    }),
  });
  const lab = newLab({ ...chain(2), events: traffic() }, { extensions: [census] });
  await lab.runUntil('11s');
  const router = lab.router('r1').controller!;
  const view = viewsOf(router).find(({ name }) => name === 'census')!;
  expect(view.rows(router, {})).toEqual([{ group: GROUP }]);
  expect(hostOf(lab, 'r1').explain({ source: undefined, group: GROUP })).toEqual([
    `counted ${GROUP}`,
  ]);
  const scrape = metricsOf(router);
  await lab.runFor('100ms');
  expect(await scrape).toMatch(/^p4pim_head_count_flows 1$/m);
});

test('its settings are checked, and start and stop it', async () => {
  const calls: string[] = [];
  const ticker = defineExtension({
    name: 'ticker',
    settings: { tick: duration.optional() },
    enabled: (config) => config.tick !== undefined,
    check: (config, refuse) => void (config.tick === 0 && refuse(['tick'], 'too fast')),
    start(api) {
      const tick = api.config.tick!;
      const timer = api.clock.after(tick, () => (calls.push(`${lab.now}`), timer.start(tick)));
      return { stop: () => void calls.push('stop') };
    },
  });
  const withTick = (tick: unknown) =>
    newLab({ ...chain(1), routers: { r1: { tick } } }, { extensions: [ticker] });
  expect(() => withTick('soon')).toThrow(/^routers.r1.tick: expected a duration/);
  expect(() => withTick('0s')).toThrow('routers.r1.tick: too fast');
  const lab = withTick('2s');
  lab.apply({ at: '5s', configure: 'r1', set: { tick: '3s' } });
  lab.apply({ at: '9s', configure: 'r1', set: { tick: null } });
  await lab.runUntil('20s');
  expect(calls).toEqual(['2000', '4000', 'stop', '8000', 'stop']);
  expect(statusOf(lab, 'r1', 'ticker')?.state).toBe('off');
});

test('its table is written, read, and left to the next controller', async () => {
  const entry = { match: { oif: 9, ipv6: 0 }, action: 'set_threshold', params: { ttl: 3 } };
  const tables: OwnedTable[] = [];
  const owner = defineExtension({
    name: 'owner',
    claims: () => ({ tables: ['ttl_thresholds'] }),
    start: (api) => (tables.push(api.pipeline.table('ttl_thresholds')), {}),
  });
  const routers = { r1: { switch: { pipeline: EXAMPLE_PIPELINE, 'restart-hold': '5s' } } };
  const lab = newLab({ ...chain(1), routers }, { extensions: [owner] });
  await lab.runUntil('1s');
  expect(() => tables[0].set({ ...entry, params: { ttl: 256 } })).toThrow(/ttl/);
  tables[0].set(entry);
  await lab.runFor('1s');
  let held: readonly Row[] = [];
  tables[0].read((rows) => (held = rows));
  lab.apply({ at: '3s', 'stop-controller': 'r1' });
  lab.apply({ at: '4s', 'start-controller': 'r1' });
  await lab.runUntil('5s');
  expect(held).toMatchObject([entry]);
  expect(tables[1].inherited).toMatchObject([entry]);
  await lab.runUntil('10s');
  expect(await tableOf(lab, 'r1', 'ttl_thresholds')).toEqual([]);
});
