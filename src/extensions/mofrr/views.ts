import {
  type FlowProtection,
  type FlowView,
  type Json,
  type Metric,
  type ViewDefinition,
  isoTime,
} from '../api';
import type { Mofrr } from './mofrr';
import type { Protection } from './protection';
import { silentLegs } from './pulses';
import { type Api, SMALLEST_WINDOW } from './settings';

type ViewRow = Record<string, Json>;

const columns = (titles: Record<string, string>): ViewDefinition['columns'] =>
  Object.entries(titles).map(([key, title]) => ({ key, title }));

export const VIEWS: readonly ViewDefinition[] = [
  {
    name: 'mofrr',
    description: "Each flow's primary and secondary path, or why it is unprotected",
    columns: columns({
      source: 'Source',
      group: 'Group',
      detect: 'Detect',
      interface: 'Primary',
      secondaryInterface: 'Secondary',
      kind: 'Kind',
      state: 'State',
      switchedAgoMs: 'Since switch',
      cause: 'Cause',
      reason: 'Why unprotected',
      limit: 'Limit',
    }),
  },
  {
    name: 'mofrr-switchovers',
    description: 'The latest MoFRR switchovers',
    columns: columns({
      time: 'Time',
      agoMs: 'Ago',
      cause: 'Cause',
      fromInterface: 'From',
      interface: 'To',
      flows: 'Flows',
    }),
  },
];

const STATES = [
  'protected',
  'arming',
  'secondary-silent',
  'primary-silent',
  'silent',
  'unprotected',
] as const;
/** Two reports within this time are no chance collision. */
const CROWDED_MS = 5000;

const isCrowded = ({ crowdedAt }: Protection, now: number): boolean =>
  now - (crowdedAt[1] ?? -Infinity) < CROWDED_MS;

function stateOf(protection: Protection): (typeof STATES)[number] {
  const { secondary, quiet, row } = protection;
  if (!secondary) return 'unprotected';
  const [noPrimary, noSecondary] = silentLegs(protection);
  if (noPrimary && noSecondary) return 'silent';
  if (quiet) return quiet === secondary ? 'secondary-silent' : 'primary-silent';
  if (noPrimary) return 'primary-silent';
  if (noSecondary) return 'secondary-silent';
  return row?.a === secondary.interface.id || row?.b === secondary.interface.id
    ? 'protected'
    : 'arming';
}

const isAsked = ({ rule, flow, leader }: Protection): boolean =>
  !!rule && (flow.joined || !!leader);

const asked = ({ flows }: Mofrr): Protection[] => [...flows.values()].filter(isAsked);

/** A source on the shared tree that has no row of its own is served by its group's. */
function covering({ flows }: Mofrr, flow: FlowView | undefined): Protection | undefined {
  const found = flow && (flows.get(flow) ?? (flow.onOwnTree ? undefined : flows.get(flow.shared!)));
  return found && isAsked(found) ? found : undefined;
}

export function protectionOf(mofrr: Mofrr, flow: FlowView): FlowProtection | undefined {
  const { secondary, choice } = covering(mofrr, flow) ?? {};
  if (choice === undefined) return undefined;
  return {
    secondary: secondary?.interface,
    reason: typeof choice === 'string' ? choice : undefined,
  };
}

export function explain(mofrr: Mofrr, flow: FlowView | undefined): string | undefined {
  const protection = covering(mofrr, flow);
  if (!protection?.secondary) return undefined;
  const primary = `the primary, ${protection.primaryInterface?.name}`;
  const secondary = `the secondary, ${protection.secondary.interface.name}`;
  const state = stateOf(protection);
  if (state === 'silent') return `MoFRR gets nothing on ${primary}, or on ${secondary}`;
  if (state === 'secondary-silent') return `MoFRR gets nothing on ${secondary}`;
  if (state !== 'primary-silent') return undefined;
  const blind = protection.merging
    ? ''
    : `. detect: ${protection.rule!.detect} has not noticed, as silence or rtp would`;
  return `MoFRR gets the flow on ${secondary}, but nothing on ${primary}${blind}`;
}

export const flowRows = (mofrr: Mofrr, { clock }: Api): ViewRow[] =>
  asked(mofrr).map((protection) => {
    const { flow, rule, choice, primary, secondary, last } = protection;
    return {
      source: flow.source ?? '*',
      group: flow.group,
      detect: rule!.detect,
      interface: protection.primaryInterface?.name ?? null,
      neighbor: primary?.address ?? null,
      secondaryInterface: secondary?.interface.name ?? null,
      secondaryNeighbor: secondary?.address ?? null,
      kind: typeof choice === 'string' ? null : choice.kind,
      state: stateOf(protection),
      switchedAt: last ? isoTime(last.wallTime) : null,
      switchedAgoMs: last ? clock.now() - last.at : null,
      cause: last?.cause ?? null,
      reason: typeof choice === 'string' ? choice : null,
      limit: isCrowded(protection, clock.now())
        ? `packets go by silence: the flow has fragments, or outgrows its window of ${protection.slot?.windowSize}`
        : null,
    };
  });

export const switchoverRows = ({ switchovers }: Mofrr, { clock }: Api): ViewRow[] =>
  switchovers.history.map(({ at, wallTime, cause, from, to, flows }) => ({
    time: isoTime(wallTime),
    agoMs: clock.now() - at,
    cause,
    fromInterface: from.interface.name,
    fromNeighbor: from.address,
    interface: to.interface.name,
    neighbor: to.address,
    flows,
  }));

export function metrics(mofrr: Mofrr, { clock }: Api): Metric[] {
  const states = asked(mofrr).map(stateOf);
  const { indexes, blocks } = mofrr.datapath.slots;
  const gauge = (name: string, help: string, value: number): Metric => {
    return { name, help, type: 'gauge', value };
  };
  return [
    ...STATES.map((state) => ({
      ...gauge('flows', 'Flows that MoFRR is to protect', states.filter((s) => s === state).length),
      labels: { state },
    })),
    ...Object.entries(mofrr.switchovers.totals).map(([cause, value]): Metric => {
      const help = 'Flows moved to their secondary';
      return { name: 'switchovers_total', help, type: 'counter', value, labels: { cause } };
    }),
    gauge(
      'flows_crowded',
      'Flows with RTP packets that cannot be merged',
      asked(mofrr).filter((protection) => isCrowded(protection, clock.now())).length,
    ),
    gauge('slots_free', 'Protection slots not in use', indexes.size - indexes.used),
    gauge(
      'window_cells_free',
      'RTP window cells not in use',
      (blocks.size - blocks.used) * SMALLEST_WINDOW,
    ),
  ];
}
