import { MatchTable } from '../../src/softswitch/runtime/match-table';
import { featuresAreCompiled, featuresScenario } from '../support/differential/features-scenario';
import {
  abridge,
  differences,
  loadRecording,
  RECORD_COMMAND,
} from '../support/differential/recording';
import { routerScenario } from '../support/differential/router-scenario';
import { playOnBuiltin } from '../support/differential/runner';

test(`the test program is compiled from its sources (if not, run: ${RECORD_COMMAND})`, () => {
  expect(featuresAreCompiled()).toBe(true);
});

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

test('a stale recording says how to make a new one', () => {
  const scenario = featuresScenario();
  scenario.frame(1, Buffer.alloc(60));
  expect(() => loadRecording(scenario)).toThrow(RECORD_COMMAND);
});
