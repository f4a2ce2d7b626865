// Judges the packets that are sent while a network is still settling. Times are in seconds, and
// each limit comes from the timers in generate.ts.
import type { Packet } from './evidence';
import type { Event, Group, Round, Scenario } from './scenario';
import { World } from './world';

/** A join, a leave or a new source needs no timer, only a few messages. */
const AFTER_A_JOIN = 1;
/** A triggered Hello, then a Query's answer or a DF election. */
const AFTER_THE_START = 5 + 3;
/** A neighbour times out, and then an Assert or a restart hold. */
const AFTER_A_FAULT = 30 + 20;
/** What a lost message said is said again: a Hello, and then a Query and its answer. */
const AFTER_LOSS = 20 + 17;
/** A BSR is elected, and then hears the candidate RPs. */
const FOR_A_BSR = 22 + 10;
/** The first duplicate causes an Assert, so a third in a row means that it did not work. */
const MOST_DUPLICATES = 2;
/** The copies of a packet are on their way for less than this. */
export const FLIGHT = 0.9;

const isFault = (event: Event) => !(event.join || event.leave || event.send);

class ConvergenceCheck {
  /** By host and flow, how many packets in a row came twice. */
  private readonly doubled = new Map<string, number>();

  constructor(
    private readonly scenario: Scenario,
    private readonly round: Round,
  ) {}

  *faults(packet: Packet) {
    const { scenario } = this;
    const { sender, sentAt, hops } = packet;
    const group = scenario.groups.find(({ address }) => address === packet.group)!;
    if (this.loops(packet, group)) yield 'loop: a packet passes a router twice';

    const world = new World(scenario, sentAt);
    for (const host of Object.keys(scenario.hosts)) {
      const copies = hops.filter(({ link }) => world.linksOf(host).includes(link)).length;
      if (copies === 0 && world.isOwed(host, group, sender) && this.isDue(group, sentAt))
        yield `late: ${host} does not get it`;
      const key = `${host} ${sender} ${group.address}`;
      const counts = copies > 1 && world.wants(host, group, sender) && this.canAssert(sentAt);
      this.doubled.set(key, counts ? (this.doubled.get(key) ?? 0) + 1 : 0);
      if (this.doubled.get(key)! > MOST_DUPLICATES) yield `doubled: ${host} keeps getting two`;
    }
  }

  /** The TTL counts the routers passed. A Register adds its DR, and an anycast RP its peer. */
  private loops({ hops, sentAt }: Packet, group: Group) {
    const { routers, controlLoss } = this.scenario;
    // See StormGuard for why BIDIR may.
    if (group.mode === 'bidir' && controlLoss > 0 && !this.isDue(group, sentAt)) return false;
    const passed = hops[0].ttl - Math.min(...hops.map(({ ttl }) => ttl));
    return passed > Object.keys(routers).length + 2;
  }

  /** Whether all that has happened has had the time that it needs. */
  private isDue({ bsrs }: Group, time: number) {
    const { scenario, round } = this;
    const extra = bsrs ? FOR_A_BSR : 0;
    const deadlines = scenario.events
      .filter(({ at }) => at <= time + FLIGHT)
      .map((event) => event.at + (isFault(event) ? AFTER_A_FAULT + extra : AFTER_A_JOIN));
    if (scenario.controlLoss > 0) deadlines.push(round.calm + AFTER_LOSS + extra);
    return time > Math.max(AFTER_THE_START + extra, ...deadlines);
  }

  /** An Assert needs its message to arrive, and a controller at each end. */
  private canAssert(time: number) {
    const { controlLoss, events } = this.scenario;
    const count = (kind: string) => events.filter((e) => e[kind] && e.at <= time).length;
    const isLossy = controlLoss > 0 && time <= this.round.calm;
    return !isLossy && count('stop-controller') === count('start-controller');
  }
}

/** One line for each fault, at the first packet that shows it. */
export function checkConvergence(scenario: Scenario, round: Round, packets: Packet[]) {
  const check = new ConvergenceCheck(scenario, round);
  const first = new Map<string, number>();
  for (const packet of packets) {
    for (const fault of check.faults(packet)) {
      const key = `${fault} (${packet.sender}, ${packet.group})`;
      if (!first.has(key)) first.set(key, packet.sentAt);
    }
  }
  return Array.from(first, ([fault, time]) => `${fault}, at ${time.toFixed(1)}s`);
}
