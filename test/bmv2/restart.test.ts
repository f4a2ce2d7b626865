import { losesNothing } from '../production/trial';
import { describeBmv2 } from '../support/bmv2';
import { chain, newLab } from '../support/lab';

describeBmv2('1,000 flows on real BMv2', () => {
  // First hop, RP, transit and last hop.
  const file = chain(4);

  // A controller that starts stalls the lab's process. The sender then catches up in a burst,
  // which has to fit in BMv2's output queue of 64 packets.
  test.each([
    ['is restarted', false, 0.05],
    ['gives way to its standby', true, 0.125],
  ])(
    'lose nothing when each controller in turn is killed and %s',
    (_, standby, pps) => {
      const settings = { rp: [{ address: 'r2' }], standby, switch: { 'restart-hold': '15s' } };
      const lab = newLab({ ...file, 'all-routers': settings }, { target: 'bmv2' });
      const trial = { victims: file.routers, count: 250, pps, standby, aftermathS: 40 };
      return losesNothing(lab, trial);
    },
    400_000,
  );
});
