import { type InterfaceId, NO_INTERFACE } from '../../../core/interface';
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
    const followed = (tree as SourceGroup).sptBit ? undefined : tree.shared;
    const lost = (id: InterfaceId): boolean =>
      tree.assertState(id) === 'loser' || followed?.assertState(id) === 'loser';
    const oifs = kept.oifs.filter((id) => !entry?.oifs.has(id) && !lost(id));
    return { ...kept, oifs, register: (tree as SourceGroup).register ? undefined : kept.register };
  },
};
