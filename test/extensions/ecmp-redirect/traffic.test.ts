import { FAMILY_CASES, pimIn } from '../../support/lab';
import { extensionsOf, viewRows, watchPim } from '../../support/lab-messages';
import { BUNDLES, ONE_COPY, addressOn, copies, joinApart, lans } from './lans';

const count = 8;

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm, asm }) => {
  const channels = { join: ssm, count, source: 'camera' };
  async function settled(routers: object, file = {}, join: object = channels) {
    const lab = lans(routers, file);
    const redirects = watchPim(lab, 'red', 'ecmp-redirect');
    await joinApart(lab, join);
    await lab.runFor('5s');
    return { lab, redirects };
  }
  const joinBoth = (lab: ReturnType<typeof lans>) => {
    for (const host of ['tv-east', 'tv-west']) lab.apply({ ...channels, host });
  };

  test('with no bundle, both LANs carry some flows', async () => {
    const { lab, redirects } = await settled({});
    expect((await copies(lab, ssm, count)).lans).toBeGreaterThan(1);
    expect(redirects).toEqual([]);
  });

  test.each([
    ['the upstream router', { head: BUNDLES }, {}],
    ['all-routers', {}, { 'all-routers': BUNDLES }],
  ])('a bundle on %s leaves one copy of each flow, for good', async (_, routers, file) => {
    const { lab, redirects } = await settled(routers, file);
    expect(await copies(lab, ssm, count)).toMatchObject({ ...ONE_COPY, red: 0 });
    const head = lab.router('head').controller!.pim!;
    const blue = [...head.interfaces()].find(({ name }) => name === 'blue')!;
    expect(redirects[0].message).toMatchObject({
      source: lab.address('camera', family),
      neighbor: addressOn('blue', 1, family),
      ...(family === 6 ? blue.interfaceId : { routerId: 0, localId: 0 }),
    });
    const moved = viewRows(lab, 'west', 'ecmp-redirect');
    expect(redirects).toHaveLength(moved.length);
    expect(extensionsOf(lab, 'west').explain(moved[0] as never)).toEqual([
      expect.stringMatching(/redirected to .* on blue/),
    ]);
    expect(extensionsOf(lab, 'head').metrics()).toContainEqual(
      expect.objectContaining({
        extension: 'ecmp-redirect',
        name: 'sent_total',
        value: moved.length,
      }),
    );

    await lab.runFor('5m');
    expect(redirects).toHaveLength(moved.length);
    expect(await copies(lab, ssm, count)).toMatchObject({ ...ONE_COPY, red: 0 });
    lab.apply({ leave: ssm, count, host: 'tv-west' });
    await lab.runFor('10s');
    expect(viewRows(lab, 'west', 'ecmp-redirect')).toEqual([]);
  });

  test.each(['never', 'immediate'])('shared trees, with spt-switchover %s', async (when) => {
    const all = { rp: [{ address: 'root' }], 'spt-switchover': when };
    const { lab, redirects } = await settled(
      { head: BUNDLES },
      { 'all-routers': all },
      { join: asm, count },
    );
    expect(redirects[0].message.source).toBe(family === 4 ? '0.0.0.0' : '::');
    await copies(lab, asm, count);
    await lab.runFor('5s');
    expect(await copies(lab, asm, count)).toMatchObject({ ...ONE_COPY, red: 0 });
  });

  test('a running flow is moved with no loss', async () => {
    const lab = lans({ head: BUNDLES });
    const stopDropping = lab.link('red').dropIf((frame) => pimIn(frame)?.type === 'ecmp-redirect');
    await joinApart(lab, channels);
    await lab.runFor('1s');
    expect((await copies(lab, ssm, count)).lans).toBeGreaterThan(1);
    stopDropping();
    lab.apply({ send: ssm, count, host: 'camera', pps: 10, for: '6s' });
    await lab.runFor('7s');
    expect(await copies(lab, ssm, count)).toMatchObject(ONE_COPY);
    expect(lab.report().receivers.filter((row) => row.lost + row.duplicates > 0)).toEqual([]);
  });

  test.each(['red', 'blue'])('a new flow is sent to %s, whose metric is better', async (lan) => {
    const bundle = { interfaces: ['red', 'blue'], metric: 5 };
    const lab = lans({
      head: { 'ecmp-bundles': [bundle], interfaces: { [lan]: { 'ecmp-metric': 1 } } },
    });
    await lab.runFor('6s');
    joinBoth(lab);
    await lab.runFor('5s');
    expect(await copies(lab, ssm, count)).toMatchObject({ ...ONE_COPY, [lan]: 1 });
  });

  test.each([
    ['the lower preference', { preference: 1, metric: 9 }, { preference: 2 }, 'head'],
    ['the lower metric', { metric: 1 }, { metric: 2 }, 'head'],
    ['the higher address or identifier', {}, {}, 'twin'],
  ])('of two upstream routers, %s wins', async (_, head, twin, winner) => {
    const bundled = (more: object) => ({
      'ecmp-bundles': [{ interfaces: ['red', 'blue'], ...more }],
    });
    // A static route starts each downstream router on its own LAN and upstream router.
    const via = (lan: 'red' | 'blue', n: number) => ({
      routes: [
        {
          prefix: family === 4 ? '198.18.9.1/32' : '2001:db8:9::1/128',
          via: `${addressOn(lan, n, family)}${family === 6 ? `%${lan}` : ''}`,
        },
      ],
    });
    const lab = lans(
      { head: bundled(head), twin: bundled(twin), east: via('red', 1), west: via('blue', 2) },
      { heads: ['head', 'twin'] },
    );
    await lab.runFor('6s');
    joinBoth(lab);
    await lab.runUntil('60s');
    expect((await copies(lab, ssm, count)).lans).toBe(2);
    for (const router of ['east', 'west']) lab.apply({ configure: router, set: { routes: [] } });
    // Each upstream router overhears the other's periodic Joins.
    const heard = [watchPim(lab, 'red', 'ecmp-redirect'), watchPim(lab, 'blue', 'ecmp-redirect')];
    await lab.runUntil('80s');
    expect(heard.map((list) => list[0].from)).toEqual(['twin', 'head']);
    expect(await copies(lab, ssm, count)).toMatchObject({
      ...ONE_COPY,
      [winner === 'head' ? 'red' : 'blue']: 1,
    });
  });

  test('when the chosen LAN goes down, flows stay with their upstream router', async () => {
    const { lab } = await settled({}, { 'all-routers': BUNDLES, heads: ['head', 'twin'] });
    const upstreams = () =>
      [...lab.router('east').controller!.pim!.tib.trees()].map(
        (tree) => tree.upstreamNeighbor!.interfaceId!.routerId,
      );
    const before = upstreams();
    expect(before).toHaveLength(count);
    lab.apply({ down: 'blue' });
    await lab.runFor('2s');
    expect(upstreams()).toEqual(before);
    expect(await copies(lab, ssm, count)).toMatchObject({ ...ONE_COPY, red: 1 });
  });

  test('a LAN that is cut is left as soon as routing notices, whatever Redirects say', async () => {
    const { lab, redirects } = await settled({}, { 'all-routers': BUNDLES });
    redirects.length = 0;
    lab.apply({ cut: 'blue' });
    await lab.runFor('2s');
    expect(redirects.length).toBeGreaterThan(0);
    expect(await copies(lab, ssm, count)).toMatchObject({ ...ONE_COPY, red: 1 });
  });

  test('when the upstream router goes, flows stay on their LAN', async () => {
    const { lab } = await settled({}, { 'all-routers': BUNDLES, heads: ['head', 'twin'] });
    const before = await copies(lab, ssm, count);
    expect(before).toMatchObject(ONE_COPY);
    lab.apply({ 'stop-controller': 'head', goodbye: true });
    await lab.runFor('2s');
    expect(await copies(lab, ssm, count)).toEqual(before);
  });

  test('a router that is on one LAN only draws the others to it', async () => {
    const lab = lans({ head: BUNDLES }, { blue: { members: ['head', 'east'] } });
    const redirects = watchPim(lab, 'red', 'ecmp-redirect');
    await joinApart(lab, channels);
    await lab.runFor('5s');
    expect(await copies(lab, ssm, count)).toMatchObject({ ...ONE_COPY, red: 1 });
    expect(redirects).toEqual([]);
  });

  test('a neighbour that lacks it silences the bundle, until it gains it', async () => {
    const { lab, redirects } = await settled({ head: BUNDLES, east: { 'ecmp-redirect': false } });
    expect(redirects).toEqual([]);
    const split = await copies(lab, ssm, count);
    expect(split).toMatchObject({ east: 1, west: 1 });
    expect(split.red).toBeGreaterThan(0);
    expect(viewRows(lab, 'head', 'ecmp-bundles')).toContainEqual(
      expect.objectContaining({
        interface: 'blue',
        flows: count,
        lacking: [addressOn('blue', 2, family)],
      }),
    );
    const flows = [...lab.router('head').controller!.pim!.tib.trees()];
    expect(flows.flatMap((flow) => extensionsOf(lab, 'head').explain(flow))).toContainEqual(
      expect.stringMatching(/does not support Redirects/),
    );
    lab.apply({ configure: 'east', set: { 'ecmp-redirect': true } });
    await lab.runFor('5s');
    expect(await copies(lab, ssm, count)).toMatchObject(ONE_COPY);
  });
});

test('1,000 flows converge within the rate limit', async () => {
  const lab = lans({ head: BUNDLES });
  const redirects = watchPim(lab, 'red', 'ecmp-redirect');
  await joinApart(lab, { join: '232.1.1.1', count: 1000, source: 'camera' });
  await lab.runFor('7s');
  expect(redirects.length).toBeGreaterThan(400);
  const spans = redirects.slice(200).map(({ timeMs }, i) => timeMs - redirects[i].timeMs);
  expect(Math.min(...spans)).toBeGreaterThanOrEqual(1000);
  expect(await copies(lab, '232.1.1.1', 1000)).toMatchObject({ ...ONE_COPY, red: 0 });
}, 60_000);

test('with preference 15, the metric is the NTP time at which forwarding began', async () => {
  const lab = lans({ head: { 'ecmp-bundles': [{ interfaces: ['red', 'blue'], preference: 15 }] } });
  const redirects = watchPim(lab, 'red', 'ecmp-redirect');
  await lab.runFor('1ms');
  const start = lab.router('head').controller!.clock.wallTime() / 1000 + 2_208_988_800;
  await joinApart(lab, { join: '232.1.1.1', count, source: 'camera' });
  await lab.runFor('1s');
  expect(Number(redirects[0].message.metric) / 2 ** 32 - start).toBeCloseTo(2, 0);
});
