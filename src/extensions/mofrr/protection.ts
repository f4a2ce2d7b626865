import type { FlowView, NeighborView, Timer } from '../../extension';
import type { Fuse } from './fuses';
import type { FlowRow } from './rows';
import type { Rule } from './settings';
import type { Slot } from './slots';
import type { Candidate } from './survey';
import type { Cause, Switchover } from './switchovers';

/** What MoFRR knows of one flow. */
export class Protection {
  /** The secondary last chosen, or why there is none. */
  choice: Candidate | string = '';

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

  /** The secondary, while the pipeline hears nothing from it. */
  quiet: NeighborView | undefined;
  /** The neighbour last found silent, which is the last choice for a secondary. */
  shunned: NeighborView | undefined;
  /** Whether the next report may come of what another flow left in the slot. */
  doubtful = true;
  wait: { readonly key: string; readonly on: NeighborView; readonly timer: Timer } | undefined;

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
}

/** Whether the flow is taken from a tree of its own, and not from its group's. */
export const hasOwnTree = (flow: FlowView): boolean =>
  flow.onOwnTree && (flow.joined || (flow.source !== undefined && !!flow.root?.connected));
