import type { Clock, Timer } from '../core/clock';
import { isUnanswered } from './status';
import type { RpcError } from './transport';

/**
 * Notices a peer that died without closing its connection. It makes a call, not an HTTP/2 ping,
 * as servers hang up on clients that ping often. Even a refusal is a sign of life.
 */
export class Keepalive {
  private readonly timer: Timer;
  private pending: Promise<unknown> | undefined;

  constructor(
    clock: Clock,
    private readonly intervalMs: number,
    private readonly ask: () => Promise<unknown>,
    private readonly dead: (error: RpcError) => void,
  ) {
    this.timer = clock.timer(() => this.probe());
  }

  start(): void {
    this.timer.start(this.intervalMs);
  }

  stop(): void {
    this.timer.stop();
    this.pending = undefined;
  }

  private probe(): void {
    const call = (this.pending = this.ask());
    const ended = (error?: RpcError): void => {
      if (this.pending !== call) return;
      if (error && isUnanswered(error)) this.dead(error);
      else this.start();
    };
    call.then(() => ended(), ended);
  }
}
