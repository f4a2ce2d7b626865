import {
  type Address,
  type FlowView,
  type GroupSourceHoldtime,
  type Timer,
  addressBits,
  familyOf,
  isLinkLocal,
  isRoutableGroup,
  isUnicast,
} from '../api';
import type { FloodSettings, PfmApi } from './settings';

/** RFC 8364's SG mapping. */
export interface Mapping {
  readonly source: Address;
  readonly group: Address;
  readonly expiry: Timer;
  originator: Address;
  /** Whether PIM has been told of the source. */
  held: boolean;
}

/** A shared tree that ends here stands for receivers too: nobody will register their sources. */
const hasReceivers = (shared: FlowView | undefined): boolean =>
  shared !== undefined &&
  shared.mode.registers &&
  (!shared.members.isEmpty || (!shared.joins.isEmpty && (shared.root?.local ?? true)));

/** RFC 8364 §4.3: the sources that other routers have announced. */
export class LearntSources {
  size = 0;
  private readonly groups = new Map<Address, Map<Address, Mapping>>();
  private warned = false;

  constructor(
    private readonly api: PfmApi,
    private readonly settings: () => FloodSettings,
  ) {}

  *all(): IterableIterator<Mapping> {
    for (const sources of this.groups.values()) yield* sources.values();
  }

  of(group: Address): ReadonlyMap<Address, Mapping> | undefined {
    return this.groups.get(group);
  }

  learn(gsh: GroupSourceHoldtime, originator: Address, secondHand: boolean): void {
    const { api } = this;
    const { address: group, length } = gsh.group;
    if (length !== addressBits(familyOf(group)) || !isRoutableGroup(group) || api.isSsm(group))
      return api.drop('bad-group');
    const wanted = hasReceivers(api.flow({ source: undefined, group }));
    const lifetime = gsh.holdtime * 1000;
    for (const source of gsh.sources) {
      const known = this.groups.get(group)?.get(source);
      if (lifetime === 0) {
        if (known) this.remove(known);
        continue;
      }
      // A neighbour's catch-up may be staler than what we have heard ourselves.
      if (known && secondHand && known.expiry.remaining >= lifetime) continue;
      const mapping = known ?? this.add(source, group, originator);
      if (!mapping) continue;
      mapping.originator = originator;
      mapping.expiry.start(lifetime);
      this.hold(mapping, wanted);
    }
  }

  /** Follows the receivers of a group, given its (*,G) state. */
  sharedTreeUpdated(shared: FlowView): void {
    const sources = this.groups.get(shared.group);
    if (!sources) return;
    const wanted = hasReceivers(shared);
    for (const mapping of sources.values()) this.hold(mapping, wanted);
  }

  private add(source: Address, group: Address, originator: Address): Mapping | undefined {
    const { api } = this;
    if (!isUnicast(source) || isLinkLocal(source)) return void api.drop('bad-source');
    const { maxSources } = this.settings();
    if (this.size >= maxSources) {
      if (!this.warned)
        api.log.warn(`flooded sources are refused: pfm.max-sources is ${maxSources}`);
      this.warned = true;
      return void api.drop('source-limit');
    }
    const expiry = api.clock.timer(() => this.remove(mapping));
    const mapping: Mapping = { source, group, originator, expiry, held: false };
    const sources = this.groups.get(group) ?? new Map<Address, Mapping>();
    this.groups.set(group, sources.set(source, mapping));
    this.size++;
    return mapping;
  }

  private remove(mapping: Mapping): void {
    const sources = this.groups.get(mapping.group)!;
    this.hold(mapping, false);
    mapping.expiry.stop();
    sources.delete(mapping.source);
    if (sources.size === 0) this.groups.delete(mapping.group);
    if (--this.size < this.settings().maxSources / 2) this.warned = false;
  }

  /** A hold that PIM has no room for is tried again at the next announcement. */
  private hold(mapping: Mapping, held: boolean): void {
    if (held !== mapping.held && this.api.holdSource(mapping.source, mapping.group, held))
      mapping.held = held;
  }
}
