import type { Address } from '../../../../core/address';
import type { Timer } from '../../../../core/clock';
import { type Prefix, formatPrefix } from '../../../../core/prefix';
import type { BootstrapRp } from '../../../../wire/pim/messages';
import type { BsrContext } from './context';

export interface HeldRp extends BootstrapRp {
  readonly bidir: boolean;
  readonly expiry: Timer;
}

export interface HeldRange {
  readonly groups: Prefix;
  readonly rps: Map<Address, HeldRp>;
}

/** Mappings that each expire after their holdtime: a zone's RP-Set, or its C-RP-Set. */
export class MappingSet {
  private readonly byPrefix = new Map<string, HeldRange>();

  constructor(
    private readonly context: BsrContext,
    private readonly kind: 'learnt' | 'offered',
    private readonly onExpiry: (groups: Prefix) => void,
  ) {}

  get isEmpty(): boolean {
    return this.byPrefix.size === 0;
  }

  ranges(): HeldRange[] {
    return [...this.byPrefix.values()];
  }

  rps(groups: Prefix): HeldRp[] {
    return [...(this.byPrefix.get(formatPrefix(groups))?.rps.values() ?? [])];
  }

  /** Adds, refreshes or, for a holdtime of 0, removes. Says whether more than a timer changed. */
  put(groups: Prefix, rp: BootstrapRp, bidir: boolean): boolean {
    if (rp.holdtime === 0) return this.remove(groups, rp.address);
    const { env, held, limits } = this.context;
    const key = formatPrefix(groups);
    const range = this.byPrefix.get(key) ?? { groups, rps: new Map<Address, HeldRp>() };
    const old = range.rps.get(rp.address);
    if (!old && held[this.kind] >= limits.rpMappings) {
      env.drop('bsr', 'rp-mappings-limit');
      return false;
    }
    if (!old) held[this.kind]++;
    const expiry = old?.expiry ?? env.clock.timer(() => this.expire(groups, rp.address));
    range.rps.set(rp.address, { ...rp, bidir, expiry: expiry.start(rp.holdtime * 1000) });
    this.byPrefix.set(key, range);
    return old?.priority !== rp.priority || old.bidir !== bidir;
  }

  remove(groups: Prefix, address: Address): boolean {
    const range = this.byPrefix.get(formatPrefix(groups));
    const rp = range?.rps.get(address);
    if (!range || !rp) return false;
    rp.expiry.stop();
    range.rps.delete(address);
    this.context.held[this.kind]--;
    if (range.rps.size === 0) this.byPrefix.delete(formatPrefix(groups));
    return true;
  }

  clear(): void {
    for (const { groups, rps } of this.ranges())
      for (const address of rps.keys()) this.remove(groups, address);
  }

  private expire(groups: Prefix, address: Address): void {
    this.remove(groups, address);
    this.onExpiry(groups);
  }
}
