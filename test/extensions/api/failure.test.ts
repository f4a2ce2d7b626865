import {
  type ExtensionApi,
  InterfaceSet,
  WireError,
  defineExtension,
} from '../../../src/extensions/api';
import { chain, loggedErrors, newLab, row } from '../../support/lab';
import { EXAMPLE_PIPELINE, hostOf, statusOf, tableOf, traffic } from './support';

const boom = (): never => {
  throw new Error('boom');
};
const later = async () => (await Promise.resolve(), boom());
const faulty = (start: (api: ExtensionApi) => any, more = {}) =>
  defineExtension({ name: 'faulty', start, ...more });

const FAILURES: [string, (api: ExtensionApi) => unknown, string][] = [
  ['throws at start', boom, 'boom'],
  [
    'throws a WireError at start',
    () => {
      throw new WireError('truncated', 'boom');
    },
    'boom',
  ],
  ['has an async start', later, 'cannot be async'],
  ['throws in an observer', () => ({ flowUpdated: boom }), 'boom'],
  ['throws in an adviser', () => ({ outgoing: boom }), 'boom'],
  ['throws in a timer', (api) => void api.clock.after(15_000, boom), 'boom'],
  ['rejects in a timer', (api) => void api.clock.after(15_000, later), 'boom'],
  ['rejects in an observer', () => ({ neighborChanged: later }), 'boom'],
  ['throws in a callback of the pipeline', (api) => api.pipeline.whenWritten(boom), 'boom'],
  [
    'throws what is no error',
    () => ({
      interfaceUp() {
        throw null;
      },
    }),
    'null',
  ],
  ['has a hook that is no function', () => ({ outgoing: 5 }), 'not a function'],
  ['answers with a promise', () => ({ isForwarder: later }), 'isForwarder gave an answer'],
  ['answers with nothing', () => ({ outgoing() {} }), 'outgoing gave an answer'],
  ['makes up a neighbour', () => ({ rpfNeighbor: () => ({}) }), 'rpfNeighbor gave an answer'],
  ['makes up a range', () => ({ bidirRanges: () => [{}] }), 'bidirRanges gave an answer'],
  [
    'gives a Hello option that cannot be sent',
    () => ({ helloOptions: () => [{ type: 70_000, value: 'x' }] }),
    'helloOptions gave an answer',
  ],
  [
    'sends a message that cannot be encoded',
    () => ({ neighborChanged: (n: any) => n.interface.send({ type: 'raw', code: 13 }) }),
    '',
  ],
  [
    'uses a table that it has not claimed',
    (api) => api.pipeline.table('source_groups_v4'),
    'has not been claimed',
  ],
];

test.each(FAILURES)('one that %s is switched off, and nothing is lost', async (_, start, cause) => {
  const lab = newLab({ ...chain(2), events: traffic() }, { extensions: [faulty(start)] });
  const events: string[] = [];
  lab.onEvent(({ type }) => void events.push(type));
  expect(row(await lab.run(), 'tv')).toMatchObject({ received: 100, duplicates: 0 });
  const status = statusOf(lab, 'r2', 'faulty');
  expect(status).toMatchObject({ state: 'failed', error: expect.stringContaining(cause) });
  const logged = loggedErrors.splice(0);
  expect(logged).toHaveLength(events.filter((type) => type === 'extension-failed').length);
  for (const line of logged) expect(line).toMatch(/^extension faulty failed and is switched off/);
  expect(logged.filter((line) => line.includes('"r2"'))).toHaveLength(1);
});

test.each([
  ['rows', { rows: boom }],
  ['metrics', { metrics: boom }],
  ['a metric’s value', { metrics: () => [{ name: 'x', type: 'gauge', value: 'many' }] }],
])('a failure in %s spares the other views and metrics', async (_, handlers) => {
  const views = [{ name: 'faulty', description: '', columns: [] }];
  const metrics = () => [{ name: 'up', help: '', type: 'gauge', value: 1 } as const];
  const sound = defineExtension({ name: 'sound', start: () => ({ metrics }) });
  const lab = newLab(chain(1), { extensions: [sound, faulty(() => handlers, { views })] });
  await lab.runUntil('1s');
  expect(hostOf(lab, 'r1').views().at(-1)!.rows()).toEqual([]);
  const owners = hostOf(lab, 'r1')
    .metrics()
    .map(({ extension }) => extension);
  expect([...new Set(owners)].slice(-1)).toEqual(['sound']);
  expect(loggedErrors.splice(0)).toEqual([expect.stringContaining('extension faulty failed')]);
});

test('a failure undoes its answers, rows and timers, spares the others, and lasts until a reload', async () => {
  let ticks = 0;
  const blocker = faulty(
    (api) => {
      const entry = { match: { oif: 9, ipv6: 0 }, action: 'set_threshold', params: { ttl: 3 } };
      api.pipeline.table('ttl_thresholds').set(entry);
      const timer = api.clock.after(1000, () => (ticks++, timer.start(1000)));
      api.clock.after(14_950, boom);
      return { outgoing: () => InterfaceSet.of() };
    },
    { claims: () => ({ tables: ['ttl_thresholds'] }) },
  );
  const sound = defineExtension({ name: 'sound', start: () => ({}) });
  const routers = { r1: { switch: { pipeline: EXAMPLE_PIPELINE } } };
  const lab = newLab({ ...chain(1), routers, events: traffic() }, { extensions: [blocker, sound] });
  await lab.runUntil('14s');
  expect(await tableOf(lab, 'r1', 'ttl_thresholds')).toHaveLength(1);
  expect(row(await lab.run(), 'tv')).toMatchObject({ firstSeq: 50, received: 50 });
  expect(await tableOf(lab, 'r1', 'ttl_thresholds')).toEqual([]);
  expect(ticks).toBe(14);
  expect(statusOf(lab, 'r1', 'sound')?.state).toBe('running');
  expect(loggedErrors.splice(0)).toHaveLength(1);
  lab.apply({ configure: 'r1', set: {} });
  await lab.runFor('1s');
  expect(statusOf(lab, 'r1', 'faulty')?.state).toBe('running');
});

test('an interface that does not exist, among its outputs, harms no other', async () => {
  const stray = faulty(() => ({ outgoing: (oifs: InterfaceSet) => oifs.with(77) }));
  const lab = newLab({ ...chain(2), events: traffic() }, { extensions: [stray] });
  expect(row(await lab.run(), 'tv')).toMatchObject({ received: 100, duplicates: 0 });
});

test('a WireError is a dropped message, and no failure', async () => {
  const strict = faulty(() => ({
    neighborChanged() {
      throw new WireError('truncated', 'too short');
    },
  }));
  const lab = newLab(chain(2), { extensions: [strict] });
  await lab.runUntil('8s');
  expect(statusOf(lab, 'r1', 'faulty')?.state).toBe('running');
  const { drops } = lab.router('r1').controller!;
  expect(drops.total({ protocol: 'faulty', reason: 'truncated' })).toBeGreaterThan(0);
});

describe('refused at start', () => {
  const claiming = (name: string, claims: object) => faulty(boom, { name, claims: () => claims });

  test.each([
    [{ helloOptions: [65201] }, 'Hello option 65201'],
    [{ messages: [[13, 9]] }, 'PIM message type 13.9'],
    [{ udpPorts: [5000] }, 'UDP port 5000'],
    [{ tables: ['mine'] }, 'table mine'],
    [{ punts: [130] }, 'punt reason 130'],
  ])('two that claim %j', (claims, what) => {
    const extensions = [claiming('one', claims), claiming('two', claims)];
    expect(() => newLab(chain(1), { extensions })).toThrow(
      `extension one and extension two both claim ${what}`,
    );
  });

  test('a claim on what PIM or a built-in extension uses', () => {
    const file = {
      ...chain(1),
      routers: { r1: { interfaces: { lounge: { 'hello-mtu': true } } } },
    };
    const start = (type: number) => () =>
      newLab(file, { extensions: [claiming('one', { helloOptions: [type] })] });
    expect(start(19)).toThrow('PIM itself and extension one both claim Hello option 19');
    expect(start(65100)).toThrow('extension hello-mtu and extension one both claim');
  });

  test.each(['enabled', 'check', 'claims'])('one whose %s throws', (key) => {
    expect(() => newLab(chain(1), { extensions: [faulty(boom, { [key]: boom })] })).toThrow(
      'extension faulty failed on these settings: boom',
    );
  });
});
