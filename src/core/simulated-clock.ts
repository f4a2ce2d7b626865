import { Clock } from './clock';

/** Resolves once every pending promise has run as far as it can without I/O. */
const promisesSettled = (): Promise<void> =>
  new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));

const never = (): boolean => false;

/** Time that starts at 0 and jumps from one timer to the next. */
export class SimulatedClock extends Clock {
  private time = 0;

  now(): number {
    return this.time;
  }

  wallTime(): number {
    return this.time;
  }

  timeSlice(): () => boolean {
    return never;
  }

  /** Runs the timers of the next `ms`. For code that uses no promises; otherwise see `run`. */
  advance(ms: number): void {
    const end = this.time + ms;
    while (this.step(end));
    this.time = end;
  }

  /** Runs the timers of the next `ms`, and lets promises settle at each instant. */
  async run(ms: number): Promise<void> {
    const end = this.time + ms;
    do {
      while (this.queue.fireNext(this.time));
      await promisesSettled();
    } while (this.step(end));
    this.time = end;
  }

  protected wakeAt(): void {}

  private step(end: number): boolean {
    if (this.queue.nextDeadline > end) return false;
    this.time = Math.max(this.time, this.queue.nextDeadline);
    return this.queue.fireNext(this.time);
  }
}
