import { formatRows } from '../../../src/show/format';
import { show } from '../../../src/show/show';
import { FAMILY_CASES, carried, newLab } from '../../support/lab';
import { RED_FIRST, joined, planes, view } from './support';

const SSM = '232.1.1.1';

describe.each(FAMILY_CASES)('IPv$family', ({ ssm }) => {
  test('link: a lost carrier loses nothing more, and the return is made before it breaks', async () => {
    const file = planes({ detect: 'link', revert: '3s' }, { links: RED_FIRST, 'igp-delay': '1s' });
    const { lab, send, play, got } = await joined(file, ssm);
    send('14s', { pps: 20 });
    await lab.runFor('510ms');
    await play('2s', { down: 'red-edge' });
    expect(view(lab)).toMatchObject([
      { interface: 'blue-edge', cause: 'link', state: 'unprotected' },
    ]);
    await play('2s', { restore: 'red-edge' });
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge' }]);
    await lab.runFor('10s');
    expect(view(lab)).toMatchObject([
      { interface: 'red-edge', secondaryInterface: 'blue-edge', cause: 'revert' },
    ]);
    expect(got()).toMatchObject({ received: 280, duplicates: 0 });
  });

  test('route: the flow moves as soon as routing does, with no Join to wait for', async () => {
    const links = { 'blue-edge': { delay: '100ms' }, 'blue-fibre': { cost: 15 } };
    const file = planes({ detect: 'route' }, { links, 'igp-delay': '200ms' });
    const { lab, send, play, got } = await joined(file, ssm);
    send('1s', { pps: 100 });
    await lab.runFor('300ms');
    await play('1s', { cut: 'red-fibre' });
    expect(got()).toMatchObject({ duplicates: 0, lastSeq: 99 });
    expect(got().maxGapMs).toBeLessThanOrEqual(220);
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', cause: 'route' }]);
  });

  test('a named secondary is taken though no rule allows it', async () => {
    const file = planes({ alternates: 'ecmp', secondary: 'blue' }, { links: RED_FIRST });
    const { lab } = await joined(file, ssm);
    expect(view(lab)).toMatchObject([{ secondaryInterface: 'blue-edge', kind: 'named' }]);
  });
});

test.each([
  ['link', { down: 'red-edge' }, 1000],
  ['route', { cut: 'red-fibre' }, 20],
])('%s: the first write after %j moves all of %i flows', async (detect, failure, count) => {
  const file = planes({ detect }, { links: RED_FIRST, 'igp-delay': '1ms' });
  const { lab, send, switchovers } = await joined(file, SSM, { count });
  await lab.runFor('1s');
  const { client } = lab.router('edge').controller!.pipeline;
  const write = client.write.bind(client);
  const writes: any[] = [];
  // Once the failure is listed, the switch gets no other write.
  client.write = (updates) => {
    if (writes.length > 0) return new Promise(() => {});
    if (updates.some(({ entity }: any) => /mofrr/.test(entity.table))) writes.push(...updates);
    return write(updates);
  };
  lab.apply(failure as never);
  await lab.runFor('5ms');
  send('40ms', { pps: 25, count });
  await lab.runFor('45ms');
  expect(writes).toMatchObject([{ entity: { action: 'mofrr_fail' } }]);
  expect(lab.report().receivers.filter(({ received }) => received === 1)).toHaveLength(count);
  await lab.runFor('1s');
  expect(switchovers).toEqual([expect.stringContaining(`moved ${count} flows to blue-edge`)]);
});

test.each([
  ['equal-cost', 'ecmp', 10, 10],
  [null, 'ecmp', 15, 10],
  ['closer', 'closer', 15, 10],
  [null, 'closer', 20, 10],
  ['loop-free', 'loop-free', 29, 10],
  [null, 'loop-free', 30, 10],
])(
  'the secondary is %s with alternates: %s and costs of %i and %i',
  async (kind, alternates, far, near) => {
    const links = { 'blue-fibre': { cost: far }, 'blue-edge': { cost: near } };
    const { lab } = await joined(planes({ alternates }, { links }), SSM);
    const reason = kind
      ? null
      : expect.stringMatching(/no (second equal-cost|other neighbour has)/);
    expect(view(lab)).toMatchObject([{ kind, reason }]);
  },
);

test("a neighbour's distance in the settings decides whether it is loop-free", async () => {
  const given = (distance: number) => ({
    'mofrr-distances': [{ neighbor: 'blue', prefix: '0.0.0.0/0', distance, cost: 10 }],
  });
  const { lab, play } = await joined(planes({}, { links: RED_FIRST, edge: given(40) }), SSM);
  expect(view(lab)).toMatchObject([{ state: 'unprotected' }]);
  await play('1s', { configure: 'edge', set: given(39) });
  expect(view(lab)).toMatchObject([{ state: 'protected', kind: 'loop-free' }]);
});

test('a disjoint path is preferred to a shorter one', async () => {
  const links = {
    'red-pink': { members: ['red', 'pink'], cost: 1 },
    'pink-edge': { members: ['pink', 'edge'] },
    'blue-fibre': { cost: 25 },
  };
  const { lab } = await joined(planes({}, { links, routers: { pink: {} } }), SSM);
  expect(view(lab)).toMatchObject([{ interface: 'red-edge', secondaryInterface: 'blue-edge' }]);
});

test.each([2, 3])('secondary Joins among %i routers end with the last receiver', async (size) => {
  const names = ['a', 'b', 'c'].slice(0, size);
  const next = (i: number) => names[(i + 1) % size];
  const links: Record<string, object> = { studio: { members: ['camera', 'head'] } };
  names.forEach((name, i) => {
    links[`up-${name}`] = { members: ['head', name] };
    links[`home-${name}`] = { members: [name, `tv-${name}`] };
    if (size > 2 || i === 0) links[`side-${name}`] = { members: [name, next(i)] };
  });
  const viewers = names.map((name) => `tv-${name}`);
  const settings = (i: number) => ({ mofrr: [{ detect: 'silence', secondary: next(i) }] });
  const lab = newLab({
    routers: { head: {}, ...Object.fromEntries(names.map((name, i) => [name, settings(i)])) },
    hosts: ['camera', ...viewers],
    links,
    events: [
      ...viewers.map((host) => ({ at: '7s', join: SSM, host, source: 'camera' })),
      { at: '8s', send: SSM, host: 'camera', pps: 100, for: '500ms' },
      ...viewers.map((host) => ({ at: '9s', leave: SSM, host })),
      { at: '20s', send: SSM, host: 'camera', pps: 100, for: '500ms' },
    ],
  });
  await lab.runUntil('8900ms');
  for (const name of names) expect(view(lab, name)).toMatchObject([{ state: 'protected' }]);
  const report = await lab.run();
  for (const row of report.receivers) expect(row).toMatchObject({ received: 50, duplicates: 0 });
  for (const name of names) {
    expect(view(lab, name)).toEqual([]);
    expect(carried(report, `up-${name}`)).toBe(50);
  }
});

test('a router whose receivers are behind another router is protected by a farther neighbour', async () => {
  const links = {
    'blue-fibre': { cost: 25 },
    drop: { members: ['edge', 'access'] },
    lounge: { members: ['access', 'tv'] },
  };
  const { lab } = await joined(planes({}, { links, routers: { access: {} } }), SSM);
  expect(view(lab)).toMatchObject([{ kind: 'loop-free', state: 'protected' }]);
});

test('link: BFD finds a cut that leaves the carrier up', async () => {
  const interfaces = { 'red-edge': { bfd: { mode: 'single-hop', interval: '50ms' } } };
  const file = planes({ detect: 'link' }, { links: RED_FIRST, 'all-routers': { interfaces } });
  const { lab, send, play, got } = await joined(file, SSM);
  await lab.runFor('3s');
  send('600ms', { pps: 100 });
  await lab.runFor('100ms');
  await play('600ms', { cut: 'red-edge' });
  expect(view(lab)).toMatchObject([{ interface: 'blue-edge', cause: 'link' }]);
  expect(got()).toMatchObject({ duplicates: 0, lastSeq: 59 });
  expect(got().maxGapMs).toBeLessThanOrEqual(170);
});

test('a LAN on which the router forwards is no secondary, as its receivers would get both copies', async () => {
  const links = {
    'blue-fibre': { cost: 25 },
    'blue-edge': { members: ['blue', 'edge', 'access'] },
    lounge: { members: ['access', 'tv'] },
    office: { members: ['edge', 'pc'] },
  };
  const file = planes({}, { links, routers: { access: {} }, hosts: ['camera', 'tv', 'pc'] });
  const { lab, send, play } = await joined(file, SSM, { host: 'pc' });
  expect(view(lab)).toMatchObject([{ secondaryInterface: 'blue-edge' }]);
  await play('4s', { join: SSM, host: 'tv', source: 'camera' });
  expect(view(lab)).toMatchObject([{ reason: expect.stringContaining('cross a LAN') }]);
  send('100ms', { pps: 100 });
  await lab.runFor('200ms');
  expect(lab.report().receivers).toMatchObject(Array(2).fill({ received: 10, duplicates: 0 }));
});

test('a flow that is wanted only on its upstream link has no secondary', async () => {
  const links = { ...RED_FIRST, 'red-edge': { members: ['red', 'edge', 'pc'] } };
  const file = planes({}, { links, hosts: ['camera', 'tv', 'pc'] });
  const { lab } = await joined(file, SSM, { host: 'pc' });
  const { columns, rows } = show(lab.router('edge').controller!, 'mofrr', { group: SSM });
  const all = [];
  for await (const row of rows) all.push(row);
  expect(formatRows(columns, all)).toMatch(
    /232.1.1.1 +link +red-edge +- +- +unprotected +- +- +it has no receiver downstream/,
  );
});

test('a longer path is left at once if the shortest is a LAN that cannot be the secondary', async () => {
  const links = {
    'blue-fibre': { cost: 15 },
    'red-edge': { members: ['red', 'edge', 'pc'] },
  };
  const file = planes({}, { links, hosts: ['camera', 'tv', 'pc'], 'igp-delay': '100ms' });
  const { lab, play } = await joined(file, SSM);
  await play('1s', { join: SSM, host: 'pc', source: 'camera' }, { cut: 'red-fibre' });
  expect(view(lab)).toMatchObject([{ interface: 'blue-edge', state: 'unprotected' }]);
  await play('150ms', { restore: 'red-fibre' });
  expect(view(lab)).toMatchObject([{ interface: 'red-edge', secondaryInterface: 'blue-edge' }]);
});

describe('a secondary on the link of a best next hop', () => {
  /** Green shares the link to the edge with blue, and is closer to the source. */
  async function withGreen(rule: object, cost: number, more: object = {}) {
    const links = {
      'blue-fibre': { cost: 18 },
      'green-fibre': { members: ['head', 'green'], cost, delay: '1ms' },
      'blue-edge': { members: ['blue', 'green', 'edge'] },
    };
    const file = planes({ ...rule, secondary: 'blue' }, { links, routers: { green: {} }, ...more });
    const run = await joined(file, SSM);
    expect(view(run.lab)).toMatchObject([{ interface: 'red-edge', kind: 'closer' }]);
    return run;
  }

  test('is promoted when the primary falls silent', async () => {
    const { lab, send, play, got, switchovers } = await withGreen({ detect: 'silence' }, 10);
    send('2s', { pps: 100 });
    await lab.runFor('500ms');
    await play('2s', { cut: 'red-fibre' });
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', cause: 'silence' }]);
    expect(switchovers).toHaveLength(1);
    expect(got()).toMatchObject({ duplicates: 0, lastSeq: 199 });
  });

  test('gives way to the route when that moves to its link', async () => {
    const { lab, play } = await withGreen({ detect: 'route' }, 15, { 'igp-delay': '100ms' });
    const upstream = () =>
      [...lab.router('edge').controller!.pim.tib.trees()].find(({ source }) => source)!.path!;
    const green = lab.router('green').controller!.pim;
    const onLan = (pim: typeof green) =>
      [...pim.interfaces()].find(({ name, family }) => name === 'blue-edge' && family === 4)!
        .address;
    await play('150ms', { cut: 'red-fibre' });
    expect([view(lab)[0].cause, upstream().nextHop]).toEqual(['route', onLan(green)]);
  });
});
