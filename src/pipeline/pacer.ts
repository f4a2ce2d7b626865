import type { Timer } from '../core/clock';
import type { Environment } from '../core/environment';

export interface Pace {
  readonly burst: number;
  readonly perMs: number;
}

/** Enough for the Joins of 250,000 IPv6 channels. */
const MOST_WAITING = 16_384;

interface Lane {
  readonly waiting: (() => void)[];
  tokens: number;
  filledAt: number;
}

/** Spreads bursts of packet-outs, for a switch whose port queues would drop them unseen. */
export class Pacer {
  private readonly lanes = new Map<number, Lane>();
  private readonly timer: Timer;
  private waiting = 0;

  constructor(
    private readonly env: Environment,
    private readonly pace: Pace,
    private readonly onIdle: () => void,
  ) {
    this.timer = env.clock.timer(() => {
      for (const lane of this.lanes.values()) this.drain(lane);
      if (this.isIdle) this.onIdle();
    });
  }

  get isIdle(): boolean {
    return this.waiting === 0;
  }

  /** What is sent to one `port` stays in order. */
  add(port: number, send: () => void): void {
    if (this.waiting >= MOST_WAITING) return this.env.drop('switch', 'packet-out-limit');
    let lane = this.lanes.get(port);
    if (!lane) this.lanes.set(port, (lane = { waiting: [], tokens: 0, filledAt: -Infinity }));
    lane.waiting.push(send);
    this.waiting++;
    this.drain(lane);
  }

  clear(): void {
    this.lanes.clear();
    this.waiting = 0;
  }

  private drain(lane: Lane): void {
    const { burst, perMs } = this.pace;
    const now = this.env.clock.now();
    lane.tokens = Math.min(burst, lane.tokens + (now - lane.filledAt) * perMs);
    lane.filledAt = now;
    const due = lane.waiting.splice(0, Math.floor(lane.tokens));
    lane.tokens -= due.length;
    this.waiting -= due.length;
    for (const send of due) send();
    if (lane.waiting.length > 0) this.timer.lowerTo(1);
  }
}
