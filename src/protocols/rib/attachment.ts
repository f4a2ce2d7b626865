import { type Address, type Family, isMulticast } from '../../core/address';
import type { Environment } from '../../core/environment';
import type { Datagram, InterfaceId, IpInterface, Mac } from '../../core/interface';
import { type InterfaceAddress, contains } from '../../core/prefix';
import { IP_ETHER_TYPE, encodeFrame, multicastMac } from '../../wire/ethernet';
import { fragmentIp } from '../../wire/fragment';
import { type IpOptions, encodeIp } from '../../wire/ip';
import { type Link, addressesOf, isScoped } from './links';
import { NeighborCache } from './neighbor-cache';
import { solicit } from './resolution';

export interface AttachmentHost {
  readonly env: Environment;
  neighborLimit(): number;
  canProbe(): boolean;
  nextPacketId(): number;
  /** Puts an untagged frame on the link. */
  transmit(link: Link, frame: Uint8Array): void;
  /** Told of each message of our own, for the counters. An ARP message is no datagram. */
  sent(link: Link, message: Datagram | 'request' | 'reply'): void;
  neighborChanged(id: InterfaceId, address: Address, mac: Mac | undefined): void;
}

/** IPv4 or IPv6 running on one interface that is up. */
export class Attachment implements IpInterface {
  readonly id: InterfaceId;
  readonly name: string;
  readonly mtu: number;
  readonly address: Address;
  readonly addresses: readonly InterfaceAddress[];
  readonly neighbors: NeighborCache;
  private closed = false;

  constructor(
    readonly link: Link,
    readonly family: Family,
    readonly host: AttachmentHost,
    readonly gateways: ReadonlyMap<Address, unknown>,
  ) {
    ({ id: this.id, name: this.name, mtu: this.mtu } = link);
    this.addresses = addressesOf(link, family);
    this.address = this.addresses[0]!.address;
    this.neighbors = new NeighborCache({
      env: host.env,
      protocol: family === 4 ? 'arp' : 'nd',
      gateways,
      limit: () => host.neighborLimit(),
      canProbe: () => host.canProbe(),
      solicit: (address, mac) => solicit(this, address, mac),
      transmit: (mac, packet) => this.sendFrame(mac, IP_ETHER_TYPE[family], packet),
      changed: (address, mac) => host.neighborChanged(this.id, address, mac),
    });
  }

  owns(address: Address): boolean {
    return this.addresses.some((own) => own.address === address);
  }

  isOnLink(address: Address): boolean {
    return isScoped(address) || this.addresses.some(({ subnet }) => contains(subnet, address));
  }

  /** Our address for talking to `peer`: on its subnet, or else of its scope if we have one. */
  addressFor(peer: Address): Address {
    const own =
      this.addresses.find(({ subnet }) => contains(subnet, peer)) ??
      this.addresses.find(({ address }) => isScoped(address) === isScoped(peer));
    return own?.address ?? this.address;
  }

  send(datagram: Datagram): void {
    this.sendVia(datagram.destination, datagram, this.mtu);
  }

  resolve(neighbor: Address): Mac | undefined {
    if (!this.closed) this.neighbors.resolve(neighbor);
    return this.neighbors.macOf(neighbor);
  }

  sendTo(mac: Mac, datagram: Datagram): void {
    if (this.closed) return;
    const packet = encodeIp(datagram, { id: this.host.nextPacketId() });
    this.host.sent(this.link, datagram);
    this.sendFrame(mac, IP_ETHER_TYPE[this.family], packet);
  }

  /** Sends a datagram of our own through `nextHop`, in fragments if it is over `mtu`. */
  sendVia(nextHop: Address, datagram: Datagram, mtu: number, options?: IpOptions): void {
    const id = this.host.nextPacketId();
    const packet = encodeIp(datagram, { id, ...options });
    this.host.sent(this.link, datagram);
    for (const piece of fragmentIp(packet, mtu, this.family === 6 ? id : undefined)) {
      this.sendPacket(nextHop, piece);
    }
  }

  /** Sends a finished IP packet to a group or a neighbour. */
  sendPacket(nextHop: Address, packet: Uint8Array): void {
    if (this.closed) return;
    if (!isMulticast(nextHop)) return this.neighbors.send(nextHop, packet);
    this.sendFrame(multicastMac(nextHop), IP_ETHER_TYPE[this.family], packet);
  }

  sendFrame(destination: Mac, etherType: number, payload: Uint8Array): void {
    const source = this.link.mac;
    this.host.transmit(this.link, encodeFrame({ destination, source, etherType, payload }));
  }

  close(): void {
    this.closed = true;
    this.neighbors.clear();
  }
}
