export interface Hash {
  /** As BMv2's JSON spells it. */
  readonly name: string;
  readonly width: number;
  /** A bigint if `width` is more than 32. */
  compute(bytes: Uint8Array, length: number): number | bigint;
}

/** A CRC that takes the least significant bit first. `polynomial` is written that way too. */
function reflectedCrc(polynomial: number, invert: number): Hash['compute'] {
  const table = Int32Array.from({ length: 256 }, (_, crc) => {
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0);
    return crc;
  });
  return (bytes, length) => {
    let crc = invert;
    for (let at = 0; at < length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]!) & 0xff]!;
    return (crc ^ invert) >>> 0;
  };
}

const crc16 = reflectedCrc(0xa001, 0);
const crc32 = reflectedCrc(0xedb88320, -1);

const word = (bytes: Uint8Array, at: number, length: number): number =>
  (bytes[at]! << 8) | (at + 1 < length ? bytes[at + 1]! : 0);

/** RFC 1071 */
function internetChecksum(bytes: Uint8Array, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at += 2) {
    sum += word(bytes, at, length);
    if (sum > 0xffff) sum -= 0xffff;
  }
  return sum ^ 0xffff;
}

function xor16(bytes: Uint8Array, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at += 2) sum ^= word(bytes, at, length);
  return sum;
}

const identity = (bytes: Uint8Array, length: number): bigint =>
  bytes.subarray(0, Math.min(length, 8)).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);

/** A custom CRC keeps its default polynomial, since P4Runtime cannot set another. */
export const hashes: readonly Hash[] = [
  { name: 'crc16', width: 16, compute: crc16 },
  { name: 'crc16_custom', width: 16, compute: crc16 },
  { name: 'crc32', width: 32, compute: crc32 },
  { name: 'crc32_custom', width: 32, compute: crc32 },
  { name: 'csum16', width: 16, compute: internetChecksum },
  { name: 'xor16', width: 16, compute: xor16 },
  { name: 'identity', width: 64, compute: identity },
];
