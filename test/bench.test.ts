import type { Case, Run, Target } from '../bench/case';
import { formatSummary } from '../bench/format';
import { type Outcome, percentile, summarize } from '../bench/summary';
import { dataFrame } from '../bench/support/frames';
import { Neighbors } from '../bench/support/neighbors';
import { reception } from '../bench/support/reception';
import { sleep } from '../bench/support/time';

const ratio: Target = { what: 'Speed', value: ['peer.ms', 'ours.ms'], atLeast: 5 };
const run = (peer: number, ours: number): Run => ({ peer: { ms: peer }, ours: { ms: ours } });

function summary(target: Target, outcome: Partial<Outcome>) {
  const each: Case = { name: 'case', variants: {}, targets: [target] };
  return summarize(each, { runs: [], missing: {}, errors: [], ...outcome });
}

describe("the benchmark's verdicts", () => {
  test('percentiles interpolate', () => {
    expect([0, 50, 75, 100].map((p) => percentile([30, 10, 100, 20], p))).toEqual([
      10, 25, 47.5, 100,
    ]);
  });

  test('a ratio is taken within each run, and judged by the median', () => {
    const runs = [run(100, 50), run(600, 100), run(70, 10)];
    const { targets, figures } = summary(ratio, { runs });
    expect(targets[0]).toMatchObject({ median: 6, min: 2, max: 7, verdict: 'met' });
    expect(figures['ours.ms']).toEqual({ median: 50, min: 10, max: 100 });
    expect(summary({ ...ratio, everyRun: true }, { runs }).targets[0].verdict).toBe('missed');
  });

  test('a missing peer is reported as missing', () => {
    const result = summary(ratio, { runs: [{ ours: { ms: 1 } }], missing: { peer: ['frr'] } });
    expect(result.targets[0].verdict).toBe('missing');
    expect(formatSummary(result)).toContain('peer: missing frr');
  });

  test('a run that failed is not left out of the verdict', () => {
    const runs = [run(100, 1), { peer: { ms: 100 } }, run(100, 1)];
    expect(summary(ratio, { runs }).targets[0].verdict).toBe('failed');
  });
});

describe('what a receiver got', () => {
  const got = (numbers: number[], flows = 1) =>
    reception(
      numbers.map((seq, i) => {
        const duplicate = numbers.indexOf(seq) < i;
        return { host: 'tv', source: '192.0.2.1', group: '232.1.1.1', seq, timeMs: seq, duplicate };
      }),
      { first: 0, end: 6, flows, intervalMs: 1 },
    );

  test('loss, duplicates and the gap', () => {
    expect(got([0, 1, 1, 4, 5])).toEqual({ lost: 2, duplicates: 1, gapMs: 3 });
  });

  test('a flow that never resumes, or never comes, has a gap', () => {
    expect(got([0, 1])).toEqual({ lost: 4, duplicates: 0, gapMs: 5 });
    expect(got([0, 1, 2, 3, 4, 5], 2)).toEqual({ lost: 6, duplicates: 0, gapMs: 6 });
  });
});

test('the clock runs on for a channel that the sample missed', async () => {
  const late = Buffer.from(dataFrame('red', 1));
  let installedAt = Infinity;
  const neighbors: Neighbors = new Neighbors((_, frame) => {
    if (late.equals(frame) && installedAt === Infinity) return;
    neighbors.receive('lan', frame.with(22, frame[22] - 1));
  });
  const install = () => sleep(700).then(() => (installedAt = performance.now()));
  expect(await neighbors.watch(1000, 'red')(install)).toBeGreaterThanOrEqual(installedAt);
});
