import type { FlowTraffic, FlowView, Timer } from '../api';
import type { Protection } from './protection';
import type { Api } from './settings';

const POLL_MS = 1000;
/** More flows than this take turns, which bounds the cost. */
const FLOWS_IN_A_POLL = 500;
/** A leg is silent after two readings with no packet, one of which may come a little early. */
const SILENT_MS = 1.9 * POLL_MS;

/** Whether the primary has stopped delivering, and whether the secondary has. */
export function silentLegs({ pulse }: Protection): readonly boolean[] {
  if (!pulse) return [];
  const silent = pulse.heardAt.map((at) => pulse.at - at >= SILENT_MS);
  // When a source starts, the quicker leg may be heard one reading sooner.
  if (pulse.beganAt === pulse.at) return silent.map(() => false);
  // When a source stops, the slower leg may be heard for one more reading.
  return pulse.heardAt.includes(pulse.at) ? silent : silent.map(() => silent.includes(true));
}

/**
 * Reads the counters of the flows that have two paths. The pipeline reports a silent path only
 * when the other delivers, and only for some ways of detecting. This is only shown, not acted on.
 */
export class Pulses {
  /** In the order of their turns. */
  private readonly polled = new Set<Protection>();
  private readonly timer: Timer;

  constructor(private readonly api: Api) {
    this.timer = api.clock.timer(() => this.poll());
  }

  /** Starts afresh if the flow's paths have changed. */
  follow(protection: Protection): void {
    const { primary, secondary, pulse } = protection;
    if (!secondary) return this.forget(protection);
    if (pulse?.secondary === secondary && pulse.primary === primary) return;
    const at = this.api.clock.now();
    protection.pulse = { primary, secondary, at, packets: [], heardAt: [at, at] };
    this.polled.add(protection);
    if (!this.timer.running) this.timer.start(POLL_MS);
  }

  forget(protection: Protection): void {
    protection.pulse = undefined;
    this.polled.delete(protection);
  }

  private poll(): void {
    const turns: { protection: Protection; start: number; end: number }[] = [];
    const flows: FlowView[] = [];
    for (const protection of this.polled) {
      if (flows.length >= FLOWS_IN_A_POLL) break;
      const start = flows.length;
      for (const flow of this.carriedBy(protection.flow)) flows.push(flow);
      turns.push({ protection, start, end: flows.length });
    }
    if (turns.length === 0) return;
    for (const { protection } of turns)
      if (this.polled.delete(protection)) this.polled.add(protection);
    this.api.pipeline.readTraffic(flows, { legs: true }, (traffic) => {
      for (const { protection, start, end } of turns) take(protection, traffic.slice(start, end));
      if (!this.timer.running) this.timer.start(POLL_MS);
    });
  }

  /** A shared tree's packets are counted by the entries of its sources too. */
  private carriedBy(flow: FlowView): FlowView[] {
    if (flow.source !== undefined) return [flow];
    return [...this.api.flows(flow.group)].filter((each) => each === flow || !each.onOwnTree);
  }
}

function take({ pulse }: Protection, answers: readonly (FlowTraffic | undefined)[]): void {
  const read = answers.filter((traffic) => traffic !== undefined);
  if (!pulse || read.length === 0) return;
  const { at } = read[0]!;
  // A program that does not count each leg still tells whether either is used.
  const packets = (['primary', 'secondary'] as const).map((leg) =>
    read.reduce((sum, { legs, packets }) => sum + (legs?.[leg] ?? packets), 0),
  );
  // Legs that were last heard together have both been idle, and neither is known to have failed.
  const [one, other] = pulse.heardAt;
  const idle = Math.max(one!, other!) < pulse.at && Math.abs(one! - other!) < SILENT_MS;
  pulse.heardAt = pulse.heardAt.map((before, leg) =>
    packets[leg] === (pulse.packets[leg] ?? 0) ? before : at,
  );
  if (idle && pulse.heardAt.includes(at)) pulse.beganAt = at;
  pulse.at = at;
  pulse.packets = packets;
}
