import { Timer, TimerQueue } from './timer-queue';

export { Timer };

/** Short enough that BFD at 20 ms is never late. */
export const SLICE_MS = 3;
const TIMERS_PER_LOOK = 4;

/** The only source of time for protocol code. All times are in milliseconds. */
export abstract class Clock {
  protected readonly queue: TimerQueue = new TimerQueue(
    () => this.now(),
    (deadline) => this.wakeAt(deadline),
  );

  /** Monotonic, from an arbitrary start. */
  abstract now(): number;

  /** Milliseconds since 1970. */
  abstract wallTime(): number;

  /**
   * Starts a stretch of long work. The function returned says when to yield with `after(0, …)`.
   * Simulated time stands still during work, so there it never does.
   */
  abstract timeSlice(): () => boolean;

  /** Told of each new earliest deadline. */
  protected abstract wakeAt(deadline: number): void;

  /**
   * The same time, for the few timers that must not wait behind others that are due. Simulated
   * timers are never late, so there it is this clock.
   */
  get prompt(): Clock {
    return this;
  }

  /** How many timers are running. */
  get timerCount(): number {
    return this.queue.size;
  }

  /** A stopped timer. */
  timer(expired: () => void): Timer {
    return new Timer(this.queue, expired);
  }

  after(ms: number, expired: () => void): Timer {
    return this.timer(expired).start(ms);
  }

  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => this.after(ms, resolve));
  }

  /** Fires the timers that are due, and those that they make due, for one time slice at most. */
  protected fireDue(): void {
    const { queue } = this;
    const spent = this.timeSlice();
    const end = this.now() + SLICE_MS;
    for (let count = 1; queue.fireNext(this.now()); count++) {
      // Long work has moved `now` on by asking about its own slice.
      if (queue.nextDeadline > this.now() || this.now() > end) return;
      if (count % TIMERS_PER_LOOK === 0 && spent()) return;
    }
  }
}

/** The timers of one component, which all stop when it does. */
export class ScopedClock extends Clock {
  private readonly wake: Timer;
  private disposed = false;
  private ahead: ScopedClock | undefined;

  /** `onError` gets whatever a timer's callback throws; the other timers go on. */
  constructor(
    private readonly parent: Clock,
    private readonly onError: (error: unknown) => void,
  ) {
    super();
    this.wake = parent.timer(() => this.woken());
  }

  now(): number {
    return this.parent.now();
  }

  wallTime(): number {
    return this.parent.wallTime();
  }

  timeSlice(): () => boolean {
    return this.parent.timeSlice();
  }

  override get prompt(): Clock {
    const { prompt } = this.parent;
    if (prompt === this.parent || this.disposed) return this;
    return (this.ahead ??= this.sibling(prompt));
  }

  /** Stops every timer for good. A pending `sleep` never ends. */
  dispose(): void {
    this.ahead?.dispose();
    this.disposed = true;
    this.queue.clear();
    this.wake.stop();
  }

  /** A clock like this one, with another parent. */
  protected sibling(parent: Clock): ScopedClock {
    return new ScopedClock(parent, this.onError);
  }

  protected wakeAt(deadline: number): void {
    if (this.disposed) this.queue.clear();
    else if (deadline < Infinity) this.wake.startAt(deadline);
  }

  private woken(): void {
    try {
      this.fireDue();
    } catch (error) {
      this.onError(error);
    }
    this.wakeAt(this.queue.nextDeadline);
  }
}
