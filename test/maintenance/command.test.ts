import { type DrainRequest, drain } from '../../src/show/drain/drain';
import { formatDrain } from '../../src/show/drain/format';
import { MODES, flowing, sharedLan, twoWays } from './networks';

type Lab = Awaited<ReturnType<typeof flowing>>['lab'];

/** Runs the lab until the drain returns. With `igp`, the metric rises as with the lab's event. */
async function drained(
  lab: Lab,
  name: string,
  request: DrainRequest,
  { igp = true, map = false } = {},
) {
  const node = lab.router(name);
  const router = node.controller!;
  const setDrained = () =>
    igp
      ? void lab.apply({ drain: name, link: request.interface })
      : router.setDrained(true, request.interface);
  let settled = false;
  const topology = map ? node['igp'] : undefined;
  const report = drain(router, request, { setDrained, topology });
  report.catch(() => {}).finally(() => (settled = true));
  while (!settled) await lab.runFor('50ms');
  return report;
}

const reasons = ({ flows }) => [...new Set(flows.map((f) => `${f.reason} ${f.interface}`))];

describe.each(MODES)('$name', (mode) => {
  test.each([
    ['a transit router', 'red', () => twoWays({ all: mode.all })],
    ['a DR', 'dr', () => sharedLan({ other: {}, dr: {} }, { all: mode.all })],
  ])('%s may be powered off as soon as drain returns', async (_, name, file) => {
    const { lab, play, outcome } = await flowing(file(), mode, 6, 2, 50);
    expect(await drained(lab, name, {}, { map: true })).toMatchObject({
      outcome: 'drained',
      stranded: { count: 0 },
      flowing: { count: 0 },
    });
    await play({ 'power-off': name }, '1ms');
    expect((await outcome()).lost).toBe(0);
  });
});

test.each([
  ['edge', undefined, 'only-router-for-hosts lounge'],
  ['edge', 'lounge', 'only-router-for-hosts lounge'],
  ['head', undefined, 'only-router-for-source studio'],
  ['head', 'studio', 'only-router-for-source studio'],
])('%s %s is refused, and nothing changes', async (name, link, reason) => {
  const { lab } = await flowing(twoWays({}), MODES[0], 3);
  const report = await drained(lab, name, { interface: link });
  expect([report.outcome, report.stranded.count]).toEqual(['refused', 2]);
  expect(reasons(report.stranded)).toEqual([reason]);
  expect(formatDrain(report)).toMatch(
    /no other path for 2 flows[^]*\(198\.19\.1\.\d+, 232\.[^]*--force/,
  );
  expect(lab.router(name).controller!.drained).toEqual({ router: false, interfaces: [] });
});

test('a drained neighbour is no other path', async () => {
  const { lab, play } = await flowing(sharedLan({ other: {}, dr: {} }), MODES[0], 3);
  await play({ drain: 'other' }, '1s');
  expect(reasons((await drained(lab, 'dr', {})).stranded)).toEqual(['only-router-for-hosts lan']);
});

test('the only RP is refused', async () => {
  const { lab } = await flowing(twoWays({ all: { rp: [{ address: 'red' }] } }), MODES[1], 3);
  expect(reasons((await drained(lab, 'red', {})).stranded)).toEqual(['only-rp null']);
});

test('only a topology shows that a transit router is the only one', async () => {
  const file = twoWays({});
  delete file.links['head-blue'];
  const { lab } = await flowing(file, MODES[0], 9);
  const stranded = async (name: string, link?: string) =>
    reasons((await drained(lab, name, { interface: link }, { map: true })).stranded);
  expect(await stranded('red')).toEqual(['only-way-on red-edge']);
  expect(await stranded('red', 'head-red')).toEqual(['only-way-in head-red']);
  expect(await stranded('edge', 'red-edge')).toEqual(['only-way-in red-edge']);
  expect((await drained(lab, 'red', { timeoutMs: 0 })).outcome).toBe('timeout');
});

test("a router's only link to other routers is its only way in", async () => {
  const file = twoWays({});
  delete file.links['blue-edge'];
  const { lab } = await flowing(file, MODES[0], 3);
  const { stranded } = await drained(lab, 'edge', { interface: 'red-edge' });
  expect(reasons(stranded)).toEqual(['only-way-in red-edge']);
});

test('--force goes on, and does not wait for what cannot move', async () => {
  const { lab } = await flowing(twoWays({}), MODES[0], 4);
  const report = await drained(lab, 'edge', { force: true });
  expect(report).toMatchObject({ outcome: 'drained', flowing: { count: 2 } });
  expect(lab.router('edge').controller!.drained.router).toBe(true);
});

test.each([
  ['red', undefined, 'joined red-edge'],
  ['edge', 'red-edge', 'routed red-edge'],
])('%s %s: until the metric is raised it times out, and says so', async (name, link, reason) => {
  const { lab } = await flowing(twoWays({}), MODES[0], 9);
  const report = await drained(lab, name, { interface: link, timeoutMs: 3000 }, { igp: false });
  expect([report.outcome, ...reasons(report.flowing)]).toEqual(['timeout', reason]);
  expect(formatDrain(report)).toContain("raise the IGP's metric");
  expect((await drained(lab, name, { interface: link }, { map: true })).outcome).toBe('drained');
});

test('an entry that lingers with no packets is not waited for', async () => {
  const { lab } = await flowing(sharedLan({ other: {}, dr: {} }), MODES[0], 0);
  await lab.runFor('1s');
  expect(await drained(lab, 'dr', {})).toMatchObject({ outcome: 'drained', waitedMs: 2000 });
  const trees = [...lab.router('dr').controller!.pim.tib.trees()];
  expect(trees.map(({ entry }) => entry?.oifs.size)).toEqual([1, 1]);
});

test('an unknown interface is named, and so is an undrain that comes between', async () => {
  const { lab } = await flowing(twoWays({}), MODES[0], 3);
  await expect(drained(lab, 'red', { interface: 'red-edg' })).rejects.toThrow('"red-edge"?');
  lab.clock.after(1000, () => lab.router('red').controller!.setDrained(false));
  await expect(drained(lab, 'red', {}, { igp: false })).rejects.toThrow('undrained meanwhile');
});
