import { Clock, SLICE_MS } from '../core/clock';

const SETTLED = Promise.resolve();

/**
 * The wall clock. It keeps the process alive while a timer runs.
 *
 * Like simulated time, it stands still during one piece of work, unless that asks whether its time
 * slice is spent. Every timer that starts reads it, and on some kernels a reading is a system call.
 */
export class SystemClock extends Clock {
  private origin = performance.now();
  private ahead: SystemClock | undefined;
  private time = 0;
  private current = false;
  private cancelWake: (() => void) | undefined;
  private wakeTime = Infinity;

  now(): number {
    return this.current ? this.time : this.read();
  }

  wallTime(): number {
    return Date.now();
  }

  timeSlice(): () => boolean {
    const end = this.now() + SLICE_MS;
    return () => this.read() > end;
  }

  /** It has a timer of Node's to itself, which is looked at in every turn of the event loop. */
  override get prompt(): Clock {
    if (!this.ahead) {
      const ahead = (this.ahead = new SystemClock());
      ahead.origin = this.origin;
      ahead.ahead = ahead;
    }
    return this.ahead;
  }

  /** Stops every timer, so that the process can end. */
  dispose(): void {
    if (this.ahead !== this) this.ahead?.dispose();
    this.queue.clear();
    this.disarm();
  }

  protected wakeAt(deadline: number): void {
    if (deadline >= this.wakeTime) return;
    this.disarm();
    this.wakeTime = deadline;
    const delay = deadline <= this.time ? 0 : deadline - this.read();
    if (delay <= 0) {
      const immediate = setImmediate(() => this.wake());
      this.cancelWake = (): void => clearImmediate(immediate);
    } else {
      // The cap bounds how long a timer that was since stopped holds the process.
      const timeout = setTimeout(() => this.wake(), Math.min(delay, 1000));
      this.cancelWake = (): void => clearTimeout(timeout);
    }
  }

  private read(): number {
    if (!this.current) void SETTLED.then(() => (this.current = false));
    this.current = true;
    return (this.time = performance.now() - this.origin);
  }

  private disarm(): void {
    this.cancelWake?.();
    this.cancelWake = undefined;
    this.wakeTime = Infinity;
  }

  private wake(): void {
    this.cancelWake = undefined;
    // Node's timer is set once, when ours have had their turn.
    this.wakeTime = -Infinity;
    try {
      this.fireDue();
    } finally {
      this.wakeTime = Infinity;
      this.wakeAt(this.queue.nextDeadline);
    }
  }
}
