import type { Address } from '../../../../core/address';
import { type Prefix, formatPrefix, prefixOf } from '../../../../core/prefix';
import type { Bootstrap, BootstrapGroup, BootstrapRp } from '../../../../wire/pim/messages';
import type { BsrContext } from './context';
import { MappingSet } from './mapping-set';
import { type Scope, scopeContains } from './scope';

/** RFC 5059 §3.1.5 */
export const isEmptyBsm = ({ groups: [first, second] }: Bootstrap): boolean =>
  !first || (!second && first.group.adminScope === true && first.rpCount === 0);

/** One zone's RP-Set, as Bootstrap messages give it. It is kept equal in the RP table. */
export class LearntSet {
  private readonly mappings: MappingSet;
  /** The last BSM without its groups. */
  private last: Bootstrap | undefined;
  /** Its ranges that have arrived whole, and those that wait for another fragment. */
  private readonly whole = new Map<string, BootstrapGroup>();
  private readonly partial = new Map<string, BootstrapGroup>();
  private hashMaskLength = 0;

  constructor(
    private readonly context: BsrContext,
    private readonly scope: Scope,
  ) {
    this.mappings = new MappingSet(context, 'learnt', (groups) => this.publish(groups));
  }

  get isEmpty(): boolean {
    return this.mappings.isEmpty;
  }

  /** Whether `message` is a fragment, or a copy, of the last BSM. */
  isPartOfLast(message: Bootstrap): boolean {
    return this.last?.bsr === message.bsr && this.last.fragmentTag === message.fragmentTag;
  }

  /** "Store RP-Set" */
  store(message: Bootstrap): void {
    if (!this.isPartOfLast(message)) this.forgetLast();
    this.last = { ...message, groups: [] };
    if (isEmptyBsm(message)) return;
    if (message.hashMaskLength !== this.hashMaskLength) {
      this.hashMaskLength = message.hashMaskLength;
      for (const { groups } of this.mappings.ranges()) this.publish(groups);
    }
    for (const part of message.groups) {
      const groups = prefixOf(part.group.address, part.group.length);
      if (!scopeContains(this.scope, groups)) {
        this.context.env.drop('bsr', 'range-outside-scope');
        continue;
      }
      const range = this.assemble(formatPrefix(groups), part);
      if (range) this.replace(groups, range);
    }
  }

  /** "Refresh RP-Set" */
  refresh(): void {
    for (const range of [...this.whole.values()])
      this.replace(prefixOf(range.group.address, range.group.length), range);
  }

  /** The last BSM, put together again, for a new neighbour. */
  stored(): Bootstrap | undefined {
    return this.last && { ...this.last, groups: withScope(this.scope, [...this.whole.values()]) };
  }

  forgetLast(): void {
    this.last = undefined;
    this.whole.clear();
    for (const key of this.partial.keys()) this.takePartial(key);
  }

  expiresIn(groups: Prefix, address: Address): number | undefined {
    return this.mappings.rps(groups).find((rp) => rp.address === address)?.expiry.remaining;
  }

  clear(): void {
    const ranges = this.mappings.ranges();
    this.forgetLast();
    this.mappings.clear();
    for (const { groups } of ranges) this.publish(groups);
  }

  /** The range with all of its RPs, once they are here (RFC 5059 §4.1.1). */
  private assemble(key: string, part: BootstrapGroup): BootstrapGroup | undefined {
    if (part.rps.length === 0 && part.rpCount > 0) return undefined;
    const earlier = this.takePartial(key);
    if (part.rps.length === part.rpCount) return part;
    const { env, held, limits } = this.context;
    const all = [...(earlier?.rps ?? []), ...part.rps];
    const rps = [...new Map(all.map((rp) => [rp.address, rp])).values()];
    if (rps.length > part.rpCount || (earlier && earlier.rpCount !== part.rpCount)) {
      env.drop('bsr', 'inconsistent-rp-count');
    } else if (rps.length === part.rpCount) {
      return { ...part, rps };
    } else if (held.partial + rps.length > limits.rpMappings) {
      env.drop('bsr', 'rp-mappings-limit');
    } else {
      this.partial.set(key, { ...part, rps });
      held.partial += rps.length;
    }
    return undefined;
  }

  private takePartial(key: string): BootstrapGroup | undefined {
    const part = this.partial.get(key);
    this.partial.delete(key);
    this.context.held.partial -= part?.rps.length ?? 0;
    return part;
  }

  private replace(groups: Prefix, range: BootstrapGroup): void {
    const bidir = range.group.bidir === true;
    const listed = new Set(range.rps.map((rp) => rp.address));
    for (const { address } of this.mappings.rps(groups))
      if (!listed.has(address)) this.mappings.remove(groups, address);
    for (const rp of range.rps) this.mappings.put(groups, rp, bidir);
    const rps = this.mappings.rps(groups).map(bootstrapRp);
    const group = { ...groups, bidir };
    if (rps.length > 0) this.whole.set(formatPrefix(groups), { group, rpCount: rps.length, rps });
    this.publish(groups);
  }

  private publish(groups: Prefix): void {
    const options = this.mappings.rps(groups).map(({ address, bidir, priority }) => ({
      mapping: { address, origin: 'bsr' as const, bidir },
      priority,
      hashMaskLength: this.hashMaskLength,
    }));
    if (options.length === 0) this.whole.delete(formatPrefix(groups));
    this.context.table.set(this.scope.name, groups, options);
  }
}

export const bootstrapRp = ({ address, holdtime, priority }: BootstrapRp): BootstrapRp => ({
  address,
  holdtime,
  priority,
});

/** Puts an admin scope's own range first, with the Z bit (RFC 5059 §3.3). */
export function withScope({ range }: Scope, ranges: BootstrapGroup[]): BootstrapGroup[] {
  if (!range) return ranges;
  const own = ranges.find(({ group }) => formatPrefix(group) === formatPrefix(range));
  const first = own ?? { group: range, rpCount: 0, rps: [] };
  return [
    { ...first, group: { ...first.group, adminScope: true } },
    ...ranges.filter((other) => other !== own),
  ];
}
