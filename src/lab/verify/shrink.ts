import { InputError } from '../../core/errors';
import type { RawSettings } from '../plan/layers';
import { planLab } from '../plan/plan';
import type { Event } from './check/world';
import { type Offence, judge, offencesOf, replay } from './judge';
import { inMs, written } from './run';
import { SEND_MS, asMap, receiversOf } from './subject';
import type { Script, Trials } from './trial';

/** One violation, and a run that shows it. */
export interface Exhibit {
  readonly offence: Offence;
  readonly file: RawSettings;
  readonly events: readonly Event[];
  /** Each fault's events. */
  readonly faults: ReadonlyMap<string, readonly Event[]>;
}

type Change = (exhibit: Exhibit) => Partial<Exhibit>;
type Links = Record<string, RawSettings & { members: string[] }>;

/** Time for the last packets to arrive. */
const TAIL_MS = 1000;
/** Rates to try in place of the many that the search used. */
const STEADY_PPS = [2, 10, 100];

export const endOf = ({ offence }: Exhibit): number =>
  Math.ceil(offence.until) + (offence.kind === 'leftover' ? 0 : TAIL_MS);

/** What can be cut with no need to run it again: all that follows the violation. */
export function exhibitOf(offence: Offence, { file, events, faults }: Script): Exhibit {
  const caused = Object.entries(faults).map(
    ([name, places]) => [name, places.map((place) => events[place]!)] as const,
  );
  const exhibit = { offence, file, events, faults: new Map(caused) };
  return { ...exhibit, events: events.filter(({ at }) => at <= endOf(exhibit)) };
}

/** The faults that still have an event. */
export const faultsIn = ({ faults, events }: Exhibit): string[] =>
  [...faults].filter(([, own]) => own.some((e) => events.includes(e))).map(([name]) => name);

const without =
  (unwanted: (event: Event, exhibit: Exhibit) => boolean): Change =>
  (exhibit) => ({ events: exhibit.events.filter((event) => !unwanted(event, exhibit)) });

const omit = <T>(map: Readonly<Record<string, T>>, key: string): Record<string, T> =>
  Object.fromEntries(Object.entries(map).filter(([name]) => name !== key));

const steadily =
  (pps: number): Change =>
  ({ events }) => {
    const lasts = new Map(events.filter((e) => e.send).map((e) => [`${e.host} ${e.send}`, e]));
    const sends = [...lasts.values()].map((last) => {
      const ms = last.at + parseFloat(last.for as string) - SEND_MS;
      return { ...last, at: SEND_MS, pps, for: inMs(ms) };
    });
    return { events: [...events.filter(({ send }) => !send), ...sends] };
  };

/** Takes a router, a host or a link out, with whatever only it accounts for. */
const removing =
  (kind: 'routers' | 'hosts' | 'links', name: string): Change =>
  ({ file, events }) => {
    const rest = kind === 'links' ? omit(file.links as Links, name) : (file.links as Links);
    const links = Object.entries(rest)
      .map(([link, own]) => {
        const members = own.members.filter((member) => kind === 'links' || member !== name);
        return [link, { ...own, members }] as const;
      })
      .filter(([, { members }]) => members.length > 1);
    const linksOf = (member?: string): string[] =>
      links.filter(([, own]) => !member || own.members.includes(member)).map(([link]) => link);
    const trimmed = (settings: RawSettings, member?: string): RawSettings => {
      if (!settings.interfaces) return settings;
      const all = Object.entries(settings.interfaces as RawSettings);
      const kept = all.filter(([link]) => linksOf(member).includes(link));
      return { ...settings, interfaces: Object.fromEntries(kept) };
    };
    const members = (all: unknown): RawSettings =>
      Object.fromEntries(
        Object.entries(asMap(all))
          .filter(([member]) => linksOf(member).length > 0)
          .map(([member, settings]) => [member, trimmed(settings, member)]),
      );
    const shared = file['all-routers'] as RawSettings | undefined;
    const hosts = members(file.hosts);
    return {
      file: {
        ...file,
        ...(shared && { 'all-routers': trimmed(shared) }),
        routers: members(file.routers),
        hosts,
        links: Object.fromEntries(links),
      },
      events: events.filter(({ host }) => host === undefined || (host as string) in hosts),
    };
  };

function changesOf({ file, faults, events }: Exhibit): Change[] {
  const others = events.filter((event) => !event.send && !event.join);
  return [
    ...[...faults.values()].map((own) => without((event) => own.includes(event))),
    without(({ send }, { offence }) => send !== undefined && send !== offence.group),
    without(({ join, leave, count, host }, { offence }) => {
      const group = join ?? leave;
      return !!group && (host !== offence.host || (!count && group !== offence.group));
    }),
    ...STEADY_PPS.map(steadily),
    ...(['hosts', 'routers', 'links'] as const).flatMap((kind) =>
      Object.keys(asMap(file[kind])).map((name) => removing(kind, name)),
    ),
    ...others.toReversed().map((one) => without((event) => event === one)),
  ];
}

/** The same kind of violation at the same receiver, if the exhibit still shows one. */
async function retry(trials: Trials, exhibit: Exhibit): Promise<Offence | undefined> {
  const { file, events, offence } = exhibit;
  const plan = planLab({ ...file, events: events.map(written) }, trials.options);
  const { served, unserved } = trials.brief.survey;
  const known = [...served, ...unserved];
  const receivers = receiversOf(plan)
    .filter(({ host, group }) => host === offence.host && group === offence.group)
    .map((each) => ({ ...each, needs: known.find((r) => r.group === each.group)?.needs ?? [] }));
  if (receivers.length === 0) return undefined;
  const run = await replay({ ...plan, events: [] }, receivers, events, trials.terms.seed);
  try {
    await run.lab.runUntil(endOf(exhibit));
    const found =
      offence.kind === 'leftover'
        ? offencesOf('leftover', await run.leftovers(), run)
        : await judge(run, run.measures(trials.terms.fromMs), {
            ...trials.terms,
            // Shrinking judges many runs, of a violation that is known not to be luck.
            plainSeeds: 4,
          });
    return found.find(({ kind }) => kind === offence.kind);
  } finally {
    await run.lab.close();
  }
}

/** Takes away each part that the violation does not need. */
export async function shrink(trials: Trials, start: Exhibit): Promise<Exhibit> {
  let best = start;
  const size = ({ file, events }: Exhibit): number => JSON.stringify([file, events]).length;
  // State is left over only if whatever was joined has been left.
  const isFair = ({ events }: Exhibit): boolean =>
    start.offence.kind !== 'leftover' ||
    events.every(
      ({ join, host }) => !join || events.some((e) => e.leave === join && e.host === host),
    );
  for (const change of changesOf(start)) {
    const next = { ...best, ...change(best) };
    if (size(next) >= size(best) || !isFair(next)) continue;
    try {
      const offence = await retry(trials, next);
      // Its end stays, since a later change may need all of the time.
      if (offence) best = { ...next, offence: { ...offence, until: start.offence.until } };
    } catch (error) {
      // Something else in the file names what was taken out.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return best;
}
