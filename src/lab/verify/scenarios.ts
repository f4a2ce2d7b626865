import { Random } from '../../core/random';

/** Faults go by their place in the list. */
export interface Scenario {
  readonly faults: readonly number[];
  /** Of a second fault: inside the first one's recovery, or after it. */
  readonly timing?: 'inside' | 'after';
}

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** Every number below `count` once, in an order of which any beginning is evenly spread. */
function* spread(count: number, random: Random): Generator<number> {
  let step = Math.max(1, Math.round(count * GOLDEN_RATIO));
  while (gcd(step, count) > 1) step++;
  let next = Math.floor(random.between(0, count));
  for (let i = 0; i < count; i++, next = (next + step) % count) yield next;
}

export const pairCount = (faults: number): number => 2 * faults * (faults - 1);

export function* singles(faults: number, seed: number): Generator<Scenario> {
  for (const fault of spread(faults, new Random(seed))) yield { faults: [fault] };
}

export function* pairs(faults: number, seed: number): Generator<Scenario> {
  for (const index of spread(pairCount(faults), new Random(seed))) {
    const pair = Math.floor(index / 2);
    const first = pair % faults;
    const second = (first + 1 + Math.floor(pair / faults)) % faults;
    yield { faults: [first, second], timing: index % 2 ? 'after' : 'inside' };
  }
}
