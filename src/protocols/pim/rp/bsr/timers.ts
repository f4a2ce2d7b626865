import type { BsrSettings } from '../../../../config/rp';
import {
  type Address,
  addressBits,
  addressToBigInt,
  compareAddresses,
  familyOf,
} from '../../../../core/address';

/** RFC 5059 §3.1 */
export interface Weight {
  readonly priority: number;
  readonly address: Address;
}

export const compareWeights = (a: Weight, b: Weight): number =>
  a.priority - b.priority || compareAddresses(a.address, b.address);

// RFC 5059 §5, in milliseconds.

export const bsTimeout = (settings: BsrSettings): number =>
  settings.timeout ?? 2 * settings.interval + 10_000;

export const bsMinInterval = (settings: BsrSettings): number =>
  Math.min(settings.minInterval, settings.interval);

export const szTimeout = (settings: BsrSettings): number =>
  settings.zoneTimeout ?? 10 * bsTimeout(settings);

export function bsRandOverride(mine: Weight, stored: Weight = mine): number {
  const bits = addressBits(familyOf(mine.address));
  const myAddr = addressToBigInt(mine.address);
  const addrGap = Math.max(0, Number(addressToBigInt(stored.address) - myAddr));
  const priorityGap = Math.max(0, stored.priority - mine.priority);
  const addrDelay =
    priorityGap === 0 ? Math.log2(1 + addrGap) / (bits / 2) : 2 - Number(myAddr) / 2 ** (bits - 1);
  return 1000 * (5 + 2 * Math.log2(1 + priorityGap) + addrDelay);
}

/** The holdtime, in seconds, for something that is sent every `period` milliseconds. */
export const holdtimeFor = (period: number): number => Math.ceil((2.5 * period) / 1000);

/** BS_Rand_Override at its longest: the lowest priority and address, after the highest. */
const LONGEST_OVERRIDE = 23_000;
const LONGEST_HOLDTIME = 0xffff;

/**
 * The least RP holdtime in a BSM, in seconds. §3.3 asks for 2.5 periods. With short periods that
 * is too little to last until a dead BSR times out, and from the refresh then until its successor
 * has heard the candidates and announced them.
 */
export function leastRpHoldtime(settings: BsrSettings): number {
  const succession = LONGEST_OVERRIDE + settings.advertisementBackoff + bsMinInterval(settings);
  const outlasting = Math.ceil(Math.max(bsTimeout(settings), succession) / 1000) + 1;
  return Math.min(Math.max(holdtimeFor(settings.interval), outlasting), LONGEST_HOLDTIME);
}
