import type { Clock, FlowView, Timer } from '../api';

const TICK_MS = 50;

/** The flows that wait to be redirected from one link. Each is in the queue at most once. */
export class RedirectQueue {
  readonly waiting = new Set<FlowView>();
  private readonly timer: Timer;

  /** `send` says whether the flow still needed its Redirect. */
  constructor(
    clock: Clock,
    private readonly rate: () => number,
    private readonly send: (flow: FlowView) => boolean,
  ) {
    this.timer = clock.timer(() => this.tick());
  }

  add(flow: FlowView): void {
    this.waiting.add(flow);
    if (!this.timer.running) this.timer.start(0);
  }

  stop(): void {
    this.timer.stop();
  }

  private tick(): void {
    const burst = Math.max(1, Math.floor((this.rate() * TICK_MS) / 1000));
    let sent = 0;
    for (const flow of this.waiting) {
      this.waiting.delete(flow);
      if (this.send(flow) && ++sent === burst) break;
    }
    if (sent > 0) this.timer.start((sent * 1000) / this.rate());
  }
}
