/** Failures within this time of each other count as flapping. */
const MEMORY_MS = 60_000;
const FREE_FAILURES = 2;
const FIRST_HOLD_MS = 1000;
const LONGEST_HOLD_MS = 16_000;

/**
 * RFC 5882 §3.1: a session that flaps must stay down for ever longer before it is believed. Holding
 * the neighbour down instead would leave its LAN with two forwarders that ignore each other.
 */
export class Damping {
  private failures = 0;
  private failedAt = -Infinity;

  /** Counts a failure, and says how long it must last. */
  fail(now: number): number {
    this.failures = this.recent(now) + 1;
    this.failedAt = now;
    return holdAfter(this.failures);
  }

  /** How long the next failure would have to last. */
  holdMs(now: number): number {
    return holdAfter(this.recent(now) + 1);
  }

  private recent(now: number): number {
    return now - this.failedAt < MEMORY_MS ? this.failures : 0;
  }
}

const holdAfter = (failures: number): number =>
  failures <= FREE_FAILURES
    ? 0
    : Math.min(LONGEST_HOLD_MS, FIRST_HOLD_MS * 2 ** (failures - FREE_FAILURES - 1));
