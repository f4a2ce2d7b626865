import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MatchTable } from '../../../src/switches/builtin/runtime/match-table';
import {
  featuresAreCompiled,
  featuresScenario,
} from '../../support/differential/features-scenario';
import {
  abridge,
  differences,
  loadRecording,
  RECORD_COMMAND,
} from '../../support/differential/recording';
import { routerPipeline, routerScenario } from '../../support/differential/router-scenario';
import { playOnBuiltin } from '../../support/differential/runner';

test(`the test program is compiled from its sources (if not, run: ${RECORD_COMMAND})`, () => {
  expect(featuresAreCompiled()).toBe(true);
});

const played = new Map<string, string[]>();

describe.each([
  ["the router's pipeline", routerScenario],
  ['the rest of v1model', featuresScenario],
])('on %s', (_, build) => {
  const scenario = build();
  /** Each table's name, with the action of each entry that was hit, or with "miss". */
  const reached = new Set<string>();
  let answers: string[][];

  beforeAll(async () => {
    const { lookUp } = MatchTable.prototype;
    MatchTable.prototype.lookUp = function (key) {
      const entry = lookUp.call(this, key);
      const action = this.spec.actions.find(({ index }) => index === entry?.action);
      reached.add(`${this.spec.name} ${entry ? (action?.name ?? 'member') : 'miss'}`);
      return entry;
    };
    answers = await playOnBuiltin(scenario).finally(() => (MatchTable.prototype.lookUp = lookUp));
    played.set(scenario.name, answers.flat());
  });

  test("the built-in switch gives BMv2's recorded answers", () => {
    expect(differences(scenario, loadRecording(scenario), answers.map(abridge))).toEqual([]);
  });

  test('the traffic hits every action of every table', () => {
    const { tables, actions } = scenario.pipeline.p4info;
    const nameOf = (id: number) =>
      actions.find(({ preamble }) => preamble!.id === id)!.preamble!.name;
    const wanted = tables.flatMap(({ preamble, actionRefs, implementationId }) => {
      const usable = actionRefs.filter(({ scope }) => scope !== 2).map(({ id }) => nameOf(id));
      return (implementationId ? ['member'] : usable).map((name) => `${preamble!.name} ${name}`);
    });
    expect(wanted.filter((each) => !reached.has(each))).toEqual([]);
  });
});

test("the router's traffic meets every reason to drop or punt", () => {
  const constants = readFileSync(join(__dirname, '../../../p4/shared/constants.p4'), 'utf8');
  const { counters } = routerPipeline().p4info;
  const seen = new Set<string>();
  for (const line of played.get('router')!) {
    if (line.startsWith('cpu'))
      seen.add(`PUNT ${parseInt(JSON.parse(line.slice(4)).metadata[0].value, 16)}`);
    const { counterId, index, data } =
      (line.startsWith('{') && JSON.parse(line).counterEntry) || {};
    const name = counters.find(({ preamble }) => preamble!.id === counterId)?.preamble!.alias;
    if (name?.endsWith('gress_drops') && data.packetCount > 0) seen.add(`DROP ${index.index}`);
  }
  const reasons = [...constants.matchAll(/(DROP|PUNT)_(\w+) = (\d+);/g)].filter(
    ([, , name]) => !/NONE|SESSION|EXTENSION/.test(name!),
  );
  expect(reasons.length).toBeGreaterThan(20);
  const unmet = reasons.filter(([, kind, , value]) => !seen.has(`${kind} ${value}`));
  expect(unmet.map(([text]) => text)).toEqual([]);
});

test('a stale recording says how to make a new one', () => {
  const scenario = featuresScenario();
  scenario.frame(1, Buffer.alloc(60));
  expect(() => loadRecording(scenario)).toThrow(RECORD_COMMAND);
});
