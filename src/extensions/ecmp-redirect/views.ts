import type { Flow, Handlers, Json, ViewDefinition } from '../api';
import type { Follower } from './downstream';
import type { RedirectApi } from './settings';
import type { Redirector } from './upstream';

export const REDIRECT_VIEWS: readonly ViewDefinition[] = [
  {
    name: 'ecmp-bundles',
    description: 'The links of each ECMP bundle, and the neighbours that keep it from redirecting',
    columns: [
      { key: 'bundle', title: 'Bundle' },
      { key: 'interface', title: 'Interface' },
      { key: 'address', title: 'Address' },
      { key: 'preference', title: 'Preference' },
      { key: 'metric', title: 'Metric' },
      { key: 'flows', title: 'Flows' },
      { key: 'lacking', title: 'Lacking Redirect' },
    ],
  },
  {
    name: 'ecmp-redirect',
    description: 'The flows whose upstream neighbour a Redirect has chosen',
    columns: [
      { key: 'group', title: 'Group' },
      { key: 'source', title: 'Source' },
      { key: 'interface', title: 'Interface' },
      { key: 'neighbor', title: 'Neighbour' },
      { key: 'preference', title: 'Preference' },
      { key: 'metric', title: 'Metric' },
    ],
  },
];

export function redirectReports(
  api: RedirectApi,
  redirectors: readonly Redirector[],
  follower: Follower,
): Pick<Handlers, 'rows' | 'metrics' | 'explain'> {
  const bundleRows = (): Record<string, Json>[] =>
    redirectors.flatMap(({ bundle, choices }) =>
      bundle.links.map((link) => ({
        bundle: bundle.settings.interfaces.join('+'),
        interface: link.name,
        address: link.address,
        ...bundle.attributes(link),
        flows: [...choices.keys()].filter((flow) => flow.joins.has(link.id)).length,
        lacking: bundle.lacking.filter((who) => who.interface === link).map((who) => who.address),
      })),
    );

  const flowRows = (): Record<string, Json>[] =>
    [...follower.redirections].map(([{ group, source }, { neighbor, winner }]) => ({
      group,
      source: source ?? '*',
      interface: neighbor.interface.name,
      neighbor: neighbor.address,
      preference: winner?.message.preference ?? null,
      // Text, since 64 bits do not fit a JSON number.
      metric: winner?.message.metric.toString() ?? null,
    }));

  function explain(asked: Flow): string | undefined {
    const flow = api.flow(asked);
    if (!flow) return undefined;
    const neighbor = follower.redirections.get(flow)?.neighbor;
    if (neighbor)
      return `ecmp-redirect: redirected to ${neighbor.address} on ${neighbor.interface.name}`;
    for (const { bundle } of redirectors) {
      const [first] = bundle.lacking;
      if (first && bundle.links.filter(({ id }) => flow.joins.has(id)).length > 1)
        return `ecmp-redirect: several links of a bundle carry it, as ${first.address} on ${first.interface.name} does not support Redirects`;
    }
    return undefined;
  }

  const total = (key: 'sent' | 'waiting'): number =>
    redirectors.reduce((sum, redirector) => sum + redirector[key], 0);

  return {
    explain,
    rows: (view) => (view === 'ecmp-bundles' ? bundleRows() : flowRows()),
    metrics: () => [
      { name: 'sent_total', help: 'Redirects sent', type: 'counter', value: total('sent') },
      {
        name: 'waiting',
        help: 'Redirects held by the rate limit',
        type: 'gauge',
        value: total('waiting'),
      },
      {
        name: 'moves_total',
        help: 'Redirects that moved a flow',
        type: 'counter',
        value: follower.moves,
      },
      {
        name: 'flows',
        help: 'Flows that follow a Redirect',
        type: 'gauge',
        value: follower.redirections.size,
      },
    ],
  };
}
