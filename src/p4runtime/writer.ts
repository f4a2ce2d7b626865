import { InputError } from '../core/errors';
import { Fifo } from '../core/fifo';
import type { Update } from './entities';
import { batchOutcomes, Code, isUnanswered, messageOf, type Outcome, toRpcError } from './status';
import type { RpcError } from './transport';
import type { WriteRequests } from './write-request';

export interface WriterOptions {
  /** Updates in one request, at most 400. Default 200. */
  readonly batchSize?: number;
  /** Requests on their way at once. Default 4. */
  readonly window?: number;
}

interface Link {
  readonly requests: WriteRequests;
  send(request: Uint8Array): Promise<unknown>;
  /** A request may or may not have been carried out. */
  unanswered(error: RpcError): void;
}

interface Job {
  /** Emptied once all are encoded. */
  updates: readonly Update[];
  readonly outcomes: Outcome[];
  readonly resolve: (outcomes: Outcome[]) => void;
  /** How many updates have left the queue. */
  taken: number;
  batchesOut: number;
}

const OK: Outcome = Object.freeze({ code: Code.OK, message: '' });

/** The errors of a batch come back in one trailer, and gRPC loses trailers of over 64 KB. */
const MAX_BATCH_SIZE = 400;

export function checkWriterOptions({ batchSize = 1, window = 1 }: WriterOptions): void {
  if (!(batchSize >= 1 && batchSize <= MAX_BATCH_SIZE)) {
    throw new InputError(`batchSize must be from 1 to ${MAX_BATCH_SIZE}, not ${batchSize}`);
  }
  if (!(window >= 1)) throw new InputError(`window must be 1 or more, not ${window}`);
}

/**
 * The writes of one term as primary. A batch is encoded only when there is room for it in the
 * window, so a long list never holds up the event loop.
 */
export class Writer {
  private readonly jobs = new Fifo<Job>();
  private batchesOut = 0;
  private refusal: Outcome | undefined;

  constructor(
    private readonly options: WriterOptions,
    private readonly link: Link,
  ) {}

  write(updates: readonly Update[]): Promise<Outcome[]> {
    return new Promise((resolve) => {
      const outcomes = new Array<Outcome>(updates.length).fill(OK);
      this.jobs.push({ updates: [...updates], outcomes, resolve, taken: 0, batchesOut: 0 });
      this.pump();
    });
  }

  /** Sends nothing more. Whatever waits, or comes later, gets `refusal`. */
  stop(refusal: Outcome): void {
    this.refusal ??= refusal;
    this.pump();
  }

  private pump(): void {
    const { window = 4 } = this.options;
    while (this.jobs.first && (this.refusal || this.batchesOut < window)) {
      const job = this.jobs.first;
      if (this.refusal) {
        job.outcomes.fill(this.refusal, job.taken);
        job.taken = job.updates.length;
      } else {
        this.sendBatch(job);
      }
      if (job.taken < job.updates.length) continue;
      job.updates = [];
      this.jobs.shift();
      if (!job.batchesOut) job.resolve(job.outcomes);
    }
  }

  private sendBatch(job: Job): void {
    const { batchSize = 200 } = this.options;
    const { requests } = this.link;
    const places: number[] = [];
    for (; job.taken < job.updates.length && places.length < batchSize; job.taken++) {
      try {
        requests.add(job.updates[job.taken]!);
        places.push(job.taken);
      } catch (error) {
        job.outcomes[job.taken] = { code: Code.INVALID_ARGUMENT, message: messageOf(error) };
      }
    }
    if (!places.length) return;
    job.batchesOut++;
    this.batchesOut++;
    const done = (): void => {
      this.batchesOut--;
      if (!--job.batchesOut && job.taken === job.outcomes.length) job.resolve(job.outcomes);
      this.pump();
    };
    this.link.send(requests.take()).then(done, (error) => {
      this.failed(job, places, toRpcError(error));
      done();
    });
  }

  private failed(job: Job, places: number[], error: RpcError): void {
    const outcomes = batchOutcomes(error);
    const itemised = outcomes.length === places.length;
    const whole = { code: error.code, message: error.message };
    places.forEach((place, i) => (job.outcomes[place] = itemised ? outcomes[i]! : whole));
    // gRPC reports a connection that broke, or a trailer that it could not take, as INTERNAL.
    if (!itemised && (isUnanswered(error) || error.code === Code.INTERNAL)) {
      this.link.unanswered(error);
    }
  }
}
