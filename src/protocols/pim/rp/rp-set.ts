import type { RpLimits, RpSettings } from '../../../config/rp';
import { type Address, FAMILIES, addressBits, familyOf } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import type { Environment } from '../../../core/environment';
import type { IpInterface } from '../../../core/interface';
import { type Prefix, allGroups, formatPrefix } from '../../../core/prefix';
import type { Mrib } from '../../../core/route';
import type { Bootstrap, CandidateRp } from '../../../wire/pim/messages';
import { Bsr, type Envelope } from './bsr/bsr';
import type { ZoneView } from './bsr/zone';
import { EMBEDDED_RP_GROUPS, embeddedRp, isEmbeddable, isEmbeddedRpGroup } from './embedded';
import type { RpMapping } from './mapping';
import type { RpNetwork } from './network';
import { type RpOption, RpTable } from './rp-table';
import { type BidirRange, bidirRanges } from '../modes/bidirectional/ranges';

export type { RpNetwork, ZoneView };

export interface RpSetOptions {
  readonly env: Environment;
  readonly settings: RpSettings;
  readonly limits: RpLimits;
  readonly mrib: Mrib;
  readonly network: RpNetwork;
  /** RP(G) may have changed within `groups`, and so may `bidirRanges` and `localAddresses`. */
  readonly onChange: (groups: Prefix) => void;
}

/** One RP of one range, for `show`. */
export interface RpView extends RpMapping {
  readonly groups: Prefix;
  /** Learnt RPs only. */
  readonly priority?: number;
  readonly expiresInMs?: number;
  /** Whether it serves groups of the range, or only stands by. */
  readonly preferred: boolean;
  readonly local: boolean;
}

const STATIC = 'static';

/** RP(G), from the configuration, from BSR and from the group address itself. */
export class RpSet {
  private readonly table = new RpTable((groups, rps) => this.rangeChanged(groups, rps));
  private readonly bsr: Bsr;
  private readonly mrib: Mrib;
  private readonly addressCheck: Timer;
  private settings: RpSettings;
  private staticRanges = new Map<string, { groups: Prefix; options: RpOption[] }>();
  private anycast = new Map<Address, RpMapping['anycast']>();
  /** The RPs in the table that are ours. Kept up to date, as one BSM can change many ranges. */
  private readonly localRps = new Set<Address>();
  private knownRoles = '';
  /** The owner is still being built while we are, and wants no news once it has stopped us. */
  private quiet = true;

  constructor(private readonly options: RpSetOptions) {
    const { env, settings, limits, mrib, network } = options;
    this.settings = settings;
    this.mrib = mrib;
    this.bsr = new Bsr({ env, mrib, network, table: this.table }, settings.bsr, limits);
    this.addressCheck = env.clock.timer(() => this.checkAddresses());
    this.configure(settings, limits);
    this.quiet = false;
    mrib.onChange(() => this.addressCheck.lowerTo(0));
  }

  start(): void {
    this.quiet = false;
    this.bsr.start();
    this.checkAddresses();
  }

  /** Says a candidate's goodbye, and stops BSR. */
  stop(): void {
    this.quiet = true;
    this.bsr.stop();
  }

  configure(settings: RpSettings, limits: RpLimits): void {
    const embeddedChanged = settings.embeddedRp !== this.settings.embeddedRp;
    this.settings = settings;
    this.loadStatic();
    this.bsr.configure(settings.bsr, limits);
    this.checkAddresses();
    if (embeddedChanged) this.notify(EMBEDDED_RP_GROUPS);
  }

  rp(group: Address): RpMapping | undefined {
    if (!this.settings.embeddedRp || !isEmbeddedRpGroup(group)) {
      const mapping = this.table.lookup(group);
      return mapping && this.withAnycast(mapping);
    }
    const address = embeddedRp(group);
    if (address === undefined) return undefined;
    return this.withAnycast({ address, origin: 'embedded', bidir: false });
  }

  bidirRanges(): BidirRange[] {
    return bidirRanges(this.table, this.settings.embeddedRp);
  }

  /** Our addresses at which Registers may arrive. */
  localAddresses(): Address[] {
    const addresses = new Set([...this.settings.rp.map((rp) => rp.address), ...this.localRps]);
    for (const set of this.anycast.values()) addresses.add(set!.self);
    const own = this.mrib.routerAddress(6);
    if (this.settings.embeddedRp && own !== undefined && isEmbeddable(own)) addresses.add(own);
    return [...addresses].filter((address) => this.mrib.isLocal(address));
  }

  /** For each Anycast-RP address that is ours, the set's members. */
  get anycastSets(): ReadonlyMap<Address, RpMapping['anycast']> {
    return this.anycast;
  }

  receiveBootstrap(ip: IpInterface, packet: Envelope, message: Bootstrap): void {
    this.bsr.receiveBootstrap(ip, packet, message);
  }

  receiveCandidateRp(packet: Envelope, message: CandidateRp): void {
    this.bsr.receiveCandidateRp(packet, message);
  }

  routesChanged(): void {
    this.bsr.routesChanged();
  }

  /** A new neighbour, or a new Generation ID. Our Hello has gone out already. */
  neighborUp(ip: IpInterface, address: Address): void {
    this.bsr.neighborUp(ip, address);
  }

  /** Every static and learnt mapping. */
  mappings(): RpView[] {
    return [...this.table.entries()].map(({ groups, owner, option, preferred }) => {
      const { mapping, priority } = option;
      const expiresInMs = this.bsr.expiresIn(owner, groups, mapping.address);
      return {
        ...this.withAnycast(mapping),
        groups,
        ...(owner === STATIC ? {} : { priority, expiresInMs }),
        preferred,
        local: this.mrib.isLocal(mapping.address),
      };
    });
  }

  /** The BSR election of each scope zone, and of the domain. */
  zones(): ZoneView[] {
    return this.bsr.views();
  }

  private rangeChanged(groups: Prefix, rps: readonly Address[]): void {
    const before = this.localRps.size;
    this.noteLocal(rps);
    if (this.localRps.size !== before) this.addressCheck.lowerTo(0);
    this.notify(groups);
  }

  private noteLocal(rps: Iterable<Address>): void {
    for (const rp of rps) {
      if (this.table.uses.has(rp) && this.mrib.isLocal(rp)) this.localRps.add(rp);
      else this.localRps.delete(rp);
    }
  }

  private notify(groups: Prefix): void {
    if (!this.quiet) this.options.onChange(groups);
  }

  private withAnycast(mapping: RpMapping): RpMapping {
    const anycast = this.anycast.get(mapping.address);
    return anycast ? { ...mapping, anycast } : mapping;
  }

  private loadStatic(): void {
    const before = this.staticRanges;
    this.staticRanges = new Map();
    for (const { address, bidir, groups: ranges } of this.settings.rp) {
      const family = familyOf(address);
      const mapping: RpMapping = { address, origin: STATIC, bidir };
      for (const groups of ranges ?? [allGroups(family)]) {
        const range = this.staticRanges.get(formatPrefix(groups)) ?? { groups, options: [] };
        range.options.push({ mapping, priority: 0, hashMaskLength: addressBits(family) - 2 });
        this.staticRanges.set(formatPrefix(groups), range);
      }
    }
    for (const { groups, options } of this.staticRanges.values())
      this.table.set(STATIC, groups, options);
    for (const [key, { groups }] of before)
      if (!this.staticRanges.has(key)) this.table.set(STATIC, groups, []);
  }

  private roles(): string {
    return JSON.stringify([this.localAddresses().sort(), [...this.anycast]]);
  }

  /** Redoes what depends on which addresses are ours. */
  private checkAddresses(): void {
    this.noteLocal(this.table.uses.keys());
    this.anycast = new Map();
    for (const { address, anycastPeers } of this.settings.rp) {
      if (anycastPeers.length === 0 || !this.mrib.isLocal(address)) continue;
      const self =
        anycastPeers.find((peer) => this.mrib.isLocal(peer)) ??
        this.mrib.routerAddress(familyOf(address));
      const peers = anycastPeers.filter((peer) => !this.mrib.isLocal(peer));
      if (self !== undefined) this.anycast.set(address, { self, peers });
    }
    this.bsr.checkCandidacies();
    const roles = this.roles();
    if (roles === this.knownRoles) return;
    this.knownRoles = roles;
    for (const family of FAMILIES) this.notify(allGroups(family));
  }
}
