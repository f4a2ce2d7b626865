import {
  type Address,
  type FlowView,
  type HelloOption,
  type NeighborView,
  Reader,
  type Timer,
  Writer,
  addressSize,
  isUnspecified,
  unspecified,
} from '../api';
import { LeftoverFeeds } from './leftover-feeds';
import type { Api } from './settings';

/** A private Hello option: the sources and RPs that the sender cannot reach. Zeros stand for all. */
export const UNREACHABLE_OPTION = 65119;
const MOST_LISTED = 8;
/** A new neighbour's Hello, or a route's replacement, usually comes within this time. */
const SETTLE_MS = 200;

export function unreachableOption(roots: readonly Address[]): HelloOption {
  const writer = new Writer(32);
  for (const root of roots) writer.address(root);
  return { type: UNREACHABLE_OPTION, value: writer.finish() };
}

/** Undefined for a router of another make, which neither says nor heeds this. */
export function unreachableBy(neighbor: NeighborView): Address[] | undefined {
  const { family } = neighbor.interface;
  const value = neighbor.option(UNREACHABLE_OPTION);
  const count = value && value.length / addressSize(family);
  if (!value || !Number.isInteger(count) || count! > MOST_LISTED) return undefined;
  const reader = new Reader(value, 'the unreachable option');
  return Array.from({ length: count! }, () => reader.address(family));
}

export const excludes = (unreachable: readonly Address[], { root }: FlowView): boolean =>
  unreachable.some((address) => address === root?.address || isUnspecified(address));

const isCutOff = ({ root, path, mode }: FlowView): boolean =>
  !!root && mode.asserts && !path?.neighbor && !root.connected && !root.local;

/** Which of the flows that one LAN's hosts want we have no way to get, whoever is their GDR. */
export class Reach {
  unreachable: readonly Address[] = [];
  /** Whether we had a way to any of them. A host can ask for sources that nobody can reach. */
  hasLost = false;
  private readonly cutOff = new Map<FlowView, Address>();
  private readonly reached = new WeakSet<FlowView>();
  private readonly timer: Timer;
  private readonly feeds: LeftoverFeeds;

  constructor(api: Api, changed: () => void) {
    this.feeds = new LeftoverFeeds(
      api,
      () => this.cutOff.keys(),
      () => this.timer.lowerTo(0),
    );
    this.timer = api.clock.timer(() => {
      const roots = (flows: [FlowView, Address][]): Address[] => flows.map(([, a]) => a).sort();
      const all = [...this.cutOff].filter(([{ path }, root]) => !path || !this.feeds.has(root));
      const lost = new Set(roots(all.filter(([flow]) => this.reached.has(flow))));
      const listed =
        lost.size > MOST_LISTED
          ? [unspecified(all[0]![0].family)]
          : [...new Set([...lost, ...roots(all)])].slice(0, MOST_LISTED);
      if (listed.join() === this.unreachable.join() && this.hasLost === lost.size > 0) return;
      this.unreachable = listed;
      this.hasLost = lost.size > 0;
      changed();
    });
  }

  update(flow: FlowView, wanted: boolean): void {
    if (wanted && flow.root && !isCutOff(flow)) this.reached.add(flow);
    if (wanted && isCutOff(flow)) this.cutOff.set(flow, flow.root!.address);
    else if (!this.cutOff.delete(flow)) return;
    this.timer.lowerTo(SETTLE_MS);
    this.feeds.watch();
  }

  stop(): void {
    this.timer.stop();
    this.feeds.stop();
  }
}
