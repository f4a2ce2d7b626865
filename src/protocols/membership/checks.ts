import { type Address, isLinkLocal, isUnspecified } from '../../core/address';
import type { IpInterface } from '../../core/interface';
import { contains } from '../../core/prefix';
import type { IpPacket } from '../../wire/ip';
import {
  ALL_REPORT_ROUTERS,
  ALL_ROUTERS,
  ALL_SYSTEMS,
  type MembershipMessage,
} from '../../wire/membership/messages';
import type { LinkSettings } from './context';

export const isOwnAddress = (ip: IpInterface, address: Address): boolean =>
  ip.addresses.some((own) => own.address === address);

/** RFC 9776 §9.2, RFC 9777 §5.1.14 and §5.2.14 */
function isOnLink(ip: IpInterface, source: Address, message: MembershipMessage): boolean {
  if (ip.family === 6) return isLinkLocal(source);
  // A self-assigned address is on the link by definition, but must not win the querier election.
  if (isUnspecified(source) || (isLinkLocal(source) && message.type !== 'query')) return true;
  return ip.addresses.some(({ subnet }) => contains(subnet, source));
}

function isRightDestination(ip: IpInterface, to: Address, message: MembershipMessage): boolean {
  if (isOwnAddress(ip, to)) return true;
  if (!('group' in message)) return to === ALL_REPORT_ROUTERS[ip.family];
  if (to === message.group) return true;
  if (message.type === 'query') return to === ALL_SYSTEMS[ip.family];
  return message.type === 'leave' && to === ALL_ROUTERS[ip.family];
}

/** The reason to drop a well-formed message, if there is one. */
export function refusal(
  ip: IpInterface,
  settings: LinkSettings,
  packet: IpPacket,
  message: MembershipMessage,
): string | undefined {
  if (packet.ttl !== 1) return 'bad-ttl';
  const needsAlert = ip.family === 6 || (settings.requireRouterAlert && message.version > 1);
  if (needsAlert && !packet.routerAlert) return 'no-router-alert';
  if (!isOnLink(ip, packet.source, message))
    return isUnspecified(packet.source) ? 'unspecified-source' : 'source-not-on-link';
  if (!isRightDestination(ip, packet.destination, message)) return 'bad-destination';
  const olderHost = message.type !== 'query' && message.version < 3;
  return olderHost && !settings.olderHosts ? 'older-host' : undefined;
}
