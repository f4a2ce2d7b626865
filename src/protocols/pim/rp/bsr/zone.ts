import type { Address, Family } from '../../../../core/address';
import type { Timer } from '../../../../core/clock';
import type { IpInterface } from '../../../../core/interface';
import { fire } from '../../../../core/machine';
import type { Prefix } from '../../../../core/prefix';
import type { Bootstrap } from '../../../../wire/pim/messages';
import { Advertiser, type Offer } from './advertiser';
import { CandidateSet } from './candidate-set';
import type { BsrContext } from './context';
import { fragment } from './fragments';
import { LearntSet, isEmptyBsm } from './learnt-set';
import { type ZoneEvent, type ZoneState, transitions } from './machines';
import { type Scope, isBoundary } from './scope';
import {
  type Weight,
  bsMinInterval,
  bsRandOverride,
  bsTimeout,
  compareWeights,
  szTimeout,
} from './timers';

export interface Candidacy extends Weight {
  readonly hashMaskLength: number;
}

export interface ZoneView {
  readonly family: Family;
  /** Undefined for the whole domain. */
  readonly zone: Prefix | undefined;
  readonly state: ZoneState;
  readonly bsr: Weight | undefined;
  readonly candidacy: Candidacy | undefined;
  /** The Bootstrap Timer. */
  readonly timerMs: number;
  /** The C-RP-Set, at the elected BSR. */
  readonly candidateRps: readonly (Offer & { readonly expiresInMs: number })[];
  /** What we last advertised as a candidate RP. */
  readonly advertised: readonly Offer[];
}

/** What a zone needs to know of the others. */
export interface ZoneOwner {
  offersFor(zone: Zone): Offer[];
  elected(zone: Zone): void;
  removed(zone: Zone): void;
}

/** The BSR state of one scope zone (RFC 5059 §2), and the actions of its machine (§3.1.5). */
export class Zone {
  state: ZoneState;
  /** Whether any BSM has been accepted since start-up. */
  hasAccepted = false;
  candidacy: Candidacy | undefined;
  readonly learnt: LearntSet;
  readonly candidates: CandidateSet;
  readonly advertiser: Advertiser;
  /** The last BSR known, which may be ourselves. */
  private stored: Weight | undefined;
  private originatedAt = -Infinity;
  /** Whether a BSM of ours has gone to any neighbour since we took office. */
  private announced = false;
  private repeatOwed = false;
  private readonly bootstrapTimer: Timer;
  private readonly expiryTimer: Timer;

  constructor(
    private readonly context: BsrContext,
    readonly scope: Scope,
    private readonly owner: ZoneOwner,
  ) {
    this.state = scope.range ? 'no-info' : 'accept-any';
    this.learnt = new LearntSet(context, scope);
    this.candidates = new CandidateSet(context, scope, () => this.originateSoon());
    this.advertiser = new Advertiser(context, this, () => owner.offersFor(this));
    this.bootstrapTimer = context.env.clock.timer(() => this.handle('timerExpired'));
    this.expiryTimer = context.env.clock.timer(() => this.handle('zoneExpired'));
  }

  /** The elected BSR. */
  get bsr(): Address | undefined {
    return this.state === 'pending' ? undefined : this.stored?.address;
  }

  /** A BSM that has passed the checks of §3.1.3. */
  receive(bsm: Bootstrap): void {
    this.hasAccepted = true;
    const event = this.classify(bsm);
    if (!transitions[this.state][event]) this.context.env.drop('bsr', 'not-preferred');
    this.handle(event, bsm);
  }

  /** Stands for election, changes how, or with `undefined` stands down. */
  stand(candidacy: Candidacy | undefined): void {
    if (JSON.stringify(candidacy) === JSON.stringify(this.candidacy)) return;
    const before = this.bsr;
    if (this.state === 'elected' && candidacy?.address !== this.candidacy?.address) this.resign();
    this.candidacy = candidacy;
    this.expiryTimer.stop();
    if (this.state === 'elected') {
      this.stored = candidacy;
      this.originateSoon();
    } else if (this.bsr && (!candidacy || compareWeights(this.stored!, candidacy) > 0)) {
      this.state = candidacy ? 'candidate' : 'accept-preferred';
    } else if (candidacy) {
      this.state = 'pending';
      this.contend();
    } else {
      this.state = 'accept-any';
      this.forgetBsr();
    }
    this.noteElection(before);
  }

  /** Gives a new neighbour the stored BSM (§3.5.1). */
  prime(ip: IpInterface): void {
    const bsm = this.bsr === undefined ? undefined : this.learnt.stored();
    if (bsm) this.send(ip, { ...bsm, noForward: true });
  }

  /** A neighbour has come or restarted on `ip`. */
  neighborUp(ip: IpInterface): void {
    if (!this.announced && !this.endsAt(ip)) this.handle('firstNeighbor');
  }

  /** Whether this zone's BSMs stop at `ip`. */
  endsAt(ip: IpInterface): boolean {
    const { bsrBorder, boundary } = this.context.network.settings(ip);
    return bsrBorder || isBoundary(this.scope, boundary);
  }

  forward(bsm: Bootstrap): void {
    if (bsm.noForward) return;
    for (const ip of this.context.network.interfaces(this.scope.family)) this.send(ip, bsm);
  }

  follow(bsm: Bootstrap): void {
    this.stored = { address: bsm.bsr, priority: bsm.priority };
    this.candidates.clear();
    this.expiryTimer.stop();
    this.bootstrapTimer.start(bsTimeout(this.context.settings));
    this.learnt.store(bsm);
    // A BSR that restarts keeps its address, and shows that it knows no RP by an empty BSM.
    if (isEmptyBsm(bsm)) this.advertiser.hurry();
  }

  contend(): void {
    this.bootstrapTimer.start(bsRandOverride(this.candidacy!, this.stored));
  }

  takeOffice(): void {
    this.stored = this.candidacy;
    this.announced = false;
    this.owner.elected(this);
    // Where RPs are in use, a first BSM with ours alone would displace them until the second.
    if (this.learnt.isEmpty) this.advertiser.advertise();
  }

  originate(priority = this.candidacy!.priority): void {
    const { env, network, settings } = this.context;
    const bsm: Bootstrap = {
      type: 'bootstrap',
      noForward: false,
      fragmentTag: env.random.uint32() & 0xffff,
      hashMaskLength: this.candidacy!.hashMaskLength,
      priority,
      bsr: this.candidacy!.address,
      groups: this.candidates.announce(),
    };
    this.originatedAt = env.clock.now();
    this.announced ||= [...network.interfaces(this.scope.family)].some((ip) => !this.endsAt(ip));
    this.bootstrapTimer.start(settings.interval);
    if (this.repeatOwed) this.originateSoon();
    this.repeatOwed = false;
    this.forward(bsm);
    this.learnt.store(bsm);
  }

  /** Originates as soon as BS_Min_Interval allows (§3.3). */
  originateSoon(): void {
    const { env, settings } = this.context;
    this.bootstrapTimer.lowerTo(this.originatedAt + bsMinInterval(settings) - env.clock.now());
  }

  /** For after a change of routes: a router that converges later refuses the first BSM by RPF. */
  originateTwice(): void {
    this.repeatOwed = true;
    this.originateSoon();
  }

  forgetBsr(): void {
    this.stored = undefined;
    this.bootstrapTimer.stop();
    this.learnt.forgetLast();
    if (this.scope.range) this.expiryTimer.start(szTimeout(this.context.settings));
  }

  /** Withdraws our candidacies, and forgets the zone with its RPs. */
  remove(): void {
    this.advertiser.stop();
    if (this.state === 'elected') this.resign();
    this.bootstrapTimer.stop();
    this.expiryTimer.stop();
    this.learnt.clear();
    this.owner.removed(this);
  }

  view(): ZoneView {
    const { scope, state, stored, candidacy } = this;
    return {
      family: scope.family,
      zone: scope.range,
      state,
      bsr: stored && this.bsr ? { address: stored.address, priority: stored.priority } : undefined,
      candidacy,
      timerMs: this.bootstrapTimer.remaining,
      candidateRps: this.candidates.ranges().flatMap(({ groups, rps }) =>
        [...rps.values()].map(({ address, priority, bidir, expiry }) => {
          return { address, groups, priority, bidir, expiresInMs: expiry.remaining };
        }),
      ),
      advertised: this.advertiser.advertised,
    };
  }

  /** A last BSM at the lowest priority starts the next election at once (§3.3). */
  private resign(): void {
    this.originate(0);
    this.candidates.clear();
    this.state = 'accept-any';
    this.stored = undefined;
  }

  /** §3.1.4 */
  private classify(bsm: Bootstrap): ZoneEvent {
    const sender = { address: bsm.bsr, priority: bsm.priority };
    const fromElected = bsm.bsr === this.bsr;
    const rival = fromElected || this.state === 'pending' ? this.candidacy : this.stored;
    if (!rival || compareWeights(sender, rival) >= 0) return 'preferredBsm';
    return fromElected ? 'nonPreferredFromElected' : 'nonPreferredBsm';
  }

  private handle(event: ZoneEvent, bsm?: Bootstrap): void {
    const before = this.bsr;
    fire(transitions, this, event, { zone: this, bsm });
    this.noteElection(before);
  }

  private noteElection(before: Address | undefined): void {
    const { bsr, scope } = this;
    if (bsr === before) return;
    this.advertiser.bsrChanged();
    this.context.env.emit(
      bsr === undefined
        ? { type: 'bsr-lost', message: `${before} is no longer the BSR for ${scope.name}` }
        : { type: 'bsr-elected', message: `${bsr} is the BSR for ${scope.name}` },
    );
  }

  private send(ip: IpInterface, bsm: Bootstrap): void {
    if (this.endsAt(ip)) return;
    const { network } = this.context;
    for (const part of fragment(bsm, network.sendingMtu(ip))) network.send(ip, part);
  }
}
