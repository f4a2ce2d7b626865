import {
  type Family,
  type Flow,
  type Handlers,
  type Metric,
  type ViewDefinition,
  familyOf,
  inAny,
} from '../api';
import type { Announcer } from './announcer';
import type { Flooding } from './flooding';
import type { LearntSources } from './learnt';
import type { FloodSettings, PfmApi } from './settings';

export const PFM_VIEW: ViewDefinition = {
  name: 'pfm',
  description: 'The sources that this router floods, and those that it has learnt',
  columns: [
    { key: 'group', title: 'Group' },
    { key: 'source', title: 'Source' },
    { key: 'originator', title: 'Originator' },
    { key: 'state', title: 'State' },
    { key: 'expiresMs', title: 'Expires' },
  ],
};

export function pfmReports(
  api: PfmApi,
  settings: () => FloodSettings,
  { counts }: Flooding,
  learnt: LearntSources,
  announcers: Readonly<Record<Family, Announcer>>,
): Pick<Handlers, 'rows' | 'metrics' | 'explain'> {
  const both = Object.values(announcers);
  const total = (count: (announcer: Announcer) => number): number =>
    both.reduce((sum, announcer) => sum + count(announcer), 0);

  function explain({ source, group }: Flow): string | undefined {
    if (!inAny(settings().groups, group) || api.isSsm(group)) return undefined;
    const { fresh, announced, originator } = announcers[familyOf(group)];
    const flows = [...api.flows(group)].filter((flow) => flow.source === (source ?? flow.source));
    if (flows.some((flow) => fresh.has(flow))) {
      return originator === undefined
        ? 'pfm: the source cannot be announced, as the router has no routable address'
        : 'pfm: the source is not announced yet; that takes a neighbour, and a turn within pfm.max-message-rate';
    }
    if (flows.some((flow) => announced.has(flow))) return undefined;
    const known = learnt.of(group);
    if (source === undefined ? known : known?.has(source)) return undefined;
    return learnt.size >= settings().maxSources
      ? 'pfm: no more sources can be learnt, as pfm.max-sources is reached'
      : `pfm: the group has no RP, and no router has announced ${source ?? 'a source'}`;
  }

  return {
    explain,
    *rows() {
      for (const announcer of both) {
        const { originator, fresh } = announcer;
        for (const flow of announcer.sources()) {
          const state = fresh.has(flow) ? 'waiting' : 'announced';
          yield { group: flow.group, source: flow.source, originator, state, expiresMs: null };
        }
      }
      for (const { group, source, originator, held, expiry } of learnt.all()) {
        const state = held ? 'wanted' : 'learnt';
        yield { group, source, originator, state, expiresMs: Math.round(expiry.remaining) };
      }
    },
    metrics(): Metric[] {
      const sources = {
        waiting: total(({ fresh }) => fresh.size),
        announced: total(({ announced }) => announced.size),
        learnt: learnt.size,
      };
      const messages = {
        ...counts,
        originated: total((announcer) => announcer.counts.announcements),
        'catch-up': total((announcer) => announcer.counts.catchUps),
      };
      return [
        ...Object.entries(sources).map(([state, value]): Metric => {
          const help = 'Sources that are flooded from here, or learnt';
          return { name: 'sources', help, type: 'gauge', value, labels: { state } };
        }),
        ...Object.entries(messages).map(([kind, value]): Metric => {
          const help = 'Flooded messages, each counted once for all interfaces';
          return { name: 'messages_total', help, type: 'counter', value, labels: { kind } };
        }),
      ];
    },
  };
}
