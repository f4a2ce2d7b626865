import type { Case, Run, Target } from './case';

export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

export interface Verdict extends Target, Partial<Spread> {
  readonly verdict: 'met' | 'missed' | 'missing' | 'failed';
}

/** What came of running a case. */
export interface Outcome {
  readonly runs: readonly Run[];
  /** By variant, what this machine lacks. */
  readonly missing: Readonly<Record<string, readonly string[]>>;
  readonly errors: readonly { readonly variant: string; readonly message: string }[];
}

export interface Summary extends Outcome {
  readonly name: string;
  /** By `variant.name`. */
  readonly figures: Readonly<Record<string, Spread>>;
  readonly targets: readonly Verdict[];
}

/** Interpolates between the two nearest values. */
export function percentile(values: readonly number[], percent: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
  return below + (above - below) * (place % 1);
}

const spreadOf = (values: readonly number[]): Spread => ({
  median: percentile(values, 50),
  min: Math.min(...values),
  max: Math.max(...values),
});

function valuesOf(runs: readonly Run[], value: Target['value']): number[] {
  const figure = (run: Run, path: string): number => {
    const [variant, name] = path.split('.');
    return run[variant!]?.[name!] ?? NaN;
  };
  const inRun = (run: Run): number =>
    typeof value === 'string' ? figure(run, value) : figure(run, value[0]) / figure(run, value[1]);
  return runs.map(inRun).filter((each) => !Number.isNaN(each));
}

function judge(target: Target, { runs, missing }: Outcome): Verdict {
  const { value, atLeast = -Infinity, atMost = Infinity, everyRun } = target;
  const variants = [value].flat().map((path) => path.split('.')[0]!);
  if (variants.some((variant) => variant in missing)) return { ...target, verdict: 'missing' };
  const values = valuesOf(runs, value);
  if (values.length === 0) return { ...target, verdict: 'failed' };
  const spread = spreadOf(values);
  if (values.length < runs.length) return { ...target, ...spread, verdict: 'failed' };
  const met = (everyRun ? values : [spread.median]).every((n) => n >= atLeast && n <= atMost);
  return { ...target, ...spread, verdict: met ? 'met' : 'missed' };
}

export function summarize({ name, targets }: Case, outcome: Outcome): Summary {
  const { runs } = outcome;
  const paths = runs
    .flatMap((run) => Object.entries(run))
    .flatMap(([variant, figures]) => Object.keys(figures).map((key) => `${variant}.${key}`));
  return {
    name,
    targets: targets.map((target) => judge(target, outcome)),
    figures: Object.fromEntries(paths.map((path) => [path, spreadOf(valuesOf(runs, path))])),
    ...outcome,
  };
}
