import type { FlowView, InterfaceView, NeighborView, Timer } from '../api';
import type { Fuse } from './fuses';
import type { FlowRow } from './rows';
import type { Merging, Rule } from './settings';
import type { Slot } from './slots';
import type { Candidate } from './survey';
import type { Cause, Switchover } from './switchovers';

/** When each leg was last seen to deliver, as of the reading `at`. */
export interface Pulse {
  /** The paths that it is about. */
  readonly primary: NeighborView | undefined;
  readonly secondary: NeighborView;
  at: number;
  /** For the primary, then the secondary. */
  packets: readonly number[];
  heardAt: readonly number[];
  /** The reading at which packets last came after a pause on both legs. */
  beganAt?: number;
}

/** What MoFRR knows of one flow. */
export class Protection {
  /** The secondary last chosen, or why there is none. */
  choice: Candidate | string = '';

  /** Present if its sources are to be taken from whichever path delivers them. */
  merging: Merging | undefined;
  /** For a source on the shared tree: the group, whose paths it uses. */
  leader: Protection | undefined;
  followers: Set<Protection> | undefined;

  // As of the last time that the flow was derived.
  primary: NeighborView | undefined;
  secondary: NeighborView | undefined;
  /** The route's metric, if the primary was one of its next hops. */
  metric: number | undefined;

  /** The primary that we ask PIM for, in place of its own choice. */
  pinned: NeighborView | undefined;
  /** Why, where the neighbours and the route do not tell. */
  cause: Cause | undefined;
  /** The primary before the first switchover. It may have gone, and come back as another object. */
  home: NeighborView | undefined;
  last: Switchover | undefined;

  /** The path from which the pipeline hears nothing. Only a follower's can be the primary. */
  quiet: NeighborView | undefined;
  /** The neighbour last found silent, which is the last choice for a secondary. */
  shunned: NeighborView | undefined;
  /** How often that neighbour has been tried again. */
  retries = 0;
  /** Whether the next report may come of what another flow left in the slot. */
  doubtful = true;
  /** When the pipeline last found RTP packets that it could not merge, and the time before. */
  crowdedAt: readonly number[] = [];
  wait: { readonly key: string; readonly on: NeighborView; readonly timer: Timer } | undefined;

  /** What the counters of its legs show. Absent while it has no secondary. */
  pulse: Pulse | undefined;

  row: FlowRow | undefined;
  slot: Slot | undefined;
  neighborFuse: Fuse | undefined;
  routeFuse: Fuse | undefined;
  /** Stands for the row's next step, which waits until its last has taken effect. */
  step: object | undefined;

  constructor(
    readonly flow: FlowView,
    /** Absent for a source that is here only to keep its group's row from applying to it. */
    public rule: Rule | undefined,
  ) {}

  /** The interface that PIM takes the flow from. */
  get primaryInterface(): InterfaceView | undefined {
    return (this.leader ?? this).flow.path?.interface;
  }

  setLeader(leader: Protection | undefined): void {
    this.leader?.followers!.delete(this);
    this.leader = leader;
    if (leader) (leader.followers ??= new Set()).add(this);
  }
}

/** Whether the flow is taken from a tree of its own, and not from its group's. */
export const hasOwnTree = (flow: FlowView): boolean =>
  flow.onOwnTree && (flow.joined || (flow.source !== undefined && !!flow.root?.connected));

/** Whether a source is forwarded from its group's tree, and is not about to leave it. */
export const staysOnSharedTree = ({ entry, shared }: FlowView): boolean =>
  !!entry && entry.iif === shared?.path?.interface.id && !entry.sample && !entry.oifs.isEmpty;
