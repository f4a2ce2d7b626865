import type { Address } from '../../../../core/address';
import type { Timer } from '../../../../core/clock';
import { type Prefix, allGroups, formatPrefix } from '../../../../core/prefix';
import { type BsrContext, ownAddress } from './context';
import { isBoundary, narrowest, partsWithin } from './scope';
import { holdtimeFor } from './timers';
import type { Zone } from './zone';

/** A candidate RP's offer to serve one range. */
export interface Offer {
  readonly address: Address;
  readonly groups: Prefix;
  readonly priority: number;
  readonly bidir: boolean;
}

/** As many IPv6 ranges as fit in the least MTU. */
const RANGES_PER_MESSAGE = 60;
const ADVERTISEMENTS_TO_NEW_BSR = 3;

const keyOf = (offer: Offer): string => `${offer.address} ${formatPrefix(offer.groups)}`;

/** Which of the configured ranges go to the BSR of `zone` (RFC 5059 §3.2). */
export function offersFor(context: BsrContext, zone: Zone, zones: readonly Zone[]): Offer[] {
  const { family } = zone.scope;
  return context.settings.candidateRp.flatMap(({ address: named, groups, priority, bidir }) => {
    const address = ownAddress(context.mrib, named, family);
    if (address === undefined) return [];
    return (groups ?? [allGroups(family)])
      .flatMap((range) =>
        narrowest(zones, range) === zone ? [range] : partsWithin(zone.scope, range),
      )
      .map((range) => ({ address, groups: range, priority, bidir }));
  });
}

/** The candidate RP's side of one zone (RFC 5059 §3.2). */
export class Advertiser {
  advertised: readonly Offer[] = [];
  private hurried = 0;
  /** Whether the last advertisement found no route to the BSR. */
  private undelivered = false;
  private readonly timer: Timer;

  constructor(
    private readonly context: BsrContext,
    private readonly zone: Zone,
    private readonly offers: () => Offer[],
  ) {
    this.timer = context.env.clock.timer(() => this.advertise());
  }

  bsrChanged(): void {
    this.timer.stop();
    this.hurry();
  }

  /** Sends the next few advertisements after C_RP_Adv_Backoff each. */
  hurry(): void {
    if (this.zone.bsr === undefined || this.context.settings.candidateRp.length === 0) return;
    this.hurried = ADVERTISEMENTS_TO_NEW_BSR - 1;
    this.timer.lowerTo(this.backoff());
  }

  routesChanged(): void {
    if (this.undelivered && this.reachesBsr) this.timer.lowerTo(0);
  }

  /** Advertises at once if our offers are no longer those that the BSR has. */
  update(): void {
    if (JSON.stringify(this.offers()) !== JSON.stringify(this.advertised)) this.advertise();
  }

  advertise(): void {
    if (this.zone.bsr === undefined) return;
    const period = this.context.settings.advertisementInterval;
    const offers = this.offers();
    const kept = new Set(offers.map(keyOf));
    const withdrawn = this.advertised.filter((offer) => !kept.has(keyOf(offer)));
    this.advertised = offers;
    this.undelivered = offers.length > 0 && this.zone.state !== 'elected' && !this.reachesBsr;
    if (offers.length === 0) this.timer.stop();
    else this.timer.start(this.hurried > 0 ? this.backoff() : period);
    this.hurried = Math.max(0, this.hurried - 1);
    this.send(withdrawn, 0);
    this.send(offers, holdtimeFor(period));
  }

  /** Withdraws every offer. */
  stop(): void {
    this.timer.stop();
    this.send(this.advertised, 0);
    this.advertised = [];
  }

  private get reachesBsr(): boolean {
    const { bsr } = this.zone;
    return bsr !== undefined && !!this.context.mrib.unicastRoute(bsr)?.nextHops.length;
  }

  private backoff(): number {
    return this.context.env.random.between(0, this.context.settings.advertisementBackoff);
  }

  private send(offers: readonly Offer[], holdtime: number): void {
    const { bsr, state, candidates } = this.zone;
    if (state === 'elected') {
      for (const { address, groups, priority, bidir } of offers)
        candidates.offer(groups, { address, priority, holdtime }, bidir);
    } else if (bsr !== undefined) {
      for (const batch of batches(offers)) this.sendBatch(batch, holdtime, bsr);
    }
  }

  private sendBatch(batch: readonly Offer[], holdtime: number, bsr: Address): void {
    const { network, mrib } = this.context;
    const { scope } = this.zone;
    const { address: rp, priority } = batch[0]!;
    const adminScope = [...network.interfaces(scope.family)].some((ip) =>
      isBoundary(scope, network.settings(ip).boundary),
    );
    const groups = batch.map((offer) => ({ ...offer.groups, bidir: offer.bidir, adminScope }));
    const source = mrib.isLocal(rp) ? rp : undefined;
    network.sendUnicast({ type: 'candidate-rp', priority, holdtime, rp, groups }, bsr, source);
  }
}

/** Runs of offers that can share a message. */
function batches(offers: readonly Offer[]): Offer[][] {
  const result: Offer[][] = [];
  for (const offer of offers) {
    const batch = result.at(-1) ?? [];
    const alike = batch[0]?.address === offer.address && batch[0].priority === offer.priority;
    if (alike && batch.length < RANGES_PER_MESSAGE) batch.push(offer);
    else result.push([offer]);
  }
  return result;
}
