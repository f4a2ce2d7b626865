import { silentLogger } from '../../src/core/environment';
import { Random } from '../../src/core/random';
import type { Arrival, EventInput, Target } from '../../src/lab';
import { Network } from '../../src/lab/network';
import { planEvent } from '../../src/lab/plan/events';
import { type LabPlan, planLab } from '../../src/lab/plan/plan';
import { switchesFor } from '../../src/lab/switches';
import { bootLocal } from '../../src/lab/switches/builtin';
import type { BootSwitch } from '../../src/lab/switches/switch';
import { RealTimeline } from '../../src/lab/timeline';
import { atEnd } from './cleanup';
import { poll } from './time';

/**
 * The lab by the wall clock, with only the routers under test on `target`, over gRPC. The others
 * merely carry packets, and have a built-in switch, so that two cores are enough.
 */
export class WallClockLab {
  readonly arrivals: Arrival[] = [];
  readonly network: Network;
  private readonly plan: LabPlan;
  private readonly timeline = new RealTimeline(() => {});

  constructor(file: object, target: Target, underTest: readonly string[]) {
    this.plan = planLab(file);
    const bootTarget = switchesFor(this.plan, target, true);
    // Routers boot in the order of the file.
    const names = this.plan.routers.keys();
    const boot: BootSwitch = (options) =>
      (underTest.includes(names.next().value!) ? bootTarget : bootLocal)(options);
    const context = { random: new Random(1), log: silentLogger, boot };
    this.network = new Network(this.plan, this.timeline, context);
    this.network.arrivals.add((arrival) => this.arrivals.push(arrival));
  }

  get now(): number {
    return this.timeline.now();
  }

  async start(): Promise<void> {
    const routers = [...this.network.routers.values()];
    atEnd(() => Promise.all(routers.map((router) => router.powerOff())));
    for (const router of routers) router.holdPorts(true);
    await Promise.all(routers.map((router) => router.powerOn()));
    await poll('the switches', () => routers.every(({ ready }) => ready));
    this.timeline.begin();
    for (const router of routers) router.holdPorts(false);
  }

  wait(ms: number): Promise<void> {
    return this.timeline.runUntil(this.now + ms);
  }

  /** Applies the events in turn, and waits `ms` after each. */
  async play(ms: number, ...events: EventInput[]): Promise<void> {
    for (const event of events) {
      this.network.apply(planEvent({ ...event, at: '0s' }, [], this.plan.topology));
      await this.wait(ms);
    }
  }

  /** The rows of a `show` view that an extension offers. */
  view(router: string, name: string): Record<string, unknown>[] {
    const views = this.network.routers.get(router)!.controller!.extensions.views();
    return [...views.find((view) => view.name === name)!.rows()];
  }
}
