import type { Address } from './address';
import type { Clock, Timer } from './clock';
import { type Prefix, contains } from './prefix';

/** Past this many prefixes, taking every address as affected is cheaper than matching. */
const MANY = 16;

/** Gathers the prefixes that one event changes, so that their dependents are visited once. */
export class PrefixBatch {
  private prefixes: Prefix[] = [];
  private readonly timer: Timer;

  constructor(clock: Clock, apply: (affected: (address: Address) => boolean) => void) {
    this.timer = clock.timer(() => {
      const { prefixes } = this;
      this.prefixes = [];
      apply(
        (address) => prefixes.length > MANY || prefixes.some((prefix) => contains(prefix, address)),
      );
    });
  }

  add(prefix: Prefix): void {
    if (this.prefixes.length <= MANY) this.prefixes.push(prefix);
    if (!this.timer.running) this.timer.start(0);
  }
}
