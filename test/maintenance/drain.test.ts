import { rows } from '../extensions/drlb/lan';
import { MODES, flowing, sharedLan, twoWays } from './networks';

const ROLES = {
  'a transit router': {
    router: 'red',
    links: ['red-edge', 'blue-edge'],
    file: (all: object) => twoWays({ blue: '12ms', all }),
    during: ['blue'],
  },
  'a DR': {
    router: 'dr',
    links: ['lan'],
    file: (all: object) => sharedLan({ other: {}, dr: {} }, { all }),
    during: ['other'],
  },
  'a GDR': {
    router: 'a',
    links: ['lan'],
    file: (all: object) => sharedLan({ a: { drlb: true }, dr: { drlb: true } }, { all }),
    during: ['dr'],
  },
};

async function reboot(role: keyof typeof ROLES, mode: (typeof MODES)[0], count: number, pps = 50) {
  const { router, links, file, during } = ROLES[role];
  const { play, senders, outcome } = await flowing(file(mode.all), mode, 17, count, pps);
  const before = await senders(...links);
  expect(before).toContain(router);
  await play({ drain: router }, '3s');
  expect(await senders(...links)).toEqual(during);
  await play({ 'power-off': router }, '2s');
  await play({ 'power-on': router }, '3s');
  expect(await senders(...links)).toEqual(during);
  await play({ undrain: router }, '8s');
  expect(await senders(...links)).toEqual(before);
  const { lost, duplicates } = await outcome();
  expect(lost).toBe(0);
  // Two hand-overs, each with both routers forwarding for a moment.
  expect(duplicates).toBeLessThanOrEqual(pps / 2 + 4);
}

describe.each(Object.keys(ROLES) as (keyof typeof ROLES)[])('%s', (role) => {
  test.each(MODES)('is drained, rebooted and undrained with no loss: $name', (mode) =>
    reboot(role, mode, 4),
  );
  test('and so under 100 flows', () => reboot(role, MODES[0], 100, 10));
});

describe.each(MODES.filter(({ family }) => family === 4))('$name', (mode) => {
  test('a drained interface gives up an equal-cost path before routing follows', async () => {
    const file = { ...twoWays({ all: mode.all, cost: 10 }), 'igp-delay': '60s' };
    const { play, senders, outcome } = await flowing(file, mode, 6, 6);
    expect(await senders('red-edge', 'blue-edge')).toEqual(['blue', 'red']);
    await play({ drain: 'red', link: 'red-edge' }, '2s');
    expect(await senders('red-edge', 'blue-edge')).toEqual(['blue']);
    await play({ undrain: 'red', link: 'red-edge' }, '100ms');
    await play({ drain: 'edge', link: 'blue-edge' }, '2s');
    expect(await senders('red-edge', 'blue-edge')).toEqual(['red']);
    expect(await outcome()).toEqual({ lost: 0, duplicates: 0 });
  });

  test('a drained Assert winner hands its hosts back to the DR', async () => {
    const file = sharedLan({ winner: {}, dr: {}, below: { 'dr-priority': 0 } }, { all: mode.all });
    // The router below joins the better upstream, which then beats the DR.
    delete file.links['head-below'];
    delete file.links['rp-below'];
    for (const link of ['head-dr', 'rp-dr']) Object.assign(file.links[link], { cost: 50 });
    file.hosts.push('radio');
    file.links.kitchen = { members: ['below', 'radio'] };
    const { play, senders, outcome } = await flowing(file, mode, 9);
    await play({ join: mode.group, host: 'radio', count: 2, ...mode.from }, '2s');
    expect(await senders('lan')).toEqual(['winner']);
    await play({ drain: 'winner' }, '6s');
    expect(await senders('lan')).toEqual(['dr']);
    expect((await outcome()).lost).toBe(0);
  });
});

test('a drained DR that nobody outranks still gives its flows to the other GDRs', async () => {
  const lowest = { drlb: true, 'dr-priority': 0 };
  const file = sharedLan({ a: lowest, dr: lowest });
  const { play, senders, outcome } = await flowing(file, MODES[0], 3, 4);
  await play({ drain: 'dr' }, '2s');
  expect(await senders('lan')).toEqual(['a']);
  expect((await outcome()).lost).toBe(0);
});

test('MoFRR gives up a drained secondary, and says why', async () => {
  const file = twoWays({ cost: 10, all: { mofrr: [{ detect: 'link' }] } });
  const { lab, play, outcome } = await flowing({ ...file, 'igp-delay': '60s' }, MODES[0], 2, 1);
  const secondary = rows(lab, 'edge', 'mofrr')[0].secondaryInterface;
  await play({ drain: 'edge', link: secondary }, '1s');
  expect(JSON.stringify(rows(lab, 'edge', 'mofrr'))).toContain('the other paths are drained');
  expect(await outcome()).toEqual({ lost: 0, duplicates: 0 });
});

test('a drained DF passes its role on, and takes it back', async () => {
  const all = { rp: [{ address: 'rp', bidir: true }] };
  const { play, senders } = await flowing(sharedLan({ a: {}, b: {} }, { all }), MODES[1], 8);
  expect(await senders('lan')).toEqual(['b']);
  await play({ drain: 'b', link: 'lan' }, '3s');
  expect(await senders('lan')).toEqual(['a']);
  await play({ undrain: 'b', link: 'lan' }, '3s');
  expect(await senders('lan')).toEqual(['b']);
});

test('a drained router that is alone on a link goes on serving it', async () => {
  const { play, outcome } = await flowing(twoWays({}), MODES[0], 3);
  await play({ drain: 'edge' }, '2s');
  expect(await outcome()).toEqual({ lost: 0, duplicates: 0 });
});

test('a drain outlasts the controller', async () => {
  const { lab, play, senders } = await flowing(sharedLan({ a: {}, dr: {} }), MODES[0], 16);
  await play({ drain: 'dr' }, '1s');
  await play({ 'stop-controller': 'dr' }, '1s');
  await play({ 'start-controller': 'dr' }, '13s');
  expect(lab.router('dr').controller!.drained).toEqual({ router: true, interfaces: [] });
  expect(await senders('lan')).toEqual(['a']);
});

test('an interface that is shut down says goodbye, and stays out of use until it is not', async () => {
  const { lab, play, senders } = await flowing(twoWays({}), MODES[0], 8);
  const shutdown = (value: boolean) => ({
    configure: 'red',
    set: { interfaces: { 'red-edge': { shutdown: value } } },
  });
  const neighbors = () =>
    [...lab.router('edge').controller!.pim.interfaces()]
      .filter(({ name }) => name === 'red-edge')
      .map((link) => link.neighbors.size);
  await play(shutdown(true), '10ms');
  expect(neighbors()).toEqual([0, 0]);
  let frames = 0;
  const stop = lab.link('red-edge').tap(({ from }) => (frames += Number(from === 'red')));
  await lab.runFor('3s');
  stop();
  expect(frames).toBe(0);
  expect(await senders('red-edge', 'blue-edge')).toEqual(['blue']);
  await play(shutdown(false), '3s');
  expect(neighbors()).toEqual([1, 1]);
  expect(await senders('red-edge', 'blue-edge')).toEqual(['red']);
});
