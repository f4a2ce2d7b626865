/** A reusable one-shot timer. Times are in milliseconds, and may be fractions. */
export class Timer {
  /** @internal The place in the queue's heap, or -1. */
  index = -1;
  /** @internal */
  deadline = 0;
  /** @internal Breaks ties, so that timers due together fire in the order they were started. */
  order = 0;

  constructor(
    private readonly queue: TimerQueue,
    /** @internal */
    readonly expired: () => void,
  ) {}

  get running(): boolean {
    return this.index >= 0;
  }

  /** 0 when stopped. */
  get remaining(): number {
    return this.running ? Math.max(0, this.deadline - this.queue.now()) : 0;
  }

  /** Starts or restarts. `Infinity` runs without ever expiring. */
  start(ms: number): this {
    return this.startAt(this.queue.now() + Math.max(0, ms));
  }

  /** Starts or restarts, to expire when the clock reads `time`. */
  startAt(time: number): this {
    this.queue.schedule(this, time);
    return this;
  }

  stop(): void {
    if (this.running) this.queue.remove(this);
  }

  /** Makes the timer expire within `ms`, starting it if need be. */
  lowerTo(ms: number): void {
    if (!this.running || this.remaining > ms) this.start(ms);
  }

  /** Makes the timer run for at least `ms`, starting it if need be. */
  raiseTo(ms: number): void {
    if (!this.running || this.remaining < ms) this.start(ms);
  }
}

const before = (a: Timer, b: Timer): boolean =>
  a.deadline < b.deadline || (a.deadline === b.deadline && a.order < b.order);

/** Running timers as a binary heap, earliest first. */
export class TimerQueue {
  private readonly heap: Timer[] = [];
  private started = 0;

  constructor(
    readonly now: () => number,
    /** Called when a timer is started that is due before every other. */
    private readonly onEarliest: (deadline: number) => void = () => {},
  ) {}

  get size(): number {
    return this.heap.length;
  }

  get nextDeadline(): number {
    return this.heap[0]?.deadline ?? Infinity;
  }

  schedule(timer: Timer, deadline: number): void {
    timer.deadline = deadline;
    timer.order = this.started++;
    this.settle(timer, timer.running ? timer.index : this.heap.push(timer) - 1);
    if (timer.index === 0) this.onEarliest(deadline);
  }

  remove(timer: Timer): void {
    const last = this.heap.pop()!;
    if (last !== timer) this.settle(last, timer.index);
    timer.index = -1;
  }

  /** Fires the earliest timer if it is due by `time`, and says whether it was. */
  fireNext(time: number): boolean {
    const timer = this.heap[0];
    if (!timer || timer.deadline > time) return false;
    this.remove(timer);
    timer.expired();
    return true;
  }

  clear(): void {
    for (const timer of this.heap.splice(0)) timer.index = -1;
  }

  private settle(timer: Timer, index: number): void {
    const { heap } = this;
    while (index > 0 && before(timer, heap[(index - 1) >> 1]!)) {
      index = this.moveTo(index, (index - 1) >> 1);
    }
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && before(heap[child + 1]!, heap[child]!)) child++;
      if (!before(heap[child]!, timer)) break;
      index = this.moveTo(index, child);
    }
    heap[index] = timer;
    timer.index = index;
  }

  private moveTo(hole: number, from: number): number {
    (this.heap[hole] = this.heap[from]!).index = hole;
    return from;
  }
}
