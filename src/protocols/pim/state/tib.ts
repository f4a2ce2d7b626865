import type { Address } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import { Sweeps } from '../../../core/sweeps';
import { deriveSource, deriveStar } from './derive';
import { DirtyTrees } from './dirty-trees';
import { Group } from './group';
import type { PimInterface } from '../neighbors/interface';
import type { Pim } from '../pim';
import { SourceGroup, StarGroup, type Tree } from './tree';

/**
 * The Tree Information Base, RFC 7761 §4.1. Events change a tree's inputs and `touch` it. All
 * that follows from them is derived afterwards, for the touched trees only.
 */
export class Tib {
  readonly groups = new Map<Address, Group>();
  readonly sweeps: Sweeps;
  private sourceCount = 0;
  private interfaceStates = 0;
  /** The (*,G) states in use. The others only serve their group's sources. */
  private readonly starsInUse = new Set<StarGroup>();
  private readonly dirty = new DirtyTrees();
  private readonly timer: Timer;

  constructor(private readonly pim: Pim) {
    this.timer = pim.env.clock.timer(() => this.settle());
    this.sweeps = new Sweeps(pim.env.clock);
  }

  /** (S,G) and (*,G) states. */
  get size(): number {
    return this.sourceCount + this.starsInUse.size;
  }

  get full(): boolean {
    return this.size >= this.pim.limits.channels;
  }

  *trees(): IterableIterator<Tree> {
    // A generator for each group would make a pass over them all several times as slow.
    for (const group of this.groups.values()) {
      if (group.star) yield group.star;
      if (group.only) yield group.only;
      else yield* group.sources();
    }
  }

  find(group: Address, source: Address): SourceGroup | undefined {
    return this.groups.get(group)?.get(source);
  }

  /** Finds or creates (*,G) state for use. Undefined at the limit, or in a mode with no shared tree. */
  star(address: Address): StarGroup | undefined {
    const known = this.groups.get(address)?.star;
    if (known && this.starsInUse.has(known)) return known.mode.sharedTree ? known : undefined;
    if (!this.pim.modes.of(address).sharedTree || !this.admit()) return undefined;
    const group = this.group(address);
    // Its mode has changed, and `remap` has yet to reach it.
    if (!group.mode.sharedTree) this.remapGroup(group);
    const star = group.star!;
    this.starsInUse.add(star);
    this.touch(star);
    return star;
  }

  /** Finds or creates (S,G) state. Undefined at the limit. State left unused goes by itself. */
  source(address: Address, source: Address): SourceGroup | undefined {
    const known = this.find(address, source);
    if (known || !this.admit()) return known;
    const group = this.group(address);
    // The root's own string is kept, so that many groups hold one copy of the source.
    const sg = new SourceGroup(group, this.pim.rpf.roots.get(source)?.address ?? source);
    group.add(sg);
    this.sourceCount++;
    this.locate(sg, source);
    return sg;
  }

  /** Makes room for one tree's Join, Prune or Assert state on one interface, unless at the limit. */
  admitInterfaceState(): boolean {
    const room = this.interfaceStates < this.pim.limits.interfaceStates;
    if (room) this.interfaceStates++;
    else this.pim.drop('interface-state-limit');
    return room;
  }

  releaseInterfaceState(): void {
    this.interfaceStates--;
  }

  touch(tree: Tree): void {
    this.dirty.add(tree);
    this.wake();
  }

  /** Visits every tree. Where they are many, some are visited only after this has returned. */
  sweep(visit: (tree: Tree) => void): void {
    this.sweeps.add(this.trees(), visit);
  }

  touchAll(): void {
    this.sweep((tree) => this.touch(tree));
  }

  /** Touches the trees whose forwarding may depend on our role on `link`. */
  touchInterface(link: PimInterface): void {
    this.sweep((tree) => {
      if (tree.family !== link.family) return;
      if (
        tree.members.has(link.id) ||
        tree.joins.has(link.id) ||
        tree.path?.interface.id === link.id
      )
        this.touch(tree);
    });
  }

  /** The RP or the mode of the `affected` groups may have changed. */
  remap(affected: (group: Address) => boolean): void {
    this.sweeps.add(this.groups.values(), (group) => {
      if (affected(group.address)) this.remapGroup(group);
    });
  }

  /** Arranges for `settle` to run once the present event is over. */
  wake(): void {
    if (!this.timer.running) this.timer.start(0);
  }

  /** Derives one tree now, for an event that must see it current. It may be removed. */
  flush(tree: Tree): void {
    const { star } = tree.parent;
    while (star && this.dirty.delete(star)) this.deriveStar(star);
    while (this.dirty.delete(tree)) this.deriveSource(tree as SourceGroup);
  }

  /** Brings a tree's path up to date without deriving the rest, so it cannot be removed. */
  reroute(tree: Tree): void {
    const { star } = tree.parent;
    if (star && this.dirty.has(star)) {
      this.pim.rpf.attach(star, star.rp?.address);
      star.path = star.mode.choosePath(star);
    }
    if (tree !== star && this.dirty.has(tree)) tree.path = tree.mode.choosePath(tree);
  }

  private settle(): void {
    const spent = this.pim.env.clock.timeSlice();
    let count = 0;
    try {
      while (this.dirty.first) {
        this.flush(this.dirty.first);
        if (++count % 64 === 0 && spent()) break;
      }
      this.pim.outbox.send();
      if (!this.dirty.first) this.pim.members.admitWaiting();
    } finally {
      if (this.dirty.first) this.wake();
      else this.timer.stop();
    }
  }

  private admit(): boolean {
    if (!this.full) return true;
    this.pim.drop('channel-limit');
    this.pim.warn(
      'channel-limit',
      `new channels are refused: limits.channels is ${this.pim.limits.channels}`,
    );
    return false;
  }

  private group(address: Address): Group {
    let group = this.groups.get(address);
    if (!group) {
      group = new Group(this.pim, address);
      this.groups.set(address, group);
      this.addStar(group);
    }
    return group;
  }

  private remapGroup(group: Group): void {
    if (!group.remap()) return;
    this.addStar(group);
    if (group.star) this.touch(group.star);
  }

  private addStar(group: Group): void {
    if (!group.mode.sharedTree || group.star) return;
    group.star = new StarGroup(group);
    this.locate(group.star, group.rp?.address);
  }

  private locate(tree: Tree, root: Address | undefined): void {
    this.pim.rpf.attach(tree, root);
    tree.path = tree.mode.choosePath(tree);
    this.touch(tree);
  }

  private deriveStar(star: StarGroup): void {
    const group = star.parent;
    if (group.star !== star) return;
    deriveStar(star);
    for (const sg of group.sources()) this.touch(sg);
    if (star.inUse) this.starsInUse.add(star);
    else this.starsInUse.delete(star);
    this.removeIfEmpty(group);
  }

  private deriveSource(sg: SourceGroup): void {
    const group = sg.parent;
    if (group.get(sg.source) !== sg) return;
    deriveSource(sg);
    if (sg.inUse || this.dirty.has(sg)) return;
    group.delete(sg);
    this.sourceCount--;
    this.release(sg);
    this.removeIfEmpty(group);
  }

  private removeIfEmpty(group: Group): void {
    const { star } = group;
    if (group.hasSources || (star && (star.inUse || this.dirty.has(star)))) return;
    this.groups.delete(group.address);
    group.star = undefined;
    if (star) this.release(star);
  }

  private release(tree: Tree): void {
    this.pim.hooks.flowRemoved(tree);
    this.pim.rpf.attach(tree, undefined);
  }
}
