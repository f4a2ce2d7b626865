import { permits } from '../../../../config/filter';
import type { BsrSettings, RpLimits } from '../../../../config/rp';
import { type Address, FAMILIES, familyOf } from '../../../../core/address';
import type { IpInterface } from '../../../../core/interface';
import { type Prefix, allGroups, prefixOf } from '../../../../core/prefix';
import {
  ALL_PIM_ROUTERS,
  type Bootstrap,
  type CandidateRp,
  type EncodedGroup,
} from '../../../../wire/pim/messages';
import { offersFor } from './advertiser';
import { bootstrapFault, candidateRpFault } from './checks';
import { type BsrContext, type BsrDependencies, ownAddress } from './context';
import { type Scope, adminScope, globalScope, isBoundary, narrowest, scopeOf } from './scope';
import { type Candidacy, Zone, type ZoneView } from './zone';

/** The addresses of the IP packet that carried a message. */
export interface Envelope {
  readonly source: Address;
  readonly destination: Address;
}

/** The Bootstrap Router mechanism (RFC 5059): checks messages and hands them to their zones. */
export class Bsr {
  private readonly context: BsrContext;
  private readonly zones = new Map<string, Zone>();
  private startedAt: number | undefined;

  constructor(dependencies: BsrDependencies, settings: BsrSettings, limits: RpLimits) {
    const held = { learnt: 0, offered: 0, partial: 0 };
    this.context = { ...dependencies, settings, limits, held };
  }

  start(): void {
    this.startedAt = this.context.env.clock.now();
    this.checkCandidacies();
  }

  stop(): void {
    this.startedAt = undefined;
    this.checkCandidacies();
  }

  configure(settings: BsrSettings, limits: RpLimits): void {
    const { interval, advertisementInterval } = this.context.settings;
    this.context.settings = settings;
    this.context.limits = limits;
    this.checkCandidacies();
    for (const zone of this.zones.values()) {
      if (settings.interval !== interval && zone.state === 'elected') zone.originateSoon();
      if (settings.advertisementInterval !== advertisementInterval) zone.advertiser.hurry();
    }
  }

  /** A part of the network that was cut off may have lost its RPs, or have elected others. */
  routesChanged(): void {
    for (const zone of this.zones.values()) {
      if (zone.state === 'elected') zone.originateTwice();
      zone.advertiser.routesChanged();
    }
  }

  /** Brings our candidacies into line with the settings and with the addresses that we have. */
  checkCandidacies(): void {
    if (!this.running) return this.zones.forEach((zone) => zone.remove());
    const { candidateBsr } = this.context.settings;
    const globals = FAMILIES.map(globalScope);
    const scopes = candidateBsr?.zones.map(adminScope).filter((zone) => this.candidacy(zone)) ?? [];
    const contested = [...scopes, ...(candidateBsr?.global ? globals : [])].map(({ name }) => name);
    for (const scope of [...globals, ...scopes]) this.zone(scope);
    for (const [name, zone] of this.zones) {
      zone.stand(contested.includes(name) ? this.candidacy(zone.scope) : undefined);
      zone.advertiser.update();
    }
  }

  receiveBootstrap(ip: IpInterface, packet: Envelope, message: Bootstrap): void {
    const { env, mrib, network } = this.context;
    if (!this.running) return env.drop('bsr', 'disabled');
    if (!network.isNeighbor(ip, packet.source)) return env.drop('bsr', 'not-a-neighbor');
    const fault = bootstrapFault(message, ip.family);
    if (fault) return env.drop('bsr', fault);

    const scope = scopeOf(message);
    // A unicast BSM has had no RPF check either, so it too goes no further.
    const noForward = message.noForward || packet.destination !== ALL_PIM_ROUTERS[ip.family];
    const bsm = { ...message, noForward };
    const known = this.zones.get(scope.name);
    const ours = mrib.isLocal(bsm.bsr);
    const refusal =
      this.policyRefusal(ip, bsm, scope) ??
      (noForward ? this.primingRefusal(ip, packet, bsm, known) : this.rpfRefusal(ip, packet, bsm));
    if (refusal) {
      // Neighbours echo each BSM, and prime us when we need none. Neither is a fault.
      const expected = ours || known?.learnt.isPartOfLast(bsm) || refusal === 'already-primed';
      return expected ? undefined : env.drop('bsr', refusal);
    }
    if (!ours) this.zone(scope).receive(bsm);
    // What we announced before a restart serves until we are elected again.
    else if (noForward && known?.state === 'pending') known.learnt.store(bsm);
    if (!known) for (const zone of this.zones.values()) zone.advertiser.update();
  }

  /** RFC 5059 §3.3 */
  receiveCandidateRp(packet: Envelope, message: CandidateRp): void {
    const { env, mrib, settings } = this.context;
    const family = familyOf(packet.source);
    const { rp: address, priority, holdtime } = message;
    if (!mrib.isLocal(packet.destination)) return env.drop('bsr', 'bad-destination');
    const fault = candidateRpFault(message, family);
    if (fault) return env.drop('bsr', fault);
    if (!permits(settings.rpFilter, address)) return env.drop('bsr', 'rp-filtered');

    const { elected } = this;
    const ranges: readonly EncodedGroup[] =
      message.groups.length > 0 ? message.groups : [allGroups(family)];
    for (const range of ranges) {
      const groups = prefixOf(range.address, range.length);
      const zone = narrowest(elected, groups);
      if (zone) zone.candidates.offer(groups, { address, priority, holdtime }, !!range.bidir);
      else env.drop('bsr', 'not-the-bsr');
    }
  }

  /** RFC 5059 §3.5 */
  neighborUp(ip: IpInterface, address: Address): void {
    const primes = this.context.network.amDr(ip, address);
    for (const zone of this.zones.values()) {
      if (zone.scope.family !== ip.family) continue;
      if (primes) zone.prime(ip);
      zone.neighborUp(ip);
    }
  }

  expiresIn(zone: string, groups: Prefix, rp: Address): number | undefined {
    return this.zones.get(zone)?.learnt.expiresIn(groups, rp);
  }

  views(): ZoneView[] {
    return [...this.zones.values()].map((zone) => zone.view());
  }

  private get running(): boolean {
    return this.startedAt !== undefined && this.context.settings.enabled;
  }

  private get elected(): Zone[] {
    return [...this.zones.values()].filter((zone) => zone.state === 'elected');
  }

  /** RFC 5059 §3.3: a mapping is in the narrowest of our zones only, where its withdrawal will go. */
  private adoptCandidates(zone: Zone): void {
    const { elected } = this;
    for (const { candidates } of elected.filter((other) => other !== zone)) {
      for (const range of candidates.ranges())
        if (narrowest(elected, range.groups) === zone) candidates.moveTo(zone.candidates, range);
    }
  }

  private zone(scope: Scope): Zone {
    let zone = this.zones.get(scope.name);
    if (!zone) {
      zone = new Zone(this.context, scope, {
        offersFor: (asking) => offersFor(this.context, asking, [...this.zones.values()]),
        elected: (winner) => this.adoptCandidates(winner),
        removed: () => {
          this.zones.delete(scope.name);
          if (this.running) this.checkCandidacies();
        },
      });
      this.zones.set(scope.name, zone);
    }
    return zone;
  }

  private candidacy({ family }: Scope): Candidacy | undefined {
    const settings = this.context.settings.candidateBsr!;
    const address = ownAddress(this.context.mrib, settings.address, family);
    const hashMaskLength = family === 4 ? settings.ipv4HashMask : settings.ipv6HashMask;
    return address ? { address, priority: settings.priority, hashMaskLength } : undefined;
  }

  // RFC 5059 §3.1.3. Each check gives the reason to drop the message, if there is one.

  private policyRefusal(ip: IpInterface, bsm: Bootstrap, scope: Scope): string | undefined {
    const { network, settings, limits } = this.context;
    const { bsrBorder, boundary } = network.settings(ip);
    if (bsrBorder || isBoundary(scope, boundary)) return 'border';
    if (!permits(settings.filter, bsm.bsr)) return 'bsr-filtered';
    const full = this.zones.size - FAMILIES.length >= limits.scopeZones;
    return full && !this.zones.has(scope.name) ? 'scope-zones-limit' : undefined;
  }

  private rpfRefusal(ip: IpInterface, packet: Envelope, bsm: Bootstrap): string | undefined {
    const upstream = this.context.network.rpfNeighbor(bsm.bsr);
    return upstream?.ip === ip && upstream.neighbor === packet.source ? undefined : 'wrong-rpf';
  }

  private primingRefusal(
    ip: IpInterface,
    { destination }: Envelope,
    bsm: Bootstrap,
    zone: Zone | undefined,
  ): string | undefined {
    const { env, mrib, settings } = this.context;
    if (destination !== ALL_PIM_ROUTERS[ip.family]) {
      if (destination !== ip.address && !mrib.isLocal(destination)) return 'bad-destination';
      if (!settings.acceptUnicast) return 'unicast-refused';
    }
    // The later fragments of the BSM that primed us are as good as its first.
    if (zone?.hasAccepted && !zone.learnt.isPartOfLast(bsm)) return 'already-primed';
    return env.clock.now() - this.startedAt! > settings.interval ? 'late-no-forward' : undefined;
  }
}
