import type { Address, Family } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import { type InterfaceId, NO_INTERFACE, REGISTER_INTERFACE } from '../../../core/interface';
import { InterfaceSet } from '../../../core/interface-set';
import type { ForwardingEntry } from '../../../forwarding/entry';
import type { AssertState } from '../assert/machine';
import type { Standby } from '../assert/standby';
import type { Downstream } from '../join-prune/downstream';
import type { RptDownstream } from '../join-prune/downstream-rpt';
import type { Group } from './group';
import type { Handover } from './handover';
import type { Inherited } from './inherited';
import type { Mode } from '../modes/mode';
import type { Lingering } from './lingering';
import type { Move } from '../join-prune/move';
import type { Activity } from './keepalive';
import { immediateOlist, inheritedOlist } from './macros';
import type { Neighbor } from '../neighbors/neighbor';
import type { Pim } from '../pim';
import type { RegisterState } from '../register/dr';
import type { RpMapping } from '../rp/mapping';
import type { Path, Root } from './rpf';
import type { Upstream } from '../join-prune/upstream';
import type { RptUpstream } from '../join-prune/upstream-rpt';
import type { FlowView } from '../views';

/** Lists are replaced, never changed, so that the many empty ones can be this one. */
const NONE: readonly never[] = [];

/** What (*,G) and (S,G) state have in common: RFC 7761 §4.1.2 and §4.1.3. */
export abstract class Tree implements FlowView {
  /** local_receiver_include */
  members = InterfaceSet.EMPTY;
  joins = InterfaceSet.EMPTY;
  downstream: readonly Downstream[] = NONE;
  asserts: readonly AssertState[] = NONE;
  root: Root | undefined;
  /** For `Root` alone. */
  placeInRoot = 0;
  path: Path | undefined;
  /** Present in Joined state. */
  upstream: Upstream | undefined;
  /** A second Join, kept for an extension. */
  secondary: Upstream | undefined;
  /** The old upstream, while the tree moves to a new one. */
  move: Move | undefined;
  lingering: Lingering | undefined;
  entry: ForwardingEntry | undefined;
  /** For `DirtyTrees` alone. */
  previousDirty: Tree | undefined;
  nextDirty: Tree | undefined;

  constructor(readonly parent: Group) {}

  abstract readonly source: Address | undefined;
  abstract readonly olist: InterfaceSet;
  abstract readonly active: boolean;
  abstract readonly onOwnTree: boolean;
  abstract readonly shared: StarGroup | undefined;

  get pim(): Pim {
    return this.parent.pim;
  }

  get group(): Address {
    return this.parent.address;
  }

  get family(): Family {
    return this.parent.family;
  }

  get mode(): Mode {
    return this.parent.mode;
  }

  get ssm(): boolean {
    return this.mode.name === 'ssm';
  }

  get rp(): RpMapping | undefined {
    return this.parent.rp;
  }

  /** What an earlier controller left for this flow. Undefined outside a restart's hold. */
  get inherited(): Inherited | undefined {
    return this.pim.inheritance.of(this);
  }

  get joined(): boolean {
    return this.upstream !== undefined;
  }

  get upstreamNeighbor(): Neighbor | undefined {
    return this.upstream?.neighbor;
  }

  get secondaryNeighbor(): Neighbor | undefined {
    return this.secondary?.neighbor;
  }

  /** RPF_interface(S), or RPF_interface(RP(G)) */
  get rpfInterface(): InterfaceId {
    return this.path?.interface.id ?? NO_INTERFACE;
  }

  /** Whether any protocol state is left. */
  get inUse(): boolean {
    return (
      !this.members.isEmpty || this.downstream.length > 0 || this.asserts.length > 0 || this.joined
    );
  }

  assertOn(id: InterfaceId): AssertState | undefined {
    return this.asserts.length === 0 ? undefined : this.asserts.find(({ link }) => link.id === id);
  }

  assertState(id: InterfaceId): AssertState['state'] {
    return this.assertOn(id)?.state ?? 'noInfo';
  }

  uses(neighbor: Neighbor): boolean {
    const { path, secondary, move } = this;
    return (
      path?.neighbor === neighbor ||
      secondary?.path?.neighbor === neighbor ||
      move?.old.neighbor === neighbor
    );
  }
}

/** (*,G) */
export class StarGroup extends Tree {
  get source(): undefined {
    return undefined;
  }

  get olist(): InterfaceSet {
    return immediateOlist(this);
  }

  get active(): boolean {
    return false;
  }

  get onOwnTree(): boolean {
    return true;
  }

  get shared(): undefined {
    return undefined;
  }

  override get rpfInterface(): InterfaceId {
    return this.root?.local && !this.path && this.mode.registers
      ? REGISTER_INTERFACE
      : super.rpfInterface;
  }
}

/** (S,G,rpt) state, RFC 7761 §4.1.4 */
export class RptState {
  /** local_receiver_exclude */
  excludes = InterfaceSet.EMPTY;
  prunes = InterfaceSet.EMPTY;
  downstream: readonly RptDownstream[] = NONE;
  upstream: RptUpstream | undefined;
}

/** (S,G) */
export class SourceGroup extends Tree {
  /** These exist only once needed, as a source-specific channel needs none of them. */
  keepalive: Timer | undefined;
  activity: Activity | undefined;
  register: RegisterState | undefined;
  handover: Handover | undefined;
  rpt: RptState | undefined;
  standby: Standby | undefined;
  /** How many extensions know the source to be active. That counts as a running Keepalive Timer. */
  holds = 0;
  /** At the RP: our answer to the last Register was a Register-Stop. */
  registersStopped = false;
  /** A reported packet found no output, so the switch was given an entry that drops the flow. */
  blocked = false;
  private spt = false;

  constructor(
    parent: Group,
    readonly source: Address,
  ) {
    super(parent);
  }

  /** §4.8.2: always set where there is no shared tree. */
  get sptBit(): boolean {
    return this.spt || !this.mode.sharedTree;
  }

  set sptBit(value: boolean) {
    this.spt = value;
  }

  get olist(): InterfaceSet {
    return inheritedOlist(this);
  }

  /** KeepaliveTimer(S,G) is running. */
  get active(): boolean {
    return this.keepalive?.running ?? false;
  }

  get onOwnTree(): boolean {
    return this.sptBit || this.entry?.iif === this.rpfInterface;
  }

  get shared(): StarGroup | undefined {
    const { mode, star } = this.parent;
    return mode.sharedTree && mode.sourceTrees ? star : undefined;
  }

  /** DirectlyConnected(S) */
  get directlyConnected(): boolean {
    return this.root?.connected ?? false;
  }

  /** Whether the source is to be forwarded in any other way than the rest of its group. */
  get needsEntry(): boolean {
    const { rpt } = this;
    const rptInUse = rpt !== undefined && (!rpt.excludes.isEmpty || rpt.downstream.length > 0);
    return super.inUse || this.active || this.holds > 0 || this.activity !== undefined || rptInUse;
  }

  override get inUse(): boolean {
    return this.needsEntry || (this.rpt?.upstream?.overrideTimer.running ?? false);
  }
}

export const without = <T>(list: readonly T[], item: T): readonly T[] =>
  list.length === 1 && list[0] === item ? NONE : list.filter((other) => other !== item);
