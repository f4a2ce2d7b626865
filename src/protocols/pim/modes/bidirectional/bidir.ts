import { inAny } from '../../../../config/filter';
import type { Address } from '../../../../core/address';
import type { Timer } from '../../../../core/clock';
import { formatPrefix } from '../../../../core/prefix';
import type { RangeEntry } from '../../../../forwarding/entry';
import type { DfElection, HelloOption } from '../../../../wire/pim/messages';
import type { NeighborChange } from '../../hooks';
import type { PimInterface } from '../../neighbors/interface';
import type { Neighbor } from '../../neighbors/neighbor';
import type { Pim } from '../../pim';
import type { Tree } from '../../state/tree';
import type { ModeEvents } from '../mode';
import { ANNOUNCE_MS, type Election } from './election';
import { rangeEntries } from './forwarding';
import { isBidir } from './ranges';
import { Rpa } from './rpa';
import { Rpl } from './rpl';

/** RFC 5015 §3.7.4 */
const BIDIR_CAPABLE: HelloOption = { type: 22, value: new Uint8Array() };

const describe = ({ forward, yielded }: RangeEntry): string =>
  forward ? `${forward.accept.key} ${forward.oifs.key} ${yielded?.key}` : '';

/** BIDIR-PIM's state for each RPA, and the forwarding of the groups that have none of their own. */
export class Bidir implements ModeEvents {
  readonly rpas = new Map<Address, Rpa>();
  readonly rpls = new Map<PimInterface, Rpl>();
  private installed = new Map<string, RangeEntry>();
  private routesMoved = false;
  private readonly refreshTimer: Timer;
  private readonly announcement: Timer;
  private readonly confirmation: Timer;
  /** Runs while others elect DFs for an RPA that we have yet to learn. */
  private readonly ignorance: Timer;

  constructor(private readonly pim: Pim) {
    this.refreshTimer = pim.env.clock.timer(() => this.refresh());
    this.announcement = pim.env.clock.timer(() => this.announce());
    this.confirmation = pim.env.clock.timer(() => this.confirm());
    this.ignorance = pim.env.clock.timer(() => pim.tib.touchAll());
  }

  *elections(): IterableIterator<Election> {
    for (const rpa of this.rpas.values()) yield* rpa.elections.values();
  }

  helloOptions(link: PimInterface): HelloOption[] {
    return [BIDIR_CAPABLE, ...(this.rpls.get(link)?.helloOptions ?? [])];
  }

  rpChanged(): void {
    this.changed();
  }

  routesChanged(): void {
    if (this.rpas.size === 0) return;
    this.changed();
    // A feed changes thousands of routes at once, and one pass serves them all.
    if (this.routesMoved) return;
    this.routesMoved = true;
    for (const election of this.elections())
      if (election.link.neighbors.size > 0 && !election.timer.running)
        election.apply('routesMoved');
  }

  neighborChanged(neighbor: Neighbor, change: NeighborChange): void {
    const link = neighbor.interface;
    const rpas = [...this.rpas.values()].filter(({ family }) => family === link.family);
    if (rpas.length === 0) return;
    this.rpls.get(link)?.review();
    if (change !== 'hello' && this.rpls.has(link)) link.hellos.soon();
    // §3.2
    if (change !== 'down' && !neighbor.option(BIDIR_CAPABLE.type))
      this.pim.warn('not-bidir', `${neighbor.address} on ${link.name} does not support BIDIR-PIM`);
    for (const { elections } of rpas) elections.get(link)?.missingPass.neighborChanged(neighbor);
    if (change === 'hello') {
      for (const { elections } of rpas) elections.get(link)?.helloHeard(neighbor);
      return;
    }
    for (const { elections } of rpas) elections.get(link)?.neighborChanged(neighbor);
    this.changed();
  }

  receive(from: Neighbor, message: DfElection): void {
    const rpa = this.rpas.get(message.rp);
    if (!rpa && message.subtype === 'winner') this.unknownDfHeard(message.rp, from.interface);
    if (!rpa) return this.pim.drop('unknown-rpa');
    rpa.elections.get(from.interface)?.receive(from, message);
  }

  /** A group with no RP may be BIDIR elsewhere, and to forward it as a sparse one could loop. */
  permitsForwarding({ rp, ssm, group }: Tree): boolean {
    if (rp || ssm) return true;
    const offered = this.pim.settings.bsr.candidateRp.some(
      (offer) => isBidir(offer) && (!offer.groups || inAny(offer.groups, group)),
    );
    return !(offered || this.ignorance.running) || !this.pim.hooks.usesRp(true, group);
  }

  private changed(): void {
    if (!this.refreshTimer.running) this.refreshTimer.start(0);
  }

  private unknownDfHeard(rpa: Address, link: PimInterface): void {
    this.pim.inheritance.dfHeard(rpa, link);
    if (!link.isYoung) return;
    if (!this.ignorance.running) this.pim.tib.touchAll();
    this.ignorance.start(2.5 * ANNOUNCE_MS);
  }

  private refresh(): void {
    const { pim, rpas } = this;
    this.routesMoved = false;
    const ranges = pim.rpSet.bidirRanges();
    const wanted = new Set(ranges.flatMap(({ rp }) => rp?.address ?? []));
    for (const address of wanted) {
      if (!rpas.has(address)) rpas.set(address, new Rpa(pim, address, () => this.changed()));
    }
    for (const [address, rpa] of rpas) {
      if (!wanted.has(address)) {
        rpa.stop();
        rpas.delete(address);
      } else {
        this.refreshRpa(rpa);
      }
    }
    this.reviewRpls();
    this.install(pim.hooks.bidirRanges(rangeEntries(pim, ranges)));
    this.keepRunning(this.announcement, ANNOUNCE_MS);
    this.keepRunning(this.confirmation, pim.settings.pimTimers.joinPruneInterval);
  }

  private reviewRpls(): void {
    const { rpls } = this;
    const links = new Set(
      [...this.rpas.values()].flatMap((rpa) => (rpa.onRpl && rpa.path?.interface) || []),
    );
    for (const [link, rpl] of rpls) {
      if (links.has(link)) continue;
      rpl.stop();
      rpls.delete(link);
    }
    for (const link of links) {
      if (rpls.has(link)) continue;
      rpls.set(link, new Rpl(link, () => this.changed()));
      link.hellos.soon();
    }
  }

  private keepRunning(timer: Timer, periodMs: number): void {
    if (this.rpas.size === 0) timer.stop();
    else if (!timer.running) timer.start(periodMs);
  }

  private refreshRpa(rpa: Rpa): void {
    const { pim } = this;
    const before = rpa.df;
    if (!rpa.refresh()) return;
    const lost = before.minus(rpa.df);
    for (const tree of pim.rpf.roots.get(rpa.address)?.trees ?? []) {
      if (tree.source !== undefined || !isBidir(tree.rp)) continue;
      // §3.4.1: Stop Being DF on I
      for (const downstream of tree.downstream)
        if (lost.has(downstream.link.id)) downstream.expire();
      pim.tib.touch(tree);
    }
    pim.hooks.rpaChanged(rpa);
  }

  private install(entries: readonly RangeEntry[]): void {
    const { forwarding } = this.pim;
    const previous = this.installed;
    this.installed = new Map(entries.map((entry) => [formatPrefix(entry.groups), entry]));
    for (const [key, entry] of this.installed) {
      const old = previous.get(key);
      if (!old || describe(old) !== describe(entry)) forwarding.setRange(entry);
    }
    for (const [key, { groups }] of previous)
      if (!this.installed.has(key)) forwarding.deleteRange(groups);
  }

  private announce(): void {
    for (const election of this.elections()) election.announce();
    this.keepRunning(this.announcement, ANNOUNCE_MS);
  }

  private confirm(): void {
    for (const election of this.elections()) election.confirm();
    this.changed();
  }
}
