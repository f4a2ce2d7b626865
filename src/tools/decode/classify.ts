import { readAddress } from '../../core/address';
import type { Address } from '../../core/address';
import { BFD_PORT } from '../../wire/bfd';
import { NO_BYTES, getU16 } from '../../wire/bytes';
import { IPV6_EXTENSION_HEADERS, IPV6_HEADER, IP_PROTOCOL } from '../../wire/ip';
import { membershipTypeOf } from '../../wire/membership/codec';
import { PIM_CODE } from '../../wire/pim/codec';
import { nameIn } from '../../wire/describe/fields';
import type { Protocol } from '../../wire/describe/fields';

export interface Classified {
  readonly protocol: Protocol;
  readonly type: string;
  readonly source: Address;
  readonly destination: Address;
}

interface Transport {
  readonly protocol: number;
  /** Empty in any fragment but the first. */
  readonly payload: Uint8Array;
}

function ipv4Transport(ip: Uint8Array): Transport {
  const first = (getU16(ip, 6) & 0x1fff) === 0;
  return { protocol: ip[9]!, payload: first ? ip.subarray((ip[0]! & 0xf) * 4) : NO_BYTES };
}

function ipv6Transport(ip: Uint8Array): Transport {
  let protocol = ip[6]!;
  let at = 40;
  while (IPV6_EXTENSION_HEADERS.includes(protocol) && at + 8 <= ip.length) {
    const isFragment = protocol === IPV6_HEADER.fragment;
    protocol = ip[at]!;
    if (isFragment && getU16(ip, at + 2) >= 8) return { protocol, payload: NO_BYTES };
    at += isFragment ? 8 : (ip[at + 1]! + 1) * 8;
  }
  return { protocol, payload: ip.subarray(at) };
}

const BFD_PORTS: readonly number[] = Object.values(BFD_PORT);

function kindOf({ protocol, payload }: Transport, family: 4 | 6): [Protocol, string?] | undefined {
  const code = payload[0] ?? -1;
  if (protocol === IP_PROTOCOL.pim) return ['pim', nameIn(PIM_CODE, code & 0xf)];
  if (protocol === IP_PROTOCOL.udp) {
    return BFD_PORTS.includes(getU16(payload, 2)) ? ['bfd', 'control'] : undefined;
  }
  const type = membershipTypeOf(family, code);
  if (family === 4) return protocol === IP_PROTOCOL.igmp ? ['igmp', type] : undefined;
  return protocol === IP_PROTOCOL.icmpv6 && type ? ['mld', type] : undefined;
}

/** What control message an IP packet claims to be. It checks nothing, so a bad one has a name too. */
export function classify(ip: Uint8Array): Classified | undefined {
  const family = (ip[0] ?? 0) >> 4;
  if ((family !== 4 && family !== 6) || ip.length < (family === 4 ? 20 : 40)) return undefined;
  const kind = kindOf(family === 4 ? ipv4Transport(ip) : ipv6Transport(ip), family);
  if (!kind) return undefined;
  const [protocol, type = 'unknown'] = kind;
  const source = readAddress(ip, family === 4 ? 12 : 8, family);
  return { protocol, type, source, destination: readAddress(ip, family === 4 ? 16 : 24, family) };
}
