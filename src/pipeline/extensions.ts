import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../core/clock';
import { InputError } from '../core/errors';
import type { Flow, FlowTraffic } from '../forwarding/entry';
import { entityValue } from '../p4runtime/canonical';
import type { P4RuntimeClient } from '../p4runtime/client';
import type { Counts, MeterEntry, TableEntry } from '../p4runtime/entities';
import type { P4Info } from '../p4runtime/p4info';
import type { Counters } from './counters';
import type { EntityStore } from './entity-store';
import { registersOf } from './features';
import { PUNT } from './generated/names';
import { meterCell } from './meters';
import type { Reconciler } from './reconciler';
import type { SwitchTables } from './tables';
import type { PuntRate } from './types';

/** BMv2 holds writes back during a Read, so each is kept short. */
const CELLS_IN_A_READ = 2000;

export type OwnedEntry = Omit<TableEntry, 'table' | 'isDefault'>;

export interface WriteOptions {
  /** Goes out on the next tick, ahead of everything that is queued. */
  readonly urgent?: boolean;
}

/** A table that is reconciled, and held in a restart, like the router's own. */
export interface OwnedTable {
  readonly capacity: number;
  /** During a restart, what an earlier controller left. */
  readonly inherited: readonly TableEntry[];
  /** Keeps `entry`'s parts, which must not change. Throws an `InputError` if they do not fit P4Info. */
  set(entry: OwnedEntry, options?: WriteOptions): void;
  /** Takes the match and priority. It also gives up an inherited entry. */
  delete(entry: OwnedEntry, options?: WriteOptions): void;
  /** Calls back with what the switch holds, direct counters included, unless it cannot be read. */
  read(done: (entries: readonly TableEntry[]) => void): void;
}

export interface Claims {
  readonly tables?: readonly string[];
  readonly optionalTables?: readonly string[];
  readonly punts?: readonly number[];
}

export interface LeaseContext {
  readonly clock: Clock;
  readonly client: P4RuntimeClient;
  readonly tables: SwitchTables;
  readonly reconciler: Reconciler;
  readonly counters: Counters;
  /** The stores that some lease has. */
  readonly owned: Set<EntityStore>;
  whenWritten(done: () => void): void;
}

/** Whether extensions that own these tables can go on under another program without noticing. */
export function leasesFit(owned: Iterable<EntityStore>, before: P4Info, after: P4Info): boolean {
  const shape = ({ tables }: P4Info, name: string): unknown => {
    const table = tables.find(name);
    const actions = table?.actions.all.map(({ alias, params }) => [alias, params.all]);
    return table && [table.size, table.fields.all, actions];
  };
  const registers = registersOf(after);
  return (
    [...owned].every(({ name }) => isDeepStrictEqual(shape(before, name), shape(after, name))) &&
    [...registersOf(before)].every(([name, size]) => registers.get(name) === size) &&
    before.meters.all.every(
      ({ name, alias, size }) => after.meters.find(alias || name)?.size === size,
    )
  );
}

/** One extension's share of what P4 code in the hooks adds. Once released, it does nothing. */
export class Lease {
  private readonly stores = new Set<EntityStore>();
  private readonly meters = new Map<string, MeterEntry>();
  private readonly optional: readonly string[];
  private released = false;

  /** Throws an `InputError` if a claim is taken, or is not an extension's to make. */
  constructor(
    private readonly context: LeaseContext,
    { tables = [], optionalTables = [], punts = [] }: Claims,
  ) {
    this.optional = optionalTables;
    for (const reason of punts) {
      if (Number.isInteger(reason) && reason >= PUNT.FIRST_EXTENSION && reason <= 255) continue;
      throw new InputError(
        `An extension's punt reason is from ${PUNT.FIRST_EXTENSION} to 255, not ${reason}`,
      );
    }
    const missing = tables.filter((name) => !context.client.p4info.tables.find(name));
    if (missing.length)
      throw new InputError(`The pipeline lacks: table ${missing.join(', table ')}`);
    this.own([...tables, ...optionalTables.filter((name) => this.hasTable(name))]);
  }

  hasTable(name: string): boolean {
    return this.context.client.p4info.tables.find(name) !== undefined;
  }

  table(name: string): OwnedTable {
    const { client, reconciler } = this.context;
    const store = this.storeOf(name);
    // It may have come with a program that was loaded after the lease began.
    if (store && !this.stores.has(store) && this.optional.includes(name) && !this.released)
      this.own([name]);
    if (!store || !this.stores.has(store))
      throw new InputError(`The table ${name} has not been claimed`);
    const table = store.name;
    const change = (owned: OwnedEntry, wanted: boolean, options?: WriteOptions): void => {
      if (this.released) return;
      const entry = { ...owned, table };
      const key = store.keyOf(entry);
      if (!wanted) store.disown(key);
      else if (entityValue(client.p4info, entry) === '')
        throw new InputError(`An entry of ${table} needs an action`);
      store.set(key, wanted ? entry : undefined);
      const row = store.row(key);
      if (row && options?.urgent) reconciler.hurry(row);
    };
    return {
      capacity: store.capacity,
      get inherited() {
        return store.inheritedValues();
      },
      set: (entry, options) => change(entry, true, options),
      delete: (entry, options) => change(entry, false, options),
      read: (done) => this.answer(client.readTable(table, { counters: true }), done),
    };
  }

  registerSize(name: string): number {
    const { registers } = this.context.client.p4info.message;
    const found = registers.find(({ preamble }) => `.${preamble?.name}`.endsWith(`.${name}`));
    if (!found) throw new InputError(`The pipeline lacks: register ${name}`);
    return found.size;
  }

  /** The rate is written again whenever the switch may have lost it. */
  setMeter(name: string, index: number, rate: PuntRate): void {
    if (this.released) return;
    const { store } = this.context.tables.meters;
    const entry = meterCell(name, index, rate);
    store.put(entry);
    this.meters.set(store.keyOf(entry), entry);
  }

  readCounter(name: string, index: number, done: (counts: Counts) => void): void {
    const { client } = this.context;
    client.p4info.counters.get(name);
    this.answer(client.readCounter(name, index), ([cell]) => cell && done(cell));
  }

  readCells(
    name: string,
    indexes: readonly number[],
    done: (counts: readonly Counts[] | undefined) => void,
  ): void {
    const { client } = this.context;
    client.p4info.counters.get(name);
    const read = async (): Promise<Counts[]> => {
      const found = new Map<number, Counts>();
      for (let start = 0; start < indexes.length; start += CELLS_IN_A_READ) {
        const part = indexes.slice(start, start + CELLS_IN_A_READ);
        for (const cell of await client.readCounter(name, part)) found.set(cell.index, cell);
      }
      return indexes.map((index) => found.get(index) ?? { packets: 0, bytes: 0 });
    };
    this.answer(
      read().catch(() => undefined),
      done,
    );
  }

  clearCells(name: string, indexes: readonly number[], done: (cleared: boolean) => void): void {
    if (this.released) return;
    const { client } = this.context;
    client.p4info.counters.get(name);
    const cells = indexes.map((index) => ({ counter: name, index, packets: 0, bytes: 0 }));
    const cleared = client.modify(cells).then(
      () => true,
      () => false,
    );
    this.answer(cleared, done);
  }

  readTraffic(
    flows: readonly Flow[],
    { legs }: { readonly legs?: boolean },
    done: (traffic: readonly (FlowTraffic | undefined)[]) => void,
  ): void {
    this.answer(this.context.counters.readTraffic(flows, legs), done);
  }

  /** Calls back once every change made so far, by anyone, has been written or refused. */
  whenWritten(done: () => void): void {
    this.context.whenWritten(() => this.answer(Promise.resolve(), done));
  }

  /** Withdraws every entry and rate that was set, and what was inherited. */
  release(): void {
    if (this.released) return;
    this.released = true;
    for (const store of this.stores) {
      store.clear();
      store.release();
      this.context.owned.delete(store);
    }
    for (const entry of this.meters.values()) this.context.tables.meters.store.withdraw(entry);
  }

  private own(names: readonly string[]): void {
    const { owned } = this.context;
    const stores = names.map((name) => {
      const store = this.storeOf(name);
      if (store && !owned.has(store)) return store;
      throw new InputError(`The table ${name} is not free for an extension to own`);
    });
    for (const store of stores) for (const set of [this.stores, owned]) set.add(store);
  }

  private storeOf(name: string): EntityStore | undefined {
    return this.context.tables.extensions.get(this.context.client.p4info.tables.get(name).id);
  }

  /** By a timer, so that what `done` throws is handled by the router's clock. */
  private answer<T>(result: Promise<T>, done: (value: T) => void): void {
    result.then(
      (value) => this.context.clock.after(0, () => this.released || done(value)),
      // The connection's own events report the trouble.
      () => {},
    );
  }
}
