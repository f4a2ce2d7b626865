import { findsTheLossyLink } from '../extensions/watch/support';
import { describeBmv2 } from '../support/bmv2';
import { FAMILY_CASES } from '../support/lab';

describeBmv2('watch on real BMv2', () => {
  test.each(FAMILY_CASES)('IPv$family: 1% loss on one link of four is found', ({ ssm }) =>
    findsTheLossyLink(ssm, 150, { target: 'bmv2' }),
  );
});
