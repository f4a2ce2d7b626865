import { type FlowView, type RangeEntry, defineExtension, formatPrefix } from '../api';
import { PUNT_RP_PRUNE, TABLES } from './datapath';
import { read } from './messages';
import { Pruner } from './pruner';
import { neighborChanged, receiveData, receiveJoinPrune, receiveMessage } from './receive';
import { settings } from './settings';
import { explain, metrics, rows, view } from './views';

const describe = (ranges: readonly RangeEntry[]): string =>
  ranges.map(({ groups, rpa }) => `${formatPrefix(groups)} ${rpa}`).join();

/** Any neighbour may have sent the Joins that came before the extension started. */
function presumeJoiners(pruner: Pruner, flow: FlowView): void {
  const { api } = pruner;
  for (const link of api.interfaces()) {
    if (link.family !== flow.family || !flow.joins.has(link.id)) continue;
    for (const neighbor of link.neighbors.values())
      pruner.joiners.join(flow, neighbor, api.clock.now() + pruner.holdtimeMs);
  }
}

/** draft-zzhang-pim-bidir-rp-prune-graft-00: BIDIR traffic goes only as far up as it is needed. */
export const rpPrune = defineExtension({
  name: 'rp-prune',
  settings,
  views: [view],
  enabled: (config) => config.rpPrune !== undefined,
  claims({ rpPrune: options }) {
    const { type, subtypes, helloOption } = options!;
    return {
      helloOptions: [helloOption],
      messages: Object.values(subtypes).map((subtype) => [type, subtype] as const),
      tables: TABLES,
      punts: [PUNT_RP_PRUNE],
    };
  },

  start(api) {
    const options = api.config.rpPrune!;
    const pruner = new Pruner(api, options);
    const support = { type: options.helloOption, value: new Uint8Array() };
    for (const flow of api.flows()) if (flow.mode.sendsUpstream) presumeJoiners(pruner, flow);

    return {
      helloOptions: (others) => [...others, support],
      interfaceUp: (link) => pruner.links.add(link),
      interfaceDown: (link) => pruner.links.remove(link),
      neighborChanged: (neighbor, change) => neighborChanged(pruner, neighbor, change),
      joinPruneHeard: (message, from) => receiveJoinPrune(pruner, message, from),
      punt: (punt) => receiveData(pruner, punt),
      message(message, from): void {
        const received = message.type === 'raw' && read(api, options, message, from.interface);
        if (received) receiveMessage(pruner, from, received);
      },
      rpaChanged: () => pruner.changed(),
      bidirRanges(ranges): readonly RangeEntry[] {
        if (describe(ranges) !== describe(pruner.root.ranges)) pruner.changed();
        return (pruner.root.ranges = ranges);
      },
      flowUpdated({ source, group, mode }): void {
        if (source !== undefined) return;
        if (mode.sendsUpstream) pruner.known.add(group);
        else if (!pruner.known.delete(group)) return;
        pruner.review(group);
      },
      flowRemoved({ source, group }): void {
        if (source === undefined && pruner.known.delete(group)) pruner.review(group);
      },
      outgoing: (oifs, { group, path, mode }) =>
        path && mode.sendsUpstream && pruner.cut.has(group)
          ? oifs.without(path.interface.id)
          : oifs,
      stop: () => pruner.stop(),
      pause: () => pruner.stop(),
      rows: () => rows(pruner),
      metrics: () => metrics(pruner),
      explain: (flow) => explain(pruner, flow),
    };
  },
});
