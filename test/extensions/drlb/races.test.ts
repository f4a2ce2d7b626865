import type { Lab } from '../../../src/lab';
import { newLab } from '../../support/lab';
import { MODES, configure, forwardersAt, rows, sharedLan } from './lan';
import { stranger } from './stranger';

const mockChannel = { latencyMs: 0 };
jest.mock('../../../src/p4runtime/local-transport', () => {
  const actual = jest.requireActual('../../../src/p4runtime/local-transport');
  return {
    ...actual,
    localTransport: (service: unknown, clock: unknown) =>
      actual.localTransport(service, clock, mockChannel),
  };
});

const [SSM, SOURCE_TREES, SHARED_TREE] = MODES;
const on = { drlb: true };
const lost = (lab: Lab) => lab.report().receivers.reduce((sum, each) => sum + each.lost, 0);

/** Has c, the DR, list one router alone. */
const give = (lab: Lab, name: string) =>
  configure(lab, 'c', {
    drlb: { 'include-self': name === 'c', candidates: `198.18.9.${'abc'.indexOf(name) + 1}/32` },
  });

/** a has forwarded the group for a while. `delays` are each router's from the sources and the RP. */
async function start(
  { group, from, all }: (typeof MODES)[number],
  delays: Record<string, number> = {},
  { pps = 100, latencyMs = 0 } = {},
) {
  mockChannel.latencyMs = latencyMs;
  const file = sharedLan({ a: on, b: on, c: on }, { family: 4, all });
  file.hosts.push('camera2');
  file.links.studio = { members: ['camera', 'camera2', 'head'] };
  for (const [name, ms] of Object.entries(delays)) {
    for (const above of ['head', 'rp'])
      file.links[`${above}-${name}`] = { members: [above, name], delay: `${ms}ms` };
  }
  const lab = newLab({
    ...file,
    events: [
      { at: '6s', join: group, host: 'tv', ...from },
      { at: '11900ms', send: group, host: 'camera', pps, for: '20s' },
    ],
  });
  await lab.runUntil('5500ms');
  give(lab, 'a');
  expect(await forwardersAt(lab, 12_200, 50)).toEqual(['a']);
  return lab;
}

test.each([SSM, SOURCE_TREES, SHARED_TREE])(
  '$name: the old GDR delivers what a new one on a quicker path has missed',
  async (mode) => {
    const lab = await start(mode, { a: 22, b: 2 }, { pps: 500 });
    const before = lost(lab);
    give(lab, 'b');
    expect(await forwardersAt(lab, 12_450, 20)).toEqual(['b']);
    expect(lost(lab)).toBe(before);
  },
);

test('a slow control channel adds duplicates, and loses nothing', async () => {
  const lab = await start(SSM, { b: 20 }, { pps: 200, latencyMs: 40 });
  give(lab, 'b');
  expect(await forwardersAt(lab, 13_000, 20)).toEqual(['b']);
  const [{ lost, duplicates }] = lab.report().receivers;
  expect(lost).toBe(0);
  // The report, the Assert and its answer, and the write: six crossings of 40 ms.
  expect(duplicates).toBeGreaterThanOrEqual(48);
});

test.each([SSM, SHARED_TREE])('$name: a flow goes back as promptly as it went', async (mode) => {
  const lab = await start(mode);
  give(lab, 'b');
  expect(await forwardersAt(lab, 12_350, 20)).toEqual(['b']);
  give(lab, 'a');
  expect(await forwardersAt(lab, 12_470, 20)).toEqual(['a']);
  expect(lost(lab)).toBe(0);
});

test.each([
  { ...SSM, after: 3 },
  { ...SSM, after: 30 },
  { ...SOURCE_TREES, after: 30 },
  { ...SHARED_TREE, after: 30 },
])('$name: a third router takes it $after ms after the second, with no loss', async (mode) => {
  const lab = await start(mode, { a: 10, b: 10, c: 80 });
  give(lab, 'b');
  await lab.runFor(mode.after);
  give(lab, 'c');
  expect(await forwardersAt(lab, 13_500)).toEqual(['c']);
  expect(lost(lab)).toBe(0);
});

test('a GDR that returns takes back the source that it had already lost', async () => {
  const lab = await start(SOURCE_TREES);
  // This source pauses, and so keeps the hand-over from ending.
  lab.apply({ send: SOURCE_TREES.group, host: 'camera2', pps: 100, for: '100ms' });
  await lab.runFor(200);
  give(lab, 'b');
  expect(await forwardersAt(lab, 12_900)).toEqual(['b']);
  expect(rows(lab, 'a', 'gdr')).toMatchObject([{ role: 'handing-over' }]);
  give(lab, 'a');
  expect(await forwardersAt(lab, 13_400)).toEqual(['a']);
  expect(lost(lab)).toBe(0);
});

describe("a former GDR of another make asserts on the source's tree at once", () => {
  async function asserted(preference: number, metric: number) {
    const lab = await start(SOURCE_TREES);
    const other = stranger(lab);
    other.hello([], 0);
    const { group } = SOURCE_TREES;
    other.assert({ group, source: lab.address('camera2'), preference, metric });
    lab.apply({ send: group, host: 'camera2', pps: 100, for: '300ms' });
    await lab.runFor(400);
    return lab.report().receivers.find(({ source }) => source === lab.address('camera2'))?.received;
  }

  test('and the new one still joins the source', async () => {
    expect(await asserted(0x7fffffff, 0xfffffffe)).toBe(30);
  });

  test('while any other router wins as usual', async () => {
    expect(await asserted(110, 20)).toBe(0);
  });
});

describe('the Router ID', () => {
  const listed = (lab: Lab) => rows(lab, 'b', 'drlb')[0].candidates;

  test('can be configured, or left out', async () => {
    const lab = newLab(sharedLan({ a: on, b: on }, { family: 4 }));
    await lab.runUntil('6s');
    lab.apply({ configure: 'a', set: { 'router-id': '192.0.2.7' } });
    lab.apply({ configure: 'b', set: { 'router-id': '0.0.0.0' } });
    await lab.runFor(10);
    expect(listed(lab)).toEqual(['198.18.9.2', '192.0.2.7']);
    expect(() => lab.apply({ configure: 'a', set: { 'router-id': '2001:db8::1' } })).toThrow(
      /expected an IPv4 address/,
    );
  });

  test("stays when the router's address moves, as it does with no loopback and a failed link", async () => {
    const lab = newLab(sharedLan({ a: on, b: on }, { family: 4 }));
    await lab.runUntil('6s');
    const before = listed(lab);
    const { mrib } = lab.router('a').controller!.pim;
    jest.spyOn(mrib, 'routerAddress').mockReturnValue('198.18.9.1');
    await lab.runFor('40s');
    expect(listed(lab)).toEqual(before);
  });
});
