import type { InterfaceId } from '../../core/interface';
import type { FlowCounters } from '../../forwarding/entry';
import type { Tree } from '../../protocols/pim/state/tree';
import type { Router } from '../../router/router';
import { type Row, type View, columns, flowOf, interfaceName, treesOf } from '../view';

const FLOWS_PER_READ = 200;

/** Why `id` is one of the tree's outgoing interfaces. */
function reasons(tree: Tree, id: InterfaceId): string[] {
  const { shared, members, joins } = tree;
  const found = [
    members.has(id) && 'member',
    joins.has(id) && 'join',
    shared?.members.has(id) && '*,G member',
    shared?.joins.has(id) && '*,G join',
    tree.assertState(id) === 'winner' && 'assert winner',
    tree.mode.sendsUpstream && tree.rpfInterface === id && 'towards RP',
  ].filter((reason) => typeof reason === 'string');
  return found.length > 0 ? found : ['extension'];
}

function modeOf({ mode, source, onOwnTree }: Tree): string {
  if (!mode.sharedTree || !mode.sourceTrees) return mode.name;
  return source !== undefined && onOwnTree ? 'spt' : 'shared';
}

/** The trees that have an entry, as many at a time as one Read takes. */
export function* batches(trees: Iterable<Tree>): Generator<Tree[]> {
  let batch: Tree[] = [];
  for (const tree of trees) {
    if (!tree.entry || batch.push(tree) < FLOWS_PER_READ) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** The trees that have an entry, each with its counters. They are null if unreadable. */
async function* counted(router: Router, trees: Iterable<Tree>): AsyncGenerator<[Tree, Row]> {
  for (const batch of batches(trees)) {
    const read = await new Promise<readonly FlowCounters[]>((done) =>
      router.pipeline.readCounters(batch, done),
    );
    const byFlow = new Map(
      read.map((counters) => [`${counters.source} ${counters.group}`, counters]),
    );
    for (const tree of batch) {
      const counters = byFlow.get(`${tree.source} ${tree.group}`);
      const { packets = null, bytes = null, wrongInterface = null } = counters ?? {};
      yield [tree, { packets, bytes, wrongInterface }];
    }
  }
}

const counterTitles = { packets: 'Packets', bytes: 'Bytes', wrongInterface: 'Wrong interface' };

export const mroute: View = {
  name: 'mroute',
  description: 'Multicast routes, with counters and the reason for each outgoing interface',
  columns: columns({
    source: 'Source',
    group: 'Group',
    mode: 'Tree',
    incoming: 'Incoming',
    outgoing: 'Outgoing',
    switch: 'Switch',
    ...counterTitles,
  }),
  filters: ['group', 'source', 'interface'],
  async *rows(router, selection) {
    for await (const [tree, counters] of counted(router, treesOf(router, selection))) {
      if (!tree.entry) continue;
      const { iif, oifs, register } = tree.entry;
      const outgoing = [...oifs].map((id) => ({
        interface: interfaceName(router, id),
        reasons: reasons(tree, id),
      }));
      if (register) outgoing.push({ interface: '(register)', reasons: [`to ${register.rp}`] });
      yield {
        ...flowOf(tree),
        mode: modeOf(tree),
        incoming: interfaceName(router, iif),
        outgoing,
        switch: router.pipeline.flowStatus(tree).state,
        ...counters,
      };
    }
  },
};

export const tables: View = {
  name: 'tables',
  description: "How full the switch's tables are, and what waits to go in",
  columns: columns({
    table: 'Table',
    installed: 'Installed',
    capacity: 'Capacity',
    pending: 'Pending',
    waiting: 'Waiting',
    lastError: 'Last error',
  }),
  rows: ({ pipeline }) =>
    pipeline.status().tables.map(({ name, lastError = null, capacity, ...sizes }) => ({
      table: name,
      capacity: Number.isFinite(capacity) ? capacity : null,
      ...sizes,
      lastError,
    })),
};

export const switchState: View = {
  name: 'switch',
  description: 'The connection to the switch',
  columns: columns({
    router: 'Router',
    state: 'State',
    target: 'Target',
    address: 'Address',
    restartHoldMs: 'Restart hold',
    updates: 'Updates',
    refusedUpdates: 'Refused',
    pipeline: 'Pipeline',
    lacks: 'Lacks',
    error: 'Error',
  }),
  *rows({ pipeline, config }) {
    const { state, target, address, error = null, restartHoldMs, ...totals } = pipeline.status();
    const { updates, refusedUpdates, synchronizations, program } = totals;
    yield {
      router: config.name,
      state,
      target,
      address,
      restartHoldMs: Math.round(restartHoldMs) || null,
      updates,
      refusedUpdates,
      synchronizations,
      pipeline: program ? (program.adopted ? 'adopted' : 'configured') : null,
      lacks: program ? [...program.lacks] : null,
      error,
    };
  },
};
