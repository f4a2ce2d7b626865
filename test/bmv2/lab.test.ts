import { SSM_SCENARIOS } from '../lab/scenarios';
import { describeBmv2 } from '../support/bmv2';
import { runLab } from '../support/lab';

describeBmv2('the lab on real BMv2', () => {
  test.each(SSM_SCENARIOS)('$name', async ({ file, check }) =>
    check(await runLab(file, { target: 'bmv2' })),
  );
});
