import {
  type Flow,
  type FlowView,
  type InterfaceId,
  NO_INTERFACE,
  type OwnedTable,
  type Timer,
} from '../api';
import { Fuses } from './fuses';
import type { Protection } from './protection';
import {
  FAILED_NEIGHBORS,
  FAILED_ROUTES,
  FLOW_TABLES,
  type FlowRow,
  SEEN,
  encodeRow,
  keyOf,
  sameRow,
  tableOf,
} from './rows';
import { type Api, mergingOf } from './settings';
import { type Slot, Slots } from './slots';
import { isNextHop } from './survey';

/** The pipeline reports on a flow at most this often. */
const SHORTEST_TICK_MS = 50;
/** Room that comes free is offered at most this often, as many flows may be waiting. */
const OFFER_MS = 500;

/** In the switch's unit of time: a microsecond, or 1,024 ns on Tofino. */
const inSwitchTime = ({ config }: Api, ms: number): number =>
  Math.round((ms * 1e6) / (config.switch.target === 'tofino' ? 1024 : 1000));

/** Keeps each flow's row true to its paths, in steps that lose and repeat no packet. */
export class Datapath {
  readonly slots: Slots;
  readonly neighborFuses: Fuses;
  readonly routeFuses: Fuses;
  readonly owners = new Map<number, Protection>();
  /** The flows that were refused room. */
  private readonly waiting = new Set<Protection>();
  private readonly offer: Timer;
  private readonly tables: ReadonlyMap<string, { readonly table: OwnedTable; rows: number }>;

  constructor(
    private readonly api: Api,
    private readonly protectionOf: (flow: Flow) => Protection | undefined,
    private readonly isInherited: (flow: Flow) => boolean,
  ) {
    this.slots = new Slots(api);
    this.offer = api.clock.timer(() => this.waiting.forEach(({ flow }) => api.refresh(flow)));
    this.neighborFuses = new Fuses(api, FAILED_NEIGHBORS);
    this.routeFuses = new Fuses(api, FAILED_ROUTES);
    this.tables = new Map(
      FLOW_TABLES.map((name) => [name, { table: api.pipeline.table(name), rows: 0 }]),
    );
  }

  /** Finds room for the flow's protection, or says why there is none. */
  admit(protection: Protection): string | undefined {
    const refusal = this.reserve(protection);
    if (!refusal) return void this.waiting.delete(protection);
    if (!this.waiting.has(protection)) this.api.drop('no-slot');
    this.waiting.add(protection);
    return refusal;
  }

  /** `ripe` says that the row's last change has taken effect. */
  update(protection: Protection, ripe = false): void {
    const { flow, merging, row, slot, secondary } = protection;
    const primary = protection.primaryInterface?.id;
    const other = secondary?.interface.id ?? NO_INTERFACE;
    if (primary === undefined) return this.withdraw(protection);
    if (secondary && slot && merging) return this.merge(protection, primary, other, ripe);
    if (!ripe && this.hasFlippedTo(protection, primary)) return this.later(protection, 0);
    if (secondary) return this.select(protection, primary, other);

    // The row outlasts the secondary until the flow's entry has followed, and the primary is active.
    if (row && !ripe && (row.action === 'mofrr_merge' || row.a !== primary || row.b !== other)) {
      if (slot && merging) this.merge(protection, primary, other, false);
      else this.select(protection, primary, other);
      return this.later(protection, merging?.afterMs ?? 0);
    }
    if (this.isCovered(flow) && this.hasRoom(protection)) this.select(protection, primary, other);
    else if (ripe || !protection.step) this.withdraw(protection);
  }

  /** Whether the row of the flow's group would apply to it, had it none of its own. */
  isCovered({ shared }: FlowView): boolean {
    return !!shared && (this.protectionOf(shared)?.row !== undefined || this.isInherited(shared));
  }

  /** Takes over a row that is in the switch already. */
  adopt(protection: Protection, row: FlowRow, slot: Slot | undefined): void {
    this.setSlot(protection, slot);
    this.write(protection, row);
    this.count(protection.flow, -1);
  }

  remove(protection: Protection): void {
    this.waiting.delete(protection);
    this.withdraw(protection);
  }

  /** Removes a row that is in the switch, and that no flow has taken over. */
  discard(flow: Flow, slot: Slot | undefined): void {
    this.tables.get(tableOf(flow))!.table.delete(keyOf(flow));
    this.count(flow, -1);
    if (slot) this.retire(slot);
  }

  /** Accounts for rows that have come or gone. */
  count(flow: Flow, change: number): void {
    this.tables.get(tableOf(flow))!.rows += change;
  }

  /** Has the flows that found no room try again. */
  offerRoom(): void {
    if (this.waiting.size > 0 && !this.offer.running) this.offer.start(OFFER_MS);
  }

  /** Frees a slot once its active side is too old to bind the next flow, whatever its `after`. */
  retire(slot: Slot): void {
    const afters = this.api.config.mofrr.map((rule) => mergingOf(rule, true)!.afterMs);
    this.onceWritten(Math.max(SHORTEST_TICK_MS, ...afters), () => {
      this.slots.free(slot);
      this.offerRoom();
    });
  }

  private hasRoom({ flow, row }: Protection): boolean {
    const { table, rows } = this.tables.get(tableOf(flow))!;
    return row !== undefined || rows < table.capacity;
  }

  private reserve(protection: Protection): string | undefined {
    const { flow } = protection;
    if (!this.hasRoom(protection)) return `the table ${tableOf(flow)} is full`;
    // One source's traffic says nothing of another's, so a group leaves the registers to each.
    const merging = flow.source === undefined ? undefined : protection.merging;
    if (merging && protection.slot?.windowSize === merging.windowSize) return undefined;
    const slot = merging && this.slots.take(merging.windowSize);
    this.setSlot(protection, typeof slot === 'string' ? undefined : slot);
    return typeof slot === 'string' ? slot : undefined;
  }

  /** A blown fuse has done the urgent work, and the flows' entries are written before their rows. */
  private hasFlippedTo(
    { row, neighborFuse, routeFuse }: Protection,
    primary: InterfaceId,
  ): boolean {
    return row?.b === primary && (!!neighborFuse?.blown || !!routeFuse?.blown);
  }

  private select(protection: Protection, a: InterfaceId, b: InterfaceId): void {
    const { flow, rule, primary } = protection;
    const guarded = b === NO_INTERFACE ? undefined : primary;
    const routed = rule?.detect === 'route' && guarded && isNextHop(flow.root, guarded);
    const neighborFuse = guarded && this.neighborFuses.use(guarded);
    const routeFuse = routed ? this.routeFuses.use(guarded, flow.root) : undefined;
    const ids = { neighbor_id: neighborFuse?.id ?? 0, route_id: routeFuse?.id ?? 0 };
    this.write(protection, { action: 'mofrr_select', a, b, ...ids });
    this.setSlot(protection, undefined);
    this.releaseFuses(protection);
    Object.assign(protection, { neighborFuse, routeFuse });
  }

  private merge(
    protection: Protection,
    primary: InterfaceId,
    other: InterfaceId,
    ripe: boolean,
  ): void {
    const { row, quiet } = protection;
    const slot = protection.slot!;
    const after = protection.merging!.afterMs;
    const sides =
      row?.action === 'mofrr_merge' && row.slot === slot.index ? [row.a, row.b] : [0, 0];
    const kept = sides.map((id) => (id === primary || id === other ? id : NO_INTERFACE));
    if (!kept.includes(primary)) kept[kept.indexOf(NO_INTERFACE)] = primary;
    // A new secondary waits until the registers know all that the primary has delivered.
    if (ripe && !kept.includes(other)) kept[kept.indexOf(NO_INTERFACE)] = other;
    const [a, b] = kept as [InterfaceId, InterfaceId];
    const silent = quiet?.interface.id;
    this.write(protection, {
      action: 'mofrr_merge',
      a,
      b,
      slot: slot.index,
      after: inSwitchTime(this.api, after),
      tick: inSwitchTime(this.api, Math.max(after, SHORTEST_TICK_MS)),
      expected: silent === a ? SEEN.onlyB : silent === b ? SEEN.onlyA : SEEN.both,
      window: slot.window,
      window_mask: Math.max(slot.windowSize - 1, 0),
      epoch: slot.epoch,
      to_source_tree: 0,
    });
    this.releaseFuses(protection);
    if (!kept.includes(other)) this.later(protection, after);
  }

  private write(protection: Protection, row: FlowRow): void {
    const { flow } = protection;
    if (sameRow(row, protection.row)) return;
    if (!protection.row) this.count(flow, 1);
    protection.row = row;
    protection.step = undefined;
    this.tables.get(tableOf(flow))!.table.set(encodeRow(flow, row));
  }

  private withdraw(protection: Protection): void {
    const { flow, row } = protection;
    protection.row = protection.step = undefined;
    if (row) {
      const { table } = this.tables.get(tableOf(flow))!;
      table.delete(keyOf(flow));
      // If the switch is out of reach just now, the hold after a long outage would keep the row.
      this.onceWritten(0, () => this.protectionOf(flow)?.row ?? table.delete(keyOf(flow)));
      this.count(flow, -1);
      if (!protection.slot) this.offerRoom();
    }
    this.setSlot(protection, undefined);
    this.releaseFuses(protection);
  }

  private later(protection: Protection, ms: number): void {
    if (protection.step) return;
    const step = (protection.step = {});
    this.onceWritten(ms, () => {
      if (protection.step !== step) return;
      protection.step = undefined;
      this.update(protection, true);
    });
  }

  private onceWritten(ms: number, act: () => void): void {
    this.api.pipeline.whenWritten(() => (ms === 0 ? act() : this.api.clock.after(ms, act)));
  }

  private releaseFuses(protection: Protection): void {
    this.neighborFuses.release(protection.neighborFuse);
    this.routeFuses.release(protection.routeFuse);
    protection.neighborFuse = protection.routeFuse = undefined;
  }

  private setSlot(protection: Protection, slot: Slot | undefined): void {
    const { slot: old } = protection;
    protection.slot = slot;
    protection.doubtful = true;
    if (slot) this.owners.set(slot.index, protection);
    if (!old) return;
    this.owners.delete(old.index);
    this.retire(old);
  }
}
