import type { Clock } from './clock';

/** A token bucket that holds `burst` tokens, or by default one second's worth. */
export class RateLimit {
  private spent = 0;
  private checked = 0;

  constructor(
    private readonly clock: Clock,
    private readonly perSecond: () => number,
    private readonly burst?: number,
  ) {}

  take(): boolean {
    const [now, rate] = [this.clock.now(), this.perSecond()];
    this.spent = Math.max(0, this.spent - ((now - this.checked) * rate) / 1000);
    this.checked = now;
    if (this.spent + 1 > (this.burst ?? rate)) return false;
    this.spent++;
    return true;
  }
}
