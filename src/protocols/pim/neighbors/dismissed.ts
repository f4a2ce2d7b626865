import type { Address } from '../../../core/address';
import type { PimInterface } from './interface';
import { Neighbor } from './neighbor';

/**
 * The neighbours that were removed before their holdtime ran out, as BFD does. We have seen their
 * Hello (RFC 7761 §4.5), so while it lasts their Joins, elections and Bootstraps still count.
 * Otherwise a link that works one way, or has just healed, would fare worse with BFD than without.
 */
export class Dismissed {
  private readonly entries = new Map<Address, { neighbor: Neighbor; until: number }>();

  constructor(private readonly link: PimInterface) {}

  /**
   * A stand-in for a DF whose Hello we cannot have had yet. If our frames do not reach it, ours
   * gets no answer, and the link would have two DFs until its next.
   */
  presume(address: Address): Neighbor | undefined {
    const { link } = this;
    if (!link.isYoung || !link.pim.hooks.admitsNeighbor(true, address, link)) return undefined;
    const stranger = new Neighbor(link, address, { type: 'hello', options: [] });
    stranger.alive = false;
    return stranger;
  }

  add(neighbor: Neighbor, forMs: number): void {
    const { entries, link } = this;
    entries.delete(neighbor.address);
    entries.set(neighbor.address, { neighbor, until: link.pim.env.clock.now() + forMs });
    if (entries.size > link.pim.limits.neighbors) entries.delete(entries.keys().next().value!);
  }

  /** For a Hello that has not made its sender a neighbour again. */
  prolong(address: Address, forMs: number): void {
    const neighbor = this.entries.get(address)?.neighbor;
    if (neighbor) this.add(neighbor, forMs);
  }

  forget(address: Address): void {
    this.entries.delete(address);
  }

  /** Those whose holdtime still runs. */
  all(): Neighbor[] {
    return [...this.entries.keys()].flatMap((address) => this.get(address) ?? []);
  }

  /** NBR(I, A) */
  nbr(address: Address): Neighbor | undefined {
    return (
      this.get(address) ?? this.all().find(({ hello }) => hello.addressList?.includes(address))
    );
  }

  get(address: Address): Neighbor | undefined {
    const entry = this.entries.get(address);
    return entry && entry.until > this.link.pim.env.clock.now() ? entry.neighbor : undefined;
  }
}
