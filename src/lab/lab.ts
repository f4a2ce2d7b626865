import { parseDuration } from '../config/values';
import type { Address, Family } from '../core/address';
import type { Clock } from '../core/clock';
import { type Logger, silentLogger } from '../core/environment';
import { InputError, OperationError } from '../core/errors';
import { Random } from '../core/random';
import { Capture } from './capture';
import { failuresOf } from './expect';
import { type Finding, findLeftovers, passingGroups, stopLoops } from './forbidden';
import type { Arrival, LabHost } from './host/host';
import type { IgpView } from './igp';
import type { LabLink } from './link';
import type { Unsubscribe } from './listeners';
import { Network, type TimelineEvent } from './network';
import { type LabRouter, type RouterNode, withFields } from './node';
import { type EventInput, type LabEvent, planEvent } from './plan/events';
import { type LabPlan, type PlanOptions, loadLab, parseLab, planLab } from './plan/plan';
import { lookUp, noSuch } from './plan/problems';
import { receiverRows } from './receivers';
import type { Report, RunError } from './report';
import { type Target, switchesFor } from './switches';
import { RealTimeline, SimulatedTimeline, type Timeline } from './timeline';
import { addressOf } from './topology';

export interface LabOptions extends PlanOptions {
  /** In place of the file's `seed`. */
  readonly seed?: number;
  /** Uses the wall clock, and gRPC between each controller and its switch. */
  readonly realtime?: boolean;
  /** `bmv2` implies `realtime`. */
  readonly target?: Target;
  /** A directory in which to write `LINK.pcap` for each link. */
  readonly pcap?: string;
  /** By default nothing is logged. */
  readonly log?: Logger;
}

/** Milliseconds, or a duration such as `10s`. */
export type Time = number | string;

/** How long the clock waits at 0 for controllers to take their switches. */
const CONNECT_TIMEOUT_MS = 30_000;
const MOST_ERRORS = 100;

export function milliseconds(time: Time): number {
  const ms = typeof time === 'number' ? time : parseDuration(time);
  if (ms !== undefined && Number.isFinite(ms) && ms >= 0) return ms;
  throw new InputError(`expected milliseconds or a duration such as 10s, found ${time}`);
}

async function untilReady(routers: readonly RouterNode[], timeline: RealTimeline): Promise<void> {
  const deadline = timeline.clock.now() + CONNECT_TIMEOUT_MS;
  for (const router of routers) {
    while (!router.ready && !timeline.halted) {
      if (timeline.clock.now() > deadline) {
        throw new OperationError(`${router.plan.spec.name} could not take control of its switch`);
      }
      await timeline.sleep(5);
    }
  }
}

/** A network of routers and hosts. Nothing happens until it is run; close it when done. */
export class Lab {
  private readonly timeline: Timeline;
  private readonly network: Network;
  private readonly captures: Capture[] = [];
  private readonly errors: RunError[] = [];
  /** The events that wait for time to begin. Undefined once it has. */
  private early: LabEvent[] | undefined;
  private starting: Promise<void> | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    readonly plan: LabPlan,
    options: LabOptions = {},
  ) {
    const { target = 'builtin', seed = plan.seed, log = silentLogger, pcap } = options;
    const realtime = options.realtime === true || target === 'bmv2';
    const boot = switchesFor(plan, target, realtime);
    const stalled = (ms: number): void =>
      log.warn(
        `the lab fell ${Math.round(ms)} ms behind the wall clock; a busy machine adds gaps and loss`,
      );
    this.timeline = realtime ? new RealTimeline(stalled) : new SimulatedTimeline();
    const random = new Random(seed);
    this.network = new Network(plan, this.timeline, { random, log: this.noting(log), boot });
    if (plan.forbid.includes('loop')) stopLoops(this, (loop) => this.note('loop', loop));
    this.early = [...plan.events];
    if (pcap === undefined) return;
    for (const [name, link] of this.network.links) {
      const capture = new Capture(pcap, name);
      this.captures.push(capture);
      link.tap((frame) => capture.add(frame));
    }
  }

  static fromFile(path: string, options?: LabOptions): Lab {
    return new Lab(loadLab(path, options), options);
  }

  /** From YAML or JSON. */
  static fromText(text: string, options?: LabOptions): Lab {
    return new Lab(parseLab(text, options), options);
  }

  /** From what a lab file would hold, with the same keys. */
  static fromObject(file: object, options?: LabOptions): Lab {
    return new Lab(planLab(file, options), options);
  }

  /** Milliseconds since the routers started. */
  get now(): number {
    return this.timeline.now();
  }

  /** For timers that keep the lab's pace. */
  get clock(): Clock {
    return this.timeline.clock;
  }

  /** Unicast routing as it now stands. It lags the network by `igp-delay`. */
  get igp(): IgpView {
    return this.network.igp;
  }

  router(name: string): LabRouter {
    return lookUp(this.network.routers, 'router', name);
  }

  host(name: string): LabHost {
    return lookUp(this.network.hosts, 'host', name);
  }

  link(name: string): LabLink {
    return lookUp(this.network.links, 'link', name);
  }

  /** The address that a router's or a host's name stands for. */
  address(name: string, family: Family = 4): Address {
    const { topology } = this.plan;
    const address = addressOf(topology, name, family);
    if (address !== undefined) return address;
    if (topology.hosts.has(name)) throw new InputError(`${name} has no IPv${family} address`);
    const known = [...topology.routers.keys(), ...topology.hosts.keys()];
    throw new InputError(noSuch('router or host', name, known));
  }

  onEvent(listener: (event: TimelineEvent) => void): Unsubscribe {
    return this.network.events.add(listener);
  }

  onArrival(listener: (arrival: Arrival) => void): Unsubscribe {
    return this.network.arrivals.add(listener);
  }

  /** Applies an event now, or at its `at`. Throws an `InputError` for a wrong one. */
  apply(input: EventInput): void {
    const planned = planEvent({ ...input, at: input.at ?? '0s' }, [], this.plan.topology);
    if (input.at !== undefined && planned.at < this.now) {
      throw new InputError(`at: ${input.at} has passed; the time is ${this.now / 1000}s`);
    }
    if (this.early) this.early.push(planned);
    else if (input.at === undefined) this.network.apply(planned);
    else this.schedule(planned);
  }

  /** Powers the routers on and starts the clock. Running the lab does this if need be. */
  start(): Promise<void> {
    return (this.starting ??= this.powerOn());
  }

  /** Runs up to and including `time`, which may be past the file's `duration`. */
  async runUntil(time: Time): Promise<void> {
    const until = milliseconds(time);
    if (this.closing) throw new OperationError('the lab is closed');
    await this.start();
    await this.timeline.runUntil(until);
    for (const capture of this.captures) capture.flush();
  }

  async runFor(time: Time): Promise<void> {
    await this.runUntil(this.now + milliseconds(time));
  }

  /** Runs to the end of the file's `duration`. */
  async run(): Promise<Report> {
    await this.runUntil(this.plan.durationMs);
    if (this.plan.forbid.includes('leftover') && !this.closing) {
      const used = [...this.network.hosts.values()].flatMap(({ wishes, sender }) => [
        ...wishes.keys(),
        ...sender.flows.keys(),
      ]);
      for (const left of await findLeftovers(this, passingGroups(this, used)))
        this.note('leftover', left);
    }
    return this.report();
  }

  /** What has happened so far. */
  report(): Report {
    const { timeline, network, errors } = this;
    const delays = [...network.links.values()].map(({ spec }) => spec.delayMs);
    const flightMs = delays.reduce((sum, ms) => sum + ms, timeline.latenessMs);
    const horizon = { now: timeline.clock.now(), flightMs };
    const receivers = receiverRows([...network.hosts.values()], horizon);
    const failures = failuresOf(this.plan.expectations, receivers);
    const links = Array.from(this.network.links, ([name, link]) => [name, { data: link.data() }]);
    const ok = failures.length === 0 && errors.length === 0;
    return { ok, receivers, links: Object.fromEntries(links), failures, errors: [...errors] };
  }

  /** Stops everything, and ends a run that is under way. The report stays. */
  close(): Promise<void> {
    return (this.closing ??= this.powerOff());
  }

  private note(kind: RunError['kind'], { router, timeMs, message }: Finding): void {
    const known = this.errors.some((error) => error.router === router && error.message === message);
    if (!known && this.errors.length < MOST_ERRORS)
      this.errors.push({ kind, timeMs, router, message });
  }

  /** A router logs an error only for a fault of its own, or of an extension. */
  private noting(log: Logger): Logger {
    return {
      ...withFields(log, () => ({})),
      error: (message, fields) => {
        this.note('router', { router: String(fields?.router), timeMs: this.now, message });
        log.error(message, fields);
      },
    };
  }

  private schedule(event: LabEvent): void {
    this.timeline.at(event.at, () => this.network.apply(event));
  }

  private async powerOn(): Promise<void> {
    const { timeline } = this;
    const routers = [...this.network.routers.values()];
    // Loading a pipeline takes real time. No first Hello may go to a switch that still has none.
    const real = timeline instanceof RealTimeline;
    for (const router of routers) router.holdPorts(real);
    await Promise.all(routers.map((router) => router.powerOn()));
    if (real) await untilReady(routers, timeline);
    timeline.begin();
    for (const router of routers) router.holdPorts(false);
    await timeline.runUntil(0);
    for (const event of this.early!) this.schedule(event);
    this.early = undefined;
  }

  private async powerOff(): Promise<void> {
    const stopped = [...this.network.routers.values()].map((router) => router.powerOff());
    this.timeline.halt();
    await Promise.all(stopped);
    for (const capture of this.captures) capture.flush();
  }
}
