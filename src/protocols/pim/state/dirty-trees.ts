import type { Tree } from './tree';

/**
 * The trees that await deriving, oldest first. They are linked through their own fields, because
 * one event may touch them all, and filling a Set with 100,000 would hold up BFD.
 */
export class DirtyTrees {
  first: Tree | undefined;
  private last: Tree | undefined;

  has(tree: Tree): boolean {
    return tree.previousDirty !== undefined || tree === this.first;
  }

  add(tree: Tree): void {
    if (this.has(tree)) return;
    if (this.last) this.last.nextDirty = tree;
    else this.first = tree;
    tree.previousDirty = this.last;
    this.last = tree;
  }

  /** Says whether it was there. */
  delete(tree: Tree): boolean {
    if (!this.has(tree)) return false;
    const { previousDirty: previous, nextDirty: next } = tree;
    if (previous) previous.nextDirty = next;
    else this.first = next;
    if (next) next.previousDirty = previous;
    else this.last = previous;
    tree.previousDirty = tree.nextDirty = undefined;
    return true;
  }
}
