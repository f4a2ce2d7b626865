import { defineExtension } from '../api';
import { TABLES } from './legs';
import { checkSettings, watchShape } from './settings';
import { VIEWS, explain, metrics, rows } from './views';
import { Watcher } from './watcher';

/** Measures the flows that the operator names, and raises alarms for them. It changes none. */
export const watch = defineExtension({
  name: 'watch',
  settings: watchShape,
  views: VIEWS,
  enabled: (config) => config.watch.length > 0,
  claims: () => ({ optionalTables: Object.values(TABLES) }),
  check: checkSettings,

  start(api) {
    const watcher = new Watcher(api);
    return {
      flowUpdated: (flow) => watcher.flowUpdated(flow),
      flowRemoved: (flow) => watcher.flowRemoved(flow),
      configure: () => watcher.configure(),
      stop: () => watcher.stop(),
      rows: () => rows(watcher),
      metrics: () => metrics(watcher),
      explain: (flow) => explain(watcher, api, flow),
    };
  },
});
