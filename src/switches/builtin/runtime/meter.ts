import type { MeterRates } from '../../../p4runtime/entities';

const GREEN = 0;
const YELLOW = 1;
const RED = 2;

/** A rate or burst of -1 means no limit. */
const unlimited = (value: number): number => (value < 0 ? 2 ** 40 : value);

class Bucket {
  private tokens: number;
  /** Tokens issued since time 0. Counting from there loses no fractions. */
  private issued = 0;

  constructor(
    private readonly rate: number,
    private readonly burst: number,
  ) {
    this.tokens = burst;
  }

  take(microseconds: number, cost: number): boolean {
    const issued = Math.floor((microseconds * this.rate) / 1e6);
    this.tokens = Math.min(this.burst, this.tokens + (issued - this.issued));
    this.issued = issued;
    if (this.tokens < cost) return false;
    this.tokens -= cost;
    return true;
  }
}

/** RFC 2698's two-rate three-colour marker, colour-blind. */
export class Meter {
  /** Made at the first packet, as most cells of an array never see one. */
  private committed: Bucket | undefined;
  private peak: Bucket | undefined;

  constructor(readonly rates: MeterRates) {}

  execute(microseconds: number, cost: number): number {
    const { rates } = this;
    this.committed ??= new Bucket(unlimited(rates.cir), unlimited(rates.cburst));
    this.peak ??= new Bucket(unlimited(rates.pir), unlimited(rates.pburst));
    if (!this.peak.take(microseconds, cost)) return RED;
    return this.committed.take(microseconds, cost) ? GREEN : YELLOW;
  }
}
