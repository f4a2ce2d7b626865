import type { Address } from '../core/address';
import type { Timer } from '../core/clock';
import type { FlowCounters } from '../forwarding/entry';
import { wouldKeepAlive } from './macros';
import type { Pim } from './pim';
import type { SourceGroup } from './tree';

/** A silent source is forgotten at most this fraction of a keepalive period late. */
const POLLS_PER_PERIOD = 7;

/** What is known of a source's traffic. While it lasts, the source keeps its entry. */
export interface Activity {
  packets: number;
  wrongInterface: number;
  seenAt: number;
}

/** Sets KeepaliveTimer(S,G), by default to Keepalive_Period. */
export function restartKeepalive(sg: SourceGroup, period?: number): void {
  const { pim } = sg;
  if (!sg.active) pim.tib.touch(sg);
  sg.keepalive ??= pim.env.clock.timer(() => pim.tib.touch(sg));
  sg.keepalive.raiseTo(period ?? pim.settings.pimTimers.keepalivePeriod);
  pim.flows.seen(sg);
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

  constructor(private readonly pim: Pim) {
    this.timer = pim.env.clock.timer(() => this.poll());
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
      sg = tib.source(group, source);
      if (sg) this.unjoined.add(sg);
    }
    if (sg) this.seen(sg);
    return sg;
  }

  seen(sg: SourceGroup): void {
    const now = this.pim.env.clock.now();
    if (!sg.activity) this.pim.tib.touch(sg);
    sg.activity ??= { packets: 0, wrongInterface: 0, seenAt: now };
    sg.activity.seenAt = now;
    this.polled.add(sg);
    this.schedule();
  }

  /** Called once the source is derived. */
  classify(sg: SourceGroup): void {
    const wanted = sg.entry !== undefined && !sg.entry.oifs.isEmpty;
    // A channel that somebody has joined lives by its Joins, and needs no polling.
    if (sg.activity && sg.ssm && sg.joined) this.forget(sg);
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

  private poll(): void {
    const { pim } = this;
    const oldest = pim.env.clock.now() - pim.settings.pimTimers.keepalivePeriod;
    for (const sg of this.polled) {
      if (sg.active || sg.activity!.seenAt > oldest) continue;
      this.forget(sg);
      pim.tib.touch(sg);
    }
    this.schedule();
    if (this.polled.size === 0) return;
    pim.forwarding.readCounters([...this.polled], (counters) =>
      counters.forEach((each) => this.count(each)),
    );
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
