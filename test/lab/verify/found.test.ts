import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { planLab } from '../../../src/lab/plan/plan';
import { subjectOf } from '../../../src/lab/verify/subject';
import { survey } from '../../../src/lab/verify/survey';
import { Trials } from '../../../src/lab/verify/trial';

/** The network as it was drawn then. Its seed draws another whenever the generator changes. */
const saved = (network: number) =>
  parse(readFileSync(join(__dirname, 'found', `${network}.yaml`), 'utf8'));

// These need more of a network than a test would build by hand.
test.each([
  ['a mute router keeps its DF', 13, 'inside', ['cut n8', 'cut n1 from r6']],
  ['a restarted BSR yields to a DF', 4, 'after', ['kill r6', 'lose hello from r3 on n7']],
  ['a held entry follows its RPA', 47, 'inside', ['lose report from h4 on n2', 'restart r1']],
  [
    'an override is repeated',
    86,
    'inside',
    ['lose bootstrap from r1 on n9', 'lose join-prune from r5 on n5'],
  ],
  [
    'a restarted BIDIR RP closes no loop',
    3,
    'after',
    ['kill r2', 'lose df-election from r2 on n6'],
  ],
  ['no Prunes storm', 16, 'inside', ['cut n2 from r4', 'lose register from r2 on n6']],
] as const)('%s in network %i', async (_, network, timing, names) => {
  const subject = subjectOf(saved(network), {});
  const plan = planLab(subject.file, {});
  const { seed } = plan;
  const found = await survey(plan, subject, seed);
  const faults = names.map((name) => found.faults.findIndex((each) => each.name === name));
  expect(faults).not.toContain(-1);
  const brief = { subject, survey: found, maxOutageMs: 300_000, seed, directory: undefined };
  const outcome = await new Trials(brief, {}).run({ faults, timing });
  expect(outcome).toMatchObject({ offences: [], errors: [] });
});
