import type { Clock, Timer } from '../../core/clock';

const STEPS = 3;
/** Long enough for the event loop to read its sockets once more. */
const LAST_LOOK_MS = 1;

/**
 * The Detection Time, counted in steps so that a stall of our own, however long, costs one step.
 * Timers run before input does, and the packets that came during the stall are still waiting.
 */
export class DetectionTimer {
  /** In milliseconds. Undefined until a packet has set it. */
  time: number | undefined;
  /** Called when the first step has passed with no packet. */
  onOverdue: (() => void) | undefined;
  private readonly timer: Timer;
  private stepsLeft = 0;
  private due = 0;

  constructor(
    private readonly clock: Clock,
    private readonly expired: () => void,
  ) {
    this.timer = clock.timer(() => this.step());
  }

  /** Whether a packet has come within the Detection Time. */
  get isRunning(): boolean {
    return this.timer.running;
  }

  get isOverdue(): boolean {
    return this.timer.running && this.stepsLeft < STEPS;
  }

  restart(time: number): void {
    this.time = time;
    this.stepsLeft = STEPS;
    this.wait(time / STEPS);
  }

  stop(): void {
    this.timer.stop();
  }

  private step(): void {
    if (this.stepsLeft === 0) return this.expired();
    const step = this.time! / STEPS;
    const late = this.clock.now() - this.due;
    this.wait(--this.stepsLeft > 0 ? step : Math.max(LAST_LOOK_MS, Math.min(late, step)));
    if (this.stepsLeft === STEPS - 1) this.onOverdue?.();
  }

  private wait(ms: number): void {
    this.due = this.clock.now() + ms;
    this.timer.start(ms);
  }
}
