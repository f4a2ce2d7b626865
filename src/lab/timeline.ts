import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { type Clock, ScopedClock } from '../core/clock';
import { SimulatedClock } from '../core/simulated-clock';
import { SystemClock } from '../system/system-clock';

/** How much simulated time passes between looks at the wall clock. */
const STEP_MS = 100;
/** How long a simulation may keep signals, servers and progress lines waiting. */
const SLICE_MS = 50;

/** A timer this late means that the machine, not the network, is shaping the results. */
const STALL_MS = 200;

/** A lab's time, simulated or real. It reads 0 until `begin`. */
export abstract class Timeline {
  abstract readonly clock: Clock;
  /** How much longer than its links' delays a packet may take. */
  abstract readonly latenessMs: number;
  /** What the clock read at time 0. */
  protected origin: number | undefined;
  halted = false;
  private failure: { readonly error: unknown } | undefined;

  now(): number {
    return this.origin === undefined ? 0 : this.clock.now() - this.origin;
  }

  begin(): void {
    this.origin = this.clock.now();
  }

  /** Only after `begin`. */
  at(timeMs: number, action: () => void): void {
    this.clock.timer(action).startAt(this.origin! + timeMs);
  }

  async runUntil(timeMs: number): Promise<void> {
    if (!this.halted) await this.pass(timeMs);
    if (this.failure) throw this.failure.error;
  }

  /** Ends the run for good. `runUntil` returns early. */
  halt(): void {
    this.halted = true;
  }

  /** Ends the run for good. `runUntil` throws `error`. */
  fail(error: unknown): void {
    if (!this.halted) this.failure = { error };
    this.halt();
  }

  protected abstract pass(untilMs: number): Promise<void>;
}

export class SimulatedTimeline extends Timeline {
  readonly clock = new SimulatedClock();
  readonly latenessMs = 0;

  protected async pass(untilMs: number): Promise<void> {
    let sliceEnd = performance.now() + SLICE_MS;
    do {
      await this.clock.run(Math.max(0, Math.min(STEP_MS, untilMs - this.now())));
      if (performance.now() < sliceEnd) continue;
      await yieldToEvents();
      sliceEnd = performance.now() + SLICE_MS;
    } while (this.now() < untilMs && !this.halted);
  }
}

export class RealTimeline extends Timeline {
  private readonly system = new SystemClock();
  readonly clock = new ScopedClock(this.system, (error) => this.fail(error));
  readonly latenessMs = STALL_MS;
  private readonly waiting = new Set<() => void>();

  /** `stalled` is told of the first time that the process falls behind. */
  constructor(private readonly stalled: (ms: number) => void) {
    super();
  }

  override begin(): void {
    super.begin();
    this.watchForStall();
  }

  override halt(): void {
    super.halt();
    this.clock.dispose();
    this.system.dispose();
    for (const wake of this.waiting) wake();
  }

  /** Waits by the wall clock, before `begin` too. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        this.waiting.delete(wake);
        resolve();
      };
      this.waiting.add(wake);
      if (this.halted) wake();
      else this.clock.after(ms, wake);
    });
  }

  protected pass(untilMs: number): Promise<void> {
    return this.sleep(untilMs - this.now());
  }

  private watchForStall(): void {
    const due = this.now() + STEP_MS;
    this.at(due, () => {
      const late = this.now() - due;
      if (late > STALL_MS) this.stalled(late);
      else this.watchForStall();
    });
  }
}
