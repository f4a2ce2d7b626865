import { metricsOf } from '../../../src/api/metrics';
import { NextHops } from '../../../src/extensions/pim-bfd/next-hops';
import type { Lab } from '../../../src/lab';
import { planLab } from '../../../src/lab/plan/plan';
import { withoutProtection } from '../../../src/lab/verify/plain';
import { show } from '../../../src/show/show';
import { tally } from '../../production/traffic';
import { FAMILY_CASES, loggedErrors, newLab } from '../../support/lab';
import { dropped, rows } from '../drlb/lan';

const STUDIO = { 4: '198.18.1.0/24', 6: '2001:db8:1::/64' };
const SINGLE_HOP = { bfd: { mode: 'single-hop' } };
const on = (red: object) => ({ interfaces: { red } });

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm }) => {
  const prefix = STUDIO[family];
  const floating = [
    { prefix, via: 'main', bfd: true },
    { prefix, via: 'spare', preference: 5 },
  ];
  const back = {
    routes: [
      { prefix: family === 4 ? '192.0.2.0/24' : '2001:db8:99::/64', via: 'edge', bfd: true },
    ],
  };

  //          +- main --red--+
  //  camera -+              +- edge - tv
  //          +- spare -blue-+
  const file = (edge: object, main: object) => ({
    routers: { main, spare: {}, edge: { routes: floating, ...edge } },
    hosts: ['camera', 'tv'],
    links: {
      studio: { members: ['camera', 'main', 'spare'], subnet: Object.values(STUDIO) },
      red: { members: ['main', 'edge'] },
      blue: { members: ['spare', 'edge'] },
      lounge: { members: ['edge', 'tv'] },
    },
  });

  async function start(edge: object = {}, main: object = back, seconds = 0) {
    const lab = newLab(file(edge, main));
    const play = async (pause: string | number, event: object) => {
      lab.apply(event as never);
      await lab.runFor(pause);
    };
    await lab.runUntil('6s');
    await play('1s', { join: ssm, host: 'tv', source: 'camera' });
    if (seconds) await play('1s', { send: ssm, host: 'camera', pps: 50, for: `${seconds}s` });
    const router = () => lab.router('edge').controller!;
    const source = family === 4 ? '198.18.1.99' : '2001:db8:1::99';
    const way = () => {
      const { rib } = router();
      return rib.routes
        .rpfRoute(source)
        ?.nextHops.map((hop) => rib.links.byId(hop.interfaceId)!.name)
        .join();
    };
    const tv = () => tally(lab.report());
    return { lab, play, way, router, source, tv };
  }
  const singleHops = (lab: Lab, name: string) =>
    rows(lab, name, 'bfd').filter(
      (r) => r.type === 'single-hop' && r.family === family && r.state !== 'ended',
    );

  const NO_PIM = { pim: false };
  describe.each<[string, object, object, string]>([
    ['a route back', {}, back, 'routes'],
    ['an interface bfd', {}, on({ bfd: true }), 'routes'],
    ['single-hop PIM BFD at its end only', {}, on(SINGLE_HOP), 'routes'],
    ['single-hop PIM BFD', on(SINGLE_HOP), on(SINGLE_HOP), 'pim, routes'],
    [
      'single-hop PIM BFD and a route back',
      on(SINGLE_HOP),
      { ...on(SINGLE_HOP), ...back },
      'pim, routes',
    ],
    ['multipoint PIM BFD', on({ bfd: true }), on({ bfd: true }), 'routes'],
    ['no PIM, and a route back', on(NO_PIM), { ...on(NO_PIM), ...back }, 'routes'],
    ['no PIM, and an interface bfd', on(NO_PIM), on({ ...NO_PIM, ...SINGLE_HOP }), 'routes'],
  ])('a next hop with %s', (_, edge, main, clients) => {
    // Each has a lab of its own, because a third failure within a minute is damped.
    test.each([{}, { from: 'edge' }, { from: 'main' }])(
      'has one session, and is used only while it answers: cut %j',
      async (direction) => {
        const { lab, play, way } = await start(edge, main);
        const expectInUse = () => {
          expect(way()).toBe('red');
          expect(singleHops(lab, 'edge')).toMatchObject([{ state: 'up', clients, usable: true }]);
          expect(singleHops(lab, 'main')).toMatchObject([{ state: 'up' }]);
        };
        expectInUse();
        await play('450ms', { cut: 'red', ...direction });
        expect(way()).toBe('blue');
        await lab.runFor('6s');
        expect(way()).toBe('blue');
        await play('2s', { restore: 'red' });
        expectInUse();
      },
    );

    test('is kept while only its controller has stopped', async () => {
      const { play, way } = await start(edge, main);
      await play('8s', { 'stop-controller': 'main' });
      expect(way()).toBe('red');
      await play('3s', { 'start-controller': 'main' });
      await play('1s', { 'stop-controller': 'main' });
      expect(way()).toBe('red');
      await play('450ms', { 'power-off': 'main' });
      expect(way()).toBe('blue');
    });
  });

  describe.each(['routes', 'multicast-routes'])('under %s', (key) => {
    const edge = { routes: [], [key]: floating };

    test('a flow takes the floating route, and comes back with no loss', async () => {
      const { play, tv, way } = await start(edge, back, 12);
      await play('3s', { cut: 'red' });
      const { missing } = tv();
      expect(missing).toBeLessThan(25);
      await play('10s', { restore: 'red' });
      expect([way(), tv().missing]).toEqual(['red', missing]);
    });

    test.each(['edge', 'main'])('a restart of %s moves and loses nothing', async (name) => {
      const { lab, play, tv } = await start(edge, back, 12);
      await play('1s', { 'stop-controller': name });
      // The session takes three seconds to come up.
      const until = lab.now + 3000;
      lab
        .link('red')
        .dropIf(
          (frame) =>
            lab.now < until && Buffer.from(frame.bytes).includes(Buffer.of(0x0e, 0xc8, 0, 32)),
        );
      await play('12s', { 'start-controller': name });
      expect(tv()).toMatchObject({ missing: 0, duplicates: 0 });
      expect(lab.report().links.blue.data).toEqual([]);
    });

    test('a restart does not bring back a next hop that had failed', async () => {
      const { play, tv, way } = await start(edge, back, 12);
      await play('2s', { cut: 'red' });
      const { missing } = tv();
      await play('1s', { 'stop-controller': 'edge' });
      await play('100ms', { 'start-controller': 'edge' });
      expect(way()).toBe('blue');
      await play('10s', { restore: 'blue' });
      expect(tv().missing).toBe(missing);
    });
  });

  test('a next hop that ARP has given up returns as soon as any other', async () => {
    const { play, way } = await start();
    await play('150s', { cut: 'red' });
    await play('1100ms', { restore: 'red' });
    expect(way()).toBe('red');
  });

  test('silence is no failure while our own switch is out of reach', async () => {
    const { lab, play, way, router } = await start();
    const away = jest.spyOn(router().pipeline, 'state', 'get').mockReturnValue('disconnected');
    await play('8s', { cut: 'red' });
    away.mockRestore();
    await lab.runFor('4900ms');
    expect(way()).toBe('red');
    await lab.runFor('1200ms');
    expect(way()).toBe('blue');
  });

  test('every next hop is used if the extension fails', async () => {
    const { lab, way, router } = await start({}, {});
    jest.spyOn(NextHops.prototype, 'metrics').mockImplementationOnce(() => {
      throw new Error('broken');
    });
    router().extensions.metrics();
    await lab.runFor(10);
    expect([way(), loggedErrors.splice(0).length]).toEqual(['red', 1]);
  });

  test('each equal-cost next hop stands or falls alone', async () => {
    const { play, way } = await start({ routes: [{ prefix, via: ['main', 'spare'], bfd: true }] });
    expect(way()).toBe('red');
    await play('2s', { configure: 'spare', set: { interfaces: { blue: { bfd: true } } } });
    expect(way()).toBe('red,blue');
    await play('450ms', { cut: 'red' });
    expect(way()).toBe('blue');
  });

  test("routes through a neighbour's several addresses share its session", async () => {
    const { lab, play, way } = await start();
    const { address } = lab
      .router('main')
      .controller!.rib.attachments.find((ip) => ip.name === 'red' && ip.family === family)!;
    const routes = [{ prefix, via: `${address}%red`, bfd: true }, ...floating];
    await play('1s', { configure: 'edge', set: { routes } });
    expect(singleHops(lab, 'edge')).toMatchObject([{ state: 'up' }]);
    // A new controller cannot know that they are one router's until it hears a Hello.
    await play('1s', { 'stop-controller': 'edge' });
    await play('8s', { 'start-controller': 'edge' });
    expect(singleHops(lab, 'edge')).toMatchObject([{ state: 'up', failures: 0 }]);
    expect(way()).toBe(family === 4 ? 'red' : 'red,red');
  });

  test('a next hop that has never answered is not used', async () => {
    const { way, router, source } = await start({}, {});
    expect(way()).toBe('blue');
    expect(router().extensions.explain({ source, group: ssm })).toEqual([
      expect.stringMatching(/^bfd: the route to .* on red is withdrawn: it has not answered yet$/),
    ]);
  });

  test.each([
    ['answers', back, 'red'],
    ['does not', {}, 'blue'],
  ])('a reload that adds bfd gives the next hop 5s, and it %s', async (_, main, last) => {
    const plain = floating.map((route) => ({ ...route, bfd: false }));
    const { play, way, tv, lab } = await start({ routes: plain }, main, 8);
    await play('4900ms', { configure: 'edge', set: { routes: floating } });
    expect(way()).toBe('red');
    await lab.runFor('4s');
    expect([way(), tv().missing]).toEqual([last, 0]);
    await play('10ms', { configure: 'edge', set: { routes: plain } });
    expect([way(), singleHops(lab, 'edge')]).toEqual(['red', []]);
  });

  test('AdminDown is no failure, and new timers are none either', async () => {
    const { lab, play, way } = await start();
    await play('2s', { configure: 'edge', set: { 'route-bfd': { interval: '1s' } } });
    expect(singleHops(lab, 'edge')).toMatchObject([{ state: 'up', detectionMs: 3000 }]);
    await play('20s', { configure: 'main', set: { routes: [] } });
    expect(way()).toBe('red');
    expect(singleHops(lab, 'edge')).toMatchObject([
      { state: 'down', failures: 0, cause: 'the neighbour switched it off' },
    ]);
  });

  test('the third failure in a minute must last a second', async () => {
    const { lab, play, way } = await start();
    for (const soon of ['blue', 'blue', 'red']) {
      await play('450ms', { cut: 'red' });
      expect(way()).toBe(soon);
      await lab.runFor('1s');
      expect(way()).toBe('blue');
      await play('3s', { restore: 'red' });
    }
  });

  test('a goodbye withdraws the routes, unless the session stays up', async () => {
    const { play, way } = await start({}, on({ bfd: true }));
    await play('100ms', { configure: 'main', set: on({ ...NO_PIM, bfd: null }) });
    expect(way()).toBe('blue');
    await play('6s', { configure: 'main', set: on({ pim: true, bfd: true }) });
    expect(way()).toBe('red');
    await play('6s', { configure: 'main', set: on({ ...NO_PIM, ...SINGLE_HOP }) });
    expect(way()).toBe('red');
  });

  test('Echo packets keep the routes no longer than the Hello holdtime', async () => {
    const { lab, play, way } = await start();
    await play('60s', { 'stop-controller': 'main' });
    expect(way()).toBe('red');
    await lab.runFor('50s');
    expect(way()).toBe('blue');
    await play('3s', { 'start-controller': 'main' });
    expect(way()).toBe('red');
  });

  test('after AdminDown, a session that starts again must come up', async () => {
    const { play, way } = await start();
    await play('5s', { configure: 'main', set: { routes: [] } });
    await play('1s', { cut: 'red', from: 'edge' });
    expect(way()).toBe('red');
    await play('7s', { configure: 'main', set: back });
    expect(way()).toBe('blue');
  });

  test('after AdminDown, Echo packets that only then return watch the next hop', async () => {
    const { lab, play, way } = await start(on(NO_PIM), { ...on(NO_PIM), ...back });
    const until = lab.now + 45_000;
    const toEchoPort = Buffer.of(0x0e, 0xc9, 0, 32);
    lab
      .link('red')
      .dropIf(({ bytes }) => lab.now < until && Buffer.from(bytes).includes(toEchoPort));
    await lab.runFor('44s');
    await play('5s', { configure: 'main', set: { routes: [] } });
    expect(way()).toBe('red');
    await play('450ms', { cut: 'red' });
    expect(way()).toBe('blue');
  });

  test('a next hop that takes back its Echo promise must answer', async () => {
    const { lab, play, way } = await start();
    lab
      .link('red')
      .dropIf(({ bytes }) => Buffer.from(bytes).includes(Buffer.of(0x0e, 0xc8, 0, 32)));
    await lab.runFor('8s');
    await play('4900ms', { configure: 'main', set: { routes: [] } });
    expect(way()).toBe('red');
    await lab.runFor('200ms');
    expect(way()).toBe('blue');
  });

  test('a shared session outlives either client', async () => {
    const { lab, play } = await start(on(SINGLE_HOP), on(SINGLE_HOP));
    const [{ discriminator }] = singleHops(lab, 'edge');
    const expectFor = (clients: string) =>
      expect(singleHops(lab, 'edge')).toMatchObject([{ state: 'up', discriminator, clients }]);
    await play('1s', { configure: 'edge', set: { routes: [] } });
    expectFor('pim');
    await play('1s', { configure: 'edge', set: { routes: floating } });
    await play('1s', { configure: 'edge', set: on({ bfd: null }) });
    expectFor('routes');
    expect(singleHops(lab, 'main')[0].changes).toHaveLength(1);
  });

  test('a next hop must answer again after its interface has been down', async () => {
    const { play, way } = await start();
    await play('1s', { down: 'red' });
    await play('1s', { configure: 'main', set: { routes: [] } });
    await play('1s', { restore: 'red' });
    expect(way()).toBe('blue');
    await play('1s', { configure: 'main', set: back });
    expect(way()).toBe('red');
  });

  test('a session that is only answered ends once the other end has gone', async () => {
    const { lab, play } = await start({}, on({ bfd: true }));
    expect(singleHops(lab, 'main')).toMatchObject([{ clients: 'neighbor' }]);
    await play('6s', { cut: 'red' });
    expect(singleHops(lab, 'main')).toEqual([]);
  });

  test('show, why and the metrics tell of a withdrawn route', async () => {
    const { play, router, source, lab } = await start();
    const shown = async () => {
      const found = [];
      for await (const r of show(router(), 'routes').rows as any)
        if (r.prefix === prefix) found.push([r.outgoing[0].interface, r.bfd]);
      return found;
    };
    expect(await shown()).toEqual([['red', 'usable']]);
    await play('1s', { cut: 'red' });
    expect(await shown()).toEqual([
      ['red', 'withdrawn'],
      ['blue', null],
    ]);
    expect(router().extensions.explain({ source, group: ssm })[0]).toMatch(
      /withdrawn: nothing heard for 300ms$/,
    );
    const [metrics] = await Promise.all([metricsOf(router()), lab.runFor(10)]);
    expect(metrics).toContain('p4pim_bfd_next_hops{state="withdrawn"} 1');
    expect(metrics).toContain('p4pim_bfd_withdrawals_total 1');
  });

  test('verify compares it with the same routes unwatched', () => {
    const [off] = withoutProtection(planLab(file({}, on({ bfd: true }))), []);
    expect(off.find(({ configure }) => configure === 'edge')!.set).toMatchObject({
      routes: floating.map((route) => ({ ...route, bfd: false })),
    });
  });
});

describe('limits', () => {
  const lan = (a: object, others: object = {}) => ({
    routers: { a, b: others, c: others },
    links: { lan: { members: ['a', 'b', 'c'], subnet: '198.18.9.0/24' } },
  });
  const prefix = '192.0.2.0/24';

  test.each([
    [{ routes: [{ prefix, discard: true, bfd: true }] }, 'no next hop to watch'],
    [
      { 'bfd-session-limit': 1, routes: [{ prefix, via: ['b', 'c'], bfd: true }] },
      'more next hops',
    ],
    [{ interfaces: { lan: { pim: false, bfd: true } } }, 'set mode: single-hop'],
  ])('%j is refused', (a, message) => expect(() => planLab(lan(a))).toThrow(message));

  test('only so many neighbours are answered', async () => {
    const a = { 'bfd-session-limit': 1, interfaces: { lan: { pim: false, ...SINGLE_HOP } } };
    const lab = newLab(lan(a, { routes: [{ prefix, via: 'a', bfd: true }] }));
    await lab.runUntil('3s');
    expect(rows(lab, 'a', 'bfd')).toMatchObject([{ state: 'up' }]);
    expect(dropped(lab, 'a', 'bfd')['session-limit']).toBeGreaterThan(0);
  });
});
