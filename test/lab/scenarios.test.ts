import { runLab } from '../support/lab';
import { SSM_SCENARIOS } from './scenarios';

test.each(SSM_SCENARIOS)('$name', async ({ file, check }) => check(await runLab(file)));

test("a channel flows under Stratum's restrictions", async () => {
  const { file, check } = SSM_SCENARIOS[0];
  check(await runLab({ ...file, 'all-routers': { stratum: true } }));
});
