import type { Flow, InterfaceView, Json, Metric, ViewDefinition } from '../api';
import { nameOf } from './announcer';
import { ALARMS, type Health } from './health';
import type { Leg } from './legs';
import type { Api } from './settings';
import type { Watcher } from './watcher';

export const VIEWS: readonly ViewDefinition[] = [
  {
    name: 'watch',
    description: 'The RTP sequence numbers on each leg of the watched flows',
    columns: Object.entries({
      source: 'Source',
      group: 'Group',
      interface: 'Interface',
      role: 'Role',
      lost: 'Lost',
      gaps: 'Gaps',
      reordered: 'Reordered',
      jumps: 'Jumps',
      alarms: 'Alarms',
      limit: 'Limit',
    }).map(([key, title]) => ({ key, title })),
  },
];

/** A stream's first packet is a jump, so a leg with none has had no RTP. */
const isMeasured = (leg: Leg | undefined): leg is Leg => !!leg && leg.tally.jumps > 0;

function limitOf({ legs }: Watcher, { rule }: Health, leg: Leg | undefined): string | undefined {
  if (!rule.rtp) return undefined;
  if (!legs) return 'the pipeline lacks the feature rtp-gaps';
  if (leg?.state === 'waiting') return 'it waits for a slot in the switch';
  return leg?.tally.limit ?? (isMeasured(leg) ? undefined : 'no RTP has come');
}

export function* rows(watcher: Watcher): Generator<Record<string, Json>> {
  for (const health of watcher.flows.values()) {
    const { flow, legs } = health;
    const links: readonly (InterfaceView | undefined)[] = health.links.length
      ? health.links
      : [undefined];
    for (const [index, link] of links.entries()) {
      const leg = legs[index];
      const tally = isMeasured(leg) ? leg.tally : undefined;
      yield {
        source: flow.source ?? '*',
        group: flow.group,
        interface: link?.name ?? null,
        role: index === 0 ? 'primary' : 'secondary',
        lost: tally?.lost ?? null,
        gaps: tally?.gaps ?? null,
        reordered: tally?.reordered ?? null,
        jumps: tally?.jumps ?? null,
        alarms: ALARMS.filter((alarm) => health.alarms.has(alarm)),
        limit: limitOf(watcher, health, leg) ?? null,
      };
    }
  }
}

const HELP = {
  flows: 'Flows that are watched and wanted',
  flows_waiting: 'Flows beyond the limit of those that can be watched',
  slots_free: 'Slots for the legs of RTP flows that are not in use',
  alarms: 'Flows that have the alarm',
  flow_alarm: 'Whether the flow has the alarm',
  packets_total: "Packets that the flow's entry has accepted",
  bytes_total: "Bytes that the flow's entry has accepted",
  leg_packets_total: "Packets that have come by one of MoFRR's paths",
  lost_total: 'RTP packets that have not come to the interface',
  gaps_total: 'Gaps in the RTP sequence numbers on the interface',
};

function metric(name: keyof typeof HELP, value: number, labels?: Metric['labels']): Metric {
  const type = name.endsWith('_total') ? 'counter' : 'gauge';
  return { name, help: HELP[name], type, value, labels };
}

export function* metrics({ flows, waiting, legs }: Watcher): Generator<Metric> {
  const all = [...flows.values()];
  yield metric('flows', all.length);
  yield metric('flows_waiting', waiting.size);
  if (legs) yield metric('slots_free', legs.slots.size - legs.slots.used);
  for (const alarm of ALARMS)
    yield metric('alarms', all.filter(({ alarms }) => alarms.has(alarm)).length, { alarm });
  for (const { flow, alarms, latest, legs: own } of all) {
    const of = { source: flow.source ?? '*', group: flow.group };
    for (const alarm of ALARMS)
      yield metric('flow_alarm', Number(alarms.has(alarm)), { ...of, alarm });
    if (latest) yield metric('packets_total', latest.packets, of);
    if (latest) yield metric('bytes_total', latest.bytes, of);
    for (const [role, packets] of Object.entries(latest?.legs ?? {}))
      yield metric('leg_packets_total', packets, { ...of, role });
    for (const { tally, link } of own.filter(isMeasured)) {
      yield metric('lost_total', tally.lost, { ...of, interface: link.name });
      yield metric('gaps_total', tally.gaps, { ...of, interface: link.name });
    }
  }
}

/** A question about a group is about its sources too, of which a few are enough. */
const MOST_NOTES = 4;

export function explain(watcher: Watcher, api: Api, asked: Flow): string | undefined {
  const own = api.flow(asked) ?? api.flow({ ...asked, source: undefined });
  const flows = asked.source === undefined ? [...api.flows(asked.group)] : own ? [own] : [];
  const notes = flows.flatMap((flow) =>
    [...(watcher.flows.get(flow)?.alarms ?? [])].map(
      ([alarm, reason]) => `${nameOf(flow)} is ${alarm}: ${reason}`,
    ),
  );
  return notes.slice(0, MOST_NOTES).join('; ') || undefined;
}
