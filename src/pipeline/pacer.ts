import type { Timer } from '../core/clock';
import type { Environment } from '../core/environment';
import { Fifo } from '../core/fifo';
import { RateLimit } from '../core/rate-limit';

export interface Pace {
  readonly burst: number;
  readonly perMs: number;
}

/** Enough for the Joins of 250,000 IPv6 channels. */
const MOST_WAITING = 16_384;

interface Lane {
  readonly waiting: Fifo<() => void>;
  readonly limit: RateLimit;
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
    if (!lane) {
      const limit = new RateLimit(this.env.clock, () => this.pace.perMs * 1000, this.pace.burst);
      this.lanes.set(port, (lane = { waiting: new Fifo(), limit }));
    }
    lane.waiting.push(send);
    this.waiting++;
    this.drain(lane);
  }

  clear(): void {
    // A send may end the connection, and with it the drain that it is part of.
    for (const { waiting } of this.lanes.values()) waiting.clear();
    this.lanes.clear();
    this.waiting = 0;
  }

  private drain({ waiting, limit }: Lane): void {
    while (waiting.length > 0 && limit.take()) {
      this.waiting--;
      waiting.shift()!();
    }
    if (waiting.length > 0) this.timer.lowerTo(1);
  }
}
