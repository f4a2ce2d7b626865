import type { Timer } from '../../../../core/clock';
import type { DfElection } from '../../../../wire/pim/messages';
import { holdtimeMs } from '../../neighbors/holdtime';
import type { Neighbor } from '../../neighbors/neighbor';
import type { Election } from './election';

/**
 * RFC 5015 §3.5.5: a DF that was replaced without a word may only be cut off, and still forward.
 * The link loops from when it heals until that router hears its successor. The RFC tells it at its
 * next Hello. We do so each Offer_Period until then, as the copies multiply meanwhile.
 */
export class MissingPass {
  /** The routers that were DF when last we heard of them. */
  private readonly unheard = new Set<Neighbor>();
  private readonly timer: Timer;

  constructor(private readonly election: Election) {
    this.timer = election.link.pim.env.clock.timer(() => this.repeat());
  }

  heard(from: Neighbor, { subtype, target }: DfElection): void {
    if (from.alive && (subtype === 'winner' || subtype === 'backoff')) this.unheard.add(from);
    else this.unheard.delete(from);
    const heir = subtype === 'pass' && target && from.interface.neighbors.get(target.address);
    if (heir) this.unheard.add(heir);
  }

  /** The neighbour has sent a Hello, or has gone. */
  neighborChanged(neighbor: Neighbor): void {
    const { amDf, df } = this.election;
    if (neighbor.alive && df?.address === neighbor.address) return;
    if (this.unheard.delete(neighbor) && neighbor.alive && amDf) this.claim();
  }

  /** We have become the DF, or have ceased to be. */
  update(): void {
    const { amDf, timers } = this.election;
    if (amDf && this.unheard.size > 0) this.timer.start(timers.dfOfferPeriod);
    else this.stop();
  }

  stop(): void {
    this.timer.stop();
  }

  private repeat(): void {
    // For a dead neighbour whose holdtime is infinite, this would never end.
    const mortal = ({ hello }: Neighbor): boolean => holdtimeMs(hello.holdtime ?? 0) < Infinity;
    if (![...this.unheard].some(mortal)) return;
    this.claim();
    this.update();
  }

  private claim(): void {
    this.election.send(this.election.state === 'win' ? 'winner' : 'backoff');
  }
}
