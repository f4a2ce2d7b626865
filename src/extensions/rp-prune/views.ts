import type { Flow, Json, Metric, ViewDefinition } from '../api';
import { KINDS } from './messages';
import type { Pruner } from './pruner';

export const view: ViewDefinition = {
  name: 'rp-prune',
  description: 'The BIDIR-PIM groups that are pruned from the RP downwards',
  columns: [
    { key: 'group', title: 'Group' },
    { key: 'interface', title: 'Upstream' },
    { key: 'prunedBy', title: 'Pruned by' },
    { key: 'expiresInMs', title: 'Expires in' },
    { key: 'prunedInterfaces', title: 'Pruned interfaces' },
    { key: 'prunedNeighbor', title: 'Pruned neighbour' },
    { key: 'rplJoins', title: 'Joins on the RPL' },
  ],
};

export function* rows(pruner: Pruner): Iterable<Record<string, Json>> {
  for (const { group, upstream, links, only, rplJoins } of pruner.groups.values()) {
    yield {
      group,
      interface: pruner.rpaOf(group)?.path?.interface.name ?? null,
      prunedBy: upstream?.from.address ?? null,
      expiresInMs: upstream ? Math.round(upstream.expiry.remaining) : null,
      prunedInterfaces: [...links.keys()].map(({ name }) => name),
      prunedNeighbor: only?.address ?? null,
      rplJoins: [...rplJoins.keys()].map(({ address }) => address),
    };
  }
}

export const metrics = ({ groups, grafts, outbox }: Pruner): Metric[] => [
  { name: 'groups', help: 'Groups with RP-Prune state', type: 'gauge', value: groups.size },
  { name: 'grafts_pending', help: 'RP-Grafts not yet answered', type: 'gauge', value: grafts.size },
  ...KINDS.map((kind): Metric => ({
    name: 'messages_sent_total',
    help: 'RP-Prune, RP-Graft, Keep and Cancel messages sent',
    type: 'counter',
    value: outbox.sent[kind],
    labels: { kind },
  })),
];

export function explain(pruner: Pruner, { group }: Flow): string | undefined {
  const rpa = pruner.rpaOf(group);
  if (!rpa?.path || !pruner.isUnwantedAbove(group, rpa)) return undefined;
  const from = pruner.groups.get(group)?.upstream?.from.address;
  const cause = from ? `${from} has sent an RP-Prune` : 'nobody there has joined it';
  return `rp-prune: ${group} is not sent up ${rpa.path.interface.name}, as ${cause}`;
}
