import {
  type Address,
  type FlowView,
  type GdrList,
  type InterfaceView,
  type NeighborView,
  drlbOptions,
} from '../api';
import { excludes, unreachableBy } from './reach';

interface Candidate {
  /** False once its controller has stopped, or it has gone. */
  readonly running: boolean;
  /** Undefined for a router of another make. */
  readonly unreachable: readonly Address[] | undefined;
}

const keyOf = ({ source, group }: FlowView): string => `${source ?? '*'} ${group}`;

/**
 * Finds another GDR for a flow whose own cannot serve it. The list stays as it is, because with a
 * modulo hash a shorter one would move flows that are fine, and some that no Assert can stop.
 */
export class Deputies {
  /** By the names that lists use. */
  private candidates = new Map<Address, Candidate>();
  private dr: Address | undefined;
  /** What each switch without a controller was left forwarding. */
  private readonly stranded = new Map<NeighborView, ReadonlySet<string>>();
  private known = '';
  private allAble = true;

  constructor(private readonly link: InterfaceView) {}

  /** `flowsOf` gives what a router forwards now. Says whether any flow may have another GDR. */
  review(
    list: GdrList | undefined,
    own: readonly Address[],
    flowsOf: (candidate: Address) => readonly FlowView[],
  ): boolean {
    const { link, stranded } = this;
    const candidates = new Map<Address, Candidate>();
    // A list outlives a candidate if the DR's controller has stopped.
    for (const name of list?.candidates ?? [])
      if (this.candidates.has(name)) candidates.set(name, { running: false, unreachable: [] });
    for (const neighbor of stranded.keys())
      if (!neighbor.alive || !neighbor.headless) stranded.delete(neighbor);
    for (const neighbor of link.neighbors.values()) {
      const name = this.nameOf(neighbor);
      if (neighbor.headless && !stranded.has(neighbor))
        stranded.set(neighbor, new Set(flowsOf(name).map(keyOf)));
      if (list?.candidates.includes(name) || neighbor.address === link.dr)
        candidates.set(name, { running: !neighbor.headless, unreachable: unreachableBy(neighbor) });
    }
    candidates.set(this.nameOf(link), { running: true, unreachable: own });
    this.candidates = candidates;
    this.dr = this.nameOf(link.neighbors.get(link.dr) ?? link);
    const unable = [...candidates].filter(([, c]) => !c.running || c.unreachable?.length);
    this.allAble = unable.length + stranded.size === 0;
    const before = this.known;
    this.known = this.allAble ? '' : JSON.stringify([[...candidates], this.dr, stranded.size]);
    return this.known !== before;
  }

  /** Why each router that cannot serve every flow cannot. */
  describe(): string[] {
    return [...this.candidates].flatMap(([name, { running, unreachable }]) => {
      if (!running) return `${name} has no controller`;
      return unreachable?.length ? `${name} cannot reach ${unreachable.join(', ')}` : [];
    });
  }

  /** Who is to forward a flow that the hash gives to `hashed`. */
  gdr(flow: FlowView, hashed: Address, list: GdrList): Address {
    if (this.allAble) return hashed;
    for (const [neighbor, flows] of this.stranded)
      if (flows.has(keyOf(flow))) return this.nameOf(neighbor);
    const chosen = this.candidates.get(hashed);
    if (!chosen?.unreachable && chosen?.running !== false) return hashed;
    const canServe = (name: Address): boolean => {
      const { running, unreachable } = this.candidates.get(name) ?? {};
      return !!running && !!unreachable && !excludes(unreachable, flow);
    };
    const listedDr = list.candidates.filter((name) => name === this.dr);
    return [hashed, ...listedDr, ...list.candidates, this.dr!].find(canServe) ?? hashed;
  }

  private nameOf(router: InterfaceView | NeighborView): Address {
    return drlbOptions.candidateAddress(router, this.link.family);
  }
}
