import { type Address, FAMILIES, type Family, familyOf } from '../core/address';
import { IdPool } from '../core/id-pool';
import { type InterfaceId, NO_INTERFACE } from '../core/interface';
import { InterfaceSet } from '../core/interface-set';
import { type Prefix, contains } from '../core/prefix';
import type { Flow, ForwardingEntry, RangeEntry } from '../forwarding/entry';
import type { StoreContext } from './entity-store';
import { perFamily } from './entries';
import {
  type FlowEntry,
  type FlowResources,
  type FlowRow,
  FlowStore,
  type FlowTable,
  flowKey,
} from './flow-store';
import type { Groups } from './groups';
import { sameEffect, upstreamOf } from './restart';
import type { FlowStatus } from './types';

const counterSlots = ({ p4info }: StoreContext): IdPool =>
  new IdPool(0, p4info.counters.get('flow_accepted').size);

/** The six multicast tables. */
export class FlowTables {
  readonly stores: readonly FlowStore[];
  readonly ranges: Readonly<Record<Family, FlowStore>>;
  private readonly resources: FlowResources;
  private readonly anySource: Readonly<Record<Family, FlowStore>>;
  private readonly sourceSpecific: Readonly<Record<Family, FlowStore>>;
  /** In a restart, the keys of the new (S,G) entries that each inherited (*,G) entry widens. */
  readonly covered = new Map<Address, Set<string>>();

  constructor(
    private readonly context: StoreContext,
    private readonly groups: Groups,
  ) {
    this.resources = { groups, slots: counterSlots(context), covering: this.covering.bind(this) };
    const tables = (kind: FlowTable): Readonly<Record<Family, FlowStore>> =>
      perFamily((family) => new FlowStore(context, this.resources, kind, family));
    this.ranges = tables('group_ranges');
    this.anySource = tables('any_source_groups');
    this.sourceSpecific = tables('source_groups');
    this.stores = [this.ranges, this.anySource, this.sourceSpecific].flatMap((pair) =>
      Object.values(pair),
    );
  }

  get slots(): IdPool {
    return this.resources.slots;
  }

  /** Takes the size of another program's counters. The switch must then be read. */
  resize(): void {
    this.resources.slots = counterSlots(this.context);
  }

  /** `undefined` deletes. */
  set(flow: Flow, entry: ForwardingEntry | undefined): void {
    this.storeOf(flow).set(flowKey(flow), entry);
  }

  /** `undefined` deletes. */
  setRange({ address: group, length }: Prefix, range: RangeEntry | undefined): void {
    const entry: FlowEntry | undefined = range && {
      source: undefined,
      group,
      length,
      hole: !range.forward,
      iif: NO_INTERFACE,
      alsoAccept: range.forward?.accept,
      yielded: range.yielded,
      oifs: range.forward?.oifs ?? InterfaceSet.EMPTY,
      watch: NO_INTERFACE,
      sample: false,
    };
    this.ranges[familyOf(group)].set(flowKey({ source: undefined, group, length }), entry);
  }

  narrow(flow: Flow, rest: ForwardingEntry | undefined): void {
    this.storeOf(flow).narrow(flowKey(flow), rest);
    if (flow.source !== undefined) return;
    const sources = this.sourceSpecific[familyOf(flow.group)];
    for (const key of this.covered.get(flow.group) ?? []) sources.reconsider(key);
    this.covered.delete(flow.group);
  }

  yieldDf(family: Family, id: InterfaceId, upstream: InterfaceId): void {
    for (const store of [this.ranges[family], this.anySource[family]]) {
      for (const kept of store.inheritedValues()) {
        const way = upstreamOf(kept).ids[0] ?? NO_INTERFACE;
        if (!kept.alsoAccept?.has(id) || way !== upstream) continue;
        const [alsoAccept, oifs] = [kept.alsoAccept.without(id), kept.oifs.without(id)];
        store.narrow(flowKey(kept), { ...kept, alsoAccept, oifs });
      }
    }
  }

  row({ source, group }: Flow): FlowRow | undefined {
    return this.storeOf({ source, group }).row(flowKey({ source, group }));
  }

  /** The rows of (S,G) and (*,G) entries. */
  *rows(): Generator<FlowRow, undefined> {
    for (const family of FAMILIES) {
      yield* this.anySource[family].allRows();
      yield* this.sourceSpecific[family].allRows();
    }
  }

  inherited(): ForwardingEntry[] {
    return FAMILIES.flatMap((family) =>
      this.anySource[family]
        .inheritedValues()
        .concat(this.sourceSpecific[family].inheritedValues()),
    );
  }

  status(flow: Flow): FlowStatus {
    const row = this.row(flow);
    if (!row) return { state: 'absent' };
    const { installed, wanted, next } = row;
    if (row.state === 'settled') {
      return { state: wanted && sameEffect(wanted, installed!) ? 'installed' : 'held', installed };
    }
    const error = row.state === 'blocked' ? this.groups.errorOf(next!) : row.store.errorOf(row);
    return { state: error === undefined ? 'pending' : 'waiting', error, installed };
  }

  private storeOf({ source, group }: Flow): FlowStore {
    return (source === undefined ? this.anySource : this.sourceSpecific)[familyOf(group)];
  }

  private covering({ source, group, length }: FlowEntry): FlowEntry | undefined {
    const family = familyOf(group);
    const shared = source === undefined ? undefined : this.anySource[family].inheritedEntry(group);
    if (shared) {
      const keys = this.covered.get(group) ?? new Set();
      this.covered.set(group, keys.add(flowKey({ source, group })));
      return shared;
    }
    let best: FlowEntry | undefined;
    for (const range of this.ranges[family].inheritedValues()) {
      const longer = range.length! > (best?.length ?? -1) && range.length! < (length ?? Infinity);
      if (longer && contains({ address: range.group, length: range.length! }, group)) best = range;
    }
    return best;
  }
}
