const mix = (value: number): number => {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
};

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
    let seed = mix(this.seed + 1);
    for (const character of label) seed = mix(seed + character.codePointAt(0)!);
    return new Random(seed);
  }
}
