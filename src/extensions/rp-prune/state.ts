import type { Address, InterfaceView, NeighborView, RpaView, Timer } from '../api';

/** An RP-Prune that we have accepted. */
export interface UpstreamPrune {
  readonly from: NeighborView;
  readonly rpa: RpaView;
  /** Whether it prunes one neighbour, which has all the receivers, and not the whole link. */
  readonly specific: boolean;
  readonly expiry: Timer;
}

/** An interface-wide RP-Prune that we have sent. Times are the clock's. */
export interface PrunedLink {
  /** Until when the last packet that came in here keeps it. */
  activeUntil: number;
  /** Until when each neighbour's RP-Prune-Keep does. */
  readonly keepers: Map<NeighborView, number>;
  /** How many RP-Prunes packets have caused, and when the last went. */
  tries: number;
  triedAt: number;
}

/** §2.1: (*,G) RP-Prune state. */
export class GroupState {
  upstream: UpstreamPrune | undefined;
  readonly links = new Map<InterfaceView, PrunedLink>();
  /** The only downstream neighbour, to which we have sent a neighbour-specific RP-Prune. */
  only: NeighborView | undefined;
  /** A link whose packets go on arriving and need no more reports until the next refresh. */
  muted: InterfaceView | undefined;
  /** §2.4: until when each other virtual RP has joined. */
  readonly rplJoins = new Map<NeighborView, number>();

  constructor(readonly group: Address) {}

  get isEmpty(): boolean {
    return !this.upstream && !this.only && this.links.size === 0 && this.rplJoins.size === 0;
  }
}

export function dropExpired(deadlines: Map<unknown, number>, now: number): void {
  for (const [key, until] of deadlines) if (until <= now) deadlines.delete(key);
}
