import type { Hop, Packet, SwitchState } from './evidence';
import type { Group } from './scenario';
import type { World } from './world';

/**
 * Judges one packet, sent once the network has settled.
 *
 * - Every host that wants it and can be reached gets it, and no link carries it twice.
 * - A router takes it only from a link on a shortest path to the source or the RP, or as the RP
 *   from a Register (RFC 7761 §4.2).
 * - A router puts it on a link only if a host there wants it, or another router takes it from
 *   there and puts it on such a link (§4.1.5: an olist holds only members and Joins).
 * - A MoFRR router takes it from a second link too, which may be on a longer path (RFC 7431).
 * - No Register carries it, unless the RP never joins sources or cannot answer (§4.4.2).
 * - BIDIR also carries it all the way to the RP, and to any member of the group whatever sources
 *   that member names (RFC 5015 §3.3).
 */
class PacketCheck {
  private readonly group: Group;
  private readonly forwarded: Hop[];

  constructor(
    private readonly world: World,
    private readonly switches: Map<string, SwitchState>,
    private readonly packet: Packet,
  ) {
    this.group = world.scenario.groups.find(({ address }) => address === packet.group)!;
    this.forwarded = packet.hops.filter(({ from }) => from !== packet.sender);
  }

  *faults() {
    const { world, packet, group } = this;
    for (const link of Object.keys(world.scenario.links)) {
      const senders = packet.hops.filter((hop) => hop.link === link).map(({ from }) => from);
      if (senders.length > 1 && !this.goesBothWays(link, senders))
        yield `duplicate: ${link} carries it from ${senders.join(' and ')}`;
      if (senders.length > 0) continue;
      for (const host of world.hostsOn(link))
        if (world.isOwed(host, group, packet.sender)) yield `missing: ${host} does not get it`;
    }
    for (const router of new Set(this.forwarded.map(({ from }) => from))) {
      if (!this.hasLawfulInput(router)) yield `off-path: ${router} takes it from a wrong link`;
    }
    for (const hop of this.forwarded) {
      if (!this.isNeeded(hop)) yield `unwanted: ${hop.from} puts it on ${hop.link}`;
    }
    if (packet.registeredOn.length > 0 && !this.mayRegister())
      yield `registered: a Register carries it on ${packet.registeredOn.join(', ')}`;
  }

  /** Two MoFRR routers may be each other's secondary. Each then gets one copy, and no host any. */
  private goesBothWays(link: string, senders: string[]) {
    const { world, group } = this;
    return (
      senders.length === 2 &&
      senders[0] !== senders[1] &&
      senders.every(
        (from) => from !== this.packet.sender && this.entry(from)?.protectedBy.includes(link),
      ) &&
      !world.hostsOn(link).some((host) => world.wants(host, group, this.packet.sender))
    );
  }

  /** With several candidates, any may have been elected. Anycast peers are among those. */
  private towardsRp = (router: string) =>
    this.group.rps.flatMap((rp) => this.world.towards(router, [rp]));

  private entry(router: string) {
    const entries = this.switches.get(router)!.entries.filter((e) => e.group === this.packet.group);
    const own = entries.find(({ sender }) => sender === this.packet.sender);
    const shared = entries.find(({ sender }) => !sender);
    // A source that follows the shared tree is protected with it.
    const follows = own?.protectedBy.length === 0 && shared?.protectedBy.includes(own.incoming!);
    return follows ? { ...own, protectedBy: shared!.protectedBy } : (own ?? shared);
  }

  /** What `router` sends on of the copy `hop`. The TTL tells a BIDIR packet's way. */
  private onward(hop: Hop, router: string) {
    if (router === hop.from || !this.world.routersOn(hop.link).includes(router)) return [];
    const sent = this.forwarded.filter(({ from }) => from === router);
    const entry = this.entry(router);
    if (entry?.protectedBy.includes(hop.link)) return sent;
    if (this.group.mode !== 'bidir' && entry?.incoming !== hop.link) return [];
    return sent.filter(({ ttl }) => ttl === hop.ttl - 1);
  }

  private hasLawfulInput(router: string) {
    const { world, packet, group } = this;
    const inputs = packet.hops.filter((hop) => this.onward(hop, router).length > 0);
    if (inputs.length === 0) return group.rps.includes(router) && packet.registeredOn.length > 0;
    const lawful = [...world.towardsHost(router, packet.sender), ...this.towardsRp(router)];
    const pair = this.entry(router)?.protectedBy ?? [];
    const taken = [...inputs.map(({ link }) => link), ...pair];
    return group.mode === 'bidir' || taken.some((link) => lawful.includes(link));
  }

  /** Copies that only feed each other in a ring are not needed. */
  private isNeeded(hop: Hop, before: Hop[] = []): boolean {
    if (before.includes(hop)) return false;
    const { world, packet, group } = this;
    const bidir = group.mode === 'bidir';
    const wants = (host: string) =>
      bidir ? world.isMember(host, group) : world.wants(host, group, packet.sender);
    return (
      world.hostsOn(hop.link).some(wants) ||
      (bidir && this.towardsRp(hop.from).includes(hop.link)) ||
      world
        .routersOn(hop.link)
        .some((next) => this.onward(hop, next).some((h) => this.isNeeded(h, [...before, hop])))
    );
  }

  private mayRegister() {
    const { routers } = this.world.scenario;
    return this.group.rps.some((rp) => routers[rp]['rp-spt-switchover'] === 'never');
  }
}

/** One line for each fault, however many packets show it. */
export function checkPackets(world: World, switches: Map<string, SwitchState>, packets: Packet[]) {
  const faults = new Map<string, Packet[]>();
  for (const packet of packets) {
    for (const fault of new PacketCheck(world, switches, packet).faults()) {
      const key = `${fault} (${packet.sender}, ${packet.group})`;
      faults.set(key, [...(faults.get(key) ?? []), packet]);
    }
  }
  const lines = Array.from(faults, ([fault, [{ sentAt, hops }, ...more]]) => {
    const way = hops.map(({ from, link }) => `${from}>${link}`).join(' ');
    return `${fault}: ${more.length + 1} packets from ${sentAt.toFixed(1)}s, by way of ${way}`;
  });
  for (const { address, senders } of world.scenario.groups) {
    for (const sender of senders.filter((host) => world.linksOf(host).length > 0)) {
      if (!packets.some((packet) => packet.group === address && packet.sender === sender))
        lines.push(`unseen: no packet of (${sender}, ${address}) was recorded`);
    }
  }
  return lines;
}

/** After the last leave and the last packet, nothing may be left. */
export function checkNothingLeft(switches: Map<string, SwitchState>, treeMessages: string[]) {
  return [
    ...[...switches].flatMap(([router, { perFlowState }]) =>
      perFlowState.map((what) => `left over: ${router} holds ${what}`),
    ),
    ...Array.from(new Set(treeMessages), (message) => `left over: ${message}`),
  ];
}
