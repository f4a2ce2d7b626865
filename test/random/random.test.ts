import { join } from 'node:path';
import { generate } from './generate';
import { faultsOf } from './runner';
import { savedIn } from './saved';
import type { Scenario } from './scenario';

const fresh = Array.from({ length: 30 }, (_, i) => generate(i + 1));
/** Each of these found a fault once. */
const found = [...savedIn<Scenario>(join(__dirname, 'found')).values()];
const scenarios = [...fresh, ...found];

describe.each([
  ['random', fresh],
  ['saved', found],
])('%s network', (_, list) => {
  test.each(list)('$seed settles, delivers exactly once and cleans up', async (scenario) =>
    expect(await faultsOf(scenario)).toEqual([]),
  );
});

// Faults that are not mended yet. Once one is, this fails: move its file to found/.
for (const [seed, scenario] of savedIn<Scenario>(join(__dirname, 'open')))
  test.failing(`KNOWN FAULT: network ${seed} does not pass`, async () =>
    expect(await faultsOf(scenario)).toEqual([]),
  );

// A seed can draw a feature and then give it to no router, so the settings are checked too.
test.each([
  ['mofrr', '"mofrr":[{'],
  ['drlb', '"drlb":true'],
  ['multipoint-bfd', '"mode":"multipoint"'],
  ['single-hop-bfd', '"mode":"single-hop"'],
])('these networks have %s', (feature, setting) => {
  const drawn = scenarios.filter(({ features }) => features.includes(feature));
  expect(JSON.stringify(drawn.map(({ routers }) => routers))).toContain(setting);
});
