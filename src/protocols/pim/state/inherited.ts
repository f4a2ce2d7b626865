import type { InterfaceId } from '../../../core/interface';
import { InterfaceSet } from '../../../core/interface-set';
import type { ForwardingEntry } from '../../../forwarding/entry';
import type { Path } from './rpf';
import type { SourceGroup, Tree } from './tree';

// An earlier controller's entry is one more input of deriving, beside members, Joins and Asserts.
// These are its macros. Each holds only while the entry agrees with today's routes.

/** What is left of one flow's entry during a restart's hold. */
export interface Inherited {
  /** The part that has been neither relearnt nor contradicted. */
  readonly entry: ForwardingEntry | undefined;
  /** Whether the entry shows that the flow had left the shared tree. */
  readonly onSourceTree: boolean;
}

/** Where the switch still sends the flow's packets from `iif`, by its own entry or its group's. */
export function keptOlist(tree: Tree, iif: InterfaceId): InterfaceSet {
  const { inherited } = tree;
  const entry = inherited && (inherited.entry ?? tree.shared?.inherited?.entry);
  return entry?.iif === iif ? entry.oifs : InterfaceSet.EMPTY;
}

/** Whether the tree's own entry still sends its packets to `id`. */
export function keptOutput(tree: Tree, id: InterfaceId): boolean {
  const entry = tree.inherited?.entry;
  return entry?.iif === tree.rpfInterface && entry.oifs.has(id);
}

/** Of equal-cost paths, the one that the flow came by, unless its neighbour has proved absent. */
export function keptPath(tree: Tree, paths: readonly Path[]): Path | undefined {
  const iif = tree.inherited?.entry?.iif;
  const patient = tree.pim.inheritance.awaitsHellos || !tree.joined;
  return paths.find((path) => path.interface.id === iif && (path.neighbor ?? patient));
}

/** Whether the SPT bit was set. The entry stands in for the packet that Update_SPTbit needs. */
export function wasOnSourceTree(
  sg: SourceGroup,
  wouldSetSptBit: (sg: SourceGroup) => boolean,
): boolean {
  const { inherited } = sg;
  if (!inherited?.entry) return false;
  const sameWay = inherited.entry.iif === sg.rpfInterface;
  return inherited.onSourceTree ? sameWay || !sg.path : sameWay && wouldSetSptBit(sg);
}
