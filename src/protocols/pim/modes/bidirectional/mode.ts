import { NO_INTERFACE } from '../../../../core/interface';
import { InterfaceSet } from '../../../../core/interface-set';
import type { ForwardingEntry } from '../../../../forwarding/entry';
import type { Tree } from '../../state/tree';
import type { Mode } from '../mode';
import { groupEntry, joinDesired, rpaOf } from './forwarding';
import { isBidir } from './ranges';

/** An inherited entry, turned to go by today's way to the RPA. */
function rehomed(kept: ForwardingEntry, { rpfInterface: iif }: Tree): ForwardingEntry {
  if (iif === NO_INTERFACE || iif === kept.iif) return kept;
  const oifs = kept.oifs.without(kept.iif).with(iif);
  return { ...kept, iif, oifs, alsoAccept: kept.alsoAccept?.without(iif) };
}

/** BIDIR-PIM, RFC 5015: one tree that carries packets both ways, with a DF on each link. */
export const bidirectional: Mode = {
  name: 'bidir',
  sharedTree: true,
  sourceTrees: false,
  registers: false,
  asserts: false,
  choosesUpstream: false,
  sendsUpstream: true,

  covers: (_group, rp) => isBidir(rp),

  choosePath(tree) {
    const path = rpaOf(tree)?.path;
    return tree.source === undefined && !path?.interface.bounds(tree.group) ? path : undefined;
  },

  joinFault({ wildcard, address }, rp) {
    if (!wildcard) return 'source-in-bidir-range';
    // §3.4.1 checks the RP of a Prune too.
    return address === rp!.address ? undefined : 'wrong-rp';
  },

  joinDesired: (tree) => tree.source === undefined && joinDesired(tree),
  served: (tree) => rpaOf(tree)?.df ?? tree.olist,
  entry: (tree) => (tree.source === undefined ? groupEntry(tree) : undefined),
  // §3.3: no state comes of data packets.
  receiveData() {},

  stillKept(tree, before) {
    const kept = rehomed(before, tree);
    const yielded = (rpaOf(tree)?.yielded ?? InterfaceSet.EMPTY).without(tree.rpfInterface);
    const oifs = kept.oifs.minus(yielded).minus(tree.entry?.oifs ?? InterfaceSet.EMPTY);
    return { ...kept, oifs, alsoAccept: kept.alsoAccept?.minus(yielded) };
  },
};
