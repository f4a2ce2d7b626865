import type { Lab } from '../../../src/lab';
import { FAMILY_CASES, carried, newLab, pimIn, row, watch } from '../../support/lab';
import { BFD, SUBNET, configure, rows } from '../drlb/lan';

/** The neighbours that are removed from now on. */
function removals(lab: Lab) {
  const messages: string[] = [];
  lab.onEvent(({ type, message }) => void (type === 'neighbor-down' && messages.push(message)));
  return messages;
}

const neighbors = (lab: Lab, name: string) =>
  [...lab.router(name).controller!.pim.interfaces()].flatMap((link) => [...link.neighbors.keys()]);
const states = (lab: Lab) =>
  ['a', 'b'].flatMap((name) =>
    rows(lab, name, 'bfd')
      .filter(({ neighbor }) => neighbor)
      .map(({ state }) => state),
  );

describe.each(['multipoint', 'single-hop'])('%s', (mode) => {
  test.each(FAMILY_CASES)(
    'IPv$family: traffic leaves a parallel link that keeps carrier and loses everything',
    async ({ ssm }) => {
      const lab = newLab({
        routers: ['a', 'b'],
        hosts: ['camera', 'tv'],
        links: {
          studio: { members: ['camera', 'a'] },
          one: { members: ['a', 'b'], delay: '1ms' },
          two: { members: ['a', 'b'], delay: '1ms' },
          lounge: { members: ['b', 'tv'] },
        },
        // Unicast routing never finds out.
        'igp-delay': '1h',
        events: [
          { at: '1s', join: ssm, host: 'tv', source: 'camera' },
          { at: '2s', send: ssm, host: 'camera', pps: 200, for: '500ms' },
        ],
      });
      await lab.runUntil('1800ms');
      for (const name of 'ab')
        for (const link of ['one', 'two']) configure(lab, name, { bfd: { ...BFD, mode } }, link);
      await lab.runUntil('2200ms');
      const active = carried(lab.report(), 'one') > 0 ? 'one' : 'two';
      lab.apply({ cut: active });
      await lab.runUntil('2600ms');
      expect(row(lab.report(), 'tv')).toMatchObject({ lastSeq: 99, duplicates: 0 });
      expect(row(lab.report(), 'tv').maxGapMs).toBeLessThan(80);
      const down = rows(lab, 'b', 'bfd').filter(({ state }) => state === 'down');
      expect(down).toMatchObject(
        Array(2).fill({ interface: active, failures: 1, cause: 'nothing heard for 60ms' }),
      );
    },
  );

  const family = mode === 'multipoint' ? 6 : 4;
  async function pair(other: object = { bfd: { mode, interval: '100ms' } }) {
    const lab = newLab({
      routers: {
        a: { interfaces: { lan: { bfd: { mode, interval: '100ms' } } } },
        b: { interfaces: { lan: other } },
      },
      links: { lan: { members: ['a', 'b'], subnet: SUBNET[family], delay: '1ms' } },
    });
    await lab.runUntil('2s');
    return { lab, removed: removals(lab) };
  }

  test('a neighbour with no BFD stays', async () => {
    const { lab, removed } = await pair({});
    await lab.runFor('10s');
    expect(states(lab)).toEqual(mode === 'single-hop' ? ['down'] : []);
    expect(removed).toEqual([]);
  });

  test.each([
    ['a slower interval', { bfd: { interval: '2s' } }],
    ['a faster interval', { bfd: { interval: '30ms', multiplier: 2 } }],
    ['the other mode', { bfd: { mode: mode === 'multipoint' ? 'single-hop' : 'multipoint' } }],
    ['switching it off', { bfd: false }],
  ])('%s is no failure', async (_, settings) => {
    const { lab, removed } = await pair();
    expect(states(lab)).toEqual(['up', 'up']);
    configure(lab, 'b', settings);
    await lab.runFor('3s');
    configure(lab, 'b', { bfd: { mode, interval: '100ms', multiplier: 3 } });
    await lab.runFor('3s');
    expect(removed).toEqual([]);
    expect(states(lab)).toEqual(['up', 'up']);
  });

  test('neither a planned restart nor a crash is a failure, but a loss of power is', async () => {
    const { lab, removed } = await pair();
    lab.apply({ 'stop-controller': 'b', planned: true });
    await lab.runFor('2s');
    lab.apply({ 'start-controller': 'b' });
    await lab.runFor('3s');
    expect(removed).toEqual([]);
    expect(states(lab)).toEqual(['up', 'up']);
    lab.apply({ 'stop-controller': 'b' });
    await lab.runFor('2s');
    expect(rows(lab, 'a', 'bfd').at(-1)).toMatchObject({
      state: 'down',
      echo: 'up',
      headless: true,
    });
    lab.apply({ 'start-controller': 'b' });
    await lab.runFor('3s');
    expect(removed).toEqual([]);
    expect(states(lab)).toEqual(['up', 'up']);
    expect(rows(lab, 'a', 'bfd').at(-1)).toMatchObject({ headless: false });
    lab.apply({ 'power-off': 'b' });
    await lab.runFor(310);
    expect(removed).toEqual([expect.stringContaining('BFD: nothing heard for 300ms')]);
  });

  test.each([
    ['both ways', () => true],
    ['one way', ({ from }: { from: string }) => from === 'a'],
  ])('a neighbour is back within a second of a path that failed %s', async (_, loses) => {
    const { lab, removed } = await pair();
    const mend = lab.link('lan').dropIf(loses);
    await lab.runFor('12s');
    expect(neighbors(lab, 'b')).toEqual([]);
    // Only single-hop tells the sender, which must then not be fooled by the Hellos that it hears.
    if (mode === 'single-hop') expect(neighbors(lab, 'a')).toEqual([]);
    expect(removed.length).toBeLessThanOrEqual(2);
    mend();
    await lab.runFor(mode === 'multipoint' ? 110 : 1100);
    expect([neighbors(lab, 'a').length, neighbors(lab, 'b').length]).toEqual([1, 1]);
    expect(
      rows(lab, 'b', 'bfd')
        .at(-1)
        .changes.map(({ state }: any) => state),
    ).toEqual(['up', 'down', 'up']);
  });

  test('the view tells when a session last changed', async () => {
    const { lab } = await pair();
    // The lab's wall clock starts at 0.
    const changedAt = () => Date.parse(rows(lab, 'a', 'bfd').at(-1).changedAt);
    expect(changedAt()).toBeLessThan(2000);
    const mend = lab.link('lan').dropIf(() => true);
    await lab.runUntil('3s');
    // Three intervals after the last packet, which came within one interval of the cut.
    expect(changedAt()).toBeGreaterThanOrEqual(2200);
    expect(changedAt()).toBeLessThanOrEqual(2301);
    mend();
    await lab.runUntil('8s');
    expect(changedAt()).toBeGreaterThanOrEqual(3000);
    expect(changedAt()).toBeLessThanOrEqual(4100);
  });

  test('a session does not outlive its neighbour for ever', async () => {
    const { lab } = await pair();
    configure(lab, 'a', { bfd: { interval: '60s' } });
    await lab.runFor('1s');
    lab.apply({ 'power-off': 'b' });
    await lab.runFor('20m');
    expect(rows(lab, 'a', 'bfd').filter(({ neighbor }) => neighbor)).toEqual([]);
  });
});

test('under load balancing, a router that is no candidate stops being a head, Hello first', async () => {
  const lan = { drlb: true, bfd: true };
  const lab = newLab({
    routers: ['a', 'b'],
    'all-routers': { interfaces: { lan } },
    links: { lan: { members: ['a', 'b'], subnet: SUBNET[4] } },
  });
  const types = () => rows(lab, 'a', 'bfd').map(({ type }) => type);
  await lab.runUntil('2s');
  expect(types()).toEqual(['head', 'tail']);
  const removed = removals(lab);
  const hellos = watch(lab, 'lan', pimIn);
  configure(lab, 'b', { drlb: { 'max-candidates': 1 } });
  await lab.runFor('1s');
  expect(types()).toEqual(['tail']);
  const { message }: any = hellos.find(({ from }) => from === 'a');
  expect(message.options.map(({ type }: any) => type)).not.toContain(39);
  configure(lab, 'b', { drlb: { 'max-candidates': 2 } });
  await lab.runFor('1s');
  expect(states(lab)).toEqual(['up', 'up']);
  expect(removed).toEqual([]);
});

test('a router that was left out becomes a head as soon as it stops load balancing', async () => {
  const lab = newLab({
    routers: {
      a: { interfaces: { lan: { drlb: true, bfd: true } } },
      b: { interfaces: { lan: { drlb: { 'max-candidates': 1 }, bfd: true } } },
    },
    links: { lan: { members: ['a', 'b'], subnet: SUBNET[4] } },
  });
  await lab.runUntil('7s');
  expect(states(lab)).toEqual(['up', 'ended']);
  configure(lab, 'a', { drlb: false });
  await lab.runFor(400);
  expect(states(lab)).toEqual(['up', 'up']);
});
