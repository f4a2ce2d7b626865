import type { RibConfig, RibLimits } from '../../config/rib';
import { type Address, FAMILIES, type Family, familyOf } from '../../core/address';
import type { Environment } from '../../core/environment';
import type { Found } from '../../core/found';
import type { Datagram, InterfaceId, Mac } from '../../core/interface';
import type { NextHop } from '../../core/route';
import type { IpOptions } from '../../wire/ip';
import { Attachment, type AttachmentHost } from './attachment';
import { Icmp } from './icmp';
import { type Link, Links, addressesOf, isScoped } from './links';
import { PathMtus } from './path-mtu';
import { Reassembly } from './reassembly';
import { announce } from './resolution';
import { Routes } from './routes';

export interface RibHost extends Pick<
  AttachmentHost,
  'transmit' | 'sent' | 'neighborChanged' | 'canProbe'
> {
  interfaceUp(ip: Attachment): void;
  /** While `planned`, the interface can still send a goodbye. */
  interfaceDown(ip: Attachment, planned: boolean): void;
  /** The interfaces or addresses have changed, and none of the new ones is up yet. */
  linksChanged(): void;
  pathMtuChanged(destination: Address): void;
  /** A route leads through a neighbour on `ip` that no route led through before. */
  gatewayAdded(ip: Attachment): void;
}

/** The way out for a unicast packet. */
export interface Egress {
  readonly ip: Attachment;
  readonly nextHop: Address;
  readonly mtu: number;
}

export interface LinkNeighbor {
  readonly interface: string;
  readonly address: Address;
  /** Absent until the neighbour answers. */
  readonly mac: Mac | undefined;
  readonly gateway: boolean;
}

const slotOf = (id: InterfaceId, family: Family): number => id * 8 + family;

/** Equal for as long as an attachment can stay as it is. */
const identity = (link: Link, family: Family): string =>
  JSON.stringify({ ...link, addresses: addressesOf(link, family) });

/** The router's IP stack: interfaces, routes, ARP, ND and ICMP. It is silent until `start`. */
export class Rib {
  readonly links = new Links();
  readonly routes: Routes;
  readonly pathMtus: PathMtus;
  readonly reassembly: Reassembly;
  readonly icmp: Icmp;
  private readonly attached = new Map<number, Attachment>();
  /** By slot, how many route choices use each gateway. */
  private readonly gateways = new Map<number, Map<Address, number>>();
  private readonly attachmentHost: AttachmentHost;
  private started = false;

  constructor(
    readonly env: Environment,
    private config: RibConfig,
    private readonly host: RibHost,
  ) {
    let packetId = env.random.uint32();
    this.attachmentHost = {
      ...host,
      env,
      neighborLimit: () => this.limits.arpEntries,
      nextPacketId: () => (packetId = (packetId + 1) >>> 0),
    };
    this.routes = new Routes(env, this.links, (hop, change) => this.countGateway(hop, change));
    this.pathMtus = new PathMtus(env.clock, (destination) => host.pathMtuChanged(destination));
    this.reassembly = new Reassembly(env, () => this.limits.reassemblies);
    this.icmp = new Icmp(this);
    this.links.configure(config);
    this.routes.configure(config);
  }

  get limits(): RibLimits {
    return this.config.limits;
  }

  get attachments(): Attachment[] {
    return [...this.attached.values()];
  }

  attachment(id: InterfaceId, family: Family): Attachment | undefined {
    return this.attached.get(slotOf(id, family));
  }

  /** The ARP and ND caches. */
  neighbors(): LinkNeighbor[] {
    return this.attachments.flatMap((ip) =>
      ip.neighbors.list().map((entry) => ({
        interface: ip.name,
        ...entry,
        gateway: ip.gateways.has(entry.address),
      })),
    );
  }

  start(): void {
    this.started = true;
    for (const link of this.links.all) this.attach(link);
  }

  /** Falls silent, and tells nobody. */
  stop(): void {
    this.started = false;
    const attachments = this.attachments;
    this.attached.clear();
    for (const ip of attachments) ip.close();
  }

  /** A family whose addresses and link are unchanged stays up throughout. */
  configure(config: RibConfig): void {
    this.relink(config, this.links.plan(config), false);
  }

  /** Goes on with an earlier controller's interface ids, which its entries name, and next hops. */
  inherit(found: Found): void {
    const next = this.links.planAsFound(this.config, found.interfaces);
    if (next.some(({ id, name }) => id !== this.links.byName(name)!.id))
      this.relink(this.config, next, true);
    if (!this.started) this.routes.watched.inherit(found);
  }

  /** Says whether that was news. Routes never name an interface that the protocols think down. */
  setCarrier(link: Link, up: boolean): boolean {
    if (!this.links.setCarrier(link.name, up)) return false;
    this.attach(link);
    this.routes.carrierChanged();
    for (const family of up ? [] : FAMILIES) {
      const ip = this.attachment(link.id, family);
      if (ip) this.detach(ip, false);
    }
    return true;
  }

  /** Of equal-cost paths, the first whose gateway has answered. */
  egress(destination: Address): Egress | undefined {
    let first: Egress | undefined;
    for (const hop of this.routes.unicastRoute(destination)?.nextHops ?? []) {
      const nextHop = hop.gateway ?? destination;
      const ip = this.attachment(hop.interfaceId, familyOf(nextHop));
      if (!ip || ip.family !== familyOf(destination)) continue;
      const egress = { ip, nextHop, mtu: Math.min(ip.mtu, this.pathMtus.get(destination)) };
      if (ip.neighbors.macOf(nextHop)) return egress;
      first ??= egress;
    }
    return first;
  }

  /** Our address for a packet that is routed to `destination`. */
  sourceFor(destination: Address): Address | undefined {
    const egress = this.egress(destination);
    const address = egress?.ip.addressFor(egress.ip.family === 4 ? egress.nextHop : destination);
    return address && isScoped(address) ? this.routes.routerAddress(6) : address;
  }

  /** Sends a datagram of our own by the unicast routes. */
  sendUnicast(datagram: Datagram, options?: IpOptions): void {
    const egress = this.egress(datagram.destination);
    if (egress) egress.ip.sendVia(egress.nextHop, datagram, egress.mtu, options);
    else this.env.drop('ip', 'no-route');
  }

  private relink(config: RibConfig, next: readonly Link[], renumbered: boolean): void {
    const kept = new Set(next.flatMap((link) => FAMILIES.map((family) => identity(link, family))));
    for (const ip of this.attachments) {
      if (!kept.has(identity(ip.link, ip.family))) this.detach(ip, !renumbered);
    }
    this.config = config;
    this.links.replace(next);
    this.routes.configure(config, renumbered);
    this.host.linksChanged();
    for (const link of this.links.all) this.attach(link);
  }

  private attach(link: Link): void {
    if (!this.started || !this.links.isUp(link)) return;
    for (const family of FAMILIES) {
      const slot = slotOf(link.id, family);
      if (this.attached.has(slot) || addressesOf(link, family).length === 0) continue;
      const ip = new Attachment(link, family, this.attachmentHost, this.gatewaysAt(slot));
      this.attached.set(slot, ip);
      announce(ip);
      for (const gateway of ip.gateways.keys()) ip.neighbors.resolve(gateway);
      this.host.interfaceUp(ip);
    }
  }

  private detach(ip: Attachment, planned: boolean): void {
    this.host.interfaceDown(ip, planned);
    this.attached.delete(slotOf(ip.id, ip.family));
    ip.close();
  }

  private gatewaysAt(slot: number): Map<Address, number> {
    if (!this.gateways.has(slot)) this.gateways.set(slot, new Map());
    return this.gateways.get(slot)!;
  }

  private countGateway({ interfaceId, gateway }: NextHop, change: 1 | -1): void {
    if (gateway === undefined) return;
    const slot = slotOf(interfaceId, familyOf(gateway));
    const gateways = this.gatewaysAt(slot);
    const users = (gateways.get(gateway) ?? 0) + change;
    if (users === 0) return void gateways.delete(gateway);
    gateways.set(gateway, users);
    const ip = this.attached.get(slot);
    ip?.neighbors.resolve(gateway);
    if (ip && users === 1 && change === 1) this.host.gatewayAdded(ip);
  }
}
