import { compareAddresses } from '../../../../core/address';
import { type Prefix, formatPrefix } from '../../../../core/prefix';
import type { BootstrapGroup, BootstrapRp } from '../../../../wire/pim/messages';
import { eligible } from '../../modes/bidirectional/ranges';
import type { BsrContext } from './context';
import { bootstrapRp, withScope } from './learnt-set';
import { type HeldRange, MappingSet } from './mapping-set';
import type { Scope } from './scope';
import { bsTimeout, leastRpHoldtime } from './timers';

/** The RP Count field is one byte. */
const MAX_RPS = 255;

/** The C-RP-Set of an elected BSR, and the RP-Set that it makes from it (RFC 5059 §3.3). */
export class CandidateSet {
  private readonly mappings: MappingSet;
  /** The ranges of earlier BSMs, and since when each has had no RP. */
  private readonly announced = new Map<string, { range: BootstrapGroup; goneAt?: number }>();

  constructor(
    private readonly context: BsrContext,
    private readonly scope: Scope,
    private readonly onChange: () => void,
  ) {
    this.mappings = new MappingSet(context, 'offered', onChange);
  }

  offer(groups: Prefix, rp: BootstrapRp, bidir: boolean): void {
    if (this.mappings.put(groups, rp, bidir)) this.onChange();
  }

  ranges(): HeldRange[] {
    return this.mappings.ranges();
  }

  /** Hands the mappings of a range to another zone's set, with the time that they have left. */
  moveTo(other: CandidateSet, { groups, rps }: HeldRange): void {
    for (const { address, priority, bidir, expiry } of [...rps.values()]) {
      const holdtime = Math.ceil(expiry.remaining / 1000);
      this.offer(groups, { address, priority, holdtime: 0 }, bidir);
      other.offer(groups, { address, priority, holdtime }, bidir);
    }
  }

  /** The groups of the next BSM. A range that has gone is withdrawn for BS_Timeout (§4.1.1). */
  announce(): BootstrapGroup[] {
    const now = this.context.env.clock.now();
    for (const entry of this.announced.values()) entry.goneAt ??= now;
    for (const held of this.ranges())
      this.announced.set(formatPrefix(held.groups), { range: this.select(held) });
    const ranges: BootstrapGroup[] = [];
    for (const [key, { range, goneAt }] of this.announced) {
      if (goneAt === undefined) ranges.push(range);
      else if (now - goneAt > bsTimeout(this.context.settings)) this.announced.delete(key);
      else ranges.push(this.withdrawal(key, range));
    }
    return withScope(this.scope, ranges);
  }

  clear(): void {
    this.mappings.clear();
    this.announced.clear();
  }

  private select({ groups, rps: byAddress }: HeldRange): BootstrapGroup {
    const candidates = eligible([...byAddress.values()], (rp) => rp);
    const bidir = candidates[0]?.bidir ?? false;
    const leastHoldtime = leastRpHoldtime(this.context.settings);
    const rps = candidates
      .sort((a, b) => a.priority - b.priority || compareAddresses(a.address, b.address))
      .slice(0, MAX_RPS)
      .map((rp) => bootstrapRp({ ...rp, holdtime: Math.max(rp.holdtime, leastHoldtime) }));
    return { group: { ...groups, bidir }, rpCount: rps.length, rps };
  }

  private withdrawal(key: string, range: BootstrapGroup): BootstrapGroup {
    // A scope's own range with no RPs would make an empty BSM, which nobody stores.
    const rps = key === this.scope.name ? range.rps.map((rp) => ({ ...rp, holdtime: 0 })) : [];
    return { group: range.group, rpCount: rps.length, rps };
  }
}
