import {
  type Family,
  type Flow,
  IdPool,
  type InterfaceView,
  type OwnedTable,
  type Row,
  type RowKey,
  addressBits,
  addressFromBigInt,
  familyOf,
} from '../api';
import type { Api } from './settings';
import { CELLS_FOR_A_LEG, EVENTS, Tally } from './tally';

export const TABLES = { 4: 'watch_legs_v4', 6: 'watch_legs_v6' } as const;

/** One flow on one interface, whose RTP sequence numbers the pipeline follows. */
export class Leg {
  readonly tally = new Tally();
  /** `adopted` has a row of an earlier controller's, and has not been read yet. */
  state: 'waiting' | 'clearing' | 'adopted' | 'counting' | 'closed' = 'waiting';
  slot: number | undefined;
  /** When it was last found to have lost packets. */
  lostAt = -Infinity;

  constructor(
    readonly flow: Flow,
    readonly link: InterfaceView,
  ) {}
}

const nameOf = (iif: unknown, { source, group }: Flow): string => [iif, group, source].join(' ');

function keyOf({ flow: { source, group }, link }: Leg): RowKey {
  const host = source && { value: source, prefixLength: addressBits(link.family) };
  return { match: { iif: link.id, group, source: host } };
}

function nameOfRow({ match = {} }: Row, family: Family): string {
  const address = (value: unknown): string => addressFromBigInt(BigInt(value as bigint), family);
  const host = match.source as { value: unknown } | undefined;
  return nameOf(match.iif, { source: host && address(host.value), group: address(match.group) });
}

const cellsOf = ({ slot }: Leg): number[] =>
  EVENTS.map((_, index) => slot! * CELLS_FOR_A_LEG + 1 + index);

/** Keeps the legs' rows in the switch, and reads their counters. */
export class Legs {
  readonly slots: IdPool;
  private readonly tables: Readonly<Record<Family, OwnedTable>>;
  private readonly rows = { 4: 0, 6: 0 };
  private readonly waiting = new Set<Leg>();
  private readonly counted = new Set<Leg>();
  /** The rows that an earlier controller left, which hold their slots until they go. */
  private readonly inherited = new Map<string, Row>();
  private epoch: number;
  private placing = false;
  private readsAll = false;

  constructor(private readonly api: Api) {
    const { pipeline } = api;
    this.slots = new IdPool(0, pipeline.registerSize('watch_debts'));
    this.tables = { 4: pipeline.table(TABLES[4]), 6: pipeline.table(TABLES[6]) };
    this.epoch = api.random.uint32();
    for (const [name, row] of this.leftInSwitch())
      if (this.slots.claim(Number(row.params?.slot))) this.inherited.set(name, row);
  }

  open(flow: Flow, link: InterfaceView): Leg {
    const leg = new Leg(flow, link);
    const name = nameOf(link.id, flow);
    const row = this.inherited.get(name);
    if (row) {
      this.inherited.delete(name);
      this.take(leg, Number(row.params!.slot));
      this.write(leg, 'adopted', Number(row.params!.epoch));
    } else {
      this.waiting.add(leg);
      if (!this.placing) this.api.clock.after(0, () => this.place());
      this.placing = true;
    }
    return leg;
  }

  close(leg: Leg): void {
    const { state, slot, link } = leg;
    leg.state = 'closed';
    this.waiting.delete(leg);
    if (this.counted.delete(leg)) this.tables[link.family].delete(keyOf(leg));
    if (state === 'waiting') return;
    this.rows[link.family]--;
    this.api.pipeline.whenWritten(() => this.slots.release(slot!));
  }

  /** A source that returns to its group's row must not be compared with what it left there. */
  forgetStreams(leg: Leg): void {
    if (leg.state === 'counting') this.write(leg, leg.state);
  }

  /** Brings every leg's tally up to date, as far as the switch can be read. */
  read(done: () => void): void {
    this.dropInherited();
    this.place();
    const { pipeline } = this.api;
    // A leg with nothing to confirm is read every other time, which still finds loss within 2s.
    this.readsAll = !this.readsAll;
    const legs = [...this.counted].filter(({ tally }) => this.readsAll || !tally.isSettled);
    if (legs.length === 0) return done();
    const slots = legs.map(({ slot }) => slot!);
    pipeline.readCells('watch_totals', slots, (totals) => {
      if (!totals) return done();
      const moved = legs.filter((leg, i) => {
        const still = totals[i]!.packets === leg.tally.total;
        if (still) this.count(leg, undefined);
        return !still;
      });
      if (moved.length === 0) return done();
      pipeline.readCells('watch_events', moved.flatMap(cellsOf), (cells) => {
        const counts = cells?.map(({ packets }) => packets);
        for (const [i, leg] of counts ? moved.entries() : [])
          this.count(leg, counts!.slice(i * EVENTS.length, (i + 1) * EVENTS.length));
        done();
      });
    });
  }

  private count(leg: Leg, cells: readonly number[] | undefined): void {
    const lost = leg.tally.take(cells);
    if (leg.state === 'adopted') {
      // What was lost under an earlier controller is counted, but is no news.
      leg.tally.take(undefined);
      leg.state = 'counting';
    } else if (lost > 0) leg.lostAt = this.api.clock.now();
  }

  /** Gives the waiting legs their slots, and then their rows, once the slots' counters are 0. */
  private place(): void {
    this.placing = false;
    const placed: Leg[] = [];
    for (const leg of this.waiting) {
      const { family } = leg.link;
      if (this.rows[family] >= this.tables[family].capacity) continue;
      const slot = this.slots.take();
      if (slot === undefined) break;
      this.waiting.delete(leg);
      this.take(leg, slot);
      leg.state = 'clearing';
      placed.push(leg);
    }
    if (placed.length === 0) return;
    const { pipeline } = this.api;
    const slots = placed.map(({ slot }) => slot!);
    pipeline.clearCells('watch_events', placed.flatMap(cellsOf), (events) =>
      pipeline.clearCells('watch_totals', slots, (totals) => {
        for (const leg of placed) {
          if (leg.state === 'closed') continue;
          if (events && totals) this.write(leg, 'counting');
          else this.putBack(leg);
        }
      }),
    );
  }

  private take(leg: Leg, slot: number): void {
    leg.slot = slot;
    this.rows[leg.link.family]++;
  }

  /** The next reading tries it again. */
  private putBack(leg: Leg): void {
    this.slots.release(leg.slot!);
    this.rows[leg.link.family]--;
    leg.state = 'waiting';
    this.waiting.add(leg);
  }

  private write(leg: Leg, state: Leg['state'], epoch = this.epoch++ & 0xffff): void {
    const params = { slot: leg.slot!, epoch, shared: Number(leg.flow.source === undefined) };
    this.tables[familyOf(leg.flow.group)].set({ ...keyOf(leg), action: 'watch_leg', params });
    leg.state = state;
    this.counted.add(leg);
  }

  private leftInSwitch(): Map<string, Row> {
    return new Map(
      ([4, 6] as const).flatMap((family) =>
        this.tables[family].inherited.map((row) => [nameOfRow(row, family), row] as const),
      ),
    );
  }

  /** The end of the restart's hold takes away the rows that no flow has claimed. */
  private dropInherited(): void {
    if (this.inherited.size === 0) return;
    const left = this.leftInSwitch();
    for (const [name, row] of this.inherited) {
      if (left.has(name)) continue;
      this.inherited.delete(name);
      this.api.pipeline.whenWritten(() => this.slots.release(Number(row.params!.slot)));
    }
  }
}
