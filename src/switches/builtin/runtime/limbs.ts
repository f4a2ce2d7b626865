/** Numbers of any width are held as int32 limbs, the least significant first. */

export const limbsFor = (width: number): number => Math.max(1, Math.ceil(width / 32));

export function toLimbs(value: bigint, width: number): number[] {
  const bits = BigInt.asUintN(width, value);
  return Array.from({ length: limbsFor(width) }, (_, index) =>
    Number(BigInt.asIntN(32, bits >> BigInt(32 * index))),
  );
}

/** Shifts left, or right if `by` is negative. Unlike `<<`, it does not wrap at 32. */
export const shift = (limb: number, by: number): number =>
  by >= 32 || by <= -32 ? 0 : by >= 0 ? limb << by : limb >>> -by;

/** The limbs of a `width`-bit mask whose top `length` bits are set. */
export function prefixMask(width: number, length: number): number[] {
  const limbs: number[] = [];
  const below = (bit: number): number => (bit >= 32 ? -1 : bit <= 0 ? 0 : (2 ** bit - 1) | 0);
  for (let low = 0; low < width || low === 0; low += 32) {
    limbs.push(below(width - low) & ~below(width - length - low));
  }
  return limbs;
}

export function countBits(limbs: readonly number[]): number {
  let count = 0;
  for (let limb of limbs) for (; limb !== 0; limb &= limb - 1) count++;
  return count;
}

/** Compares the number that starts at `limbs[offset]` with `other`, as a sort function does. */
export function compare(
  limbs: ArrayLike<number>,
  offset: number,
  other: readonly number[],
): number {
  for (let index = other.length - 1; index >= 0; index--) {
    const difference = (limbs[offset + index]! >>> 0) - (other[index]! >>> 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Whether a big-endian byte string needs no more than `width` bits. */
export function fitsIn(bytes: Uint8Array, width: number): boolean {
  let first = 0;
  while (first < bytes.length && bytes[first] === 0) first++;
  const used = bytes.length - first;
  return used === 0 || 8 * used + 24 - Math.clz32(bytes[first]!) <= width;
}

/** One limb of a big-endian byte string. */
export function limbOf(bytes: Uint8Array, index: number): number {
  const end = bytes.length - 4 * index;
  let limb = 0;
  for (let at = Math.max(0, end - 4); at < end; at++) limb = (limb << 8) | bytes[at]!;
  return limb;
}

/** The shortest big-endian byte string, which for 0 is one byte. */
export function toBytes(limbs: readonly number[]): Uint8Array {
  const byte = (place: number): number => (limbs[place >> 2]! >>> (8 * (place & 3))) & 0xff;
  let length = 4 * limbs.length;
  while (length > 1 && byte(length - 1) === 0) length--;
  const bytes = new Uint8Array(length);
  for (let place = 0; place < length; place++) bytes[length - 1 - place] = byte(place);
  return bytes;
}
