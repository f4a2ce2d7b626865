import { BUNDLES, ONE_COPY, copies, joinApart, lans } from '../extensions/ecmp-redirect/lans';
import { describeBmv2 } from '../support/bmv2';
import { FAMILY_CASES } from '../support/lab';
import { watchPim } from '../support/lab-messages';

describeBmv2('ECMP Redirect on real BMv2', () => {
  test.each(FAMILY_CASES)(
    'IPv$family: routers that chose different LANs end with one copy',
    async ({ ssm }) => {
      const lab = lans({ head: BUNDLES }, {}, { target: 'bmv2' });
      const redirects = watchPim(lab, 'red', 'ecmp-redirect');
      await lab.runUntil('6s');
      await joinApart(lab, { join: ssm, count: 8, source: 'camera' });
      await lab.runFor('6s');
      expect(redirects.length).toBeGreaterThan(0);
      expect(await copies(lab, ssm, 8)).toMatchObject({ ...ONE_COPY, red: 0 });
    },
    120_000,
  );
});
