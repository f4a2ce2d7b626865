const MINUTE_MS = 60_000;

/** The times of the last minute's messages, so that no minute ever holds too many. */
export class Budget {
  private readonly times: number[] = [];

  /** The earliest time for another message. */
  next(perMinute: number, gapMs: number): number {
    const { times } = this;
    return Math.max(
      (times.at(-1) ?? -Infinity) + gapMs,
      (times.at(-perMinute) ?? -Infinity) + MINUTE_MS + 1,
    );
  }

  spend(now: number): void {
    this.times.push(now);
    while (this.times[0]! < now - MINUTE_MS) this.times.shift();
  }
}
