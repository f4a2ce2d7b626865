import { type Address, addressBytes, addressToBigInt, readAddress } from '../../../core/address';
import { type Prefix, prefixOf } from '../../../core/prefix';
import { isRoutable } from './routable';

export const EMBEDDED_RP_GROUPS: Prefix = { address: 'ff70::', length: 12 };

export const isEmbeddedRpGroup = (group: Address): boolean => /^ff7.:/.test(group);

/** Whether a group can name this IPv6 address: 64 bits of prefix, zeros, then an RIID. */
export function isEmbeddable(address: Address): boolean {
  const value = addressToBigInt(address);
  const riid = BigInt.asUintN(64, value);
  return riid >= 1n && riid <= 15n && value >> 112n !== 0n && isRoutable(address);
}

/** RFC 3956 §4, for a group in ff70::/12. Undefined if it embeds no usable address. */
export function embeddedRp(group: Address): Address | undefined {
  const bytes = addressBytes(group);
  const plen = bytes[3]!;
  if (plen === 0 || plen > 64) return undefined;
  const network = new Uint8Array(16);
  network.set(bytes.subarray(4, 12));
  const rp = addressBytes(prefixOf(readAddress(network, 0, 6), plen).address);
  rp[15] = bytes[2]! & 0x0f;
  const address = readAddress(rp, 0, 6);
  return isEmbeddable(address) ? address : undefined;
}
