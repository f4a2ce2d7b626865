import { parseIpv4 } from '../core/address';
import type { Match, TableEntry, Update, Value } from './entities';
import * as p4 from './generated/p4runtime';
import { encodeMatch } from './match';
import type { FieldInfo, MatchFieldInfo, P4Info } from './p4info';
import type { Init } from './protobuf';
import { UPDATE_TYPES, encodeUpdate } from './update';
import { encodeValue } from './values';
import { WireBuffer } from './wire-buffer';

// Field numbers, from proto/p4runtime.proto.
const UPDATES = 4;
const UPDATE = { type: 1, entity: 2 };
const ENTITY = { tableEntry: 2, meterEntry: 5, counterEntry: 7 };
const TABLE_ENTRY = { tableId: 1, match: 2, action: 3 };
const MATCH = { fieldId: 1, exact: 2, lpm: 4, value: 1, prefixLen: 2 };
const DIRECT_ACTION = 1;
const ACTION = { actionId: 1, params: 4, paramId: 2, value: 3 };
const CELL = { id: 1, index: 2, contents: 3 };

const sizeOf = (values: object): number => Object.keys(values).length;

/**
 * Encodes Write requests. Plain table entries and cells, which come by the hundred thousand, are
 * written directly. All else, and every error, is left to the generated codec.
 */
export class WriteRequests {
  private readonly out = new WireBuffer();
  private readonly head: Uint8Array;

  constructor(
    private readonly program: () => P4Info,
    head: Omit<Init<p4.WriteRequest>, 'updates'>,
  ) {
    this.head = p4.WriteRequest.encode(head);
    this.out.append(this.head);
  }

  /** Throws an `InputError`, and adds nothing, if the update does not suit the program. */
  add(update: Update): void {
    const { out } = this;
    const before = out.length;
    if (this.addPlainEntry(update)) return;
    out.length = before;
    const checked = encodeUpdate(this.program, update);
    const { meterEntry: meter, counterEntry: counter } = checked.entity!;
    if (meter) {
      const rates = meter.config;
      const contents = rates && [rates.cir!, rates.cburst!, rates.pir!, rates.pburst!];
      this.cell(checked.type!, ENTITY.meterEntry, meter.meterId!, meter.index!.index!, contents);
    } else if (counter) {
      const { counterId, index, data } = counter;
      const contents = [data!.byteCount!, data!.packetCount!];
      this.cell(checked.type!, ENTITY.counterEntry, counterId!, index!.index!, contents);
    } else out.append(p4.WriteRequest.encode({ updates: [checked] }));
  }

  /** The request of the updates added since the last. */
  take(): Uint8Array {
    const request = this.out.take();
    this.out.append(this.head);
    return request;
  }

  private addPlainEntry({ type, entity }: Update): boolean {
    if (!('table' in entity) || entity.priority || entity.isDefault || entity.counts) return false;
    if (!UPDATE_TYPES[type]) return false;
    const { out } = this;
    const update = out.open(UPDATES);
    out.number(UPDATE.type, UPDATE_TYPES[type]);
    const outer = out.open(UPDATE.entity);
    const inner = out.open(ENTITY.tableEntry);
    try {
      if (!this.tableEntry(entity, type === 'delete')) return false;
    } catch {
      return false;
    }
    out.close(inner);
    out.close(outer);
    out.close(update);
    return true;
  }

  private tableEntry(entry: TableEntry, deleting: boolean): boolean {
    const { out } = this;
    const { match = {}, params = {} } = entry;
    const table = this.program().tables.get(entry.table);
    const fields = table.fields.all;
    if (table.needsPriority || sizeOf(match) !== fields.length) return false;
    out.number(TABLE_ENTRY.tableId, table.id);
    for (let i = 0; i < fields.length; i++) {
      if (!this.match(match[fields[i]!.name], fields[i]!)) return false;
    }
    if (deleting) return true;

    const action = table.actions.get(entry.action!);
    const wanted = action.params.all;
    if (sizeOf(params) !== wanted.length) return false;
    const outer = out.open(TABLE_ENTRY.action);
    const inner = out.open(DIRECT_ACTION);
    out.number(ACTION.actionId, action.id);
    for (let i = 0; i < wanted.length; i++) {
      const param = wanted[i]!;
      const start = out.open(ACTION.params);
      out.number(ACTION.paramId, param.id);
      this.value(ACTION.value, params[param.name]!, param);
      out.close(start);
    }
    out.close(inner);
    out.close(outer);
    return true;
  }

  private match(given: Match | undefined, field: MatchFieldInfo): boolean {
    if (given === undefined) return false;
    const { out } = this;
    const lpm = field.kind === 'lpm' ? encodeMatch(given, field)?.lpm : undefined;
    if (!lpm && field.kind !== 'exact') return false;
    const outer = out.open(TABLE_ENTRY.match);
    out.number(MATCH.fieldId, field.id);
    const inner = out.open(lpm ? MATCH.lpm : MATCH.exact);
    if (lpm) {
      out.bytes(MATCH.value, lpm.value!);
      out.number(MATCH.prefixLen, lpm.prefixLen!);
    } else this.value(MATCH.value, given as Value, field);
    out.close(inner);
    out.close(outer);
    return true;
  }

  private value(at: number, value: Value, field: FieldInfo): void {
    const number = typeof value === 'string' ? parseIpv4(value) : value;
    const small = typeof number === 'number' && number >>> 0 === number;
    if (small && 32 - Math.clz32(number) <= field.bitwidth) this.out.shortest(at, number);
    else this.out.bytes(at, encodeValue(value, field));
  }

  /** `contents` are fields 1 and up of the meter's config or the counter's data. */
  private cell(type: number, kind: number, id: number, index: number, contents?: number[]): void {
    const { out } = this;
    const update = out.open(UPDATES);
    out.number(UPDATE.type, type);
    const outer = out.open(UPDATE.entity);
    const inner = out.open(kind);
    out.number(CELL.id, id);
    this.numbers(CELL.index, [index]);
    if (contents) this.numbers(CELL.contents, contents);
    out.close(inner);
    out.close(outer);
    out.close(update);
  }

  private numbers(at: number, fields: number[]): void {
    const start = this.out.open(at);
    for (let i = 0; i < fields.length; i++) this.out.number(i + 1, fields[i]!);
    this.out.close(start);
  }
}
