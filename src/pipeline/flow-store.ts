import type { Family } from '../core/address';
import type { IdPool } from '../core/id-pool';
import { NO_INTERFACE } from '../core/interface';
import { InterfaceSet } from '../core/interface-set';
import type { Flow, ForwardingEntry } from '../forwarding/entry';
import type { TableEntry } from '../p4runtime/entities';
import type { P4Info } from '../p4runtime/p4info';
import type { StoreContext } from './entity-store';
import { type CounterName, prefixMatch, tableEntry, toAddress, toPrefix } from './entries';
import type { Group, Groups } from './groups';
import { sameEffect, widen } from './restart';
import { type Batch, Row, Store } from './store';

/** An entry of any multicast table. A range is the entry of its first group, with a length. */
export interface FlowEntry extends ForwardingEntry {
  readonly length?: number;
  readonly hole?: boolean;
  readonly yielded?: InterfaceSet;
}

export type FlowTable = 'source_groups' | 'any_source_groups' | 'group_ranges';

const FLOW_COUNTERS: readonly CounterName[] = [
  'flow_accepted',
  'flow_wrong_interface',
  'flow_ttl_expired',
];

/** Earlier programs do not. */
export const countsLegs = ({ counters }: P4Info): boolean =>
  counters.find('flow_legs') !== undefined;

/** A slot's cells in `flow_legs`: the primary's, then the secondary's. */
export const legCells = (slot: number): [number, number] => [2 * slot + 1, 2 * slot];

export const NO_SLOT = -1;

export function flowKey({ source, group, length }: Flow & { readonly length?: number }): string {
  const qualifier = source ?? length;
  // `join` gives one flat string, which takes less memory than a template's.
  return qualifier === undefined ? group : [group, qualifier].join(' ');
}

export class FlowRow extends Row<FlowEntry> {
  /** The index of its counters, which it keeps for as long as it is installed. */
  slot = NO_SLOT;
  group: Group | undefined = undefined;
  /** The group that it is moving to. */
  next: Group | undefined = undefined;

  // Times are whole milliseconds, which take less memory.
  /** When it was installed, or found in the switch. */
  since: number | undefined = undefined;
  /** How many packets it had accepted when that was last known, and when that was. */
  packets = 0;
  readAt: number | undefined = undefined;
  lastPacketAt: number | undefined = undefined;
}

export interface FlowResources {
  readonly groups: Groups;
  slots: IdPool;
  /** In a restart, the inherited entry of a wider table that has been forwarding this flow. */
  covering(entry: FlowEntry): FlowEntry | undefined;
}

/** One of the multicast tables. */
export class FlowStore extends Store<FlowEntry> {
  /** In a restart, the inherited entries that are no longer kept. No wider one speaks for them. */
  private readonly relearnt = new Set<string>();

  constructor(
    private readonly around: StoreContext,
    private readonly resources: FlowResources,
    private readonly kind: FlowTable,
    private readonly family: Family,
  ) {
    super(around, `${kind}_v${family}`, around.p4info.tables.get(`${kind}_v${family}`).size);
  }

  /** Whether every row has been written or refused. It looks at them all, so it is for ranges. */
  get isInPlace(): boolean {
    for (const { state } of this.rows.values())
      if (state !== 'settled' && state !== 'waiting') return false;
    return true;
  }

  override row(key: string): FlowRow | undefined {
    return super.row(key) as FlowRow | undefined;
  }

  allRows(): Iterable<FlowRow> {
    return this.rows.values() as Iterable<FlowRow>;
  }

  inheritedEntry(key: string): FlowEntry | undefined {
    return this.inherited?.get(key);
  }

  /** Keeps only `rest` of an inherited entry. */
  narrow(key: string, rest: FlowEntry | undefined): void {
    if (!this.inherited?.has(key)) return;
    if (rest) this.inherited.set(key, rest);
    else {
      this.inherited.delete(key);
      this.relearnt.add(key);
    }
    this.reconsider(key);
  }

  reconsider(key: string): void {
    const row = this.row(key);
    if (row) this.touch(row);
  }

  override hold(): number {
    this.relearnt.clear();
    return super.hold();
  }

  override release(): void {
    this.relearnt.clear();
    super.release();
  }

  load({ match = {}, action, params = {} }: TableEntry): void {
    const { family, resources } = this;
    const range = this.kind === 'group_ranges' ? toPrefix(match.group, family) : undefined;
    const group = resources.groups.adopt(Number(params.group_id ?? 0));
    const {
      oifs = InterfaceSet.EMPTY,
      alsoAccept = InterfaceSet.EMPTY,
      register,
    } = group?.outputs ?? {};
    const entry: FlowEntry = {
      source: match.source === undefined ? undefined : toAddress(match.source, family),
      group: range?.address ?? toAddress(match.group, family),
      iif: Number(params.iif ?? NO_INTERFACE),
      oifs,
      watch: Number(params.watch ?? NO_INTERFACE),
      sample: params.sample === 1,
      ...(params.bidir === 1 && { alsoAccept }),
      ...(register && { register }),
      ...(range && { length: range.length, hole: action === 'no_flow' }),
    };
    const row = this.found(flowKey(entry), entry) as FlowRow;
    row.group = group;
    row.since ??= Math.floor(this.around.now());
    if (!entry.hole && resources.slots.claim(Number(params.slot))) row.slot = Number(params.slot);
  }

  override forget(): void {
    super.forget();
    for (const row of this.allRows()) {
      row.slot = NO_SLOT;
      row.group = row.next = undefined;
    }
  }

  protected override newRow(key: string): FlowRow {
    return new FlowRow(this, key);
  }

  protected override target({ key, wanted }: FlowRow): FlowEntry | undefined {
    if (!this.inherited || this.relearnt.has(key)) return wanted;
    const kept = this.inherited.get(key);
    return wanted ? widen(wanted, kept ?? this.resources.covering(wanted)) : kept;
  }

  /** A flow is kept until it is narrowed to nothing, as PIM alone can tell that it is relearnt. */
  protected override replaces(wanted: FlowEntry, kept: FlowEntry): boolean {
    return this.kind === 'group_ranges' && sameEffect(wanted, widen(wanted, kept));
  }

  protected holds({ installed, group, slot }: FlowRow, entry: FlowEntry): boolean {
    const old = installed!;
    if (old.hole || entry.hole) return old.hole === entry.hole;
    return (
      old.iif === entry.iif &&
      old.watch === entry.watch &&
      old.sample === entry.sample &&
      !old.alsoAccept === !entry.alsoAccept &&
      slot !== NO_SLOT &&
      this.resources.groups.serves(group, entry)
    );
  }

  protected override prepare(row: FlowRow, entry: FlowEntry | undefined, batch: Batch): boolean {
    const group = entry && this.resources.groups.acquire(entry);
    if (typeof group === 'string') {
      this.refuse(row, group);
      return false;
    }
    this.leaveNext(row);
    row.next = group;
    if (group?.blocked) {
      group.blocked.add(row as Row);
      row.state = 'blocked';
      return false;
    }
    return !entry || row.slot !== NO_SLOT || this.takeSlot(row, batch);
  }

  protected override finish(row: FlowRow, written: boolean): void {
    if (written) [row.group, row.next] = [row.next, row.group];
    this.leaveNext(row);
    if (row.installed !== undefined) return;
    this.resources.slots.release(row.slot);
    row.slot = NO_SLOT;
  }

  protected entity(entry: FlowEntry, { slot, next }: FlowRow): TableEntry {
    const { family, kind } = this;
    const { source, group, length, iif, watch } = entry;
    const params = {
      slot,
      iif,
      watch,
      group_id: next?.id ?? 0,
      sample: Number(entry.sample),
      bidir: Number(entry.alsoAccept !== undefined),
    };
    if (kind === 'source_groups') {
      return tableEntry(`${kind}_v${family}`, { source: source!, group }, 'set_flow', params);
    }
    if (kind === 'any_source_groups')
      return tableEntry(`${kind}_v${family}`, { group }, 'set_flow', params);
    const match = { group: prefixMatch({ address: group, length: length! }) };
    return entry.hole
      ? tableEntry(`${kind}_v${family}`, match, 'no_flow', {})
      : tableEntry(`${kind}_v${family}`, match, 'set_flow', params);
  }

  private leaveNext(row: FlowRow): void {
    row.next?.blocked?.delete(row as Row);
    this.resources.groups.release(row.next);
    row.next = undefined;
  }

  private takeSlot(row: FlowRow, batch: Batch): boolean {
    const { slots } = this.resources;
    const index = slots.take();
    if (index === undefined) {
      this.refuse(row, 'every counter slot is in use');
      return false;
    }
    row.slot = index;
    row.since = row.readAt = Math.floor(this.around.now());
    row.packets = 0;
    if (!slots.recycling) return true;
    const clear = (counter: CounterName, cell: number): void => {
      const entity = { counter, index: cell, packets: 0, bytes: 0 };
      batch.updates.push({ type: 'modify', entity });
    };
    for (const counter of FLOW_COUNTERS) clear(counter, index);
    if (countsLegs(this.around.p4info))
      for (const cell of legCells(index)) clear('flow_legs', cell);
    return true;
  }
}
