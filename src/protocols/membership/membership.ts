import type { MembershipLimits, MembershipSettings } from '../../config/membership';
import type { Address } from '../../core/address';
import type { Environment } from '../../core/environment';
import type { IpInterface } from '../../core/interface';
import type { LocalMembers } from '../../core/local-members';
import { WireError } from '../../wire/error';
import type { IpPacket } from '../../wire/ip';
import { decodeMembership } from '../../wire/membership/codec';
import type { MembershipMessage } from '../../wire/membership/messages';
import { isOwnAddress, refusal } from './checks';
import { type LinkSettings, type MembershipContext, PROTOCOL_NAME } from './context';
import { Link } from './link';
import { receiveMessage } from './receive';
import { type GroupView, type QuerierView, groupView, querierView } from './views';

export interface MembershipOptions {
  readonly env: Environment;
  readonly settings: MembershipSettings;
  readonly limits: MembershipLimits;
  readonly members: LocalMembers;
}

/** Picks records. What is left out matches everything. */
export interface GroupSelection {
  readonly interface?: string | undefined;
  readonly group?: Address | undefined;
}

/** The router side of IGMP and MLD, all versions. It runs whether or not we are the DR. */
export class Membership {
  private readonly context: MembershipContext;
  private readonly links = new Map<IpInterface, Link>();

  constructor(options: MembershipOptions) {
    this.context = { ...options, held: { memberGroups: 0, memberSources: 0, trackedHosts: 0 } };
  }

  /** How many records of each limited kind exist. */
  get counts(): MembershipLimits {
    return { ...this.context.held };
  }

  configure(settings: MembershipSettings, limits: MembershipLimits): void {
    this.context.settings = settings;
    this.context.limits = limits;
    for (const link of this.links.values()) link.configure(link.settings);
  }

  interfaceUp(ip: IpInterface, settings: LinkSettings): void {
    if (!this.links.has(ip)) this.links.set(ip, new Link(this.context, ip, settings));
    this.configureInterface(ip, settings);
  }

  configureInterface(ip: IpInterface, settings: LinkSettings): void {
    this.links.get(ip)?.configure(settings);
  }

  /** Withdraws the interface's members from PIM. */
  interfaceDown(ip: IpInterface): void {
    this.links.get(ip)?.stop();
    this.links.delete(ip);
  }

  receive(ip: IpInterface, packet: IpPacket): void {
    const link = this.links.get(ip);
    if (!link?.settings.membership)
      return this.context.env.drop(PROTOCOL_NAME[ip.family], 'disabled');
    if (isOwnAddress(ip, packet.source)) return link.drop('own-address');
    let message: MembershipMessage;
    try {
      message = decodeMembership(packet);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      return link.drop(error.reason);
    }
    const reason = refusal(ip, link.settings, packet, message);
    if (reason) link.drop(reason);
    else receiveMessage(link, packet.source, message);
  }

  /** Asks every host again, after a time in which reports could not reach us. */
  resume(): void {
    for (const link of this.links.values()) if (link.settings.membership) link.querier.relearn();
  }

  /** Forgets what hosts have reported, asks them again, and says how many records went. */
  clear(selection: GroupSelection = {}): number {
    const before = this.context.held.memberGroups;
    for (const link of this.selectLinks(selection)) {
      const size = link.groups.size;
      const addresses = selection.group === undefined ? link.groups.keys() : [selection.group];
      for (const address of addresses) link.groups.get(address)?.delete();
      if (link.groups.size < size) link.querier.relearn();
    }
    return before - this.context.held.memberGroups;
  }

  interfaces(): QuerierView[] {
    return [...this.links.values()].map(querierView);
  }

  /** Reported and static groups, built one at a time. */
  *groups(selection: GroupSelection = {}): Iterable<GroupView> {
    for (const link of this.selectLinks(selection)) {
      const addresses =
        selection.group === undefined
          ? new Set([...link.groups.keys(), ...link.interests.statics.keys()])
          : [selection.group];
      for (const address of addresses) {
        const view = groupView(link, address);
        if (view) yield view;
      }
    }
  }

  private selectLinks({ interface: name }: GroupSelection): Link[] {
    return [...this.links.values()].filter(({ ip }) => name === undefined || ip.name === name);
  }
}
