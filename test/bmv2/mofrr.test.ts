import type { Lab, LabOptions } from '../../src/lab';
import {
  EACH_PATH_IN_TURN,
  RED_FIRST,
  joined,
  loseOnePercent,
  planes,
  view,
} from '../extensions/mofrr/support';
import { describeBmv2 } from '../support/bmv2';
import { FAMILY_CASES } from '../support/lab';

const BMV2: LabOptions = { target: 'bmv2' };
/** Four switches share the machine, and one that falls behind adds skew. */
const pps = Number(process.env.MOFRR_PPS ?? 200);
/** Waits for the switches to work off their queues. */
async function drained(lab: Lab, lastSeq: number) {
  for (let i = 0; i < 20 && lab.report().receivers[0].lastSeq !== lastSeq; i++)
    await lab.runFor('500ms');
  await lab.runFor('500ms');
}
const SKEWED = { links: { 'blue-fibre': { cost: 15, delay: '21ms' } } };

describeBmv2('MoFRR on real BMv2', () => {
  describe.each(FAMILY_CASES)('IPv$family', ({ ssm }) => {
    // The scheduler adds skew of its own, which `after` must exceed.
    test('silence: each path is cut in turn with the controller dead', async () => {
      const file = planes({ detect: 'silence', after: '200ms' }, { links: RED_FIRST });
      const { lab, send, play, got } = await joined(file, ssm, {}, BMV2);
      send('4s', { pps });
      await play('600ms', ...EACH_PATH_IN_TURN);
      await drained(lab, 4 * pps - 1);
      expect(got()).toMatchObject({ duplicates: 0, firstSeq: 0, lastSeq: 4 * pps - 1 });
      // Three cuts, each of which would lose 600ms if the switch did nothing.
      expect(got().lost).toBeGreaterThan(0);
      expect(got().lost).toBeLessThan(0.9 * pps);
    });

    test('rtp: 20ms of skew, each path cut in turn with the controller dead', async () => {
      const { lab, send, play, got } = await joined(
        planes({ detect: 'rtp' }, SKEWED),
        ssm,
        {},
        BMV2,
      );
      send('4s', { pps, rtp: { 'first-sequence': 65_400 } });
      await play('600ms', ...EACH_PATH_IN_TURN);
      await drained(lab, 4 * pps - 1);
      expect(got()).toMatchObject({ received: 4 * pps, duplicates: 0 });
    });
  });

  test('rtp: with 1% lost on each path, only what both lose is missing', async () => {
    const file = planes({ detect: 'rtp' }, SKEWED);
    const { lab, send, got } = await joined(file, '232.1.1.1', {}, BMV2);
    const lostOnBoth = loseOnePercent(lab);
    send('4s', { pps, rtp: true });
    await lab.runFor('4s');
    await drained(lab, 4 * pps - 1);
    expect(lostOnBoth()).toBeGreaterThan(0);
    expect(got()).toMatchObject({ received: 4 * pps - lostOnBoth(), duplicates: 0 });
  });

  test('silence: the controller is told afterwards', async () => {
    const file = planes({ detect: 'silence', after: '200ms' }, { links: RED_FIRST });
    const { lab, send, play } = await joined(file, '232.1.1.1', {}, BMV2);
    send('4s', { pps: 50 });
    await lab.runFor('500ms');
    await play('3500ms', { cut: 'red-fibre' });
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', cause: 'silence' }]);
  });

  test('link: 1,000 flows are switched', async () => {
    const count = 1000;
    const file = planes({ detect: 'link' }, { links: RED_FIRST });
    const { lab, send, switchovers } = await joined(file, '232.1.1.1', { count }, BMV2);
    await lab.runFor('5s');
    // Nothing is sent yet, so a flow that has both paths is silent once it has been read twice.
    const armed = view(lab).filter(({ state }) => state === 'protected' || state === 'silent');
    expect(armed).toHaveLength(count);
    lab.apply({ down: 'red-edge' });
    await lab.runFor('500ms');
    send('5s', { pps: 0.2, count });
    await lab.runFor('7s');
    const whole = lab.report().receivers.filter((row) => row.received === 1 && !row.duplicates);
    expect(whole).toHaveLength(count);
    expect(view(lab).filter(({ cause }) => cause === 'link')).toHaveLength(count);
    expect(switchovers.length).toBeLessThan(5);
  });
});
