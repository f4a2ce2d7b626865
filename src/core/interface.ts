import type { Address, Family } from './address';
import type { InterfaceAddress } from './prefix';

/**
 * 1 to `MAX_INTERFACE_ID`. It is the interface's own, and says nothing of its port. A reload keeps
 * it, and a new controller reads it from the switch.
 */
export type InterfaceId = number;

export const NO_INTERFACE: InterfaceId = 0;
export const MAX_INTERFACE_ID: InterfaceId = 4094;
/** Where packets decapsulated from Registers arrive. */
export const REGISTER_INTERFACE: InterfaceId = 4095;

/** Lower-case, with colons. */
export type Mac = string;

/** An interface, as the switch knows it. */
export interface SwitchInterface {
  readonly id: InterfaceId;
  readonly port: number;
  /** Absent when untagged. */
  readonly vlan?: number | undefined;
  readonly mac: Mac;
  readonly mtu: number;
}

/** An IP packet to send. */
export interface Datagram {
  readonly source: Address;
  readonly destination: Address;
  readonly protocol: number;
  readonly ttl: number;
  /** Adds the IPv4 option, or an IPv6 Hop-by-Hop header. */
  readonly routerAlert?: boolean;
  /** The transport header and data, with its checksum already in place. */
  readonly payload: Uint8Array;
}

/**
 * One family on one interface that is up, as the protocols see it. It never changes: a new
 * address or MTU takes this one down and brings another up.
 */
export interface IpInterface {
  readonly id: InterfaceId;
  readonly name: string;
  readonly family: Family;
  readonly mtu: number;
  /** The primary address: the first IPv4 one, or the IPv6 link-local one. */
  readonly address: Address;
  /** Every address of this family, the primary included. */
  readonly addresses: readonly InterfaceAddress[];
  /** Sends to a group, or to a neighbour on this link. */
  send(datagram: Datagram): void;
  /** A neighbour's link-layer address, if that is known yet. From now on it is kept known. */
  resolve(neighbor: Address): Mac | undefined;
  /** Sends to this link-layer address, whatever the datagram's destination. */
  sendTo(mac: Mac, datagram: Datagram): void;
}
