import { SourceGroup } from '../../protocols/pim/state/tree';
import { type View, columns, flowOf, interfaceName, kebab, remaining, treesOf } from '../view';

const flow = { source: 'Source', group: 'Group' };

export const joins: View = {
  name: 'joins',
  description: 'Joins and (S,G,rpt) Prunes from downstream routers',
  columns: columns({
    interface: 'Interface',
    ...flow,
    rpt: 'RPT',
    state: 'State',
    expiresMs: 'Expires',
    prunePendingMs: 'Prune in',
  }),
  *rows(router, selection) {
    for (const tree of treesOf(router, selection)) {
      const prunes = (tree instanceof SourceGroup && tree.rpt?.downstream) || [];
      for (const [i, machine] of [...tree.downstream, ...prunes].entries()) {
        yield {
          interface: machine.link.name,
          ...flowOf(tree),
          rpt: i >= tree.downstream.length,
          state: kebab(machine.state),
          expiresMs: remaining(machine.expiryTimer),
          prunePendingMs: remaining(machine.prunePendingTimer),
        };
      }
    }
  },
};

export const upstream: View = {
  name: 'upstream',
  description: "Each tree's state towards its source or RP",
  columns: columns({
    ...flow,
    interface: 'Incoming',
    neighbor: 'Neighbor',
    state: 'State',
    joinMs: 'Next Join',
    spt: 'SPT',
    rpt: 'RPT',
    register: 'Register',
    keepaliveMs: 'Keepalive',
  }),
  *rows(router, selection) {
    for (const tree of treesOf(router, selection)) {
      if (!tree.inUse) continue;
      const sg = tree instanceof SourceGroup ? tree : undefined;
      yield {
        ...flowOf(tree),
        interface: interfaceName(router, tree.rpfInterface),
        neighbor: (tree.upstreamNeighbor ?? tree.path?.neighbor)?.address ?? null,
        secondaryNeighbor: tree.secondaryNeighbor?.address ?? null,
        state: tree.joined ? 'joined' : 'not-joined',
        joinMs: remaining(tree.upstream?.joinTimer),
        rp: tree.rp?.address ?? null,
        spt: sg?.sptBit ?? null,
        rpt: sg?.rpt?.upstream ? kebab(sg.rpt.upstream.state) : null,
        register: sg?.register ? kebab(sg.register.state) : null,
        registerStopMs: remaining(sg?.register?.stopTimer),
        keepaliveMs: remaining(sg?.keepalive),
      };
    }
  },
};

export const asserts: View = {
  name: 'assert',
  description: 'Assert elections, and who won them',
  columns: columns({
    interface: 'Interface',
    ...flow,
    state: 'State',
    winner: 'Winner',
    preference: 'Preference',
    metric: 'Metric',
    timerMs: 'Timer',
  }),
  *rows(router, selection) {
    for (const tree of treesOf(router, selection)) {
      for (const { link, state, winner, winnerMetric, timer } of tree.asserts) {
        yield {
          interface: link.name,
          ...flowOf(tree),
          state: kebab(state),
          winner: winner?.address ?? link.address,
          rpt: winnerMetric.rpt,
          preference: winnerMetric.preference,
          metric: winnerMetric.metric,
          timerMs: remaining(timer),
        };
      }
    }
  },
};
