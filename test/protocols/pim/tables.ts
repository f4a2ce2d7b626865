import { type Bench, inBothFamilies } from '../../support/pim';

/** Make-before-break delays a Prune that the figures send at once. It has tests of its own. */
const BY_THE_BOOK = { settings: { 'pim-timers': { 'make-before-break': '0s' } } };

type Script = (r: Bench) => unknown;

export interface StateTable {
  /** Each brings a new router into that state. Some need to know the event to come. */
  states: Record<string, (r: Bench, event: string) => unknown>;
  events: Record<string, (r: Bench, state: string) => unknown>;
  /** By state and event: the RFC's cell, and then the timeline that must follow from it. */
  cells: Record<string, Record<string, [string, ...string[]]>>;
  /** What is watched after the event, and for how many seconds. */
  watch: [RegExp, number];
  /** Runs after the event, to bring the new state to light. */
  probe?: Script;
}

/** One test for each cell, in each family. */
export function stateTable(title: string, { states, events, cells, watch, probe }: StateTable) {
  describe(title, () =>
    inBothFamilies((bench) => {
      for (const [state, row] of Object.entries(cells)) {
        for (const [event, [cell, ...expected]] of Object.entries(row)) {
          test(`${state} | ${event} | ${cell}`, () => {
            const r = bench(BY_THE_BOOK);
            states[state](r, event);
            events[event](r.mark(), state);
            probe?.(r);
            expect(r.timeline(watch[1], watch[0])).toEqual(expected);
            expect(r.env.drops).toEqual({});
          });
        }
      }
    }),
  );
}

/** The event of a timer's cell: only time passes. */
export const timePasses = () => {};

/** Tests that each run a script from the mark, and compare the timeline. */
export function scenarios(watch: [RegExp, number], cases: Record<string, [Script, ...string[]]>) {
  inBothFamilies((bench) =>
    test.each(Object.keys(cases))('%s', (name) => {
      const [script, ...expected] = cases[name];
      const r = bench();
      script(r);
      expect(r.timeline(watch[1], watch[0])).toEqual(expected);
    }),
  );
}
