import { isMulticast } from '../core/address';
import type { IpInterface } from '../core/interface';
import type { ControlFrame } from '../pipeline/types';
import type { Attachment } from '../protocols/rib/attachment';
import type { Link } from '../protocols/rib/links';
import { receiveArp } from '../protocols/rib/resolution';
import type { Rib } from '../protocols/rib/rib';
import { decodeArp } from '../wire/arp';
import { WireError } from '../wire/error';
import {
  ETHER_TYPE,
  type Frame,
  IP_ETHER_TYPE,
  decodeFrame,
  isMulticastMac,
} from '../wire/ethernet';
import { ICMP_PROTOCOL, decodeIcmp } from '../wire/icmp';
import { IP_PROTOCOL, type IpPacket, decodeIp } from '../wire/ip';
import { isMembership } from '../wire/membership/codec';
import { type MessageCounters, kindOf } from './counters';
import type { SlowPath } from './slow-path';

/** Where packets go once IP has accepted them. */
export interface Receivers {
  /** Sees each one first. */
  accepted(ip: IpInterface, packet: IpPacket): void;
  pim(ip: IpInterface, packet: IpPacket, forwarded: boolean): void;
  membership(ip: IpInterface, packet: IpPacket): void;
  /** False if nothing listens on that port. */
  udp(ip: IpInterface, packet: IpPacket): boolean;
  /** Offers a frame to the interface's TAP. False if it has none. */
  host(link: Link, frame: Uint8Array): boolean;
}

/** Takes each frame from the switch to the one part of the router that it is for. */
export class Dispatcher {
  /** The protocol being decoded, under which a malformed frame is counted. */
  private layer = 'ethernet';

  constructor(
    private readonly rib: Rib,
    private readonly slowPath: SlowPath,
    private readonly received: MessageCounters,
    private readonly receivers: Receivers,
  ) {}

  receive(control: ControlFrame): void {
    try {
      this.layer = 'ethernet';
      this.receiveFrame(control, decodeFrame(control.frame));
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      this.drop(error.reason);
    }
  }

  private receiveFrame(control: ControlFrame, frame: Frame): void {
    if (control.reason !== 'control' && control.reason !== 'register') {
      this.layer = 'ip';
      return this.slowPath.forward(decodeIp(frame.payload));
    }
    const link = this.rib.links.byId(control.iif);
    if (!link || !this.rib.links.isUp(link)) return this.drop('interface-down');
    if (frame.source === link.mac) return this.drop('own-frame');
    if (frame.destination !== link.mac && !isMulticastMac(frame.destination)) {
      return this.drop('not-for-us');
    }
    const isArp = frame.etherType === ETHER_TYPE.arp;
    const family = frame.etherType === ETHER_TYPE.ipv6 ? 6 : 4;
    if (!isArp && frame.etherType !== IP_ETHER_TYPE[family]) return this.drop('unknown-type');
    const ip = this.rib.attachment(link.id, family);
    this.layer = isArp ? 'arp' : 'ip';
    if (!ip) return this.drop('family-off');
    if (!isArp) return this.receiveIp(ip, decodeIp(frame.payload), frame, control);
    const arp = decodeArp(frame.payload);
    this.received.add(link.name, 'arp', arp.operation);
    receiveArp(ip, arp);
    // The host behind a TAP shares our addresses. It needs answers, but must not give them too.
    if (arp.operation === 'reply') this.receivers.host(link, control.frame);
  }

  private receiveIp(ip: Attachment, piece: IpPacket, frame: Frame, control: ControlFrame): void {
    const { source, destination, protocol } = piece;
    const { routes, reassembly, icmp } = this.rib;
    if (piece.family !== ip.family) return this.drop('bad-version');
    if (isMulticast(source)) return this.drop('bad-source');
    if (!isMulticast(destination) && !ip.owns(destination) && !routes.isLocal(destination)) {
      return this.drop('not-for-us');
    }
    const toHost = (): boolean => this.receivers.host(ip.link, control.frame);
    const isIcmp = protocol === ICMP_PROTOCOL[ip.family];
    if (piece.fragment && protocol !== IP_PROTOCOL.pim && !isIcmp && toHost()) return;
    const packet = piece.fragment ? reassembly.add(ip.id, piece) : piece;
    if (!packet) return;
    if (packet.fragment) return this.drop('bad-fragment');
    const kind = kindOf(packet);
    this.received.add(ip.name, ...kind);
    this.layer = kind[0];
    this.receivers.accepted(ip, packet);
    if (packet.protocol === IP_PROTOCOL.pim) {
      return this.receivers.pim(ip, packet, control.forwarded && !piece.fragment);
    }
    if (isMembership(packet) || (ip.family === 4 && protocol === IP_PROTOCOL.igmp)) {
      return this.receivers.membership(ip, packet);
    }
    if (isIcmp) {
      const message = decodeIcmp(packet);
      icmp.receive(ip, packet, message, frame.source);
      const answered = message.type === 'echo-request' || message.type === 'neighbor-solicitation';
      if (!answered && !piece.fragment) toHost();
      return;
    }
    if (packet.protocol === IP_PROTOCOL.udp && this.receivers.udp(ip, packet)) return;
    if (!toHost()) this.drop('no-listener');
  }

  private drop(reason: string): void {
    this.rib.env.drop(this.layer, reason);
  }
}
