import type { Address } from '../../core/address';
import type { Timer } from '../../core/clock';
import type { SourceInterest } from '../../core/local-members';
import type { Group } from './group';

/** A source record (RFC 9776 §6.2). A stopped timer is the RFC's timer of zero. */
export class Source {
  readonly timer: Timer;
  /** Whether a host has asked for this source by name, and not merely failed to exclude it. */
  requested = false;
  /** When that request runs out, if the tables have since set the timer for another reason. */
  requestEnds: number | undefined;
  /** What PIM was last told. */
  interest: SourceInterest = 'none';

  constructor(
    private readonly group: Group,
    readonly address: Address,
  ) {
    // A bound method is half the size of a closure.
    this.timer = group.link.clock.timer(this.expire.bind(this));
  }

  private expire(): void {
    this.group.sourceExpired(this);
  }
}

/** Source records by address. Most groups have one, and a Map would double their memory. */
export class SourceTable {
  private held: Source | Map<Address, Source> | undefined;

  get hasSources(): boolean {
    return this.held !== undefined;
  }

  source(address: Address): Source | undefined {
    if (this.held instanceof Map) return this.held.get(address);
    return this.held?.address === address ? this.held : undefined;
  }

  sources(): Source[] {
    if (this.held instanceof Map) return [...this.held.values()];
    return this.held ? [this.held] : [];
  }

  protected insert(source: Source): void {
    if (this.held instanceof Source) this.held = new Map([[this.held.address, this.held]]);
    this.held = this.held?.set(source.address, source) ?? source;
  }

  protected extract(source: Source): void {
    if (this.held instanceof Map) this.held.delete(source.address);
    if (this.held instanceof Source || this.held?.size === 0) this.held = undefined;
  }
}
