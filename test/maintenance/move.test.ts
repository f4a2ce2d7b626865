import { MODES, flowing, twoWays } from './networks';

const raise = { 'set-link': 'head-red', set: { cost: 100 } };

describe.each(MODES)('$name', (mode) => {
  const { all } = mode;

  test.each([
    ['as quick', '2ms', '2ms', 0],
    ['quicker', '32ms', '2ms', 0],
    // What was on its way by the new path at the change has come by the old one already.
    ['slower', '2ms', '32ms', 3],
  ])('a flow loses nothing on moving to a path that is %s', async (_, red, blue, doubled) => {
    const { play, senders, outcome } = await flowing(twoWays({ red, blue, all }), mode, 4);
    expect(await senders('red-edge', 'blue-edge')).toEqual(['red']);
    await play(raise, '3s');
    expect(await senders('red-edge', 'blue-edge')).toEqual(['blue']);
    const { lost, duplicates } = await outcome();
    expect(lost).toBe(0);
    expect(duplicates).toBeLessThanOrEqual(doubled);
  });

  test('with make-before-break at 0s, the move costs packets', async () => {
    const settings = { ...all, 'pim-timers': { 'make-before-break': '0s' } };
    const { play, outcome } = await flowing(twoWays({ blue: '30ms', all: settings }), mode, 2);
    await play(raise, '2s');
    expect((await outcome()).lost).toBeGreaterThan(0);
  });

  test('a dead old path costs no more than it does without', async () => {
    const lost = [];
    for (const wait of ['0s', '5s']) {
      const settings = { ...all, 'pim-timers': { 'make-before-break': wait } };
      const { play, outcome } = await flowing(twoWays({ all: settings }), mode, 3);
      await play({ cut: 'head-red' }, '2s');
      lost.push((await outcome()).lost);
    }
    expect(lost[1]).toBeLessThanOrEqual(lost[0]);
  });

  test('a move between two routers on one LAN loses nothing', async () => {
    const file = twoWays({ blue: '30ms', all });
    delete file.links['blue-edge'];
    file.links['red-edge'] = { members: ['red', 'blue', 'edge'], delay: '1ms' };
    const { play, senders, outcome } = await flowing(file, mode, 7);
    await play(raise, '6s');
    expect(await senders('red-edge')).toEqual(['blue']);
    expect((await outcome()).lost).toBe(0);
  });

  test('a router whose new path is through its old downstream neither loops nor loses', async () => {
    // A ring: the viewer is at red, which now has to be fed from edge, by way of blue.
    const file = twoWays({ all, blue: '20ms' });
    file.hosts.push('radio');
    file.links.lounge = { members: ['red', 'tv'] };
    file.links.kitchen = { members: ['edge', 'radio'] };
    file.links.second = { members: ['red', 'edge'], delay: '1ms' };
    const { play, senders, outcome } = await flowing(file, mode, 5);
    await play({ join: mode.group, host: 'radio', count: 2, ...mode.from }, '500ms');
    await play(raise, '4s');
    expect(await senders('head-red', 'head-blue')).toEqual(['head']);
    expect(await senders('red-edge', 'second')).toEqual(['edge']);
    expect((await outcome()).lost).toBe(0);
  });
});

test('a flow stays on its old path while the new one brings nothing, up to the limit', async () => {
  const { lab, play, senders } = await flowing(twoWays({}), MODES[0], 8);
  lab.link('head-blue').dropIf(({ flow }) => flow !== undefined);
  await play(raise, '5500ms');
  expect(await senders('lounge')).toEqual(['edge']);
  await lab.runFor('1s');
  expect(await senders('lounge', 'red-edge')).toEqual([]);
});

test('a route that changes back leaves the flow where it was', async () => {
  const file = { ...twoWays({ blue: '200ms' }), 'igp-delay': '10ms' };
  const { play, senders, outcome } = await flowing(file, MODES[0], 3);
  await play(raise, '100ms');
  await play({ ...raise, set: { cost: 10 } }, '2s');
  expect(await senders('red-edge', 'blue-edge')).toEqual(['red']);
  expect(await outcome()).toEqual({ lost: 0, duplicates: 0 });
});

test('more flows than are matched at once still move with their new trees built', async () => {
  const { play, senders, outcome } = await flowing(twoWays({}), MODES[0], 4, 300, 10);
  await play(raise, '3s');
  expect(await senders('red-edge', 'blue-edge')).toEqual(['blue']);
  expect((await outcome()).lost).toBe(0);
});
