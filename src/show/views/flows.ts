import type { FlowTraffic } from '../../forwarding/entry';
import type { Tree } from '../../protocols/pim/state/tree';
import type { Router } from '../../router/router';
import { type Row, type View, columns, flowOf, interfaceName, treesOf, wholeMs } from '../view';
import { batches } from './forwarding';

/** Rates come from two readings that are at least this far apart. */
const WINDOW_MS = 1000;

/** What the `watch` extension says of each flow that it watches: a row for each leg. */
function watchedLegs({ extensions }: Router): Map<string, Row[]> {
  const legs = new Map<string, Row[]>();
  const view = extensions.views().find(({ name }) => name === 'watch');
  for (const { source, group, ...leg } of view?.rows() ?? []) {
    const key = `${String(source)} ${String(group)}`;
    if (!legs.get(key)?.push(leg)) legs.set(key, [leg]);
  }
  return legs;
}

function trafficRow(now: FlowTraffic | undefined, then: FlowTraffic | undefined): Row {
  /** Null unless both readings are of one entry. */
  const rate = (count: (traffic: FlowTraffic) => number | undefined): number | null => {
    if (!now || then?.since !== now.since || now.at === then.at) return null;
    const grown = (count(now) ?? NaN) - (count(then) ?? NaN);
    return grown >= 0 ? Math.round((1000 * grown) / (now.at - then.at)) : null;
  };
  const idleMs = now?.lastPacketAt === undefined ? undefined : now.at - now.lastPacketAt;
  return {
    pps: rate(({ packets }) => packets),
    bps: rate(({ bytes }) => 8 * bytes),
    packets: now?.packets ?? null,
    uptimeMs: wholeMs(now && now.at - now.since),
    lastPacketMs: now && then && now.packets > then.packets ? 0 : wholeMs(idleMs),
    primaryPackets: now?.legs?.primary ?? null,
    primaryPps: rate(({ legs }) => legs?.primary),
    secondaryPackets: now?.legs?.secondary ?? null,
    secondaryPps: rate(({ legs }) => legs?.secondary),
  };
}

function watchRow(legs: readonly Row[] | undefined): Row {
  const measured = legs?.filter(({ lost }) => lost !== null) ?? [];
  return {
    watched: legs !== undefined,
    loss: measured.map(({ interface: name, lost }) => ({ interface: name, lost })),
    alarms: legs?.[0]!.alarms ?? [],
    legs: legs?.map(({ alarms: _, ...leg }) => leg) ?? [],
  };
}

export const flows: View = {
  name: 'flows',
  description: "Each flow's rate, uptime and last packet, and a watched flow's loss and alarms",
  columns: columns({
    source: 'Source',
    group: 'Group',
    incoming: 'Incoming',
    pps: 'Packets/s',
    bps: 'Bits/s',
    uptimeMs: 'Uptime',
    lastPacketMs: 'Last packet',
    secondary: 'Secondary',
    primaryPackets: 'On primary',
    secondaryPackets: 'On secondary',
    loss: 'Lost',
    alarms: 'Alarms',
  }),
  filters: ['group', 'source', 'interface'],
  async *rows(router, selection) {
    const { clock, extensions, pipeline } = router;
    const read = (trees: readonly Tree[]): Promise<(FlowTraffic | undefined)[]> =>
      pipeline.counters.readTraffic(
        trees,
        trees.some((tree) => extensions.protectionOf(tree)),
      );
    const first: [Tree[], (FlowTraffic | undefined)[]][] = [];
    const start = clock.now();
    for (const trees of batches(treesOf(router, selection))) first.push([trees, await read(trees)]);
    if (first.some(([, traffic]) => traffic.some(Boolean)))
      await clock.sleep(Math.max(0, start + WINDOW_MS - clock.now()));

    const watched = watchedLegs(router);
    for (const [trees, before] of first) {
      const after = await read(trees);
      for (const [i, tree] of trees.entries()) {
        if (!tree.entry) continue;
        const protection = extensions.protectionOf(tree);
        const now = protection ? after[i] : after[i] && { ...after[i], legs: undefined };
        const flow = flowOf(tree);
        yield {
          ...flow,
          incoming: interfaceName(router, tree.entry.iif),
          secondary: protection?.secondary?.name ?? null,
          ...trafficRow(now, before[i]),
          ...watchRow(watched.get(`${String(flow.source)} ${tree.group}`)),
        };
      }
    }
  },
};
