import { Clock } from '../core/clock';

/** Short enough that BFD at 20 ms is never late. */
const SLICE_MS = 3;

/** The wall clock. It keeps the process alive while a timer runs. */
export class SystemClock extends Clock {
  private readonly origin = performance.now();
  private cancelWake: (() => void) | undefined;
  private wakeTime = Infinity;

  now(): number {
    return performance.now() - this.origin;
  }

  wallTime(): number {
    return Date.now();
  }

  timeSlice(): () => boolean {
    const end = performance.now() + SLICE_MS;
    return () => performance.now() > end;
  }

  /** Stops every timer, so that the process can end. */
  dispose(): void {
    this.queue.clear();
    this.disarm();
  }

  protected wakeAt(deadline: number): void {
    if (deadline >= this.wakeTime) return;
    this.disarm();
    this.wakeTime = deadline;
    const delay = deadline - this.now();
    if (delay <= 0) {
      const immediate = setImmediate(() => this.fireDue());
      this.cancelWake = (): void => clearImmediate(immediate);
    } else {
      // The cap bounds how long a timer that was since stopped holds the process.
      const timeout = setTimeout(() => this.fireDue(), Math.min(delay, 1000));
      this.cancelWake = (): void => clearTimeout(timeout);
    }
  }

  private disarm(): void {
    this.cancelWake?.();
    this.cancelWake = undefined;
    this.wakeTime = Infinity;
  }

  private fireDue(): void {
    this.disarm();
    const now = this.now();
    const spent = this.timeSlice();
    try {
      while (this.queue.fireNext(now) && !spent());
    } finally {
      this.wakeAt(this.queue.nextDeadline);
    }
  }
}
