import { join } from 'node:path';
import { generate } from './generate';
import { faultsOf } from './runner';
import { savedIn } from './saved';
import type { Scenario } from './scenario';

const fresh = Array.from({ length: 30 }, (_, i) => generate(i + 1));
/** Each of these found a fault once. */
const found = [...savedIn<Scenario>(join(__dirname, 'found')).values()];
const scenarios = [...fresh, ...found];

/** Faults that are not mended yet. These networks must show them, and no other. */
const KNOWN: Record<number, string[]> = { 191: ['loop'], 1643: ['loop'] };

describe.each([
  ['random', fresh],
  ['saved', found.filter(({ seed }) => !KNOWN[seed])],
])('%s network', (_, list) => {
  test.each(list)('$seed settles, delivers exactly once and cleans up', async (scenario) =>
    expect(await faultsOf(scenario)).toEqual([]),
  );
});

test.each(found.filter(({ seed }) => KNOWN[seed]))(
  'saved network $seed has a KNOWN FAULT',
  async (scenario) => {
    const kinds = (await faultsOf(scenario)).map((fault) => fault.split(':')[0]);
    expect([...new Set(kinds)]).toEqual(KNOWN[scenario.seed]);
  },
);

// A seed can draw a feature and then give it to no router, so the settings are checked too.
test.each([
  ['mofrr', '"mofrr":[{'],
  ['watch', '"watch":[{'],
  ['drlb', '"drlb":true'],
  ['multipoint-bfd', '"mode":"multipoint"'],
  ['single-hop-bfd', '"mode":"single-hop"'],
])('these networks have %s', (feature, setting) => {
  const drawn = scenarios.filter(({ features }) => features.includes(feature));
  expect(JSON.stringify(drawn.map(({ routers }) => routers))).toContain(setting);
});
