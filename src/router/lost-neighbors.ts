import type { Address } from '../core/address';
import type { Clock } from '../core/clock';
import type { ProtocolEvent } from '../core/environment';
import type { NeighborChange } from '../protocols/pim/hooks';
import type { NeighborView } from '../protocols/pim/views';

const MOST_REMEMBERED = 256;

export interface Loss {
  readonly at: number;
  readonly cause: string;
  /** Whether the neighbour or our interface had been drained, so that no flow depended on it. */
  readonly planned: boolean;
  /** Routes may name any of them. The primary one is first. */
  readonly addresses: readonly Address[];
  readonly interface: string;
}

/** The latest neighbours to have gone and not come back. PIM itself forgets them. */
export class LostNeighbors {
  private readonly losses = new Map<string, Loss>();
  private latest: Loss | undefined;

  constructor(private readonly clock: Clock) {}

  /** Comes just before the change's event. */
  follow(neighbor: NeighborView, change: NeighborChange): void {
    const { interface: link, address, hello, goneBecause = '' } = neighbor;
    const key = `${link.name} ${address}`;
    this.losses.delete(key);
    if (change !== 'down') return;
    this.latest = {
      at: this.clock.now(),
      cause: goneBecause,
      planned: neighbor.drained || link.drained,
      addresses: [address, ...(hello.addressList ?? []).slice(0, 16)],
      interface: link.name,
    };
    this.losses.set(key, this.latest);
    if (this.losses.size > MOST_REMEMBERED) this.losses.delete(this.losses.keys().next().value!);
  }

  find(interfaceName: string, address: Address): Loss | undefined {
    return [...this.losses.values()].findLast(
      (loss) => loss.interface === interfaceName && loss.addresses.includes(address),
    );
  }

  /** A goodbye is no excuse: unless a drain came first, it interrupts flows like any other loss. */
  isUnplanned({ type }: ProtocolEvent): boolean {
    return type === 'neighbor-down' && !this.latest?.planned;
  }
}
