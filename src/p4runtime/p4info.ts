import { InputError } from '../core/errors';
import * as config from './generated/p4info';
import { parseP4Info } from './p4info-forms';

export interface Named {
  readonly id: number;
  /** The full name, such as `ingress.routing.lpm`. */
  readonly name: string;
  /** The shortest unique suffix, such as `lpm`. */
  readonly alias?: string;
}

/** Objects of one kind, by id, name or alias. */
export class Catalog<T extends Named> {
  private readonly index = new Map<number | string, T>();

  constructor(
    private readonly owner: string,
    private readonly kind: string,
    readonly all: readonly T[],
  ) {
    for (const item of all) if (item.alias) this.index.set(item.alias, item);
    for (const item of all) this.index.set(item.id, item).set(item.name, item);
  }

  find(key: number | string): T | undefined {
    return this.index.get(key);
  }

  /** Like `find`, but throws an `InputError` that lists what there is. */
  get(key: number | string): T {
    const item = this.index.get(key);
    if (item) return item;
    const known = this.all.map(({ name, alias }) => alias || name).join(', ') || 'none';
    throw new InputError(`${this.owner} has no ${this.kind} "${key}"; it has: ${known}`);
  }
}

/** A match field, an action parameter or a field of a controller header. */
export interface FieldInfo extends Named {
  readonly bitwidth: number;
}

export type MatchKind = 'exact' | 'lpm' | 'ternary' | 'range' | 'optional' | 'other';

export interface MatchFieldInfo extends FieldInfo {
  readonly kind: MatchKind;
}

export interface ActionInfo extends Named {
  readonly params: Catalog<FieldInfo>;
}

export interface TableInfo extends Named {
  readonly size: number;
  readonly fields: Catalog<MatchFieldInfo>;
  readonly actions: Catalog<ActionInfo>;
  /** Whether a ternary, range or optional field makes entries carry a priority. */
  readonly needsPriority: boolean;
  readonly hasCounter: boolean;
  readonly message: config.Table;
}

/** An indirect counter or meter. */
export interface ArrayInfo extends Named {
  readonly size: number;
}

/** `packet_in` or `packet_out`. */
export interface HeaderInfo extends Named {
  readonly fields: Catalog<FieldInfo>;
}

const KINDS: Record<number, MatchKind> = {
  2: 'exact',
  3: 'lpm',
  4: 'ternary',
  5: 'range',
  6: 'optional',
};
const PRIORITISED: MatchKind[] = ['ternary', 'range', 'optional'];

function catalog<M extends { preamble?: config.Preamble }, T>(
  kind: string,
  messages: M[],
  describe: (message: M, label: string) => T,
): Catalog<Named & T> {
  const items = messages.map((message) => {
    const { id, name, alias } = message.preamble ?? config.Preamble.create();
    return { id, name, alias, ...describe(message, `${kind} ${alias || name}`) };
  });
  return new Catalog('The P4 program', kind, items);
}

/** What a P4 program offers its controller. */
export class P4Info {
  readonly tables: Catalog<TableInfo>;
  readonly actions: Catalog<ActionInfo>;
  readonly counters: Catalog<ArrayInfo>;
  readonly meters: Catalog<ArrayInfo>;
  readonly headers: Catalog<HeaderInfo>;

  /** Reads p4c's output: JSON (parsed or not), text format or binary. */
  static parse(source: string | Uint8Array | object): P4Info {
    return new P4Info(parseP4Info(source));
  }

  constructor(readonly message: config.P4Info) {
    this.actions = catalog('action', message.actions, ({ params }, label) => ({
      params: new Catalog<FieldInfo>(label, 'parameter', params),
    }));
    this.tables = catalog('table', message.tables, (table, label) => this.table(table, label));
    this.counters = catalog('counter', message.counters, ({ size }) => ({ size }));
    this.meters = catalog('meter', message.meters, ({ size }) => ({ size }));
    this.headers = catalog('header', message.controllerPacketMetadata, ({ metadata }, label) => ({
      fields: new Catalog<FieldInfo>(label, 'field', metadata),
    }));
  }

  private table(message: config.Table, label: string): Omit<TableInfo, keyof Named> {
    const fields = message.matchFields.map(({ id, name, bitwidth, matchType }) => {
      return { id, name, bitwidth, kind: KINDS[matchType ?? 0] ?? 'other' };
    });
    const actions = message.actionRefs.map(({ id }) => this.actions.get(id));
    const id = message.preamble?.id;
    return {
      size: message.size,
      fields: new Catalog(label, 'match field', fields),
      actions: new Catalog(label, 'action', actions),
      needsPriority: fields.some(({ kind }) => PRIORITISED.includes(kind)),
      hasCounter: this.message.directCounters.some(({ directTableId }) => directTableId === id),
      message,
    };
  }
}
