import {
  type Address,
  GSH_TLV,
  type InterfaceView,
  type NeighborView,
  type Pfm,
  type Timer,
  decodeGsh,
} from '../api';
import { crosses } from './boundary';
import { type Item, fitted } from './packing';
import type { PfmApi } from './settings';

/** RFC 8364 §3.3, §3.4.1: how long after a start No-Forward messages are sent and accepted. */
export const CATCH_UP_MS = 60_000;
/** How long forwarded messages are remembered, and how many may be forwarded in that time. */
const RECENT_MS = 500;
const MOST_RECENT = 1000;

function fingerprint({ originator, tlvs }: Pfm): string {
  const mix = (hash: number, value: number): number => Math.imul(hash ^ value, 0x01000193);
  const hash = tlvs.reduce((sum, { type, value }) => value.reduce(mix, mix(sum, type)), 1);
  return `${originator} ${hash}`;
}

/** RFC 8364 §3.4: the checks on a message, and its way onwards. */
export class Flooding {
  readonly counts = { accepted: 0, forwarded: 0 };
  readonly enabledAt = new Map<InterfaceView, number>();
  private readonly recent = new Set<string>();
  private readonly forget: Timer;

  constructor(private readonly api: PfmApi) {
    this.forget = api.clock.timer(() => this.recent.clear());
  }

  /** Forwards the message if it should be, and returns the TLVs to act on. */
  receive(message: Pfm, from: NeighborView): Item[] {
    const { api } = this;
    const link = from.interface;
    // Every neighbour sends our own messages back.
    if (api.rpf(message.originator).local) return [];
    const fault = this.fault(message, from);
    if (fault) return this.refuse(fault);
    const items = message.tlvs
      .filter(({ type }) => crosses(api, link, 'in', type))
      .map((tlv) => ({
        tlv,
        gsh: tlv.type === GSH_TLV ? decodeGsh(tlv.value, link.family) : undefined,
      }))
      .filter(({ gsh }) => !gsh || !link.bounds(gsh.group.address));
    if (items.length === 0) return this.refuse('boundary');

    this.counts.accepted++;
    const onward = items.filter(({ tlv, gsh }) => gsh ?? tlv.transitive);
    if (!message.noForward && onward.length > 0 && this.mayForward(message)) {
      const links = [...api.interfaces()].filter(({ family }) => family === link.family);
      this.counts.forwarded++;
      this.send(links, message.originator, onward, false);
    }
    return items;
  }

  /** Sends to the neighbours on each link what its boundaries let through. */
  send(
    links: Iterable<InterfaceView>,
    originator: Address,
    items: readonly Item[],
    noForward: boolean,
  ): void {
    for (const link of links) {
      if (link.neighbors.size === 0) continue;
      const passing = items.filter(({ tlv, gsh }) =>
        crosses(this.api, link, 'out', tlv.type, gsh?.group.address),
      );
      for (const tlvs of fitted(passing, link))
        link.send({ type: 'pfm', noForward, originator, tlvs });
    }
  }

  /** §3.4.1. PIM has checked the destination, and that the sender is a neighbour. */
  private fault({ noForward, originator }: Pfm, from: NeighborView): string | undefined {
    if (!noForward)
      return this.api.rpfNeighbor(originator) === from ? undefined : 'not-rpf-neighbor';
    const age = this.api.clock.now() - (this.enabledAt.get(from.interface) ?? -Infinity);
    return age > CATCH_UP_MS ? 'late-no-forward' : undefined;
  }

  /** The RPF check alone would let a message circle for as long as unicast routes form a loop. */
  private mayForward(message: Pfm): boolean {
    const key = fingerprint(message);
    if (this.recent.has(key) || this.recent.size >= MOST_RECENT) {
      this.api.drop(this.recent.has(key) ? 'repeated' : 'forwarding-rate');
      return false;
    }
    this.recent.add(key);
    if (!this.forget.running) this.forget.start(RECENT_MS);
    return true;
  }

  private refuse(reason: string): [] {
    this.api.drop(reason);
    return [];
  }
}
