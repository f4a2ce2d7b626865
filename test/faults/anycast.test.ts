import { joined, planes } from '../extensions/mofrr/support';
import { FAMILY_CASES, carried } from '../support/lab';
import { ANY, IGP_MS, expectOutage } from './support';

describe.each(FAMILY_CASES)('IPv$family', ({ family, asm }) => {
  const address = family === 4 ? '192.0.2.9' : '2001:db8:ffff::9';
  // The source registers with blue, and the receiver joins red.
  const file = planes(
    {},
    {
      edge: { mofrr: [] },
      'igp-delay': `${IGP_MS}ms`,
      'all-routers': {
        rp: [{ address, 'anycast-peers': ['red', 'blue'] }],
        'spt-switchover': 'never',
        // The receiver would otherwise wait on the other RP, and hide a slow return.
        'pim-timers': { 'make-before-break': '0s' },
      },
      links: { 'red-fibre': { cost: 12 }, 'blue-edge': { cost: 12 } },
    },
  );

  /** Starts a stream while red is off, so that any loss is due to its return. */
  async function withRedOff() {
    const run = await joined(file, asm, ANY);
    await run.play('2s', { 'power-off': 'red' });
    run.send('10s', { pps: 10 });
    await run.lab.runFor('2020ms');
    return run;
  }

  test('an Anycast-RP that comes back learns the sources from its peer', async () => {
    const { lab, play, got } = await withRedOff();
    await play('9s', { 'power-on': 'red' });
    expectOutage(got(), 0);
    expect(carried(lab.report(), 'red-edge')).toBeGreaterThan(50);
  });

  test("an Anycast-RP asks again if its peer's answers are lost", async () => {
    const { lab, play, got } = await withRedOff();
    for (const link of ['blue-fibre', 'blue-edge'])
      lab.apply({ lose: 'register', link, from: 'blue', family });
    await play('9s', { 'power-on': 'red' });
    expect(got().lost).toBeGreaterThan(0);
    // A second until it asks again, and a packet on either side.
    expectOutage(got(), 1200);
  });
});
