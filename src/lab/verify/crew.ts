import { availableParallelism, totalmem } from 'node:os';
import { once } from 'node:events';
import { extname, join } from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { PlanOptions } from '../plan/plan';
import type { Scenario } from './scenarios';
import { type Exhibit, shrink } from './shrink';
import { type Brief, type Outcome, Trials } from './trial';

export type Job = Scenario | Exhibit;
type Result<J extends Job> = J extends Scenario ? Outcome : Exhibit;

export const perform = (trials: Trials, job: Job): Promise<Outcome | Exhibit> =>
  'offence' in job ? shrink(trials, job) : trials.run(job);

/** A lab makes much short-lived garbage. Collecting it seldom is worth up to an eighth of the memory. */
const YOUNG_GENERATION_MB = Math.min(
  384,
  Math.ceil(totalmem() / 2 ** 20 / 8 / availableParallelism()),
);

interface Hand {
  perform(job: Job, signal: AbortSignal): Promise<unknown>;
  stop(): Promise<unknown>;
}

function inThread(brief: Brief): Hand {
  const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
  const worker = new Worker(join(__dirname, 'worker.js'), { workerData: brief, resourceLimits });
  return {
    async perform(job, signal): Promise<unknown> {
      worker.postMessage(job);
      return (await once(worker, 'message', { signal }))[0];
    },
    stop: () => worker.terminate(),
  };
}

function inProcess(trials: Trials): Hand {
  return {
    perform: (job) => yieldToEvents().then(() => perform(trials, job)),
    stop: async () => {},
  };
}

/** Does jobs on several threads, or on this one. */
export class Crew {
  private hands: Hand[] = [];

  constructor(
    private readonly brief: Brief,
    private readonly options: PlanOptions,
    private readonly threads: number,
  ) {}

  /** Works until there is no job left, or `signal` says to stop. Jobs then under way are dropped. */
  async work<J extends Job>(
    jobs: Iterator<J>,
    signal: AbortSignal,
    done: (job: J, result: Result<J>) => void,
  ): Promise<void> {
    if (signal.aborted) return;
    if (this.hands.length === 0) this.hands = this.hire();
    await Promise.all(
      this.hands.map(async (hand) => {
        while (!signal.aborted) {
          const next = jobs.next();
          if (next.done) return;
          const result = await hand.perform(next.value, signal).catch((error: unknown) => {
            if (!signal.aborted) throw error;
          });
          if (result) done(next.value, result as Result<J>);
        }
      }),
    );
    // A thread that was cut short would give its late answer for the next job.
    if (signal.aborted) await this.close();
  }

  async close(): Promise<void> {
    await Promise.all(this.hands.splice(0).map((hand) => hand.stop()));
  }

  private hire(): Hand[] {
    const { brief, options, threads } = this;
    // An extension's functions cannot cross to a thread, and a thread cannot load TypeScript.
    if (threads === 1 || options.extensions?.length || extname(__filename) !== '.js')
      return [inProcess(new Trials(brief, options))];
    return Array.from({ length: threads }, () => inThread(brief));
  }
}
