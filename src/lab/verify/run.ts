import type { Host } from '../host/host';
import { type Finding, findLeftovers, passingGroups, stopLoops } from '../forbidden';
import { Lab } from '../lab';
import type { EventInput } from '../plan/events';
import type { LabPlan } from '../plan/plan';
import { type Measures, type Probe, measure } from './check/measure';
import { type Event, History, type Receiver } from './check/world';
import { networkOf } from './subject';

/** More frames than this at one instant are a storm, which would never let time move on. */
const MOST_AT_ONCE = 50_000;

export const inMs = (ms: number): string => `${Number(ms.toFixed(3))}ms`;

/** An event as a lab file writes it. */
export const written = ({ at, ...rest }: Event): EventInput =>
  ({ at: inMs(at), ...rest }) as EventInput;

/** One lab, and the evidence that is gathered from it. */
export class Run {
  readonly lab: Lab;
  readonly events: Event[] = [];
  readonly history: History;
  readonly loops: Finding[] = [];
  /** For each `lose` event that has taken effect, a time just before it did. */
  readonly lostAt = new Map<Event, number>();
  /** When a receiver last got a packet again. */
  doubledAt = -Infinity;
  /** For each receiver, by packet number. */
  private readonly copies: number[][];
  private readonly flightMs: number;

  constructor(
    plan: LabPlan,
    readonly receivers: readonly Receiver[],
    seed: number,
  ) {
    const lab = (this.lab = new Lab(plan, { seed }));
    this.history = new History(networkOf(plan), receivers);
    this.copies = receivers.map(() => []);
    this.flightMs = [...plan.topology.links.values()].reduce((sum, l) => sum + l.delayMs, 0);
    const index = new Map(
      receivers.map(({ host, source, group }, i) => [`${host} ${source} ${group}`, i]),
    );
    lab.onArrival(({ host, source, group, seq }) => {
      const copies = this.copies[index.get(`${host} ${source} ${group}`) ?? -1];
      if (copies?.[seq]) this.doubledAt = lab.now;
      if (copies) copies[seq] = (copies[seq] ?? 0) + 1;
    });
    stopLoops(
      lab,
      (loop) => this.loops.some((l) => l.group === loop.group) || this.loops.push(loop),
    );
    this.stopStorms();
    lab.onEvent(({ type, link, timeMs, message }) => {
      if (type !== 'lose') return;
      const event = this.events.find(
        (each) =>
          each.link === link &&
          message.endsWith(`${each.lose} from ${each.from}`) &&
          !this.lostAt.has(each),
      );
      if (event) this.lostAt.set(event, Math.max(event.at, Math.floor(timeMs) - 1));
    });
  }

  /** Events must come in order of time. */
  apply(event: Event): void {
    this.events.push(event);
    this.history.add(event);
    this.lab.apply(written(event));
  }

  /** The packets sent since `from` that have had time to arrive. */
  probes(receiver: number, from: number): Probe[] {
    const { sender, group } = this.receivers[receiver]!;
    const { lab, history, flightMs } = this;
    const probes: Probe[] = [];
    const runs = (lab.host(sender) as Host).sender.flows.get(group)?.runs ?? [];
    runs.forEach(({ first, at, intervalMs, count }, index) => {
      const next = runs[index + 1]?.at ?? Infinity;
      for (let i = Math.max(0, Math.ceil((from - at) / intervalMs)); i < count; i++) {
        const sentAt = at + i * intervalMs;
        if (sentAt + flightMs >= lab.now) return;
        const copies = this.copies[receiver]![first + i] ?? 0;
        // A packet on its way when the path went had none.
        const late = copies === 0 && history.at(receiver, sentAt + flightMs) === 'no-path';
        const standing = late ? 'no-path' : history.at(receiver, sentAt);
        probes.push({ sentAt, intervalMs: Math.min(intervalMs, next - sentAt), copies, standing });
      }
    });
    return probes;
  }

  measures(from: number): Measures[] {
    return this.receivers.map((_, receiver) => measure(this.probes(receiver, from)));
  }

  get groups(): string[] {
    const used = this.events.flatMap(({ send }) => (typeof send === 'string' ? send : []));
    return passingGroups(this.lab, [...used, ...this.receivers.map(({ group }) => group)]);
  }

  leftovers(): Promise<Finding[]> {
    return findLeftovers(this.lab, this.groups);
  }

  private stopStorms(): void {
    let [instant, frames] = [-1, 0];
    for (const link of this.lab.plan.topology.links.keys()) {
      this.lab.link(link).dropIf(({ timeMs, from: router }) => {
        if (timeMs !== instant) [instant, frames] = [timeMs, 0];
        if (++frames === MOST_AT_ONCE)
          this.loops.push({ router, timeMs, message: `messages storm on ${link}` });
        return frames >= MOST_AT_ONCE;
      });
    }
  }
}
