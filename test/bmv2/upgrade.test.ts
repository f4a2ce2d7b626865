import { KINDS, tally } from '../production/traffic';
import { describeBmv2 } from '../support/bmv2';
import { describeRelease, standIn, useFixtures } from '../upgrade/release';
import { CHAIN, upgradeLosesNothing } from '../upgrade/trial';

describeBmv2('an upgrade on real BMv2', () => {
  const { bundled } = useFixtures();

  test('keeps the pipeline of 0.1.0, and replaces it when told to', async () => {
    const lab = await upgradeLosesNothing(standIn(bundled), { target: 'bmv2', count: 2, pps: 2 });
    const routers = CHAIN.routers.map((name) => lab.router(name).controller!);
    for (const router of routers) expect(await router.loadPipeline()).toBe(true);
    await lab.runFor('3s');
    const before = tally(lab.report());
    for (const { group } of KINDS)
      lab.apply({ send: group, host: 'camera', count: 2, pps: 2, for: '2s' });
    await lab.runFor('4s');
    expect(tally(lab.report())).toEqual(before);
  }, 400_000);

  // As in the restart test, the rate is what BMv2's queues take after the lab's process has stalled.
  describeRelease('from the real controller of 0.1.0', (earlier) =>
    test(
      'costs 1,000 flows nothing',
      () => upgradeLosesNothing(earlier, { target: 'bmv2', count: 250, pps: 0.05 }),
      400_000,
    ),
  );
});
