import { type Address, type Family, addressFromBigInt, addressSize } from '../../core/address';
import type { InterfaceView, NeighborView } from '../../protocols/pim/views';
import { Reader, Writer } from '../../wire/bytes';
import type { HelloOption } from '../../wire/pim/messages';

// The Hello options of RFC 8775 §5.3. Multipoint BFD reads them too (RFC 9186 §2.2).

export const CAPABILITY_OPTION = 34;
export const LIST_OPTION = 35;
/** The only hash algorithm that is defined. */
export const MODULO = 0;

export interface GdrList {
  readonly groupMask: Address;
  readonly sourceMask: Address;
  readonly rpMask: Address;
  /** A candidate's ordinal is its place here. */
  readonly candidates: readonly Address[];
}

export const CAPABILITY: HelloOption = {
  type: CAPABILITY_OPTION,
  value: Uint8Array.of(0, 0, 0, MODULO),
};

export function algorithmOf(neighbor: NeighborView): number | undefined {
  const value = neighbor.option(CAPABILITY_OPTION);
  return value?.length === 4 ? value[3] : undefined;
}

export function listOption(list: GdrList): HelloOption {
  const writer = new Writer(64);
  for (const address of [list.groupMask, list.sourceMask, list.rpMask, ...list.candidates])
    writer.address(address);
  return { type: LIST_OPTION, value: writer.finish() };
}

/** Why a list must be ignored, if it must. One with no candidate would leave the hosts unserved. */
export function listFault(value: Uint8Array, family: Family): string | undefined {
  const count = value.length / addressSize(family) - 3;
  if (count < 0 || !Number.isInteger(count)) return 'bad-list-length';
  if (count === 0) return 'empty-list';
  // An IPv6 list has a good length for IPv4 too, but then names 0.0.0.0, which no router is.
  const size = addressSize(family);
  for (let at = 3 * size; at < value.length; at += size)
    if (value.subarray(at, at + size).every((byte) => byte === 0)) return 'bad-candidate';
  return undefined;
}

export function decodeList(value: Uint8Array, family: Family): GdrList | undefined {
  if (listFault(value, family)) return undefined;
  const reader = new Reader(value, 'the DRLB-List option');
  const next = (): Address => reader.address(family);
  const list = { groupMask: next(), sourceMask: next(), rpMask: next() };
  const candidates: Address[] = [];
  while (reader.remaining > 0) candidates.push(next());
  return { ...list, candidates };
}

/** §5.6: the list of the link's DR, if that is another router and uses our algorithm. */
export function receivedList(link: InterfaceView): GdrList | undefined {
  const dr = link.neighbors.get(link.dr);
  const value = dr && algorithmOf(dr) === MODULO ? dr.option(LIST_OPTION) : undefined;
  return value && decodeList(value, link.family);
}

/** §5.3.2: how a list names a router. */
export function candidateAddress(router: InterfaceView | NeighborView, family: Family): Address {
  const routerId = router.interfaceId?.routerId;
  return routerId ? addressFromBigInt(BigInt(routerId), family) : router.address;
}
