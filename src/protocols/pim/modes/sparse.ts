import { NO_INTERFACE } from '../../../core/interface';
import { receiveData } from '../state/data';
import { sourceEntry, starEntry } from '../state/entry';
import { joinDesired, rptJoinDesired } from '../state/macros';
import { choosePath } from '../state/path-choice';
import { SourceGroup, type StarGroup } from '../state/tree';
import type { Mode } from './mode';

/** PIM-SM, RFC 7761: a shared tree from the RP, and a tree for each source that is worth one. */
export const sparse: Mode = {
  name: 'sparse',
  sharedTree: true,
  sourceTrees: true,
  registers: true,
  asserts: true,
  choosesUpstream: true,
  sendsUpstream: false,

  covers: () => true,
  choosePath,
  joinFault: () => undefined,
  joinDesired: (tree) =>
    tree instanceof SourceGroup ? joinDesired(tree) : rptJoinDesired(tree as StarGroup),
  served: (tree) => tree.olist,
  entry: (tree) => (tree instanceof SourceGroup ? sourceEntry(tree) : starEntry(tree as StarGroup)),
  receiveData,

  stillKept(tree, kept) {
    // An entry that accepts nothing has relearnt nothing.
    const entry = tree.entry?.iif === NO_INTERFACE ? undefined : tree.entry;
    const oifs = kept.oifs.filter((id) => !entry?.oifs.has(id) && tree.assertState(id) !== 'loser');
    return { ...kept, oifs, register: (tree as SourceGroup).register ? undefined : kept.register };
  },
};
