import { Random } from '../../src/core/random';

export class Dice {
  constructor(private readonly random: Random) {}

  static seeded = (seed: number) => new Dice(new Random(seed));

  /** A stream of its own, so that a new feature does not change what the others draw. */
  fork = (label: string) => new Dice(this.random.fork(label));
  between = (low: number, high: number) => this.random.between(low, high);
  /** Both ends included. */
  integer = (low: number, high: number) => Math.floor(this.between(low, high + 1));
  chance = (share: number) => this.between(0, 1) < share;
  pick = <T>(items: readonly T[]) => items[this.integer(0, items.length - 1)];

  /** `count` different items, or all there are, in random order. */
  some<T>(items: readonly T[], count: number) {
    const left = [...items];
    return items.slice(0, count).map(() => left.splice(this.integer(0, left.length - 1), 1)[0]);
  }

  shuffled = <T>(items: readonly T[]) => this.some(items, items.length);
}
