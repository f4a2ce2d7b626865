import type { Address } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import type { FlowCounters } from '../../../forwarding/entry';
import { wouldKeepAlive } from './macros';
import type { Pim } from '../pim';
import type { SourceGroup } from './tree';

/** A silent source is forgotten at most this fraction of a keepalive period late. */
const POLLS_PER_PERIOD = 7;
/** How long an expired Keepalive Timer waits for a last look at the counters. */
const LAST_READ_MS = 1000;
/** Counters are read and acted on for this many flows at a time, so that BFD is never kept waiting. */
const FLOWS_AT_ONCE = 1000;
/** Traffic may not take the rest of `limits.channels`, which is kept for Joins. */
const TRAFFIC_SHARE = 0.9;

/** What is known of a source's traffic. While it lasts, the source keeps its entry. */
export interface Activity {
  packets: number;
  wrongInterface: number;
  readonly firstAt: number;
  seenAt: number;
  /** The Keepalive Timer has run out, unless the counters show a packet since the last poll. */
  expiring: boolean;
}

/** Sets KeepaliveTimer(S,G), by default to Keepalive_Period. */
export function restartKeepalive(sg: SourceGroup, period?: number): void {
  const { pim } = sg;
  if (!sg.active) pim.tib.touch(sg);
  sg.keepalive ??= pim.env.clock.timer(() => pim.flows.keepaliveExpired(sg));
  sg.keepalive.raiseTo(period ?? pim.settings.pimTimers.keepalivePeriod);
  pim.flows.seen(sg);
  sg.activity!.expiring = false;
}

/**
 * The sources whose traffic we have seen. The controller gets no packet of a flow that has an
 * entry, so the switch's counters stand in for the packets that restart the Keepalive Timer.
 */
export class ActiveFlows {
  private readonly polled = new Set<SourceGroup>();
  /** Those that only traffic keeps alive. */
  private readonly unjoined = new Set<SourceGroup>();
  private readonly timer: Timer;
  private readonly expiring: SourceGroup[] = [];

  constructor(private readonly pim: Pim) {
    this.timer = pim.env.clock.timer(() => this.poll(this.polled.values()));
  }

  get unjoinedCount(): number {
    return this.unjoined.size;
  }

  /** Finds or creates the state for a source that is sending. Undefined at a limit. */
  admit(group: Address, source: Address): SourceGroup | undefined {
    const { tib, limits } = this.pim;
    let sg = tib.find(group, source);
    if (!sg) {
      if (this.unjoined.size >= limits.unjoinedFlows && !tib.groups.get(group)?.star?.joined) {
        return void this.pim.drop('unjoined-flow-limit');
      }
      if (tib.size >= TRAFFIC_SHARE * limits.channels) return void this.pim.drop('channel-limit');
      sg = tib.source(group, source);
      if (sg) this.unjoined.add(sg);
    }
    if (sg) this.seen(sg);
    return sg;
  }

  seen(sg: SourceGroup): void {
    const now = this.pim.env.clock.now();
    if (!sg.activity) this.pim.tib.touch(sg);
    sg.activity ??= { packets: 0, wrongInterface: 0, firstAt: now, seenAt: now, expiring: false };
    sg.activity.seenAt = now;
    this.polled.add(sg);
    this.schedule();
  }

  keepaliveExpired(sg: SourceGroup): void {
    const { pim } = this;
    if (!sg.activity || sg.activity.expiring || !sg.entry) return pim.tib.touch(sg);
    sg.activity.expiring = true;
    sg.keepalive!.start(LAST_READ_MS);
    if (this.expiring.push(sg) === 1)
      pim.env.clock.after(0, () => this.readExpiring(this.expiring.splice(0)));
  }

  /** Called once the source is derived. */
  classify(sg: SourceGroup): void {
    const wanted = sg.entry !== undefined && !sg.entry.oifs.isEmpty;
    // A channel that somebody has joined lives by its Joins, and needs no polling.
    if (sg.activity && !sg.mode.sharedTree && sg.joined) this.forget(sg);
    if (sg.activity && !wanted) this.unjoined.add(sg);
    else this.unjoined.delete(sg);
  }

  /** Drops what is known of the source's traffic. Its next packet is reported as new. */
  forget(sg: SourceGroup): void {
    sg.activity = undefined;
    sg.keepalive?.stop();
    this.polled.delete(sg);
    this.unjoined.delete(sg);
    if (this.polled.size === 0) this.timer.stop();
  }

  private schedule(): void {
    if (this.timer.running || this.polled.size === 0) return;
    this.timer.start(this.pim.settings.pimTimers.keepalivePeriod / POLLS_PER_PERIOD);
  }

  private poll(rest: Iterator<SourceGroup, undefined>): void {
    const { pim } = this;
    const oldest = pim.env.clock.now() - pim.settings.pimTimers.keepalivePeriod;
    const part: SourceGroup[] = [];
    for (let sg; part.length < FLOWS_AT_ONCE && (sg = rest.next().value);) part.push(sg);
    for (const sg of part) {
      if (sg.active || sg.activity!.seenAt > oldest) continue;
      this.forget(sg);
      pim.tib.touch(sg);
    }
    this.schedule();
    if (this.polled.size === 0 || part.length === 0) return;
    pim.forwarding.readCounters(
      part.filter((sg) => sg.activity),
      (counters) => {
        counters.forEach((each) => this.count(each));
        if (part.length === FLOWS_AT_ONCE) this.poll(rest);
      },
    );
  }

  private readExpiring(rest: SourceGroup[]): void {
    const part = rest.splice(0, FLOWS_AT_ONCE);
    this.pim.forwarding.readCounters(part, (counters) => {
      counters.forEach((each) => this.count(each));
      for (const sg of part) if (sg.activity?.expiring && sg.active) sg.keepalive!.start(0);
      if (rest.length > 0) this.readExpiring(rest);
    });
  }

  private count({ source, group, packets, wrongInterface }: FlowCounters): void {
    const sg = this.pim.tib.find(group, source!);
    if (!sg?.activity) return;
    const { activity, entry } = sg;
    const accepted = packets !== activity.packets && packets > 0;
    if (accepted || wrongInterface !== activity.wrongInterface) this.seen(sg);
    activity.packets = packets;
    activity.wrongInterface = wrongInterface;
    // Starting the timer is left to a reported packet: these may be from before a change of iif.
    if (accepted && sg.active && entry && wouldKeepAlive(sg, entry.iif)) restartKeepalive(sg);
  }
}
