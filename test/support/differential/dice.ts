import { Random } from '../../../src/core/random';

/** Seeded choices. */
export class Dice {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  below = (limit: number) => this.random.uint32() % limit;
  chance = (probability: number) => this.random.between(0, 1) < probability;
  pick = <T>(items: readonly T[]): T => items[this.below(items.length)]!;
  bytes = (length: number) => Buffer.from(times(length, () => this.below(256)));

  /** A number of `width` bits, often one at which arithmetic goes wrong. */
  edgy(width: number): bigint {
    const any = BigInt(`0x${this.bytes(Math.ceil(width / 8)).toString('hex')}`);
    const power = 1n << BigInt(this.pick([width - 1, 31, 32, 53, 64, this.below(width)]));
    return BigInt.asUintN(
      width,
      this.pick([any, any, any, 0n, 1n, -1n, power, power - 1n, -power]),
    );
  }
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Packs `[value, width]` pairs, and pads in front to whole bytes. */
export function pack(...fields: [bigint | number, number][]): Buffer {
  let [all, bits] = [0n, 0];
  for (const [value, width] of fields) {
    all = (all << BigInt(width)) | BigInt.asUintN(width, BigInt(value));
    bits += width;
  }
  return Buffer.from(all.toString(16).padStart(2 * Math.ceil(bits / 8), '0'), 'hex');
}

export function checksum(bytes: Buffer): number {
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 2) sum += bytes.readUInt16BE(at);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return sum ^ 0xffff;
}
