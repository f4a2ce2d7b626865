import type { Event } from './check/world';
import { type Run, inMs } from './run';
import { SEND_MS, type Stream } from './subject';

/** Packets a second, until so long after a change. A full rate throughout would take too long. */
type Pace = readonly (readonly [untilMs: number, pps: number])[];

const FULL = Infinity;
const AFTER_FAULT: Pace = [
  [20, FULL],
  [100, 100],
  [500, 25],
  [2500, 4],
  [12_500, 1],
];
const AFTER_ROUTING: Pace = [
  [50, 100],
  [300, 20],
  [2300, 4],
  [12_300, 1],
];
const IDLE_PPS = 0.5;
/** Asserts and hand-overs take several packets, so a slow stream would prolong its own duplicates. */
const DOUBLED_PPS = 4;
const LOOK_MS = 4000;
/** A stream's own rate counts as full, within these bounds. */
const [LEAST_FULL_PPS, MOST_FULL_PPS] = [100, 1000];
/** Packets are on their way when a fault comes. The fraction keeps it from a tie with an arrival. */
const LEAD_MS = 5.125;
/** How long every receiver must have been well, for the network to count as recovered. */
const CALM_MS = 2000;

const ROUTED = ['cut', 'down', 'restore', 'power-off', 'power-on', 'drain', 'undrain'];

/** Moves a run's time on, with the sources sending quickly just after each change. */
export class Driver {
  /** Events that are yet to happen, in order of time. */
  private readonly planned: Event[] = [];
  private readonly changes: { at: number; pace: Pace }[] = [];
  private sendingFrom = SEND_MS;
  /** When routing will have followed the last event. */
  private quietAt = 0;

  constructor(
    private readonly run: Run,
    private readonly streams: readonly Stream[],
  ) {}

  get now(): number {
    return this.run.lab.now;
  }

  /** The earliest time for a new fault. */
  get soon(): number {
    return this.now + LEAD_MS;
  }

  /** For the events that set the scene, which no quick packets follow. */
  arrange(events: readonly Event[]): void {
    this.planned.push(...events);
    this.planned.sort((a, b) => a.at - b.at);
  }

  disturb(events: readonly Event[]): void {
    this.arrange(events);
    for (const event of events) {
      const routed = ROUTED.some((key) => key in event);
      const followedAt = event.at + (routed ? this.run.lab.plan.igpDelayMs : 0);
      if (!('lose' in event)) this.changes.push({ at: event.at - LEAD_MS, pace: AFTER_FAULT });
      if (routed) this.changes.push({ at: followedAt, pace: AFTER_ROUTING });
      this.quietAt = Math.max(this.quietAt, followedAt);
    }
  }

  stopSending(): void {
    this.sendingFrom = Infinity;
  }

  async runUntil(end: number): Promise<void> {
    const { run, planned } = this;
    while (this.now < end) {
      const { now } = this;
      const [pps, paceEnd] = now < this.sendingFrom ? [0, this.sendingFrom] : this.pace(now);
      const until = Math.min(end, paceEnd, pps === 0 ? Infinity : now + LOOK_MS);
      const sends = (pps === 0 ? [] : this.streams).map((stream) => {
        const full = Math.min(MOST_FULL_PPS, Math.max(LEAST_FULL_PPS, stream.pps));
        return { ...stream, at: now, pps: Math.min(pps, full), for: inMs(until - now) };
      });
      for (const send of sends) run.apply(send);
      while (planned[0] && planned[0].at < until) run.apply(planned.shift()!);
      await run.lab.runUntil(until);
    }
  }

  /**
   * Runs for `dwellMs` after routing has followed, and then until each receiver gets every packet
   * once, or has not for `patienceMs`. Says whether they all do.
   */
  async settle(dwellMs: number, patienceMs: number): Promise<boolean> {
    await this.runUntil(Math.max(this.now, this.quietAt) + dwellMs);
    for (const deadline = this.now + patienceMs; !this.isWell();) {
      if (this.now >= deadline) return false;
      await this.runUntil(this.now + CALM_MS);
    }
    return true;
  }

  private isWell(): boolean {
    const { run, now } = this;
    return run.receivers.every((_, receiver) =>
      run
        .probes(receiver, now - 2 * CALM_MS)
        .slice(-2)
        .every(({ copies, standing }) => copies === 1 || standing !== 'owed'),
    );
  }

  /** The rate at `time`, and until when it holds. */
  private pace(time: number): [pps: number, until: number] {
    const least = time - this.run.doubledAt <= 1000 / IDLE_PPS ? DOUBLED_PPS : IDLE_PPS;
    let [pps, paceEnd, nextChange] = [least, Infinity, Infinity];
    for (const { at, pace } of this.changes) {
      if (at > time) nextChange = Math.min(nextChange, at);
      const step = at <= time ? pace.find(([untilMs]) => at + untilMs > time) : undefined;
      if (step && step[1] > pps) [pps, paceEnd] = [step[1], at + step[0]];
    }
    return [pps, Math.min(nextChange, paceEnd)];
  }
}
