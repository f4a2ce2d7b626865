import { entityKey, entityValue } from '../p4runtime/canonical';
import type { Entity, MeterEntry, TableEntry, Update } from '../p4runtime/entities';
import type { P4Info } from '../p4runtime/p4info';
import { type Row, Store, type StoreHost } from './store';

export interface StoreContext extends StoreHost {
  /** Replaced when the switch gets another program. */
  p4info: P4Info;
  now(): number;
}

/** A store that is filled by reading one table. */
export interface TableStore extends Store {
  load(entry: TableEntry): void;
}

/** A store of entities as the client takes them. */
export class EntityStore<E extends Entity = TableEntry> extends Store<E> {
  constructor(
    protected readonly context: StoreContext,
    name: string,
    capacity = context.p4info.tables.get(name).size,
  ) {
    super(context, name, capacity);
  }

  keyOf(entity: E): string {
    return entityKey(this.context.p4info, entity);
  }

  put(entity: E): void {
    this.set(this.keyOf(entity), entity);
  }

  /** Deletes an entity that was `put`, unless another has taken its place. */
  withdraw(entity: E): void {
    const key = this.keyOf(entity);
    if (this.row(key)?.wanted === entity) this.set(key, undefined);
  }

  isSettled(entity: E): boolean {
    return this.row(this.keyOf(entity))?.state === 'settled';
  }

  load(entity: E): void {
    this.found(this.keyOf(entity), entity);
  }

  /** Keys hold P4Info's ids, so under another program the wanted rows need new ones. */
  rekey(): void {
    for (const entity of this.takeWanted()) this.put(entity);
  }

  protected entity(value: E): Entity {
    return value;
  }

  protected holds({ installed }: Row<E>, value: E): boolean {
    const { p4info } = this.context;
    return installed === value || entityValue(p4info, installed!) === entityValue(p4info, value);
  }
}

const meterCells = ({ meters }: P4Info): number =>
  meters.all.reduce((sum, { size }) => sum + size, 0);

/** Meter cells always exist. They are not read, but written afresh on each connection. */
export class MeterStore extends EntityStore<MeterEntry> {
  constructor(context: StoreContext) {
    super(context, 'meters', meterCells(context.p4info));
  }

  /** Leaves out the cells that the program does not have. */
  override rekey(): void {
    const { p4info } = this.context;
    this.capacity = meterCells(p4info);
    for (const cell of this.takeWanted())
      if (cell.index < (p4info.meters.find(cell.meter)?.size ?? 0)) this.put(cell);
  }

  protected override update(row: Row<MeterEntry>, value: MeterEntry | undefined): Update {
    return { type: 'modify', entity: value ?? { ...row.installed!, rates: undefined } };
  }
}

/** The entities that one owner has put in a store, which it replaces as a whole. */
export class Holding<E extends Entity = TableEntry> {
  private entities: readonly E[] = [];

  constructor(private readonly storeOf: (entity: E) => EntityStore<E>) {}

  get isSettled(): boolean {
    return this.entities.every((entity) => this.storeOf(entity).isSettled(entity));
  }

  replace(entities: readonly E[]): void {
    const old = this.entities;
    this.entities = entities;
    for (const entity of entities) this.storeOf(entity).put(entity);
    for (const entity of old) this.storeOf(entity).withdraw(entity);
  }
}
