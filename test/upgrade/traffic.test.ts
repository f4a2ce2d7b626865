import { planes } from '../extensions/mofrr/support';
import { KINDS, tally } from '../production/traffic';
import { describeRelease, standIn, useFixtures } from './release';
import { CHAIN, upgradeLosesNothing } from './trial';

const { bundled, extension } = useFixtures();

describe('a switch with the pipeline of 0.1.0', () => {
  test('loses none of 1,000 flows to a new controller', () =>
    upgradeLosesNothing(standIn(bundled), { count: 250, pps: 0.125 }));

  test("loses nothing if the pipeline is a user's, and forwards again once it is replaced", async () => {
    const lab = await upgradeLosesNothing(standIn(extension), { count: 2, pps: 5 });
    const routers = CHAIN.routers.map((name) => lab.router(name).controller!);
    const loading = Promise.all(routers.map((router) => router.loadPipeline()));
    await lab.runFor('100ms');
    expect(await loading).toEqual([true, true, true, true]);
    const before = tally(lab.report());
    for (const { group } of KINDS)
      lab.apply({ send: group, host: 'camera', count: 2, pps: 5, for: '2s' });
    await lab.runFor('3s');
    expect(tally(lab.report())).toEqual(before);
    for (const { pipeline } of routers)
      expect(pipeline.status()).toMatchObject({
        program: { adopted: false, lacks: [] },
        refusedUpdates: 0,
      });
  });
});

describeRelease('the real controller of 0.1.0 is replaced', (earlier) => {
  test('and 1,000 flows lose nothing', () =>
    upgradeLosesNothing(earlier, { count: 250, pps: 0.125 }));

  test.each(['multipoint', 'single-hop'])('after a planned stop, with %s BFD', (mode) => {
    const trunks = ['r1-r2', 'r2-r3', 'r3-r4'].map((link) => [link, { bfd: { mode } }]);
    const settings = { ...CHAIN['all-routers'], interfaces: Object.fromEntries(trunks) };
    const file = { ...CHAIN, 'all-routers': settings };
    return upgradeLosesNothing(earlier, { file, count: 2, pps: 10, planned: true });
  });

  test.each(['link', 'silence', 'rtp'])('under MoFRR by %s', async (detect) => {
    const network: Record<string, unknown> = planes({ detect }, { topology: 'shown' });
    // 0.1.0 does not know the key.
    delete network.topology;
    const file = {
      ...network,
      'all-routers': { ...CHAIN['all-routers'], rp: [{ address: 'head' }] },
    };
    const lab = await upgradeLosesNothing(earlier, { file, count: 1, pps: 20, rtp: true });
    const [view] = lab
      .router('edge')
      .controller!.extensions.views()
      .filter(({ name }) => name === 'mofrr');
    // The sources have left the shared trees, which bring nothing.
    const states = view.rows().map(({ source, state }) => `${source === '*' ? '*' : 'S'} ${state}`);
    expect(new Set(states)).toEqual(new Set(['S protected', '* silent']));
  });
});
