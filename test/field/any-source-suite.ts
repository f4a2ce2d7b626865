import type { LabOptions } from '../../src/lab';
import { newLab, runLab } from '../support/lab';
import { ANY_SOURCE_SCENARIOS, triangle } from './any-source-scenarios';
import { SHARED, rpAt } from './support';

/** The any-source tests that every target must pass. */
export function anySourceSuite(options: LabOptions) {
  test.each(ANY_SOURCE_SCENARIOS)('$name', async ({ file, check }) =>
    check(await runLab(file, options)),
  );

  test('a source that is registered for ever costs each controller a metered sample', async () => {
    const [group, pps, seconds, flow] = ['239.1.1.1', 100, 5, { rate: 5, burst: 10 }];
    const settings = {
      ...SHARED,
      'rp-spt-switchover': 'never',
      switch: { 'punt-rates': { flow } },
    };
    const lab = newLab(
      {
        ...triangle,
        ...rpAt('core', settings),
        duration: '14s',
        events: [
          { at: '6s', join: group, host: 'tv' },
          { at: '7s', send: group, host: 'camera', pps: 1, for: '1s' },
          { at: '8s', send: group, host: 'camera', pps, for: `${seconds}s` },
        ],
        expect: [{ host: 'tv', group, received: 1 + pps * seconds, duplicates: 0 }],
      },
      options,
    );
    await lab.runUntil('7.9s');
    const punted = { head: 0, core: 0 };
    for (const name of ['head', 'core'] as const) {
      lab.router(name).controller!.pipeline.client.on('packet', ({ payload }) => {
        if (Buffer.from(payload).includes(Buffer.of(239, 1, 1, 1))) punted[name]++;
      });
    }
    expect((await lab.run()).failures).toEqual([]);
    expect(punted.head).toBe(0);
    expect(punted.core).toBeGreaterThan(0);
    expect(punted.core).toBeLessThanOrEqual(flow.burst + flow.rate * (seconds + 1));
  });
}
