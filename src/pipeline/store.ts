import { Fifo } from '../core/fifo';
import type { Entity, Update } from '../p4runtime/entities';
import type { TableStatus } from './types';

/**
 * `queued` has yet to be compared. `blocked` awaits something that it names. `waiting` was refused
 * or found no room. `stale` is being written, and has changed since.
 */
export type RowState = 'settled' | 'queued' | 'writing' | 'stale' | 'blocked' | 'waiting';

/** One entity: what we want, and what the switch holds. */
export class Row<V = unknown> {
  wanted: V | undefined = undefined;
  installed: V | undefined = undefined;
  state: RowState = 'settled';

  constructor(
    readonly store: Store<V>,
    readonly key: string,
  ) {}
}

export interface Write<V = unknown> {
  readonly row: Row<V>;
  readonly value: V | undefined;
  /** Its place in the batch's updates. */
  readonly index: number;
}

export interface Batch {
  readonly updates: Update[];
  readonly writes: Write[];
}

export interface StoreHost {
  /** There are rows to look at. */
  wake(): void;
  /** A row that was not waiting is now. `news` is false if the store has others that wait. */
  stalled(store: Store, reason: string, news: boolean): void;
}

export const TABLE_FULL = 'the table is full';

/** Keeps one table, or one kind of entity, equal to what is wanted. */
export abstract class Store<V = unknown> {
  /** Called when a row has reached the state that is wanted. */
  onSettled: (() => void) | undefined;
  protected readonly rows = new Map<string, Row<V>>();
  /** During a restart, what the switch held. */
  protected inherited: Map<string, V> | undefined;
  private readonly queue = new Fifo<Row<V>>();
  private readonly waiting = new Map<Row<V>, string>();
  /** Rows that have been given another try, so that a refusal is reported only once. */
  private readonly retried = new Set<Row<V>>();
  private installedCount = 0;
  private inserting = 0;
  private writing = 0;
  private lastError: string | undefined;

  constructor(
    private readonly host: StoreHost,
    readonly name: string,
    public capacity: number,
  ) {}

  protected abstract entity(value: V, row: Row<V>): Entity;

  /** Whether a row that is installed needs no write in order to hold `value`. */
  protected abstract holds(row: Row<V>, value: V): boolean;

  get hasQueued(): boolean {
    return this.queue.length > 0;
  }

  get isIdle(): boolean {
    return !this.hasQueued && this.writing === 0;
  }

  get hasWaiting(): boolean {
    return this.waiting.size > 0;
  }

  row(key: string): Row<V> | undefined {
    return this.rows.get(key);
  }

  /** What the switch should hold, which in a restart may be inherited. */
  get(key: string): V | undefined {
    const row = this.rows.get(key);
    return row && this.target(row);
  }

  /** `undefined` deletes. */
  set(key: string, value: V | undefined): void {
    const row = value === undefined ? this.rows.get(key) : this.rowFor(key);
    if (!row || row.wanted === value) return;
    row.wanted = value;
    this.touch(row);
  }

  /** Wants nothing any more. */
  clear(): void {
    for (const key of this.rows.keys()) this.set(key, undefined);
  }

  /** Has the row compared again. */
  touch(row: Row<V>): void {
    if (row.state === 'writing') row.state = 'stale';
    if (row.state === 'stale' || row.state === 'queued') return;
    if (row.state === 'waiting') {
      this.waiting.delete(row);
      this.retried.add(row);
    }
    row.state = 'queued';
    this.queue.push(row);
    this.host.wake();
  }

  /** Compares the next queued row, and adds its update to the batch if it needs one. */
  collectNext(batch: Batch): void {
    const row = this.queue.shift()!;
    this.collect(row, batch);
  }

  collect(row: Row<V>, batch: Batch): void {
    if (row.state !== 'queued') return;
    const value = this.target(row);
    const inserting = row.installed === undefined;
    if (value === undefined ? inserting : !inserting && this.holds(row, value)) {
      this.finish(row, false);
      row.installed = value;
      return this.settle(row);
    }
    if (inserting && this.installedCount + this.inserting >= this.capacity) {
      return this.refuse(row, TABLE_FULL);
    }
    if (!this.prepare(row, value, batch)) return;
    row.state = 'writing';
    this.writing++;
    if (inserting) this.inserting++;
    batch.writes.push({ row, value, index: batch.updates.length } as Write);
    batch.updates.push(this.update(row, value));
  }

  /** Takes the switch's answer to a write. */
  complete({ row, value }: Write<V>, error: string | undefined): void {
    const stale = row.state === 'stale';
    this.writing--;
    if (row.installed === undefined) this.inserting--;
    if (error !== undefined) {
      this.refuse(row, error);
    } else {
      if (row.installed === undefined) this.installedCount++;
      if (value === undefined) this.installedCount--;
      row.installed = value;
      this.finish(row, true);
      // Room has appeared, or whatever made the switch refuse has passed.
      if (this.hasWaiting) this.retry(this.retried.has(row) ? 2 : value === undefined ? 1 : 0);
      if (stale) row.state = 'settled';
      else this.settle(row);
    }
    if (stale) this.touch(row);
  }

  /** Gives the rows that have waited longest another try. */
  retry(count: number): void {
    for (const row of this.waiting.keys()) {
      if (count-- <= 0) return;
      this.touch(row);
    }
  }

  errorOf(row: Row<V>): string | undefined {
    return this.waiting.get(row);
  }

  /** Forgets what the switch holds, before it is read. Every row will be compared again. */
  forget(): void {
    this.waiting.clear();
    this.installedCount = this.inserting = this.writing = 0;
    this.queue.clear();
    for (const row of this.rows.values()) {
      this.queue.push(row);
      row.installed = undefined;
      row.state = 'queued';
    }
  }

  /** Notes an entity that a read found. */
  found(key: string, value: V): Row<V> {
    const row = this.rowFor(key);
    if (row.installed === undefined) this.installedCount++;
    row.installed = value;
    this.touch(row);
    return row;
  }

  /** Keeps what the switch holds, wanted or not, until `release`. Returns how much that is. */
  hold(): number {
    this.inherited = new Map();
    for (const { key, installed } of this.rows.values()) {
      if (installed !== undefined) this.inherited.set(key, installed);
    }
    return this.inherited.size;
  }

  release(): void {
    if (!this.inherited) return;
    this.inherited = undefined;
    for (const row of this.rows.values())
      if (row.installed !== row.wanted || row.state !== 'settled') this.touch(row);
  }

  /** Stops keeping one inherited entity. */
  disown(key: string): void {
    const row = this.rows.get(key);
    if (this.inherited?.delete(key) && row) this.touch(row);
  }

  /** Whether ending the hold would take anything away. */
  get needsHold(): boolean {
    for (const [key, kept] of this.inherited ?? []) {
      const wanted = this.rows.get(key)?.wanted;
      if (wanted === undefined || !this.replaces(wanted, kept)) return true;
    }
    return false;
  }

  inheritedValues(): V[] {
    return [...(this.inherited?.values() ?? [])];
  }

  installedValues(): V[] {
    return [...this.rows.values()].flatMap(({ installed }) =>
      installed === undefined ? [] : [installed],
    );
  }

  status(): TableStatus {
    return {
      name: this.name,
      capacity: this.capacity,
      installed: this.installedCount,
      pending: this.queue.length + this.writing,
      waiting: this.waiting.size,
      lastError: this.hasWaiting ? this.lastError : undefined,
    };
  }

  /** Forgets every row, and returns what was wanted. The switch must then be read. */
  protected takeWanted(): V[] {
    const rows = [...this.rows.values()];
    this.rows.clear();
    this.retried.clear();
    return rows.flatMap(({ wanted }) => (wanted === undefined ? [] : [wanted]));
  }

  protected newRow(key: string): Row<V> {
    return new Row(this, key);
  }

  /** Whether `kept` adds nothing to `wanted`. */
  protected replaces(_wanted: V, _kept: V): boolean {
    return true;
  }

  protected target(row: Row<V>): V | undefined {
    return row.wanted ?? this.inherited?.get(row.key);
  }

  /** Gets whatever the write needs. If it returns false, it has blocked or refused the row. */
  protected prepare(_row: Row<V>, _value: V | undefined, _batch: Batch): boolean {
    return true;
  }

  /** Lets go of what `prepare` got, or if the row was `written`, of what it had before. */
  protected finish(_row: Row<V>, _written: boolean): void {}

  protected update(row: Row<V>, value: V | undefined): Update {
    if (value === undefined) return { type: 'delete', entity: this.entity(row.installed!, row) };
    return {
      type: row.installed === undefined ? 'insert' : 'modify',
      entity: this.entity(value, row),
    };
  }

  protected refuse(row: Row<V>, reason: string): void {
    const news = !this.hasWaiting && this.retried.size === 0;
    this.finish(row, false);
    row.state = 'waiting';
    this.waiting.set(row, reason);
    this.lastError = reason;
    if (!this.retried.delete(row)) this.host.stalled(this as Store, reason, news);
  }

  private settle(row: Row<V>): void {
    row.state = 'settled';
    if (this.retried.size) this.retried.delete(row);
    if (row.installed === undefined && row.wanted === undefined) this.rows.delete(row.key);
    this.onSettled?.();
  }

  private rowFor(key: string): Row<V> {
    let row = this.rows.get(key);
    if (!row) this.rows.set(key, (row = this.newRow(key)));
    return row;
  }
}
