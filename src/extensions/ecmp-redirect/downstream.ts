import {
  type EcmpRedirect,
  type FlowView,
  type InterfaceView,
  type NeighborView,
  addressBits,
  compareAddresses,
  isUnspecified,
} from '../api';
import { sameRouter } from './bundle';
import type { RedirectApi } from './settings';

/** How long a Redirect outweighs worse ones. It is RFC 7761's Assert_Time. */
const WINNER_MS = 180_000;

/** Where a flow has been sent. It lasts while the flow is joined. */
export interface Redirection {
  readonly neighbor: NeighborView;
  /** Absent once an outage has moved the flow on. */
  readonly winner?: { readonly message: EcmpRedirect; readonly until: number };
}

/** RFC 6754 §5.5.2 */
function isBetter(a: EcmpRedirect, b: EcmpRedirect): boolean {
  if (a.preference !== b.preference) return a.preference < b.preference;
  if (a.metric !== b.metric) return a.metric < b.metric;
  const byId = a.routerId !== 0 && b.routerId !== 0;
  const lead = byId ? a.routerId - b.routerId || a.localId - b.localId : 0;
  return (lead || compareAddresses(a.neighbor, b.neighbor)) > 0;
}

const names = ({ routerId, localId, neighbor }: EcmpRedirect, who: NeighborView): boolean =>
  routerId === 0
    ? who.address === neighbor
    : who.interfaceId?.routerId === routerId && who.interfaceId.localId === localId;

/**
 * The only neighbours that a flow is moved to. Any other might make a loop, or be on a link whose
 * failure routing has noticed and PIM has not.
 */
const nextHops = (flow: FlowView): NeighborView[] =>
  (flow.root?.paths ?? [])
    .flatMap(({ neighbor }) => neighbor ?? [])
    .filter((neighbor) => !neighbor.interface.bounds(flow.group));

const upstreamLinks = (flow: FlowView): Set<InterfaceView> =>
  new Set(flow.root?.paths.map((path) => path.interface));

/** One link-local address may be in use on several links, and then names nobody. */
function target(
  message: EcmpRedirect,
  flow: FlowView,
  arrival: InterfaceView,
): NeighborView | undefined {
  const named = [...upstreamLinks(flow)].flatMap((link) =>
    [...link.neighbors.values()].filter((neighbor) => names(message, neighbor)),
  );
  // With no identifier, the sender's own address here is no candidate: it means another link.
  const left = named.filter((neighbor) => named.length === 1 || neighbor.interface !== arrival);
  return left.length === 1 ? left[0] : undefined;
}

/** RFC 6754 §5.2 and §5.3: follows the Redirects of upstream routers. */
export class Follower {
  moves = 0;
  readonly redirections = new Map<FlowView, Redirection>();

  constructor(private readonly api: RedirectApi) {}

  receive(received: EcmpRedirect, from: NeighborView): void {
    const { api } = this;
    const link = from.interface;
    if (received.group.length !== addressBits(link.family)) return api.drop('bad-group');
    const flow = this.flowOf(received);
    // Everybody on the link hears a Redirect, and most are not concerned.
    if (!flow?.joined || !flow.mode.choosesUpstream || !upstreamLinks(flow).has(link)) return;

    // §5.1: numbered IPv4 interfaces, which ours all are, ignore the Interface ID.
    const message = link.family === 4 ? { ...received, routerId: 0, localId: 0 } : received;
    const neighbor = target(message, flow, link);
    if (!neighbor) return api.drop('unknown-neighbor');
    if (!nextHops(flow).includes(neighbor)) return api.drop('not-equal-cost');

    const now = api.clock.now();
    const old = this.redirections.get(flow);
    // As with Asserts, the winner may change its own mind.
    if (old?.winner && now < old.winner.until && !sameRouter(old.neighbor, neighbor)) {
      if (!isBetter(message, old.winner.message)) return;
    }
    this.redirections.set(flow, { neighbor, winner: { message, until: now + WINNER_MS } });
    if (neighbor === flow.path?.neighbor) return;
    this.moves++;
    api.refresh(flow);
  }

  /** Undefined leaves the choice to PIM, which keeps a flow on a path that works. */
  rpfNeighbor(flow: FlowView): NeighborView | undefined {
    const redirected = this.redirections.get(flow)?.neighbor;
    const last = redirected ?? flow.path?.neighbor;
    if (!last || !(redirected ?? this.isBundled(last.interface))) return undefined;
    const others = nextHops(flow).sort((a, b) => compareAddresses(b.address, a.address));
    if (others.includes(last)) return redirected;

    // §5.3: another router on the same LAN, or else the same router on another.
    const neighbor =
      others.find((other) => other.interface === last.interface) ??
      others.find((other) => sameRouter(other, last));
    if (redirected && neighbor) this.redirections.set(flow, { neighbor });
    else this.redirections.delete(flow);
    return neighbor;
  }

  /** By name, since a link that has just gone down is in no live bundle. */
  private isBundled({ name }: InterfaceView): boolean {
    return this.api.config.ecmpBundles.some(({ interfaces }) => interfaces.includes(name));
  }

  /** The RFC does not say how to name (*,G). We send zero, and take the RP's address too. */
  private flowOf({ source, group: { address: group } }: EcmpRedirect): FlowView | undefined {
    const shared = this.api.flow({ source: undefined, group });
    if (isUnspecified(source)) return shared;
    return (
      this.api.flow({ source, group }) ?? (shared?.rp?.address === source ? shared : undefined)
    );
  }
}
