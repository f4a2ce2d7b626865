import {
  type Address,
  type Family,
  addressBits,
  addressFromBigInt,
  addressToBigInt,
  familyOf,
} from '../core/address';
import type { Prefix } from '../core/prefix';

export const addressPlus = (address: Address, offset: number): Address =>
  addressFromBigInt(addressToBigInt(address) + BigInt(offset), familyOf(address));

export function consecutive(first: Address, count: number): Address[] {
  const [base, family] = [addressToBigInt(first), familyOf(first)];
  return Array.from({ length: count }, (_, i) => addressFromBigInt(base + BigInt(i), family));
}

const hostBits = (subnet: Prefix): number => addressBits(familyOf(subnet.address)) - subnet.length;

/** How many members a subnet has addresses for. A /31 or /127 uses both of its two. */
export function capacity(subnet: Prefix): number {
  const bits = hostBits(subnet);
  return bits <= 1 ? 2 ** bits : 2 ** bits - (familyOf(subnet.address) === 4 ? 2 : 1);
}

/** Counted from 1. */
export const nthAddress = (subnet: Prefix, n: number): Address =>
  addressPlus(subnet.address, hostBits(subnet) <= 1 ? n - 1 : n);

const POOLS: Record<Family, readonly Prefix[]> = {
  4: [
    { address: '198.19.0.0', length: 16 },
    { address: '100.64.0.0', length: 10 },
    { address: '10.0.0.0', length: 8 },
  ],
  6: [
    { address: '2001:db8:ff00::', length: 40 },
    { address: 'fd00::', length: 16 },
  ],
};

type Range = readonly [start: bigint, end: bigint];

function rangeOf(prefix: Prefix): Range {
  const start = addressToBigInt(prefix.address);
  return [start, start + (1n << BigInt(hostBits(prefix)))];
}

/** Hands out subnets of one family, in order, around those that the file names. */
export class SubnetAllocator {
  private readonly taken: Range[];
  private readonly free: [next: bigint, end: bigint][];

  constructor(
    private readonly family: Family,
    taken: readonly Prefix[],
  ) {
    this.taken = taken.filter(({ address }) => familyOf(address) === family).map(rangeOf);
    this.free = POOLS[family].map((pool) => [...rangeOf(pool)]);
  }

  /** A /64, or a /24 or as much more as `members` need. Undefined when the pools are used up. */
  next(members: number): Prefix | undefined {
    const bits = this.family === 6 ? 64 : Math.max(8, Math.ceil(Math.log2(members + 2)));
    const size = 1n << BigInt(bits);
    for (const pool of this.free) {
      for (;;) {
        const start = ((pool[0] + size - 1n) / size) * size;
        if (start + size > pool[1]) break;
        const clash = this.taken.find(([low, high]) => low < start + size && start < high);
        pool[0] = clash ? clash[1] : start + size;
        if (clash) continue;
        const address = addressFromBigInt(start, this.family);
        return { address, length: addressBits(this.family) - bits };
      }
    }
    return undefined;
  }
}
