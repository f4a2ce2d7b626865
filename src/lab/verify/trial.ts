import { Random } from '../../core/random';
import type { Finding } from '../forbidden';
import type { RawSettings } from '../plan/layers';
import { type LabPlan, type PlanOptions, planLab } from '../plan/plan';
import type { RunError } from '../report';
import { LASTING_MS } from './check/measure';
import type { Event } from './check/world';
import { Driver } from './driver';
import type { Fault } from './faults';
import { type Offence, type Terms, judge, offencesOf } from './judge';
import { configured, linksWith, onEach } from './plain';
import { Run } from './run';
import type { Scenario } from './scenarios';
import type { Subject } from './subject';
import { PERIOD_MS, type Survey } from './survey';

/** All that it takes to run any scenario. It is plain data, as it crosses to other threads. */
export interface Brief {
  readonly subject: Subject;
  readonly survey: Survey;
  readonly maxOutageMs: number;
  readonly seed: number;
  readonly directory: string | undefined;
}

/** A run as it happened, to be written as a lab file. */
export interface Script {
  readonly file: RawSettings;
  readonly events: readonly Event[];
  /** The events of each fault, by their places in `events`. */
  readonly faults: Readonly<Record<string, readonly number[]>>;
}

export interface Outcome {
  /** For each receiver that is served. */
  readonly cells: readonly { readonly outageMs: number; readonly cutOff: boolean }[];
  readonly offences: readonly Offence[];
  readonly errors: readonly RunError[];
  /** Present with an offence. */
  readonly script?: Script;
}

/** Past MoFRR's return to a better path, which waits 10s by default. */
const DWELL_MS = 11_000;
const SHORT_DWELL_MS = 3000;
/** Longer than a Keepalive Timer, a membership and a Join take to run out, one after the other. */
const LEFTOVER_MS = 15 * 60_000;
const LEFTOVER_STEP_MS = 5000;

/** Runs scenarios on one network. */
export class Trials {
  private readonly plans = new Map<string, { file: RawSettings; plan: LabPlan }>();
  private readonly bfdOff: readonly Omit<Event, 'at'>[];

  constructor(
    readonly brief: Brief,
    readonly options: PlanOptions,
  ) {
    const routers = configured(this.planWith([]).plan, brief.subject.opening);
    this.bfdOff = [...routers].flatMap(([configure, router]) => {
      const links = linksWith(router, 'bfd');
      return links.length ? { configure, set: { interfaces: onEach(links, { bfd: null }) } } : [];
    });
  }

  get terms(): Terms {
    const { maxOutageMs, seed, survey } = this.brief;
    return { maxOutageMs, seed, fromMs: survey.startMs };
  }

  async run(scenario: Scenario): Promise<Outcome> {
    const { subject, survey, seed } = this.brief;
    const faults = scenario.faults.map((index) => survey.faults[index]!);
    const { file, plan } = this.planWith(faults.flatMap(({ standby }) => standby ?? []));
    const run = new Run(plan, survey.served, seed);
    try {
      const driver = new Driver(run, subject.streams);
      driver.arrange(subject.opening);
      await driver.runUntil(survey.startMs);
      const caused = await this.disturb(run, driver, faults, scenario);
      const measures = run.measures(survey.startMs);
      const offences = await judge(run, measures, this.terms);
      offences.push(...offencesOf('leftover', await this.windDown(run, driver), run));
      const { events } = run;
      const places = faults.map(({ name }, i) => [name, caused[i]!.map((e) => events.indexOf(e))]);
      return {
        cells: measures.map(({ outage, cutOff }) => ({ outageMs: outage.ms, cutOff })),
        offences,
        errors: run.lab.report().errors,
        script: offences.length ? { file, events, faults: Object.fromEntries(places) } : undefined,
      };
    } finally {
      await run.lab.close();
    }
  }

  /** Lets the faults happen, and repairs them. Returns each one's events. */
  private async disturb(
    run: Run,
    driver: Driver,
    faults: readonly Fault[],
    scenario: Scenario,
  ): Promise<Event[][]> {
    const { maxOutageMs, seed } = this.brief;
    const random = new Random(seed).fork(JSON.stringify(scenario));
    const pick = (times: readonly number[]): number =>
      times[Math.floor(random.between(0, times.length))]!;
    const patienceMs = Math.max(maxOutageMs, PERIOD_MS) + LASTING_MS;
    const caused = faults.map((): Event[] => []);
    const cause = (index: number, events: readonly Event[], at: number): void => {
      const timed = events.map((event) => ({ ...event, at: event.at + at }));
      caused[index]!.push(...timed);
      driver.disturb(timed);
    };

    const [first, second] = faults;
    const { igpDelayMs } = run.lab.plan;
    const start = driver.soon;
    if (first) cause(0, first.events, start);
    if (second && scenario.timing === 'inside') {
      const lost = 'lose' in second.events[0]!;
      const delays = [2, 200, 500, Math.round(igpDelayMs / 2), igpDelayMs + 2, igpDelayMs + 500];
      cause(1, second.events, lost ? start - 1 : start + pick(delays));
    } else {
      const deadline = start + (first?.periodic ? PERIOD_MS : 0);
      while (run.lostAt.size === 0 && driver.now < deadline)
        await driver.runUntil(driver.now + 2000);
      if (second) await driver.settle(pick([SHORT_DWELL_MS, DWELL_MS]), patienceMs);
      if (second) cause(1, second.events, driver.soon);
    }
    await driver.settle(DWELL_MS, patienceMs);

    const broken = [...faults.keys()].filter((index) => faults[index]!.repair);
    if (random.between(0, 1) < 0.5) broken.reverse();
    const [repairedAt, gap] = [driver.soon, pick([0, 200, igpDelayMs + SHORT_DWELL_MS])];
    broken.forEach((index, i) =>
      cause(index, [{ ...faults[index]!.repair, at: i * gap }], repairedAt),
    );
    if (broken.length > 0) await driver.settle(DWELL_MS, patienceMs);
    return caused;
  }

  /** Stops the sources, has every host leave, and waits until nothing is left of their flows. */
  private async windDown(run: Run, driver: Driver): Promise<Finding[]> {
    const { lab, groups } = run;
    const at = driver.now + 1000;
    const leaves = this.brief.subject.opening.flatMap(({ join, host, count }) =>
      join ? { at, leave: join, host, ...(count !== undefined && { count }) } : [],
    );
    driver.stopSending();
    // Its packets would be most of the work of the long wait.
    driver.arrange([...leaves, ...this.bfdOff.map((event) => ({ ...event, at }))]);
    const holds = (router: string): boolean =>
      groups.some((group) => lab.router(router).controller?.pim.tib.groups.has(group));
    for (let stepMs = LEFTOVER_STEP_MS; ;) {
      await driver.runUntil(driver.now + stepMs);
      const late = driver.now >= at + LEFTOVER_MS;
      if (!late && [...lab.plan.routers.keys()].some(holds)) continue;
      const left = await run.leftovers();
      if (late || left.length === 0) return left;
      stepMs *= 2;
    }
  }

  private planWith(standbys: readonly string[]): { file: RawSettings; plan: LabPlan } {
    const key = standbys.toSorted().join();
    let planned = this.plans.get(key);
    if (!planned) {
      const given = this.brief.subject.file;
      const routers = { ...(given.routers as Record<string, RawSettings>) };
      for (const name of standbys) routers[name] = { ...routers[name], standby: true };
      const file = { ...given, routers };
      planned = { file, plan: planLab(file, this.options) };
      // There are as many pairs of standbys as of routers.
      if (standbys.length < 2) this.plans.set(key, planned);
    }
    return planned;
  }
}
