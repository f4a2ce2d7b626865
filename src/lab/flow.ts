import { type Address, isRoutableGroup, readAddress } from '../core/address';
import { ETHER_TYPE } from '../wire/ethernet';
import { IPV6_HEADER, IP_PROTOCOL } from '../wire/ip';

export interface Flow {
  readonly source: Address;
  readonly group: Address;
}

export const ETHERNET_HEADER_SIZE = 14;
const IP = ETHERNET_HEADER_SIZE;

/** Hop-by-Hop is how MLD starts. */
const CONTROL: readonly number[] = [
  IP_PROTOCOL.igmp,
  IP_PROTOCOL.pim,
  IP_PROTOCOL.icmpv6,
  IPV6_HEADER.hopByHop,
];

/** The flow of a frame of native multicast data. Every frame passes here, so nothing is decoded. */
export function flowOf(frame: Uint8Array): Flow | undefined {
  const etherType = (frame[12]! << 8) | frame[13]!;
  let source: Address, group: Address;
  if (etherType === ETHER_TYPE.ipv4 && frame.length >= IP + 20) {
    if (frame[IP + 16]! >> 4 !== 0xe || CONTROL.includes(frame[IP + 9]!)) return undefined;
    [source, group] = [readAddress(frame, IP + 12, 4), readAddress(frame, IP + 16, 4)];
  } else if (etherType === ETHER_TYPE.ipv6 && frame.length >= IP + 40) {
    if (frame[IP + 24] !== 0xff || CONTROL.includes(frame[IP + 6]!)) return undefined;
    [source, group] = [readAddress(frame, IP + 8, 6), readAddress(frame, IP + 24, 6)];
  } else {
    return undefined;
  }
  return isRoutableGroup(group) ? { source, group } : undefined;
}

/** Whether the IP packet in `frame` is a fragment other than the first. */
export function isLaterFragment(frame: Uint8Array): boolean {
  if (frame[IP]! >> 4 === 4) return ((frame[IP + 6]! & 0x1f) | frame[IP + 7]!) !== 0;
  return frame[IP + 6] === IPV6_HEADER.fragment && (frame[IP + 42]! | (frame[IP + 43]! >> 3)) !== 0;
}

/** Values by source and group. Sources are few and groups many, so sources come first. */
export class FlowMap<T> {
  private readonly sources = new Map<Address, Map<Address, T>>();

  get(source: Address, group: Address): T | undefined {
    return this.sources.get(source)?.get(group);
  }

  set(source: Address, group: Address, value: T): T {
    if (!this.sources.has(source)) this.sources.set(source, new Map());
    this.sources.get(source)!.set(group, value);
    return value;
  }

  *[Symbol.iterator](): Iterator<readonly [source: Address, group: Address, value: T]> {
    for (const [source, groups] of this.sources) {
      for (const [group, value] of groups) yield [source, group, value];
    }
  }
}
