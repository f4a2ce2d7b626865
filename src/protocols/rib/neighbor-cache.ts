import type { Address } from '../../core/address';
import type { Timer } from '../../core/clock';
import type { Environment } from '../../core/environment';
import type { Mac } from '../../core/interface';

/** RFC 4861 §10's RETRANS_TIMER and MAX_MULTICAST_SOLICIT. ARP uses them too. */
const RETRANSMIT_MS = 1000;
const MAX_PROBES = 3;
const MAX_BACKOFF_MS = 10_000;
/** The switch uses entries without telling us, so each is confirmed about this often. */
const REFRESH_MS = 60_000;
/** Enough for a burst of Registers, or the fragments of the largest packet. */
const MAX_QUEUED = { entry: 64, cache: 256 };

export interface NeighborCacheHost {
  readonly env: Environment;
  /** The name that drops are counted under. */
  readonly protocol: 'arp' | 'nd';
  /** The gateways of routes. They are resolved ahead of need, and never evicted. */
  readonly gateways: ReadonlyMap<Address, unknown>;
  limit(): number;
  /** False while the switch is out of reach, when silence says nothing about a neighbour. */
  canProbe(): boolean;
  /** Asks for `address`: at `mac` if that is given, or else of everyone. */
  solicit(address: Address, mac: Mac | undefined): void;
  transmit(mac: Mac, packet: Uint8Array): void;
  changed(address: Address, mac: Mac | undefined): void;
}

interface Entry {
  readonly address: Address;
  readonly timer: Timer;
  mac: Mac | undefined;
  /** Solicitations sent since the last answer. */
  probes: number;
  queue: Uint8Array[];
}

/** The link-layer addresses of one family on one interface, for both ARP and ND. */
export class NeighborCache {
  private readonly entries = new Map<Address, Entry>();
  private queued = 0;

  constructor(private readonly host: NeighborCacheHost) {}

  macOf(address: Address): Mac | undefined {
    return this.entries.get(address)?.mac;
  }

  list(): { address: Address; mac: Mac | undefined }[] {
    return [...this.entries.values()].map(({ address, mac }) => ({ address, mac }));
  }

  /** Starts finding `address`, unless that is known or under way. */
  resolve(address: Address): void {
    if (!this.entries.has(address)) this.probe(this.add(address));
  }

  /** Sends an IP packet to a neighbour, or holds it until the neighbour answers. */
  send(address: Address, packet: Uint8Array): void {
    this.resolve(address);
    const entry = this.entries.get(address)!;
    if (entry.mac) return this.host.transmit(entry.mac, packet);
    if (entry.queue.length >= MAX_QUEUED.entry || this.queued >= MAX_QUEUED.cache) {
      return this.drop('queue-full');
    }
    entry.queue.push(packet);
    this.queued++;
  }

  /** Takes note of a neighbour's message. Only one that was meant for us may `create` an entry. */
  learn(address: Address, mac: Mac, create: boolean): void {
    let entry = this.entries.get(address);
    if (!entry) {
      if (!create) return;
      if (this.isFull) return this.drop('limit');
      entry = this.add(address);
    }
    entry.probes = 0;
    entry.timer.start(this.host.env.random.between(0.5, 1.5) * REFRESH_MS);
    this.setMac(entry, mac);
    for (const packet of this.takeQueue(entry)) this.host.transmit(mac, packet);
  }

  clear(): void {
    for (const entry of this.entries.values()) this.remove(entry);
  }

  private get isFull(): boolean {
    return this.entries.size >= this.host.limit() + this.host.gateways.size;
  }

  /** What we need ourselves pushes out the oldest entry, so that a flood cannot silence us. */
  private add(address: Address): Entry {
    for (const oldest of this.entries.values()) {
      if (!this.isFull) break;
      if (!this.host.gateways.has(oldest.address)) this.remove(oldest);
    }
    const timer = this.host.env.clock.timer(() => this.probe(entry));
    const entry: Entry = { address, timer, mac: undefined, probes: 0, queue: [] };
    this.entries.set(address, entry);
    return entry;
  }

  private probe(entry: Entry): void {
    if (!this.host.canProbe()) return void entry.timer.start(RETRANSMIT_MS);
    if (entry.probes >= MAX_PROBES) {
      if (!this.host.gateways.has(entry.address)) return this.remove(entry);
      this.giveUp(entry);
    }
    entry.probes++;
    const backoff = RETRANSMIT_MS * Math.max(1, entry.probes - MAX_PROBES);
    entry.timer.start(Math.min(backoff, MAX_BACKOFF_MS));
    // The last try goes to everyone, in case the address has moved to another card.
    this.host.solicit(entry.address, entry.probes < MAX_PROBES ? entry.mac : undefined);
  }

  private remove(entry: Entry): void {
    entry.timer.stop();
    this.entries.delete(entry.address);
    this.giveUp(entry);
  }

  private giveUp(entry: Entry): void {
    this.takeQueue(entry).forEach(() => this.drop('unresolved'));
    this.setMac(entry, undefined);
  }

  private takeQueue(entry: Entry): Uint8Array[] {
    this.queued -= entry.queue.length;
    return entry.queue.splice(0);
  }

  private setMac(entry: Entry, mac: Mac | undefined): void {
    if (entry.mac === mac) return;
    entry.mac = mac;
    this.host.changed(entry.address, mac);
  }

  private drop(reason: string): void {
    this.host.env.drop(this.host.protocol, reason);
  }
}
