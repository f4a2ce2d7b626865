import { defineExtension } from '../api';
import { Mofrr } from './mofrr';
import { FAILED_NEIGHBORS, FAILED_ROUTES, FLOW_TABLES, PUNT_MOFRR } from './rows';
import { checkSettings, mofrrShape } from './settings';
import { VIEWS, explain, flowRows, metrics, protectionOf, switchoverRows } from './views';

/** Multicast-only fast reroute: RFC 7431 and draft-karan-mofrr-01. */
export const mofrr = defineExtension({
  name: 'mofrr',
  settings: mofrrShape,
  views: VIEWS,
  enabled: (config) => config.mofrr.length > 0,
  claims: () => ({
    tables: [...FLOW_TABLES, FAILED_NEIGHBORS, FAILED_ROUTES],
    punts: [PUNT_MOFRR],
  }),
  check: checkSettings,

  start(api) {
    const router = new Mofrr(api);
    return {
      rpfNeighbor: (chosen, flow) => router.primary(flow) ?? chosen,
      secondaryNeighbor: (chosen, flow) => router.secondary(flow) ?? chosen,
      flowUpdated: (flow) => router.flowUpdated(flow),
      flowRemoved: (flow) => router.flowRemoved(flow),
      rootChanged: (root) => router.rootChanged(root),
      neighborChanged(neighbor, change): void {
        if (change === 'down') router.neighborLost(neighbor);
        else if (change !== 'hello') router.reconsider();
      },
      topologyChanged: () => router.reconsider(),
      configure: () => router.configure(),
      punt: ({ argument }) => router.report(argument),
      rows: (view) => (view === 'mofrr' ? flowRows : switchoverRows)(router, api),
      metrics: () => metrics(router, api),
      protection: (flow) => protectionOf(router, flow),
      explain: (flow) =>
        explain(router, api.flow(flow) ?? api.flow({ ...flow, source: undefined })),
    };
  },
});
