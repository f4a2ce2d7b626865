import type { Hello } from '../../src/wire/pim/messages';
import { createHash } from 'node:crypto';
import type { Lab, TimelineEvent } from '../../src/lab';
import { FAMILY_CASES, carried, chain, newLab, pimIn, row, watch } from '../support/lab';

const G = '232.1.1.1';
const stream = [
  { at: '6s', join: G, host: 'tv', source: 'camera' },
  { at: '7s', send: G, host: 'camera', pps: 10, for: '23s' },
];

/** A stream from 7s to 30s across three routers, run to 10s. */
async function flowing(more: object = {}) {
  const lab = newLab({ ...chain(3), events: stream, ...more });
  const events: TimelineEvent[] = [];
  await lab.runUntil('10.05s');
  lab.onEvent((event) => events.push(event));
  return { lab, events };
}

const routeToCamera = (lab: Lab) =>
  lab.router('r3').controller!.rib.routes.unicastRoute(lab.address('camera'));

test.each(FAMILY_CASES)('IPv$family routes reach every address', async ({ family }) => {
  const lab = newLab(chain(3));
  await lab.runUntil('1s');
  const replies = ['r3', 'r1', 'camera'].map((name) =>
    lab.host('tv').ping(lab.address(name, family)),
  );
  await lab.runFor('3s');
  expect(await Promise.all(replies)).toEqual([true, true, true]);
});

test('cut leaves carrier up, and routes follow after igp-delay', async () => {
  const { lab, events } = await flowing({ 'igp-delay': '3s' });
  lab.apply({ cut: 'r1-r2' });
  await lab.runFor('2.9s');
  expect(routeToCamera(lab)).toMatchObject({ metric: 30 });
  await lab.runFor('0.2s');
  expect(routeToCamera(lab)).toBeUndefined();
  expect(events.map(({ type }) => type)).not.toContain('interface-down');
  lab.apply({ restore: 'r1-r2' });
  expect(row(await lab.run(), 'tv')).toMatchObject({ lastSeq: 229, lost: 61 });
});

test('down and restore are seen at once at both ends', async () => {
  const { lab, events } = await flowing();
  lab.apply({ down: 'r1-r2' });
  lab.apply({ at: '12s', restore: 'r1-r2' });
  expect(row(await lab.run(), 'tv').lastSeq).toBe(229);
  const carrier = events.filter(({ type }) => /^interface-/.test(type));
  expect(carrier.map(({ timeMs, router, type }) => `${timeMs} ${router} ${type}`)).toEqual([
    '10050 r1 interface-down',
    '10050 r2 interface-down',
    '12000 r1 interface-up',
    '12000 r2 interface-up',
  ]);
});

test.each([
  [{}, false, []],
  [{ planned: true }, false, [105]],
  [{ goodbye: true }, true, [0]],
])('stop-controller with %j', async (how, goodbye, holdtimes) => {
  const { lab } = await flowing();
  const messages = watch(lab, 'r2-r3', pimIn);
  lab.apply({ 'stop-controller': 'r2', ...how });
  const report = await lab.run();
  expect(lab.router('r2').controller).toBeUndefined();
  expect(routeToCamera(lab)).toBeDefined();
  const said = messages.filter(({ from }) => from === 'r2').map(({ message }) => message);
  expect([...new Set(said.map((message) => (message as Hello).holdtime))]).toEqual(holdtimes);
  expect(row(report, 'tv').received).toBe(goodbye ? 31 : 230);
});

test('start-controller gives a new controller the routes and the carrier of the moment', async () => {
  const { lab } = await flowing();
  const old = lab.router('r3').controller;
  lab.apply({ 'stop-controller': 'r3' });
  lab.apply({ down: 'lounge' });
  await lab.runFor('5s');
  lab.apply({ 'start-controller': 'r3' });
  await lab.runFor('1s');
  const { controller } = lab.router('r3');
  expect(controller).not.toBe(old);
  expect(controller!.role).toBe('primary');
  expect(routeToCamera(lab)).toBeDefined();
  expect(controller!.rib.links.all.map((link) => controller!.rib.links.isUp(link))).toEqual([
    true,
    false,
  ]);
});

test('a standby takes over, and the next controller becomes its standby', async () => {
  const { lab } = await flowing({ 'all-routers': { standby: true } });
  const roles = () => lab.router('r2').controllers.map(({ role }) => role);
  expect(roles()).toEqual(['primary', 'standby']);
  const standby = lab.router('r2').controllers[1];
  lab.apply({ 'stop-controller': 'r2' });
  lab.apply({ at: '15s', 'start-controller': 'r2' });
  expect(row(await lab.run(), 'tv')).toMatchObject({ received: 230, duplicates: 0 });
  expect(lab.router('r2').controller).toBe(standby);
  expect(roles()).toEqual(['primary', 'standby']);
});

test('power-off stops the switch too, and counts as a change to routing', async () => {
  const { lab } = await flowing();
  lab.apply({ 'power-off': 'r2' });
  await lab.runFor('2s');
  expect(lab.router('r2')).toMatchObject({ powered: false, switch: undefined });
  expect(routeToCamera(lab)).toBeUndefined();
  expect(carried(lab.report(), 'r2-r3')).toBe(31);
  lab.apply({ 'power-on': 'r2' });
  expect(row(await lab.run(), 'tv').lastSeq).toBe(229);
});

test('configure changes a running router, loses nothing, and outlasts a restart', async () => {
  const { lab } = await flowing();
  const messages = watch(lab, 'r2-r3', pimIn);
  expect(() => lab.apply({ configure: 'r2', set: { rpp: [] } })).toThrow('did you mean "rp"');
  lab.apply({ configure: 'r2', set: { interfaces: { 'r2-r3': { 'dr-priority': 77 } } } });
  lab.apply({ at: '20s', 'stop-controller': 'r2' });
  lab.apply({ at: '20s', 'start-controller': 'r2' });
  expect(row(await lab.run(), 'tv').received).toBe(230);
  const hellos = messages.filter(({ from, message }) => from === 'r2' && message.type === 'hello');
  expect(hellos.at(0)!.timeMs).toBeLessThan(20_000);
  expect(hellos.at(-1)!.timeMs).toBeGreaterThanOrEqual(20_000);
  for (const { message } of hellos) expect(message).toMatchObject({ drPriority: 77 });
});

test('a seed gives the same frames at the same times, however the run is stepped', async () => {
  const digest = async (seed: number, steps: string[]) => {
    const lab = newLab({ ...chain(3), events: [...stream, { at: '9s', down: 'r1-r2' }] }, { seed });
    const hash = createHash('sha256');
    for (const name of lab.plan.topology.links.keys()) {
      lab.link(name).tap(({ timeMs, bytes }) => hash.update(`${timeMs}`).update(bytes));
    }
    for (const time of [...steps, '12s']) await lab.runUntil(time);
    return hash.digest('hex');
  };
  const first = await digest(5, []);
  expect(await digest(5, ['0s', '333ms', '7s', '9.01s'])).toBe(first);
  expect(await digest(6, [])).not.toBe(first);
});
