import { decodeBfd } from '../bfd';
import type { IpPacket } from '../ip';
import { decodeMembership } from '../membership/codec';
import { decodePim } from '../pim/codec';
import { decodeUdp } from '../udp';
import type { Fields, Protocol } from './fields';
import { describePim } from './pim';

function describeMembership(packet: IpPacket): Fields {
  const message = decodeMembership(packet);
  // Users know MLD by its own numbers.
  const version = packet.family === 4 ? message.version : message.version - 1;
  const common = { type: message.type, version, routerAlert: packet.routerAlert };
  if ('records' in message) {
    return { ...common, records: message.records.map((record) => ({ ...record })) };
  }
  if (message.type !== 'query' || message.version === 1) return { ...common, group: message.group };
  if (message.version === 3) return { ...common, ...message, version };
  return { ...common, group: message.group, maxResponseMs: message.maxResponseMs };
}

function describeBfd(packet: IpPacket): Fields {
  const { payload, ...ports } = decodeUdp(packet);
  const { authentication, ...control } = decodeBfd(payload);
  // The section's first byte is its type. The rest may be a password.
  return { ...ports, ...control, authenticationType: authentication?.[0] };
}

/** The fields of a whole control message. Throws a `WireError` for a malformed one. */
export function describeMessage(protocol: Protocol, packet: IpPacket): Fields {
  if (protocol === 'pim') return describePim(decodePim(packet), packet.family);
  return protocol === 'bfd' ? describeBfd(packet) : describeMembership(packet);
}
