import type { Clock, Timer } from '../core/clock';
import { Fifo } from '../core/fifo';

/** Passes items on in order, at most `burst` in each `intervalMs`. */
export class BurstQueue<T> {
  private readonly waiting = new Fifo<T>();
  private readonly timer: Timer;
  private passed = 0;

  constructor(
    clock: Clock,
    private readonly burst: number,
    private readonly intervalMs: number,
    private readonly pass: (item: T) => void,
  ) {
    this.timer = clock.timer(() => {
      this.passed = 0;
      this.drain();
    });
  }

  push(item: T): void {
    this.waiting.push(item);
    this.drain();
  }

  clear(): void {
    this.waiting.clear();
  }

  private drain(): void {
    while (this.passed < this.burst && this.waiting.first !== undefined) {
      if (this.passed++ === 0) this.timer.start(this.intervalMs);
      this.pass(this.waiting.shift()!);
    }
  }
}
