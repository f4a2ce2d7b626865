import type { FlowView, InterfaceView, NeighborView } from '../api';
import { dropExpired } from './state';

/** The explicit tracking that the draft assumes: which neighbours have joined each (*,G). */
export class Joiners {
  private readonly byFlow = new WeakMap<FlowView, Map<NeighborView, number>>();

  join(flow: FlowView, from: NeighborView, until: number): void {
    const joiners = this.byFlow.get(flow) ?? new Map<NeighborView, number>();
    for (const neighbor of joiners.keys()) if (!neighbor.alive) joiners.delete(neighbor);
    this.byFlow.set(flow, joiners.set(from, until));
  }

  prune(flow: FlowView, from: NeighborView): void {
    this.byFlow.get(flow)?.delete(from);
  }

  /** The one neighbour on a joined link that can want the flow, if that is certain. */
  only(flow: FlowView, link: InterfaceView, now: number): NeighborView | undefined {
    if (link.neighbors.size === 1) return [...link.neighbors.values()][0];
    const joiners = this.byFlow.get(flow);
    // With Join suppression, one Join may stand for many routers.
    if (!joiners || !link.tracksJoins) return undefined;
    dropExpired(joiners, now);
    const here = [...joiners.keys()].filter((each) => each.alive && each.interface === link);
    return here.length === 1 ? here[0] : undefined;
  }
}
