import { hashText, mix } from './hash';

/** Seeded randomness, for jitter and identifiers. Not for secrets. */
export class Random {
  private state: number;

  constructor(private readonly seed: number) {
    this.state = mix(seed);
  }

  uint32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return mix(this.state);
  }

  /** From `low` up to, but not including, `high`. */
  between(low: number, high: number): number {
    return low + (this.uint32() / 2 ** 32) * (high - low);
  }

  /** A separate stream, the same for a seed and `label` whatever has been drawn so far. */
  fork(label: string): Random {
    return new Random(hashText(label, mix(this.seed + 1)));
  }
}
