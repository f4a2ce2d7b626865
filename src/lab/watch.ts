import { type Address, addressToBigInt, familyOf } from '../core/address';
import { type Paint, plain } from '../show/table';
import { WINDOW_MS } from '../show/why/sample';
import { formatDiagnosis } from '../show/why/format';
import { consecutive } from './addresses';
import type { Lab } from './lab';
import type { LabEvent } from './plan/events';
import type { Expectation } from './plan/plan';
import type { Failure } from './report';
import { type Trace, trace } from './trace';

/** Together these bound the work, however large the lab. */
const MOST_EXPECTATIONS = 50;
const MOST_LOOKS = 20;
const MOST_PRINTED = 3;

function covers(first: Address, count: number, group: Address): boolean {
  const offset = addressToBigInt(group) - addressToBigInt(first);
  return familyOf(first) === familyOf(group) && offset >= 0n && offset < count;
}

/** Traces flows while they are meant to flow, as by the end of a run the evidence is gone. */
export class FailureWatch {
  private readonly traces = new Map<number, Trace>();
  private readonly lastArrival = new Map<string, Map<Address, number>>();

  constructor(private readonly lab: Lab) {}

  /** Call once the lab has started, and before it is run. */
  start(): void {
    const { lab } = this;
    const { expectations, events } = lab.plan;
    const sends = events.filter((event) => event.kind === 'send');
    for (const [index, expected] of expectations.slice(0, MOST_EXPECTATIONS).entries()) {
      this.lastArrival.set(expected.host, new Map());
      const relevant = sends.filter(
        (send) =>
          covers(send.send, send.count, expected.group) &&
          this.sourceOf(send) === (expected.source ?? this.sourceOf(send)),
      );
      const picked = relevant.slice(-MOST_LOOKS);
      for (const send of picked) this.schedule(index, send, Math.floor(MOST_LOOKS / picked.length));
      // With no sender at all, the end of the run is as good a time as any.
      if (picked.length === 0)
        this.look(index, expected.source, lab.plan.durationMs - WINDOW_MS * 1.5, WINDOW_MS);
    }
    if (expectations.length === 0) return;
    lab.onArrival(({ host, group, timeMs }) => this.lastArrival.get(host)?.set(group, timeMs));
  }

  /** One trace for each failed expectation that has one: of an outage, if any was seen. */
  tracesOf(failures: readonly Failure[]): Trace[] {
    const failed = new Set(failures.map(({ expectation }) => expectation));
    return [...failed].flatMap((index) => this.traces.get(index) ?? []);
  }

  private sourceOf({ host, send }: LabEvent<'send'>): Address {
    return this.lab.address(host, familyOf(send));
  }

  private schedule(index: number, send: LabEvent<'send'>, most: number): void {
    const length = Math.min(send.for, this.lab.plan.durationMs - send.at);
    if (length <= 0) return;
    const windowMs = Math.min(Math.max(WINDOW_MS / 2, 2000 / send.pps), length * 0.9);
    const looks = Math.max(1, Math.min(most, Math.floor(length / windowMs) - 1));
    // The last look ends just before the traffic does, with time left to read the counters.
    const span = length * 0.98 - windowMs;
    for (let i = 1; i <= looks; i++)
      this.look(index, this.sourceOf(send), send.at + (span * i) / looks, windowMs);
  }

  private look(index: number, source: Address | undefined, at: number, windowMs: number): void {
    const { lab } = this;
    lab.clock.after(at - lab.now, () => {
      const expected = lab.plan.expectations[index]!;
      const known = this.traces.get(index);
      const starved = this.starvedGroup(expected, windowMs);
      // A healthy flow is traced only once, for failures that are too brief to be caught.
      if (starved === undefined && known) return;
      const group = starved ?? expected.group;
      if (expected.received === 0 ? starved : !this.hasJoined(expected.host, group)) return;
      void trace(lab, { host: expected.host, group, source }, windowMs).then((found) => {
        if (found.cause !== null || !this.traces.get(index)?.cause) this.traces.set(index, found);
      });
    });
  }

  private starvedGroup({ host, group, count }: Expectation, windowMs: number): Address | undefined {
    const arrivals = this.lastArrival.get(host)!;
    const since = this.lab.now - windowMs;
    if (!((arrivals.get(group) ?? -Infinity) >= since)) return group;
    if (count === 1) return undefined;
    let fresh = 0;
    for (const timeMs of arrivals.values()) if (timeMs >= since) fresh++;
    if (fresh >= count) return undefined;
    return consecutive(group, count).find((each) => (arrivals.get(each) ?? -Infinity) < since);
  }

  private hasJoined(host: string, group: Address): boolean {
    const last = this.lab.plan.events.findLast(
      (event) =>
        (event.kind === 'join' || (event.kind === 'leave' && !event.source)) &&
        event.at <= this.lab.now &&
        event.host === host &&
        covers(event.kind === 'join' ? event.join : event.leave, event.count, group),
    );
    return last?.kind === 'join';
  }
}

export function formatTraces(traces: readonly Trace[], paint: Paint = plain): string {
  return traces
    .slice(0, MOST_PRINTED)
    .flatMap(({ host, timeMs, cause, hops }) => [
      `From ${host} towards the source, at ${(timeMs / 1000).toFixed(1)}s${cause ? '' : ', when it flowed'}:`,
      ...hops.map((hop) => formatDiagnosis(hop, paint)),
    ])
    .join('\n\n');
}
