import { type Address, compareAddresses, unspecified } from '../../../core/address';
import { hostPrefix } from '../../../core/prefix';
import type { EncodedSource } from '../../../wire/pim/messages';
import type { Group } from '../state/group';
import { holdtimeSeconds } from '../neighbors/holdtime';
import type { PimInterface } from '../neighbors/interface';
import { periodicPruneDesired, secondaryPruneDesired } from '../state/macros';
import type { Neighbor } from '../neighbors/neighbor';
import { JoinPrunePacker } from './packer';
import type { Pim } from '../pim';
import type { SourceGroup, StarGroup, Tree } from '../state/tree';

/** What is to be said about one group. Of a Join and a Prune for one source, the later stands. */
class Pending {
  /** The (*,G) state to join, or the RP to name in a Prune. */
  shared: StarGroup | Address | undefined;
  /** The first source, and whether it is joined. Most groups have no other, and need no Map. */
  source: Address | undefined;
  join = false;
  others: Map<Address, boolean> | undefined;
  rpt: Map<Address, boolean> | undefined;

  set(source: Address, join: boolean): void {
    this.source ??= source;
    if (source === this.source) this.join = join;
    else (this.others ??= new Map()).set(source, join);
  }
}

interface Queue {
  readonly link: PimInterface;
  readonly upstream: Address;
  readonly groups: Map<Address, Pending>;
}

const entry = (address: Address, rpt: boolean, wildcard = false): EncodedSource => ({
  address,
  sparse: true,
  wildcard,
  rpt,
});

/** Gathers the Joins and Prunes that one event causes, so that they share messages. */
export class Outbox {
  /** By neighbour, or by our own interface for PruneEchoes. */
  private readonly queues = new Map<Neighbor | PimInterface, Queue>();

  constructor(private readonly pim: Pim) {}

  join(to: Neighbor, tree: Tree): void {
    const pending = this.pending(to, to.interface, tree.parent);
    if (tree.source === undefined) pending.shared = tree as StarGroup;
    else pending.set(tree.source, true);
  }

  /** `root` is the RP that a Prune(*,G) names. */
  prune(to: Neighbor, tree: Tree, root: Address): void {
    addPrune(this.pending(to, to.interface, tree.parent), tree, root);
  }

  pruneEcho(link: PimInterface, tree: Tree): void {
    addPrune(
      this.pending(link, link, tree.parent),
      tree,
      tree.rp?.address ?? unspecified(tree.family),
    );
  }

  rpt(to: Neighbor, sg: SourceGroup, join: boolean): void {
    (this.pending(to, to.interface, sg.parent).rpt ??= new Map()).set(sg.source, join);
  }

  send(): void {
    const { joinPruneHoldtime, joinPruneInterval } = this.pim.settings.pimTimers;
    const holdtime = holdtimeSeconds(joinPruneHoldtime, joinPruneInterval);
    for (const [key, { link, upstream, groups }] of this.queues) {
      this.queues.delete(key);
      const packer = new JoinPrunePacker(link.family, link.sendingMtu, (sets) =>
        link.send({ type: 'join-prune', upstreamNeighbor: upstream, holdtime, groups: sets }),
      );
      groups.forEach((pending, group) => pack(packer, group, pending, key));
      packer.finish();
    }
  }

  private pending(key: Neighbor | PimInterface, link: PimInterface, { address }: Group): Pending {
    let queue = this.queues.get(key);
    if (!queue) {
      this.queues.set(key, (queue = { link, upstream: key.address, groups: new Map() }));
      this.pim.tib.wake();
    }
    let pending = queue.groups.get(address);
    if (!pending) queue.groups.set(address, (pending = new Pending()));
    return pending;
  }
}

function addPrune(pending: Pending, tree: Tree, root: Address): void {
  if (tree.source === undefined) pending.shared = root;
  else pending.set(tree.source, false);
}

/** The (S,G) entries that are Joins, or those that are Prunes. */
function packSources(packer: JoinPrunePacker, pending: Pending, joins: boolean): void {
  const { source: first, others } = pending;
  if (first !== undefined && pending.join === joins) packer.add(entry(first, false), joins);
  if (!others) return;
  for (const [source, join] of others) if (join === joins) packer.add(entry(source, false), joins);
}

function pack(
  packer: JoinPrunePacker,
  group: Address,
  pending: Pending,
  to: Neighbor | PimInterface,
): void {
  const { shared, rpt } = pending;
  packer.startGroup(hostPrefix(group));
  // (S,G) Joins go first, so that a source is never off both trees between two messages.
  packSources(packer, pending, true);
  if (typeof shared === 'string') {
    packer.add(entry(shared, true, true), false);
  } else if (shared) {
    // §4.5.6. This list also says all that the triggered (S,G,rpt) entries would.
    const desired = to === shared.secondaryNeighbor ? secondaryPruneDesired : periodicPruneDesired;
    const pruned = [...shared.parent.sources()].filter(
      (sg) => sg.mode.sourceTrees && desired(sg, shared),
    );
    const prunes = pruned
      .map((sg) => sg.source)
      .sort(compareAddresses)
      .map((source) => entry(source, true));
    if (shared.rp) packer.addTogether(entry(shared.rp.address, true, true), prunes);
  } else if (rpt) {
    for (const [source, join] of rpt) packer.add(entry(source, true), join);
  }
  packSources(packer, pending, false);
}
