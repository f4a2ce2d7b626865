import { describeBmv2 } from '../support/bmv2';
import { playOnBmv2 } from '../support/differential/bmv2';
import {
  compileFeatures,
  featuresAreCompiled,
  featuresScenario,
} from '../support/differential/features-scenario';
import { differences, saveRecording } from '../support/differential/recording';
import { routerScenario } from '../support/differential/router-scenario';
import { playOnBuiltin } from '../support/differential/runner';

const recording = Boolean(process.env.P4PIM_RECORD);

describeBmv2('the built-in switch beside BMv2', () => {
  beforeAll(() => {
    if (recording && !featuresAreCompiled()) compileFeatures();
  });

  test.each([
    ["the router's pipeline", routerScenario],
    ['the rest of v1model', featuresScenario],
  ])(
    'gives the same answers on %s',
    async (_, build) => {
      const scenario = build();
      const real = await playOnBmv2(scenario);
      if (recording) saveRecording(scenario, real);
      expect(differences(scenario, real, await playOnBuiltin(scenario))).toEqual([]);
    },
    600_000,
  );
});
