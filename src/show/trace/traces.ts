import { randomUUID } from 'node:crypto';
import type { Timer } from '../../core/clock';
import { OperationError } from '../../core/errors';
import type { Router } from '../../router/router';
import { checkSelection } from '../show';
import type { Selection } from '../view';
import type { TraceRecord } from './records';
import { Trace } from './trace';

const MOST_TRACES = 4;
/** A client that has fetched nothing for this long has gone. */
export const ABANDONED_MS = 10_000;

/** The traces that clients have open on one router. */
export class Traces {
  private readonly open = new Map<string, { trace: Trace; expiry: Timer }>();

  constructor(private readonly router: Router) {}

  /** Returns the new trace's id. */
  start(selection: Selection): string {
    const { router } = this;
    checkSelection(router, 'trace', selection, ['group', 'source', 'interface']);
    if (this.open.size >= MOST_TRACES)
      throw new OperationError(`the limit of ${MOST_TRACES} traces at once is reached`);
    const id = randomUUID();
    const expiry = router.clock.after(ABANDONED_MS, () => this.stop(id));
    this.open.set(id, { trace: new Trace(router, selection), expiry });
    return id;
  }

  /** Undefined once the trace has ended. */
  take(id: string): TraceRecord[] | undefined {
    const found = this.open.get(id);
    found?.expiry.start(ABANDONED_MS);
    return found?.trace.take();
  }

  stop(id: string): void {
    const found = this.open.get(id);
    found?.expiry.stop();
    found?.trace.close();
    this.open.delete(id);
  }
}
