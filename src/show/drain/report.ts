/** Why a flow has no other path, or why it has not taken one yet. */
export const REASONS = {
  'only-router-for-hosts': 'no other router in service is on the link of their hosts',
  'only-router-for-source': 'no other router in service is on the link of their source',
  'only-rp': 'this router is their only RP',
  'only-way-in': 'this router has no other way to receive them',
  'only-way-on': 'the routers downstream have no other way to receive them',
  joined: "a router downstream still joins them here: raise the IGP's metric",
  routed: "the route to their source or RP still uses the interface: raise the IGP's metric",
  elected: 'this router is still DR or DF: give another router a DR priority above 0, or a route',
  rp: "this router is still their RP: withdraw the RP's address from the IGP, or its candidacy",
  moving: 'they are waiting for their new path to deliver',
} as const;

export type Reason = keyof typeof REASONS;

export interface DrainedFlow {
  /** `*` for a shared tree. */
  readonly source: string;
  readonly group: string;
  readonly reason: Reason;
  /** The interface that the reason is about. */
  readonly interface: string | null;
}

export interface FlowList {
  readonly count: number;
  /** The first `MOST_LISTED`. */
  readonly flows: readonly DrainedFlow[];
}

export const MOST_LISTED = 1000;

export const OUTCOMES = ['drained', 'refused', 'timeout'] as const;

export interface DrainReport {
  /**
   * `drained`: every flow that has another path has gone. `refused`: some have none, and nothing
   * was changed. `timeout`: the drain stands, but traffic that could move has not.
   */
  readonly outcome: (typeof OUTCOMES)[number];
  /** Null for the whole router. */
  readonly interface: string | null;
  /** The flows that have no other path. */
  readonly stranded: FlowList;
  /** The flows whose packets still went through at the end, stranded or not. */
  readonly flowing: FlowList;
  /** What is left of a restart's hold. Until it ends, the switch may forward flows that PIM does not know. */
  readonly restartHoldMs: number;
  readonly waitedMs: number;
}
