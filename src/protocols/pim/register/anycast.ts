import { type Address, familyOf, unspecified } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import { hostPrefix } from '../../../core/prefix';
import { ALL_PIM_ROUTERS, type Register, type RegisterStop } from '../../../wire/pim/messages';
import type { Pim } from '../pim';
import { registerOf } from './dr';
import type { RpMapping } from '../rp/mapping';
import type { SourceGroup, Tree } from '../state/tree';

/** RFC 4610 §4: copies a Register to the other RPs of the set, keeping its TTL against loops. */
export function relayToAnycastPeers(
  pim: Pim,
  rp: RpMapping | undefined,
  message: Register,
  ttl?: number,
): void {
  if (!rp?.anycast) return;
  for (const peer of rp.anycast.peers) pim.sendUnicast(message, peer, rp.anycast.self, ttl);
}

/** A question is repeated after each of these, since the way back may come later than the way there. */
const ASK_AGAIN_MS = [1000, 3000, 12_000];
/** A peer is told the sources no more often than this. */
const TELL_GAP_MS = 500;
/** A router polices the Registers that it takes, so they go in bursts. */
const BURST = 500;
const BURST_GAP_MS = 100;

/** No source can send to this group, so any other router ignores a Register-Stop for it. */
export const asksForSources = ({ group }: RegisterStop): boolean =>
  group.address === ALL_PIM_ROUTERS[familyOf(group.address)];

interface Peer {
  readonly self: Address;
  readonly question: Timer;
  asked: number;
  toldAt: number;
  /** The trees that it is still to be told of. */
  untold?: Iterator<Tree>;
}

/**
 * An Anycast-RP that comes back draws Joins at once, but by RFC 4610 hears of each source only at
 * its next Null-Register. So peers tell each other their sources as soon as they can reach each other.
 */
export class AnycastPeers {
  private readonly reachable = new Map<Address, Peer>();
  private readonly review: Timer;

  constructor(private readonly pim: Pim) {
    this.review = pim.env.clock.timer(() => this.findPeers());
  }

  /** The routes or the sets may have changed. */
  changed(): void {
    if (this.pim.rpSet.anycastSets.size + this.reachable.size > 0) this.review.lowerTo(0);
  }

  /** Sends the peer a Null-Register for each active source. */
  tell(address: Address): void {
    const peer = this.reachable.get(address);
    const now = this.pim.env.clock.now();
    if (!peer || peer.untold || now - peer.toldAt < TELL_GAP_MS) return;
    peer.toldAt = now;
    peer.untold = this.pim.tib.trees();
    this.tellSome(address, peer);
  }

  private tellSome(address: Address, peer: Peer): void {
    const { pim } = this;
    if (this.reachable.get(address) !== peer) return;
    for (let sent = 0; sent < BURST;) {
      const { value: tree, done } = peer.untold!.next();
      if (done) return void (peer.untold = undefined);
      const set = tree.active ? tree.rp?.anycast : undefined;
      if (!set?.peers.includes(address)) continue;
      pim.sendUnicast(registerOf(tree as SourceGroup), address, set.self);
      sent++;
    }
    pim.env.clock.after(BURST_GAP_MS, () => this.tellSome(address, peer));
  }

  private findPeers(): void {
    const { pim, reachable } = this;
    const found = new Map<Address, Address>();
    for (const set of pim.rpSet.anycastSets.values()) {
      for (const address of set!.peers)
        if (pim.mrib.unicastRoute(address)?.nextHops.length) found.set(address, set!.self);
    }
    for (const [address, peer] of reachable) {
      if (found.get(address) === peer.self) continue;
      peer.question.stop();
      reachable.delete(address);
    }
    for (const [address, self] of found) {
      if (reachable.has(address)) continue;
      const question = pim.env.clock.after(0, () => this.ask(address));
      reachable.set(address, { self, question, asked: 0, toldAt: -Infinity });
      // A router of another make does not ask.
      this.tell(address);
    }
  }

  private ask(address: Address): void {
    const peer = this.reachable.get(address)!;
    const family = familyOf(address);
    const [group, source] = [hostPrefix(ALL_PIM_ROUTERS[family]), unspecified(family)];
    this.pim.sendUnicast({ type: 'register-stop', group, source }, address, peer.self);
    const wait = ASK_AGAIN_MS[peer.asked++];
    if (wait !== undefined) peer.question.start(wait);
  }
}
