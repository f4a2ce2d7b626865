import type { Clock, Timer } from './clock';

/** Packets cause sweeps, so past this many the oldest is finished at once. */
const MOST_PENDING = 64;
/** Items visited between looks at the clock. */
const STRIDE = 256;

type Spent = () => boolean;
const never: Spent = () => false;

/** Passes over large collections, in the order they were asked for and a time slice at a time. */
export class Sweeps {
  /** Each goes on until the slice is spent, and says whether it has ended. */
  private readonly pending: ((spent: Spent) => boolean)[] = [];
  private readonly timer: Timer;
  private running = false;

  constructor(private readonly clock: Clock) {
    this.timer = clock.timer(() => this.run(clock.timeSlice()));
  }

  /** Unless others are waiting, the first slice is done at once. `items` may change meanwhile. */
  add<T>(items: Iterator<T>, visit: (item: T) => void): void {
    this.pending.push((spent) => {
      for (let count = 1, next; !(next = items.next()).done; count++) {
        visit(next.value);
        if (count % STRIDE === 0 && spent()) return false;
      }
      return true;
    });
    if (this.pending.length === 1) this.run(this.clock.timeSlice());
    else if (this.pending.length > MOST_PENDING)
      this.run(() => this.pending.length <= MOST_PENDING);
  }

  /** Ends them all now, for a change that must not overtake them. */
  finish(): void {
    this.run(never);
  }

  private run(spent: Spent): void {
    if (this.running) return;
    this.running = true;
    try {
      while (this.pending[0]?.(spent)) {
        this.pending.shift();
        if (this.pending.length > 0 && spent()) break;
      }
    } finally {
      this.running = false;
      if (this.pending.length > 0) this.timer.lowerTo(0);
    }
  }
}
