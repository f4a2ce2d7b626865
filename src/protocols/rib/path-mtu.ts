import { type Address, familyOf } from '../../core/address';
import type { Clock, Timer } from '../../core/clock';
import { MIN_MTU } from '../../wire/ip';

/** RFC 8201 §4 and RFC 1191 §6.3 */
const LIFETIME_MS = 600_000;
const MAX_PATHS = 256;

/** What Packet Too Big messages have taught us about the paths to RPs. */
export class PathMtus {
  private readonly paths = new Map<Address, { mtu: number; timer: Timer }>();

  constructor(
    private readonly clock: Clock,
    private readonly changed: (destination: Address) => void,
  ) {}

  get(destination: Address): number {
    return this.paths.get(destination)?.mtu ?? Infinity;
  }

  /** False if there is no room for another path. */
  lower(destination: Address, reported: number): boolean {
    const mtu = Math.max(reported, MIN_MTU[familyOf(destination)]);
    const known = this.paths.get(destination);
    if (known && known.mtu <= mtu) return true;
    if (!known && this.paths.size >= MAX_PATHS) return false;
    const timer = known?.timer ?? this.clock.timer(() => this.forget(destination));
    this.paths.set(destination, { mtu, timer: timer.start(LIFETIME_MS) });
    this.changed(destination);
    return true;
  }

  private forget(destination: Address): void {
    this.paths.delete(destination);
    this.changed(destination);
  }
}
