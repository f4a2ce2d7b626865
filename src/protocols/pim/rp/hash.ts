import { type Address, addressBits, addressToBigInt, familyOf } from '../../../core/address';

/** The XOR of the 32-bit words, which leaves an IPv4 or IPv4-compatible address as it is. */
const digest = (value: bigint): number =>
  Number(BigInt.asUintN(32, value ^ (value >> 32n) ^ (value >> 64n) ^ (value >> 96n)));

const scramble = (value: number): number => Math.imul(1103515245, value) + 12345;

/** Value(G,M,C) of RFC 7761 §4.7.2. An IPv6 group is masked first, then digested. */
export function hashValue(group: Address, maskLength: number, rp: Address): number {
  const hostBits = BigInt(addressBits(familyOf(group)) - maskLength);
  const masked = digest((addressToBigInt(group) >> hostBits) << hostBits);
  return scramble(scramble(masked) ^ digest(addressToBigInt(rp))) & 0x7fffffff;
}
