import type { HostSettings } from '../config/lab';
import type { Address, Family } from '../core/address';
import type { Mac } from '../core/interface';
import type { Prefix } from '../core/prefix';

export type ByFamily<T> = { readonly [F in Family]?: T };

/** One member's place on one link. */
export interface Attachment {
  readonly member: string;
  readonly link: LinkSpec;
  /** The switch port, counted from 1 in the order of the links. */
  readonly port: number;
  readonly mac: Mac;
  readonly addresses: ByFamily<Address>;
  /** Present if the link has IPv6. */
  readonly linkLocal?: Address;
}

export interface LinkSpec {
  readonly name: string;
  readonly members: readonly Attachment[];
  readonly subnets: ByFamily<Prefix>;
  readonly cost: number;
  readonly delayMs: number;
  /** From 0 to 1. */
  readonly loss: number;
  /** As the file gave it. */
  readonly mtu?: number;
}

export interface RouterSpec {
  readonly name: string;
  /** The addresses that the router's name stands for. */
  readonly loopback: Readonly<Record<Family, Address>>;
  readonly attachments: readonly Attachment[];
}

export interface HostSpec extends HostSettings {
  readonly name: string;
  readonly attachment: Attachment;
}

export interface Topology {
  readonly routers: ReadonlyMap<string, RouterSpec>;
  readonly hosts: ReadonlyMap<string, HostSpec>;
  readonly links: ReadonlyMap<string, LinkSpec>;
}

export const DEFAULT_MTU = 1500;

/** The address that a router's or a host's name stands for. */
export const addressOf = (topology: Topology, name: string, family: Family): Address | undefined =>
  topology.routers.get(name)?.loopback[family] ??
  topology.hosts.get(name)?.attachment.addresses[family];

/** The address that neighbours know a member by: the IPv4 one, or the IPv6 link-local one. */
export const primaryAddress = (attachment: Attachment, family: Family): Address | undefined =>
  family === 4 ? attachment.addresses[4] : attachment.linkLocal;
