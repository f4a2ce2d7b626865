import type { Address } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import { assertedNeighbor } from '../state/macros';
import { Move, canMove } from './move';
import type { Neighbor } from '../neighbors/neighbor';
import { chooseSecondary } from '../state/path-choice';
import type { Path } from '../state/rpf';
import type { Tree } from '../state/tree';

/** The Joined state of RFC 7761 Figures 5 and 6, towards one neighbour. */
export class Upstream {
  /** The path when last looked at. */
  path: Path | undefined;
  /** RPF' when last looked at. */
  neighbor: Neighbor | undefined;
  /** The root named in the last Join. */
  root: Address | undefined;
  /** Whether the neighbour has restarted since the last Join, and so has forgotten it. */
  forgotten = false;
  readonly joinTimer: Timer;

  constructor(readonly tree: Tree) {
    this.joinTimer = tree.pim.env.clock.timer(this.sendJoin.bind(this));
  }

  /** Follows a change of RPF' or of the RP, if there was one. */
  follow(path: Path | undefined): void {
    const { tree, neighbor: old } = this;
    const neighbor = assertedNeighbor(tree, path);
    const sameRoot = this.root === tree.root?.address;
    const samePath =
      path?.interface === this.path?.interface && path?.neighbor === this.path?.neighbor;
    this.path = path;
    if (neighbor === old && sameRoot) return;

    // A winner that has died forwards nothing, so its successor cannot wait for t_override.
    const dueToAssert = sameRoot && samePath && old?.alive && neighbor;
    if (dueToAssert) {
      this.neighbor = neighbor;
      // Nor can it if the winner has withdrawn, and left none.
      if (tree.assertState(neighbor.interface.id) === 'loser') this.override();
      else this.sendJoin();
      return;
    }
    if (neighbor !== old) this.sendPrune();
    this.neighbor = neighbor;
    this.root = tree.root?.address;
    this.sendJoin();
  }

  /** Another router has sent our Join, with this holdtime. */
  suppress(time: number): void {
    this.forgotten = false;
    this.joinTimer.raiseTo(time);
  }

  /** Decreases the Join Timer to t_override. */
  override(): void {
    if (this.neighbor) this.joinTimer.lowerTo(this.neighbor.interface.tOverride);
  }

  leave(): void {
    this.sendPrune();
    this.joinTimer.stop();
  }

  private sendJoin(): void {
    const { pim } = this.tree;
    this.forgotten = false;
    if (!this.neighbor) return this.joinTimer.stop();
    pim.outbox.join(this.neighbor, this.tree);
    this.joinTimer.start(pim.settings.pimTimers.joinPruneInterval);
  }

  private sendPrune(): void {
    if (this.neighbor?.alive) this.tree.pim.outbox.prune(this.neighbor, this.tree, this.root!);
  }
}

/** Ends a move whose old path is of no more use, or is the tree's path again. */
function reviewMove(tree: Tree, move: Move, desired: boolean): void {
  const movesAgain = move.isUnderWay && tree.path?.interface !== tree.upstream!.path?.interface;
  const back = !movesAgain && tree.path?.interface === move.old.path!.interface;
  if (desired && !back && !movesAgain && move.isUsable && tree.path) return;
  move.stop();
  if (!back) return move.old.leave();
  tree.upstream!.leave();
  tree.upstream = move.old;
}

/** Runs the upstream machine, given JoinDesired. */
export function reviewUpstream(tree: Tree, desired: boolean): void {
  const iif = tree.move?.isUnderWay ? tree.upstream!.path?.interface.id : tree.entry?.iif;
  if (tree.move) reviewMove(tree, tree.move, desired);
  if (!desired) {
    tree.upstream?.leave();
    tree.secondary?.leave();
    tree.upstream = tree.secondary = undefined;
    return;
  }
  // A secondary that becomes the primary is joined already, and the old primary may stay so.
  if (tree.path && tree.secondary?.path?.interface === tree.path.interface) {
    [tree.upstream, tree.secondary] = [tree.secondary, tree.upstream];
  }
  tree.upstream ??= new Upstream(tree);
  const secondary = chooseSecondary(tree);
  // A primary that becomes the secondary needs no Prune and Join either.
  if (secondary && tree.upstream.path?.interface === secondary.interface) {
    [tree.upstream, tree.secondary] = [tree.secondary ?? new Upstream(tree), tree.upstream];
  }
  // A protected flow has both paths already, and its pipeline chooses between them.
  if (secondary && tree.move) reviewMove(tree, tree.move, false);
  if (!secondary && !tree.secondary && !tree.move && canMove(tree, tree.upstream, iif)) {
    tree.move = new Move(tree, tree.upstream);
    tree.upstream = new Upstream(tree);
  }
  tree.upstream.follow(tree.path);
  if (secondary) {
    (tree.secondary ??= new Upstream(tree)).follow(secondary.path);
  } else {
    tree.secondary?.leave();
    tree.secondary = undefined;
  }
}

/** Our Join to `neighbor` for this tree, if we have one. */
export function upstreamTo(tree: Tree | undefined, neighbor: Neighbor): Upstream | undefined {
  if (tree?.upstream?.neighbor === neighbor) return tree.upstream;
  if (tree?.move?.old.neighbor === neighbor) return tree.move.old;
  return tree?.secondary?.neighbor === neighbor ? tree.secondary : undefined;
}

/** RPF' GenID changes. */
export function upstreamRestarted(tree: Tree, neighbor: Neighbor): void {
  const upstream = upstreamTo(tree, neighbor);
  if (!upstream) return;
  upstream.forgotten = true;
  upstream.override();
}

/** A new receiver must not wait out t_override for a Join that would have been new without others. */
export function remindUpstream({ upstream, shared }: Tree): void {
  for (const each of [upstream, shared?.upstream]) if (each?.forgotten) each.joinTimer.start(0);
}
