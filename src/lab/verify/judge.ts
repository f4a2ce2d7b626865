import type { Finding } from '../forbidden';
import type { LabPlan } from '../plan/plan';
import { MARGINS_MS, type Measures, type Stretch, isWorse, lasts } from './check/measure';
import type { Event, Receiver } from './check/world';
import { withoutProtection } from './plain';
import { Run } from './run';

export type ViolationKind = 'loop' | 'duplicates' | 'outage' | 'harm' | 'leftover';

/** Something wrong in one run. */
export interface Offence {
  readonly kind: ViolationKind;
  /** For a loop or leftover state, a receiver of the group. */
  readonly host: string;
  readonly source: string;
  readonly group: string;
  readonly message: string;
  /** When it was over, or was found. */
  readonly until: number;
  /** The bound that a lab file's expectation is to set. */
  readonly bound?: { readonly 'max-outage': string } | { readonly duplicates: number };
}

export interface Terms {
  readonly maxOutageMs: number;
  readonly seed: number;
  /** Earlier packets were sent while the network was starting. */
  readonly fromMs: number;
  readonly plainSeeds?: number;
}

/** PIM's own delays are random, so plain PIM gets this many seeds to be as bad. */
const PLAIN_SEEDS = 24;

const seconds = (ms: number): string => `${Number((ms / 1000).toFixed(2))}s`;

export async function replay(
  plan: LabPlan,
  receivers: readonly Receiver[],
  events: readonly Event[],
  seed: number,
): Promise<Run> {
  const run = new Run(plan, receivers, seed);
  for (const event of events.toSorted((a, b) => a.at - b.at)) run.apply(event);
  await run.lab.start();
  return run;
}

type Suspicion = { receiver: number; what: 'dark' | 'doubledWhileFrozen'; plainMs: number };

/** Those of a run's dark or doubled stretches that no run of plain PIM comes near. */
async function worseThanPlain(
  { lab, events, receivers, lostAt }: Run,
  measures: readonly Measures[],
  { seed, fromMs, plainSeeds = PLAIN_SEEDS }: Terms,
): Promise<Suspicion[]> {
  const stretchOf = ({ receiver, what }: Suspicion): Stretch => measures[receiver]![what];
  let open = measures.flatMap(({ doubledWhileFrozen }, receiver): Suspicion[] => [
    { receiver, what: 'dark', plainMs: 0 },
    ...(lasts(doubledWhileFrozen)
      ? [{ receiver, what: 'doubledWhileFrozen' as const, plainMs: 0 }]
      : []),
  ]);
  const prune = (): boolean =>
    (open = open.filter((each) => isWorse(stretchOf(each), each.plainMs, MARGINS_MS[each.what])))
      .length > 0;
  if (!prune()) return [];
  const variants = withoutProtection(lab.plan, events);
  if (variants.length === 0) return [];
  // Protection sends other messages, so "the next one" may be another. Both timings are tried.
  const retimed = events.map((event) => ({ ...event, at: lostAt.get(event) ?? event.at }));
  for (let round = 0; round < plainSeeds; round++) {
    for (const off of variants) {
      const same = round % 2 ? retimed : events;
      const plain = await replay(lab.plan, receivers, [...same, ...off], seed + round);
      try {
        const likely = Math.max(...open.map((each) => stretchOf(each).until)) + 1000;
        for (const end of [Math.min(likely, lab.now), lab.now]) {
          await plain.lab.runUntil(end);
          const theirs = plain.measures(fromMs);
          for (const each of open)
            each.plainMs = Math.max(each.plainMs, theirs[each.receiver]![each.what].ms);
          if (!prune()) return [];
        }
      } finally {
        await plain.lab.close();
      }
    }
  }
  return open;
}

/** A loop or leftover state, told as of a receiver that it concerns. */
export function offencesOf(kind: ViolationKind, found: readonly Finding[], run: Run): Offence[] {
  const offences = found.map(({ router, group, message, timeMs }): Offence => {
    const receiver = run.receivers.find((each) => each.group === group) ?? run.receivers[0]!;
    const { host, source } = receiver;
    const about = { host, source, group: group ?? receiver.group };
    return { kind, ...about, message: `at ${router}, ${message}`, until: timeMs };
  });
  return offences.filter(({ group }, i) => offences.findIndex((o) => o.group === group) === i);
}

/** What the receivers of a run have suffered so far. */
export async function judge(
  run: Run,
  measures: readonly Measures[],
  terms: Terms,
): Promise<Offence[]> {
  const offence = (
    kind: ViolationKind,
    receiver: number,
    { until }: Stretch,
    message: string,
    bound: Offence['bound'],
  ): Offence => {
    const { host, source, group } = run.receivers[receiver]!;
    return { kind, host, source, group, message, until, bound };
  };
  const doubling = (receiver: number, stretch: Stretch, more = ''): Offence => {
    const bound = { duplicates: Math.floor(measures[receiver]!.duplicates / 2) };
    const message = `duplicates for ${seconds(stretch.ms)}${more}`;
    return offence('duplicates', receiver, stretch, message, bound);
  };
  const own = measures.flatMap(({ outage, doubled }, receiver) => {
    const message = `dark for ${seconds(outage.ms)}, with a path`;
    const bound = { 'max-outage': `${terms.maxOutageMs}ms` };
    return [
      ...(outage.ms > terms.maxOutageMs
        ? [offence('outage', receiver, outage, message, bound)]
        : []),
      ...(lasts(doubled) ? [doubling(receiver, doubled)] : []),
    ];
  });
  const worse = await worseThanPlain(run, measures, terms);
  const harms = worse.map(({ receiver, what, plainMs }) => {
    const stretch = measures[receiver]![what];
    const plain = `, and for ${seconds(plainMs)} with no protection`;
    if (what !== 'dark') return doubling(receiver, stretch, plain);
    const bound = { 'max-outage': `${Math.round((plainMs + stretch.ms) / 2)}ms` };
    return offence('harm', receiver, stretch, `dark for ${seconds(stretch.ms)}${plain}`, bound);
  });
  return [...offencesOf('loop', run.loops, run), ...own, ...harms];
}
