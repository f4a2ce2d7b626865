import type { Timer } from '../../../core/clock';
import type { InterfaceId } from '../../../core/interface';
import { InterfaceSet } from '../../../core/interface-set';
import type { SourceGroup, Tree } from './tree';

/** The longest wait for a successor. One that has just started may need a host's next Report. */
export const LINGER_MS = 12_000;
/** If the successor's path is the quicker, the packets from before its first are still coming to us. */
const OVERLAP_MS = 25;

/**
 * The outputs that a tree has lost to another router by plan, and serves until that router's own
 * packets appear. By the RFC it would stop at once, and the link would wait for the other's tree.
 */
export class Lingering {
  outputs = InterfaceSet.EMPTY;
  /** Those that have had their time. They are remembered until the entry has dropped them. */
  private over = InterfaceSet.EMPTY;
  private readonly timers = new Map<InterfaceId, Timer>();

  constructor(private readonly tree: Tree) {}

  get isEmpty(): boolean {
    return this.outputs.isEmpty && this.over.isEmpty;
  }

  /** Makes these the outputs that are lost. */
  follow(lost: InterfaceSet): void {
    for (const id of this.outputs.minus(lost)) this.drop(id);
    this.over = this.over.filter((id) => lost.has(id));
    for (const id of lost.minus(this.outputs).minus(this.over)) {
      this.outputs = this.outputs.with(id);
      this.timers.set(
        id,
        this.tree.pim.env.clock.after(LINGER_MS, () => this.end(id)),
      );
    }
  }

  /** Another router's copy of the flow has arrived on `id`. */
  copySeen(id: InterfaceId): void {
    this.timers.get(id)?.lowerTo(OVERLAP_MS);
  }

  private end(id: InterfaceId): void {
    this.drop(id);
    this.over = this.over.with(id);
    this.tree.pim.tib.touch(this.tree);
  }

  private drop(id: InterfaceId): void {
    this.timers.get(id)!.stop();
    this.timers.delete(id);
    this.outputs = this.outputs.without(id);
  }
}

/** Whether a host or a router on the link still asks for the flow, whoever is to serve it. */
function isWanted(tree: Tree, id: InterfaceId): boolean {
  if (tree.members.has(id) || tree.joins.has(id)) return true;
  const { shared, rpt } = tree as SourceGroup;
  if (!shared) return false;
  return (
    (shared.members.has(id) && !rpt?.excludes.has(id)) ||
    (shared.joins.has(id) && !rpt?.prunes.has(id))
  );
}

/** A Prune that is pending shows that the router which joined us has moved to another upstream. */
const isLeaving = (tree: Tree | undefined, id: InterfaceId): boolean =>
  !!tree?.downstream.some(({ link, state }) => link.id === id && state === 'prunePending');

function changesHandsByPlan(tree: Tree, id: InterfaceId): boolean {
  const { shared } = tree;
  const link = tree.pim.interface(id, tree.family);
  if (!link || link.neighbors.size === 0 || id === tree.rpfInterface) return false;
  const planned = link.maintenance.isUnderWay || isLeaving(tree, id) || isLeaving(shared, id);
  return planned && isWanted(tree, id);
}

/** Compares the outputs that the switch has with those that the RFC's macros now give. */
export function reviewLingering(tree: Tree): void {
  const before = (tree.entry ?? tree.shared?.entry)?.oifs;
  const { lingering } = tree;
  if (!lingering && (!before || before.isEmpty || !tree.mode.asserts)) return;
  const planned = (before ?? InterfaceSet.EMPTY).filter((id) => changesHandsByPlan(tree, id));
  if (!lingering && planned.isEmpty) return;
  tree.lingering = undefined;
  const next = lingering ?? new Lingering(tree);
  next.follow(planned.minus(tree.olist));
  if (!next.isEmpty) tree.lingering = next;
}
