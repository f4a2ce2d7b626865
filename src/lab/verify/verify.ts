import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { InputError } from '../../core/errors';
import { expectKind } from '../../system/files/kind';
import { SourceFile } from '../../system/files/source-file';
import { type Time, milliseconds } from '../lab';
import { type PlanOptions, planLab } from '../plan/plan';
import type { Receiver } from './check/world';
import { Crew } from './crew';
import type { VerifyReport, Violation } from './report';
import { inMs } from './run';
import { Archive } from './save';
import { type Scenario, pairCount, pairs, singles } from './scenarios';
import { type Exhibit, faultsIn } from './shrink';
import { SEND_MS, type Subject, subjectOf } from './subject';
import { PERIOD_MS, survey } from './survey';
import { MOST_VIOLATIONS, Tally } from './tally';

export interface VerifyOptions extends PlanOptions {
  /** 2 runs each pair of faults too. By default 1. */
  readonly faults?: 1 | 2;
  /** By default 5 minutes, within which each of PIM's own timers has run out. */
  readonly maxOutage?: Time;
  /** By the wall clock. By default 5 minutes. */
  readonly budget?: Time;
  /** Runs no more pairs than this. Unlike a budget, it picks the same ones on any machine. */
  readonly maxPairs?: number;
  /** In place of the file's `seed`. */
  readonly seed?: number;
  /** A directory in which to write a lab file for each violation. */
  readonly save?: string;
  /** By default one for each core. With 1, or with `extensions`, everything runs on the calling thread. */
  readonly threads?: number;
  /** Ends the run early, with a report of what has been run. */
  readonly signal?: AbortSignal;
  onProgress?(progress: { run: number; total: number; violations: number }): void;
}

/** Of the budget, what is kept for shrinking once there is a violation to save. */
const SHRINKING_SHARE = 0.2;
/** Longer delays overflow Node's timers. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A receiver that gets nothing though nothing has failed. */
function neverServed({ file, opening, streams }: Subject, receiver: Receiver): Exhibit {
  const { host, source, group } = receiver;
  const sends = streams.map((each) => ({ ...each, at: SEND_MS, pps: 1, for: inMs(PERIOD_MS) }));
  const message = 'gets nothing, with no fault';
  const bound = { 'max-outage': inMs(PERIOD_MS / 10) };
  return {
    offence: { kind: 'outage', host, source, group, message, until: PERIOD_MS, bound },
    file,
    events: [...opening, ...sends],
    faults: new Map(),
  };
}

function* first<T>(count: number, items: Iterable<T>): Generator<T> {
  for (const item of items) {
    if (count-- <= 0) return;
    yield item;
  }
}

/** A controller that `outer` aborts too. */
function within(outer: AbortSignal | undefined): AbortController {
  const inner = new AbortController();
  if (outer?.aborted) inner.abort();
  outer?.addEventListener('abort', () => inner.abort(), { signal: inner.signal });
  return inner;
}

function checkOptions({ faults = 1, threads = 1, maxPairs = 0 }: VerifyOptions): void {
  if (faults !== 1 && faults !== 2)
    throw new InputError(`faults: expected 1 or 2, found ${faults}`);
  if (!Number.isInteger(threads) || threads < 1)
    throw new InputError(`threads: expected a whole number from 1, found ${threads}`);
  if (!(maxPairs >= 0)) throw new InputError(`maxPairs: expected 0 or more, found ${maxPairs}`);
}

function load(file: string | object, given: PlanOptions): [Subject, PlanOptions] {
  const { extensions } = given;
  const directory = given.directory ?? (typeof file === 'string' ? dirname(file) : '.');
  const options = { extensions, directory };
  if (typeof file !== 'string') return [subjectOf(file, options), options];
  const source = expectKind(SourceFile.read(file), 'lab');
  return [source.parse((value) => subjectOf(value, options)), options];
}

/**
 * Runs a lab file's network under each fault, and judges what its receivers get. `file` is a path,
 * or what a file would hold. Throws an `InputError` if it is wrong, or has no traffic to judge.
 */
export async function verify(
  file: string | object,
  options: VerifyOptions = {},
): Promise<VerifyReport> {
  checkOptions(options);
  const { faults: depth = 1, maxPairs = Infinity, threads = availableParallelism() } = options;
  const maxOutageMs = milliseconds(options.maxOutage ?? '5m');
  const budgetMs = milliseconds(options.budget ?? '5m');
  const deadline = performance.now() + budgetMs;
  const [subject, planOptions] = load(file, options);
  const { directory } = planOptions;
  const plan = planLab(subject.file, planOptions);
  const { seed = plan.seed } = options;
  const archive =
    options.save === undefined ? undefined : new Archive(options.save, directory!, seed);

  const found = await survey(plan, subject, seed);
  if (found.served.length + found.unserved.length === 0)
    throw new InputError('there is no traffic to judge: no receiver has a path to its source');
  const count = found.served.length > 0 ? found.faults.length : 0;
  const allPairs = depth === 2 ? Math.max(0, pairCount(count)) : 0;
  const total = count + allPairs;
  const tally = new Tally(found);
  const crew = new Crew(
    { subject, survey: found, maxOutageMs, seed, directory },
    planOptions,
    threads,
  );

  const whole = within(options.signal);
  const search = within(whole.signal);
  const timer = setTimeout(
    () => whole.abort(),
    Math.min(LONGEST_TIMER_MS, deadline - performance.now()),
  );
  const { exhibits } = tally;
  const run = (scenarios: Iterator<Scenario>): Promise<void> =>
    crew.work(scenarios, search.signal, (scenario, outcome) => {
      tally.add(scenario, outcome);
      const done = tally.singles.size + tally.pairs;
      options.onProgress?.({ run: done, total, violations: exhibits.length });
      const shrinkingIsDue = deadline - performance.now() < budgetMs * SHRINKING_SHARE;
      if (archive && exhibits.length > 0 && shrinkingIsDue) search.abort();
    });
  try {
    // Fewer faults come first, so that a pair is not blamed for what one of them does alone.
    if (count > 0) await run([{ faults: [] }].values());
    await run(singles(count, seed));
    if (depth === 2) await run(first(maxPairs, pairs(count, seed)));
    if (archive) {
      await crew.work([...exhibits].values(), whole.signal, (large, small) => {
        exhibits[exhibits.indexOf(large)] = small;
      });
    }
  } finally {
    clearTimeout(timer);
    whole.abort();
    await crew.close();
  }

  const all = [...found.unserved.map((receiver) => neverServed(subject, receiver)), ...exhibits];
  const violations = all.map((exhibit): Violation => {
    const { kind, host, source, group, message } = exhibit.offence;
    const saved = archive && { file: archive.add(exhibit) };
    return { kind, host, source, group, faults: faultsIn(exhibit), message, ...saved };
  });
  const done = tally.singles.size + tally.pairs;
  const limited = tally.singles.size === count && tally.pairs >= maxPairs;
  const why = options.signal?.aborted ? 'interrupted' : limited ? 'limit' : 'budget';
  const missed = found.faults.slice(0, count).filter((_, index) => !tally.singles.has(index));
  const capped = exhibits.length >= MOST_VIOLATIONS;
  return {
    ok: violations.length === 0 && tally.errors.length === 0,
    scenarios: { run: done, total },
    stopped: done === total ? null : why,
    notRun: { faults: missed.map(({ name }) => name), pairs: allPairs - tally.pairs },
    maxOutageMs,
    receivers: tally.receivers,
    violations,
    errors: tally.errors,
    matrix: count > 0 ? tally.matrix : [],
    notes: [
      ...subject.notes,
      ...(capped ? [`Only ${MOST_VIOLATIONS} violations are listed.`] : []),
    ],
  };
}
