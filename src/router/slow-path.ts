import { isLinkLocal, isMulticast, isUnicast } from '../core/address';
import type { RegisterTunnel } from '../forwarding/entry';
import type { TooBigReport } from '../pipeline/types';
import type { Attachment } from '../protocols/rib/attachment';
import type { Rib } from '../protocols/rib/rib';
import { fragmentIp } from '../wire/fragment';
import { MIN_MTU, IP_PROTOCOL, type IpPacket, decodeIp, ipHeaderSize, withTtl } from '../wire/ip';
import { encodePim } from '../wire/pim/codec';
import { REGISTER_HEADER_SIZE } from '../wire/pim/sizes';

const REGISTER_TTL = 64;

/** Forwards in software the few packets that the switch cannot. */
export class SlowPath {
  constructor(private readonly rib: Rib) {}

  /** A unicast packet for which the switch had no route, or no neighbour. */
  forward(packet: IpPacket): void {
    const { rib } = this;
    const routable = (address: string): boolean => isUnicast(address) && !isLinkLocal(address);
    if (!routable(packet.source) || !routable(packet.destination)) {
      return rib.env.drop('ip', 'bad-address');
    }
    const egress = rib.egress(packet.destination);
    if (!egress) return this.giveUp(packet, 'no-route');
    this.transmit(packet, egress.ip, egress.nextHop);
  }

  /** A copy that the switch found too large for its interface or tunnel. */
  tooBig({ packet: bytes, tunnel, oif }: TooBigReport): void {
    if (tunnel) return this.register(tunnel, bytes);
    const packet = decodeIp(bytes);
    if (!isMulticast(packet.destination)) return this.forward(packet);
    const ip = this.rib.attachment(oif, packet.family);
    if (ip) this.transmit(packet, ip, packet.destination);
    else this.rib.env.drop('ip', 'interface-down');
  }

  /** RFC 7761 §4.4.1, "Encapsulating Data Packets in the Register Tunnel" */
  register({ from, rp }: RegisterTunnel, bytes: Uint8Array): void {
    const { rib } = this;
    const packet = decodeIp(bytes);
    const { family, source: innerSource, destination: group, trafficClass } = packet;
    if (packet.ttl <= 1) return rib.env.drop('ip', 'ttl-expired');
    const egress = rib.egress(rp);
    if (!egress) return rib.env.drop('ip', 'no-route');
    const mtu = egress.mtu - ipHeaderSize(family) - REGISTER_HEADER_SIZE;
    const ipv6Mtu = Math.max(mtu, MIN_MTU[6]);
    if (family === 6 && packet.bytes.length > ipv6Mtu) return this.refuse(packet, ipv6Mtu);
    // What may not be split goes whole, and the Register is split instead. No ICMP error may
    // answer IPv4 multicast, so a source that sets Don't Fragment would never learn of a drop.
    const inner = withTtl(packet.bytes, packet.ttl - 1);
    for (const piece of packet.dontFragment ? [inner] : fragmentIp(inner, mtu)) {
      const flags = { border: false, nullRegister: false };
      const message = { type: 'register', ...flags, innerSource, group, packet: piece } as const;
      const outer = { source: from, destination: rp, protocol: IP_PROTOCOL.pim, ttl: REGISTER_TTL };
      const datagram = { ...outer, payload: encodePim(message, from, rp) };
      egress.ip.sendVia(egress.nextHop, datagram, egress.mtu, { trafficClass });
    }
  }

  private transmit(packet: IpPacket, ip: Attachment, nextHop: string): void {
    if (packet.ttl <= 1) return this.giveUp(packet, 'ttl-expired');
    if (packet.bytes.length > ip.mtu && packet.dontFragment) return this.refuse(packet, ip.mtu);
    for (const piece of fragmentIp(withTtl(packet.bytes, packet.ttl - 1), ip.mtu)) {
      ip.sendPacket(nextHop, piece);
    }
  }

  private giveUp(packet: IpPacket, reason: 'no-route' | 'ttl-expired'): void {
    this.rib.env.drop('ip', reason);
    this.rib.icmp.undeliverable(packet, reason);
  }

  private refuse(packet: IpPacket, mtu: number): void {
    this.rib.env.drop('ip', 'too-big');
    this.rib.icmp.tooBig(packet, mtu);
  }
}
