import { type Address, isUnicast, isUnspecified } from '../../core/address';
import type { Mac } from '../../core/interface';
import { type Arp, encodeArp } from '../../wire/arp';
import {
  BROADCAST_MAC,
  ETHER_TYPE,
  ZERO_MAC,
  isMulticastMac,
  multicastMac,
} from '../../wire/ethernet';
import { icmpDatagram } from '../../wire/icmp';
import { type IpPacket, encodeIp } from '../../wire/ip';
import { type NeighborMessage, solicitedNodeGroup } from '../../wire/nd';
import type { Attachment } from './attachment';

const ALL_NODES = 'ff02::1';

function sendArp(ip: Attachment, to: Mac, arp: Omit<Arp, 'senderMac'>): void {
  ip.host.sent(ip.link, arp.operation);
  ip.sendFrame(to, ETHER_TYPE.arp, encodeArp({ ...arp, senderMac: ip.link.mac }));
}

function requestArp(ip: Attachment, to: Mac, senderAddress: Address, targetAddress: Address): void {
  sendArp(ip, to, { operation: 'request', senderAddress, targetAddress, targetMac: ZERO_MAC });
}

function sendNd(
  ip: Attachment,
  message: NeighborMessage,
  [source, destination]: [Address, Address],
  mac: Mac = multicastMac(destination),
): void {
  const datagram = icmpDatagram({ ...message, mac: ip.link.mac }, source, destination);
  ip.host.sent(ip.link, datagram);
  ip.sendFrame(mac, ETHER_TYPE.ipv6, encodeIp(datagram));
}

/** RFC 4861 §7.2.4. With no asker, it goes to all nodes. */
function advertise(ip: Attachment, target: Address, asker?: { address: Address; mac: Mac }): void {
  const flags = { router: true, solicited: asker !== undefined, override: true };
  const message = { type: 'neighbor-advertisement', target, ...flags } as const;
  sendNd(ip, message, [target, asker?.address ?? ALL_NODES], asker?.mac);
}

/** Asks for `target`: at `mac` if that is given, or else of everyone who might have it. */
export function solicit(ip: Attachment, target: Address, mac: Mac | undefined): void {
  const source = ip.addressFor(target);
  if (ip.family === 4) return requestArp(ip, mac ?? BROADCAST_MAC, source, target);
  const destination = mac ? target : solicitedNodeGroup(target);
  sendNd(ip, { type: 'neighbor-solicitation', target }, [source, destination], mac);
}

/** Corrects whatever neighbours remember of our addresses (RFC 5227 §2.3, RFC 4861 §7.2.6). */
export function announce(ip: Attachment): void {
  for (const { address } of ip.addresses) {
    if (ip.family === 4) requestArp(ip, BROADCAST_MAC, address, address);
    else advertise(ip, address);
  }
}

/** Why a neighbour's claim to `address` at `mac` cannot be believed, if it cannot. */
function fault(ip: Attachment, address: Address, mac: Mac): string | undefined {
  if (isMulticastMac(mac) || mac === ZERO_MAC) return 'bad-mac';
  if (ip.owns(address)) return 'address-conflict';
  return isUnicast(address) || isUnspecified(address) ? undefined : 'bad-source';
}

function learn(ip: Attachment, address: Address, mac: Mac, asked: boolean): void {
  ip.neighbors.learn(address, mac, asked && ip.isOnLink(address));
}

/** RFC 826. A probe (RFC 5227) comes from 0.0.0.0: it is answered, and teaches nothing. */
export function receiveArp(ip: Attachment, arp: Arp): void {
  const { senderAddress, senderMac, targetAddress } = arp;
  const reason = fault(ip, senderAddress, senderMac);
  if (reason) return ip.host.env.drop('arp', reason);
  const asked = arp.operation === 'request' && ip.owns(targetAddress);
  if (!isUnspecified(senderAddress)) learn(ip, senderAddress, senderMac, asked);
  if (!asked) return;
  sendArp(ip, senderMac, {
    operation: 'reply',
    senderAddress: targetAddress,
    targetAddress: senderAddress,
    targetMac: senderMac,
  });
}

/** RFC 4861 §7.2.3 and §7.2.5 */
export function receiveNd(
  ip: Attachment,
  packet: IpPacket,
  message: NeighborMessage,
  frameSource: Mac,
): void {
  const { target, mac = frameSource } = message;
  const soliciting = message.type === 'neighbor-solicitation';
  const reason = fault(ip, soliciting ? packet.source : target, mac);
  if (reason) return ip.host.env.drop('nd', reason);
  if (!soliciting) {
    const known = ip.neighbors.macOf(target);
    const news = known !== mac && (known === undefined || message.override);
    if (news ? message.mac : known === mac && message.solicited) learn(ip, target, mac, false);
  } else if (ip.owns(target)) {
    if (isUnspecified(packet.source)) return advertise(ip, target);
    if (message.mac) learn(ip, packet.source, mac, true);
    advertise(ip, target, { address: packet.source, mac });
  }
}
