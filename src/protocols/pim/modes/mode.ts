import type { Address } from '../../../core/address';
import type { InterfaceSet } from '../../../core/interface-set';
import type { DataReport, ForwardingEntry } from '../../../forwarding/entry';
import type { EncodedSource, HelloOption } from '../../../wire/pim/messages';
import type { NeighborChange } from '../hooks';
import type { PimInterface } from '../neighbors/interface';
import type { Neighbor } from '../neighbors/neighbor';
import type { RpMapping } from '../rp/mapping';
import type { Path } from '../state/rpf';
import type { Tree } from '../state/tree';
import type { ModeView } from '../views';

/** How one mode of PIM builds and uses a group's trees. The shared machines ask it, not its name. */
export interface Mode extends ModeView {
  /** Whether the group is of this mode, given that no mode earlier in the list has taken it. */
  covers(group: Address, rp: RpMapping | undefined): boolean;
  /** RPF_interface and MRIB.next_hop */
  choosePath(tree: Tree): Path | undefined;
  /** Why an entry of a Join/Prune message has no place in this mode, as a reason to drop it. */
  joinFault(entry: EncodedSource, rp: RpMapping | undefined): string | undefined;
  /** JoinDesired(*,G) or JoinDesired(S,G) */
  joinDesired(tree: Tree): boolean;
  /** The interfaces on which it falls to this router to forward, if anyone there asks. */
  served(tree: Tree): InterfaceSet;
  /** What the switch is to do. With no entry, the next wider one applies. */
  entry(tree: Tree): ForwardingEntry | undefined;
  /** The switch has reported a packet that came in on `link`. */
  receiveData(report: DataReport, link: PimInterface): void;
  /** What is still to be kept of an earlier controller's entry, now that the tree is derived. */
  stillKept(tree: Tree, kept: ForwardingEntry): ForwardingEntry;
}

/** What a mode may do for the whole router, apart from any group. */
export interface ModeEvents {
  helloOptions(link: PimInterface): readonly HelloOption[];
  /** False while a group of another mode may prove to be of this one, and must not be forwarded. */
  permitsForwarding(tree: Tree): boolean;
  /** The routes or the interfaces have changed. */
  routesChanged(): void;
  /** The RPs of some groups have changed. */
  rpChanged(): void;
  neighborChanged(neighbor: Neighbor, change: NeighborChange): void;
}
