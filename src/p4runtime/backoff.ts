export interface RetryOptions {
  /** The wait before the first new attempt. It doubles with each failure. Default 100. */
  readonly minRetryMs?: number;
  /** Default 2000. */
  readonly maxRetryMs?: number;
}

/** Paces the attempts to reach a peer, and tells a new trouble from a repeated one. */
export class Backoff {
  private failures = 0;
  private lastCode: number | undefined;

  constructor(private readonly options: RetryOptions) {}

  /** The wait before the next attempt. */
  next(): number {
    const { minRetryMs = 100, maxRetryMs = 2000 } = this.options;
    return Math.min(maxRetryMs, minRetryMs * 2 ** this.failures++);
  }

  /** Whether a failure with this status code is worth reporting. */
  isNews(code: number): boolean {
    const news = code !== this.lastCode;
    this.lastCode = code;
    return news;
  }

  succeeded(): void {
    this.failures = 0;
    this.lastCode = undefined;
  }
}
