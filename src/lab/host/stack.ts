import {
  type Address,
  familyOf,
  isLinkLocal,
  isMulticast,
  isUnspecified,
  readAddress,
} from '../../core/address';
import type { Environment } from '../../core/environment';
import { type Datagram, type Mac, NO_INTERFACE } from '../../core/interface';
import { contains } from '../../core/prefix';
import { Reassembly } from '../../protocols/rib/reassembly';
import { type Arp, decodeArp, encodeArp } from '../../wire/arp';
import {
  BROADCAST_MAC,
  ETHER_TYPE,
  IP_ETHER_TYPE,
  ZERO_MAC,
  decodeFrame,
  encodeFrame,
  multicastMac,
} from '../../wire/ethernet';
import { fragmentIp } from '../../wire/fragment';
import { ICMP_PROTOCOL, type IcmpMessage, decodeIcmp, icmpDatagram } from '../../wire/icmp';
import { type IpPacket, MIN_MTU, decodeIp, encodeIp } from '../../wire/ip';
import { isMembership } from '../../wire/membership/codec';
import { solicitedNodeGroup } from '../../wire/nd';
import { type Attachment, DEFAULT_MTU } from '../topology';

const REASSEMBLIES = 1024;
const PING_TIMEOUT_MS = 3000;

export interface StackOptions {
  readonly env: Environment;
  readonly attachment: Attachment;
  /** The router that takes packets for other subnets. */
  readonly gateway: Attachment | undefined;
  transmit(frame: Uint8Array): void;
  /** Gets each whole packet that is not the stack's own business. */
  deliver(packet: IpPacket): void;
}

/** A host's IP layer: ARP, Neighbor Discovery, ping, fragments and the path MTU. */
export class Stack {
  readonly attachment: Attachment;
  readonly mtu: number;
  private readonly reassembly: Reassembly;
  private readonly pathMtus = new Map<Address, number>();
  /** What to do once a neighbour has told its MAC address. */
  private readonly resolving = new Map<Address, ((mac: Mac) => void)[]>();
  private readonly pings = new Map<number, () => void>();
  private lastId = 0;

  constructor(private readonly options: StackOptions) {
    this.attachment = options.attachment;
    this.mtu = this.attachment.link.mtu ?? DEFAULT_MTU;
    this.reassembly = new Reassembly(options.env, () => REASSEMBLIES);
  }

  /** Sends to a group, or with `mac` to a neighbour. */
  send(datagram: Datagram, dontFragment = false, mac = multicastMac(datagram.destination)): void {
    const id = ++this.lastId & 0xffff;
    const packet = encodeIp(datagram, { id, dontFragment });
    const mtu = dontFragment ? Infinity : (this.pathMtus.get(datagram.destination) ?? this.mtu);
    const etherType = IP_ETHER_TYPE[familyOf(datagram.source)];
    for (const piece of fragmentIp(packet, mtu, id)) this.transmit(mac, etherType, piece);
  }

  /** Resolves to whether a reply came in time. */
  ping(destination: Address): Promise<boolean> {
    const family = familyOf(destination);
    const { addresses, linkLocal, link } = this.attachment;
    const scoped = family === 6 && isLinkLocal(destination);
    const source = scoped ? linkLocal : addresses[family];
    if (!source) return Promise.resolve(false);
    const onLink = scoped || contains(link.subnets[family]!, destination);
    const nextHop = onLink ? destination : this.options.gateway?.addresses[family];
    if (!nextHop) return Promise.resolve(false);
    const id = ++this.lastId & 0xffff;
    const request = { type: 'echo-request', id, sequence: 1, data: new Uint8Array(32) } as const;
    this.resolve(nextHop, (mac) => this.sendIcmp(request, source, destination, mac));
    return new Promise((resolve) => {
      const end = (replied: boolean): void => {
        timer.stop();
        this.pings.delete(id);
        resolve(replied);
      };
      const timer = this.options.env.clock.after(PING_TIMEOUT_MS, () => end(false));
      this.pings.set(id, () => end(true));
    });
  }

  /** Throws a WireError for a malformed frame. */
  receive(bytes: Uint8Array): void {
    const frame = decodeFrame(bytes);
    if (frame.vlan) return;
    if (frame.etherType === ETHER_TYPE.arp) return this.receiveArp(decodeArp(frame.payload));
    if (frame.etherType !== ETHER_TYPE.ipv4 && frame.etherType !== ETHER_TYPE.ipv6) return;
    const piece = decodeIp(frame.payload);
    const { destination } = piece;
    const forGroup = isMulticast(destination);
    if (!forGroup && !this.isOwn(destination)) return;
    if (frame.destination !== (forGroup ? multicastMac(destination) : this.attachment.mac)) {
      return this.options.env.drop('ethernet', 'wrong-destination');
    }
    const packet = piece.fragment ? this.reassembly.add(NO_INTERFACE, piece) : piece;
    if (!packet) return;
    if (packet.protocol === ICMP_PROTOCOL[packet.family] && !isMembership(packet)) {
      this.receiveIcmp(decodeIcmp(packet), packet, frame.source);
    } else {
      this.options.deliver(packet);
    }
  }

  private isOwn(address: Address): boolean {
    const { addresses, linkLocal } = this.attachment;
    return address === addresses[familyOf(address)] || address === linkLocal;
  }

  private resolve(target: Address, then: (mac: Mac) => void): void {
    this.resolving.set(target, [...(this.resolving.get(target) ?? []), then]);
    if (familyOf(target) === 4) return this.sendArp('request', target, ZERO_MAC);
    const { linkLocal, mac } = this.attachment;
    this.sendIcmp(
      { type: 'neighbor-solicitation', target, mac },
      linkLocal!,
      solicitedNodeGroup(target),
    );
  }

  private resolved(address: Address, mac: Mac): void {
    const waiting = this.resolving.get(address) ?? [];
    this.resolving.delete(address);
    for (const then of waiting) then(mac);
  }

  private receiveArp({ operation, senderAddress, senderMac, targetAddress }: Arp): void {
    if (!this.isOwn(targetAddress)) return;
    if (operation === 'request') this.sendArp('reply', senderAddress, senderMac);
    else this.resolved(senderAddress, senderMac);
  }

  private receiveIcmp(message: IcmpMessage, packet: IpPacket, from: Mac): void {
    const { source, destination } = packet;
    switch (message.type) {
      case 'echo-request':
        if (isMulticast(destination)) return;
        return this.sendIcmp({ ...message, type: 'echo-reply' }, destination, source, from);
      case 'echo-reply':
        return this.pings.get(message.id)?.();
      case 'neighbor-solicitation': {
        const { target } = message;
        if (!this.isOwn(target) || isUnspecified(source)) return;
        const flags = { router: false, solicited: true, override: true };
        const { mac } = this.attachment;
        return this.sendIcmp(
          { type: 'neighbor-advertisement', target, mac, ...flags },
          target,
          source,
          from,
        );
      }
      case 'neighbor-advertisement':
        return this.resolved(message.target, message.mac ?? from);
      case 'too-big': {
        // RFC 8201 §4. In IPv4, routers fragment whatever the host would have.
        if (packet.family === 4 || message.packet.length < 40) return;
        const group = readAddress(message.packet, 24, 6);
        const known = this.pathMtus.get(group) ?? this.mtu;
        if (message.mtu >= MIN_MTU[6]) this.pathMtus.set(group, Math.min(known, message.mtu));
      }
    }
  }

  private sendIcmp(message: IcmpMessage, source: Address, destination: Address, mac?: Mac): void {
    this.send(icmpDatagram(message, source, destination), false, mac);
  }

  private sendArp(operation: Arp['operation'], targetAddress: Address, targetMac: Mac): void {
    const { mac: senderMac, addresses } = this.attachment;
    const arp = { operation, senderMac, senderAddress: addresses[4]!, targetMac, targetAddress };
    this.transmit(
      operation === 'request' ? BROADCAST_MAC : targetMac,
      ETHER_TYPE.arp,
      encodeArp(arp),
    );
  }

  private transmit(destination: Mac, etherType: number, payload: Uint8Array): void {
    const source = this.attachment.mac;
    this.options.transmit(encodeFrame({ destination, source, etherType, payload }));
  }
}
