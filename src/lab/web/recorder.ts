import type { Address } from '../../core/address';
import type { Lab } from '..';
import { consecutive } from '../addresses';
import type { LabPlan } from '../plan/plan';
import {
  type Faults,
  type Happening,
  type History,
  MAX_EVENTS,
  type Scene,
  type Trees,
} from '../../web/browser/model';
import { layOut } from './layout';
import { MAX_RATES, ReceiverMeter } from './meter';
import { page } from '../../web/page';
import { Track } from '../../web/track';
import { readTrees } from './trees';

export const MAX_GROUPS = 16;
const MAX_RECEIVERS = 128;
/** Roughly, over all the moments of all the groups. */
const MAX_BRANCHES = 200_000;
const MAX_MOMENTS = 2000;
const MIN_MOMENTS = 20;
const TICK_MS = 50;
/** A rate is counted over enough time for this many packets. */
const PACKETS_PER_RATE = 5;

interface Watched {
  readonly trees: Track<Trees>;
  /** The time between the slowest sender's packets. */
  intervalMs: number;
  /** By link and sender. */
  readonly lastSent: Map<string, number>;
  readonly meters: Map<string, ReceiverMeter>;
}

interface Use {
  readonly group: Address;
  readonly host: string;
  /** Absent for a join. */
  readonly pps?: number;
}

/** Who joins and sends to what. Each event's first group comes before any event's second. */
function usesIn({ events }: LabPlan): Use[] {
  const each = events.map((event): Use[] => {
    if (event.kind !== 'join' && event.kind !== 'send') return [];
    const [first, pps] = event.kind === 'join' ? [event.join] : [event.send, event.pps];
    const groups = consecutive(first, Math.min(event.count, MAX_GROUPS + 1));
    return groups.map((group) => ({ group, host: event.host, pps }));
  });
  return [...each.flatMap((uses) => uses.slice(0, 1)), ...each.flatMap((uses) => uses.slice(1))];
}

/** Keeps what the web view shows of a lab, within fixed limits. It changes nothing in the lab. */
export class Recorder {
  readonly scene: Scene;
  private readonly cursor = { value: 0 };
  private readonly faults = new Track<Faults>(MAX_MOMENTS, this.cursor);
  private readonly events = new Track<Happening>(MAX_EVENTS, this.cursor);
  private readonly groups = new Map<Address, Watched>();
  private readonly meters: ReceiverMeter[] = [];
  private readonly tickMs: number;
  private partial = false;

  /** Make it before the lab starts. */
  constructor(private readonly lab: Lab) {
    const { plan } = lab;
    // The whole of the file's duration must fit, even if the rate never holds still.
    this.tickMs = TICK_MS * Math.max(1, Math.ceil(plan.durationMs / (MAX_RATES - 1) / TICK_MS));
    const uses = usesIn(plan);
    this.chooseGroups(uses);
    this.chooseReceivers(uses);
    const drawing = layOut(plan.topology, uses.find(({ pps }) => pps)?.host);
    this.scene = { ...drawing, title: plan.title ?? 'Lab', groups: [...this.groups.keys()] };

    lab.onEvent(({ timeMs, type, message, router, group, link }) =>
      this.events.add({ t: timeMs, type, message, router, group, link }),
    );
    lab.onArrival((arrival) =>
      this.groups.get(arrival.group)?.meters.get(arrival.host)?.add(arrival),
    );
    for (const name of plan.topology.links.keys()) {
      lab.link(name).tap(({ flow, from }) => {
        if (flow) this.groups.get(flow.group)?.lastSent.set(`${name} ${from}`, lab.now);
      });
    }
  }

  /** Call it once the lab has started. */
  start(): void {
    const { lab, tickMs } = this;
    const tick = (): void => {
      this.sample();
      timer.start(tickMs - (Math.round(lab.now) % tickMs));
    };
    const timer = lab.clock.timer(tick);
    tick();
  }

  history(after = 0): History {
    const trees = Array.from(this.groups.values(), (watched) => watched.trees);
    const tracks = [this.faults, ...trees, ...this.meters.map(({ rates }) => rates)];
    return {
      cursor: this.cursor.value,
      nowMs: Math.round(this.lab.now),
      fromMs: Math.max(...tracks.map(({ fromMs }) => fromMs)),
      faults: this.faults.after(after),
      events: this.events.after(after),
      trees: trees.map((track) => track.after(after)),
      receivers: this.meters.map((meter) => meter.after(after)),
      partial: this.partial,
    };
  }

  /** The run so far, as a page that needs no server. */
  toHtml(): string {
    return page({ page: 'saved', scene: this.scene, history: this.history() }).html;
  }

  private chooseGroups(uses: readonly Use[]): void {
    const all = [...new Set(uses.map(({ group }) => group))];
    const chosen = all.slice(0, MAX_GROUPS);
    this.partial = all.length > chosen.length;
    const { routers, hosts } = this.lab.plan.topology;
    const fitting = MAX_BRANCHES / (chosen.length * 3 * (routers.size + hosts.size));
    const moments = Math.min(MAX_MOMENTS, Math.max(MIN_MOMENTS, Math.floor(fitting)));
    for (const group of chosen) {
      const trees = new Track<Trees>(moments, this.cursor);
      this.groups.set(group, { trees, intervalMs: 0, lastSent: new Map(), meters: new Map() });
    }
    for (const { group, pps } of uses) {
      const watched = this.groups.get(group);
      if (watched && pps) watched.intervalMs = Math.max(watched.intervalMs, 1000 / pps);
    }
  }

  private chooseReceivers(uses: readonly Use[]): void {
    for (const { group, host, pps } of uses) {
      const watched = this.groups.get(group);
      if (!watched || pps || watched.meters.has(host)) continue;
      this.partial ||= this.meters.length === MAX_RECEIVERS;
      if (this.meters.length === MAX_RECEIVERS) return;
      const windowMs = Math.max(this.tickMs / 2, PACKETS_PER_RATE * watched.intervalMs);
      const meter = new ReceiverMeter(host, group, windowMs, this.cursor);
      watched.meters.set(host, meter);
      this.meters.push(meter);
    }
  }

  private sample(): void {
    const { lab } = this;
    const t = Math.round(lab.now);
    const links = [...lab.plan.topology.links.keys()]
      .map((name) => [name, lab.link(name).state] as const)
      .filter(([, state]) => state !== 'up');
    const routers = [...lab.plan.routers.keys()]
      .filter((name) => !lab.router(name).controller)
      .map((name) => [name, lab.router(name).powered ? 'stopped' : 'off'] as const);
    this.faults.set({ t, links, routers });
    for (const [group, { trees, intervalMs, lastSent }] of this.groups) {
      const since = t - TICK_MS - 2 * intervalMs;
      const isBusy = (link: string, from: string): boolean =>
        (lastSent.get(`${link} ${from}`) ?? -Infinity) >= since;
      trees.set(readTrees(lab, group, isBusy));
    }
    for (const meter of this.meters) meter.sample(t);
  }
}
