import type { Timer } from '../../../core/clock';
import { type InterfaceId, NO_INTERFACE } from '../../../core/interface';
import type { InterfaceSet } from '../../../core/interface-set';
import type { DataReport, ForwardingEntry } from '../../../forwarding/entry';
import { Handover } from '../state/handover';
import type { SourceGroup, Tree } from '../state/tree';
import type { Upstream } from './upstream';

/** With no packet from the old path for this long, there is nothing to wait for. */
const IDLE_MS = 1000;
/** The same for a flow whose own packets are not looked at. It may be dark, so it waits less. */
const SHORT_IDLE_MS = 200;
/** Matching takes reports of packets, and more flows than this would exhaust their meters. */
const MOST_MATCHED = 256;

/** What the moves of one router share. */
export class Moves {
  matched = 0;
  /** When an old path was last seen to deliver. */
  oldPacketAt = -Infinity;
}

/**
 * Make-before-break. A tree whose route has changed joins its new upstream, but takes packets from
 * the old one until the new one delivers. Only then is the old one pruned.
 */
export class Move {
  readonly iif: InterfaceId;
  /** The outputs from before the move. */
  private readonly served: InterfaceSet;
  private readonly matched: boolean;
  private readonly handovers = new Map<SourceGroup, Handover>();
  private readonly crossed = new Set<SourceGroup>();
  private readonly startedAt: number;
  private oldPacketAt: number;
  private readonly timer: Timer;

  constructor(
    private readonly tree: Tree,
    readonly old: Upstream,
  ) {
    const { env, moves } = tree.pim;
    this.iif = old.path!.interface.id;
    this.served = tree.entry!.oifs;
    this.matched = moves.matched < MOST_MATCHED;
    if (this.matched) moves.matched++;
    this.startedAt = this.oldPacketAt = env.clock.now();
    this.timer = env.clock.after(this.patience, () => this.lookAgain());
  }

  /** Whether the old path can still bring packets, as far as we know. */
  get isUsable(): boolean {
    return this.old.neighbor!.alive;
  }

  /** Whether a source has taken the new path. */
  get isUnderWay(): boolean {
    return this.crossed.size > 0;
  }

  /** The entry of the tree, or of a source that follows it, for as long as it has not crossed. */
  entry(of: Tree, entry: ForwardingEntry, olist: InterfaceSet): ForwardingEntry {
    if (this.crossed.has(of as SourceGroup) || entry.watch !== NO_INTERFACE) return entry;
    // A router that has joined us since may be on our old path, and would feed us our own packets.
    const hosts = of.members.plus(of.shared?.members ?? of.members);
    const later = this.tree.joins.minus(this.served).minus(hosts);
    const oifs = olist.without(this.iif).minus(later);
    const reported = this.matched && { sample: true, watch: entry.iif };
    return { ...entry, iif: this.iif, oifs, ...reported };
  }

  /** Says whether the report was of the move, and so calls for nothing else. */
  receive(sg: SourceGroup, { reason, iif, packet }: DataReport): boolean {
    const waiting = this.matched && sg.entry!.iif === this.iif;
    const handover = this.handovers.get(sg) ?? (waiting ? this.begin(sg) : undefined);
    if (iif === this.iif) {
      if (reason !== 'sample') return false;
      this.oldPacketAt = sg.pim.moves.oldPacketAt = sg.pim.env.clock.now();
      handover?.oldPacket(packet);
      return true;
    }
    if (iif !== this.tree.rpfInterface || reason === 'sample') return false;
    handover?.newPacket(packet);
    return handover !== undefined || sg.entry!.iif === this.iif;
  }

  /** Ends the move. The old upstream is the caller's to leave, or to keep. */
  stop(): void {
    this.timer.stop();
    this.tree.move = undefined;
    if (this.matched) this.tree.pim.moves.matched--;
  }

  private get patience(): number {
    const { makeBeforeBreak } = this.tree.pim.settings.pimTimers;
    // If we feed our new upstream, an old path that comes back to life may be fed by it in turn.
    const reverses = this.served.has(this.tree.rpfInterface);
    return Math.min(makeBeforeBreak, this.matched && !reverses ? IDLE_MS : SHORT_IDLE_MS);
  }

  private begin(sg: SourceGroup): Handover {
    const { tree } = this;
    const iif = tree.rpfInterface;
    const handover = new Handover(sg, {
      // The old path has been running, so it would have brought a packet between these.
      lead: 3,
      cross: () => Boolean(this.crossed.add(sg)),
      isCrossed: () => sg.entry?.iif === iif,
      iif: () => iif,
      ended: () => {
        this.handovers.delete(sg);
        if (sg === tree && this.crossed.has(sg)) this.finish();
      },
    });
    this.handovers.set(sg, handover);
    return handover;
  }

  private lookAgain(): void {
    const { env, moves, settings } = this.tree.pim;
    const now = env.clock.now();
    // A flow that is not matched waits only for its new tree, and only if others' old paths work.
    const blindMs = moves.oldPacketAt >= this.startedAt ? IDLE_MS : 0;
    const until = this.matched ? this.oldPacketAt + this.patience : this.startedAt + blindMs;
    const left = Math.min(until, this.startedAt + settings.pimTimers.makeBeforeBreak) - now;
    if (left >= 1) this.timer.start(left);
    else this.finish();
  }

  private finish(): void {
    if (this.tree.move !== this) return;
    this.stop();
    this.old.leave();
    const { flows, tib } = this.tree.pim;
    // Sources on a shared tree were given state only to be matched.
    for (const sg of this.crossed) if (sg !== this.tree && !sg.active) flows.forget(sg);
    tib.touch(this.tree);
  }
}

/** Whether the tree has just been given a new RPF interface, while `iif` still serves it. */
export function canMove(
  tree: Tree,
  { path, neighbor, root }: Upstream,
  iif?: InterfaceId,
): boolean {
  const { entry, path: next } = tree;
  if (!path || !next || path.interface === next.interface || !neighbor?.alive) return false;
  return (
    tree.mode.choosesUpstream &&
    tree.pim.settings.pimTimers.makeBeforeBreak > 0 &&
    root === tree.root?.address &&
    iif === path.interface.id &&
    entry?.oifs.isEmpty === false &&
    (tree.source === undefined || (tree as SourceGroup).sptBit)
  );
}
