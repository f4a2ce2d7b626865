import { limbsFor } from '../runtime/limbs';
import { Slot } from '../runtime/program';
import { MAX_WIDTH } from './arithmetic';
import { type Code, integer, js, lookUp, ProgramError, unsupported } from './code';
import type { HeaderTypeJson, ProgramJson } from './json';

export interface FieldType {
  readonly name: string;
  /** In bits; for a varbit, the most that it holds. */
  readonly width: number;
  readonly signed: boolean;
  /** A varbit is its length in bytes, then its bytes, one in each slot. */
  readonly varbit: boolean;
  /** From the header's first slot, which holds its validity. */
  readonly offset: number;
}

export interface HeaderType {
  readonly fields: readonly FieldType[];
  readonly slots: number;
  /** On the wire, without any varbit. */
  readonly bytes: number;
  readonly varbit?: FieldType;
}

export interface Header {
  readonly type: HeaderType;
  /** Its first slot. It is code, as a stack's element may be chosen at run time. */
  readonly base: Code;
  readonly metadata?: boolean;
  /** The other members of its union. */
  readonly rivals?: Header[];
}

interface FixedHeader extends Header {
  readonly start: number;
  readonly rivals: Header[];
}

export interface Field extends FieldType {
  readonly header: Header;
}

export interface Stack {
  readonly elements: readonly Header[];
  /** The index of the next element to extract. */
  readonly next: Code;
}

const VALID: FieldType = { name: '$valid$', width: 1, signed: false, varbit: false, offset: 0 };

export const slotCount = (field: FieldType): number =>
  field.varbit ? 1 + field.width / 8 : limbsFor(field.width);

export const slot = (field: Field, index = 0): Code =>
  js`F[${field.header.base} + ${field.offset + index}]`;

export const validity = (header: Header): Code => js`F[${header.base}]`;

export const fieldsOf = (header: Header): Field[] =>
  header.type.fields.map((field) => ({ ...field, header }));

export function fieldOf(header: Header, name: unknown): Field {
  const field = [VALID, ...header.type.fields].find((each) => each.name === name);
  if (!field) throw new ProgramError(`unknown field ${JSON.stringify(name)}`);
  return { ...field, header };
}

function headerType(json: HeaderTypeJson): HeaderType {
  const widthOf = (width: unknown): number =>
    width === '*' ? 0 : integer(width, 0, MAX_WIDTH, `a field's width in ${json.name}`);
  const bits = json.fields.reduce((sum, [, width]) => sum + widthOf(width), 0);
  const bytes = Math.ceil(bits / 8);
  let slots = 1;
  const fields = json.fields.map(([name, declared, signed]): FieldType => {
    const varbit = declared === '*';
    const width = varbit
      ? 8 * (integer(json.max_length, bytes, 65535, `the length of ${json.name}`) - bytes)
      : widthOf(declared);
    const field = { name, width, signed: Boolean(signed), varbit, offset: slots };
    slots += slotCount(field);
    return field;
  });
  return { fields, slots, bytes, varbit: fields.find((field) => field.varbit) };
}

/** Where each field lives in `F`, the Int32Array that holds the packet being processed. */
export class Layout {
  /** Metadata runs from `Slot.count` up to here. */
  readonly metadataEnd: number;
  /** Stands in for a stack's element that is out of range. */
  readonly nowhere: number;
  readonly size: number;
  private readonly headers = new Map<unknown, FixedHeader>();
  private readonly stacks = new Map<unknown, Stack>();
  private readonly unions = new Map<unknown, Header[]>();

  constructor(json: ProgramJson) {
    for (const { name } of json.header_union_stacks ?? []) unsupported('the stack of unions', name);
    const types = new Map(json.header_types.map((type) => [type.name, headerType(type)]));
    const byId = new Map<number, FixedHeader>();
    let start: number = Slot.count;
    const place = (metadata: boolean): number => {
      for (const each of json.headers.filter((header) => Boolean(header.metadata) === metadata)) {
        const type = lookUp(types, each.header_type, 'header type');
        const header = { type, start, base: js`${start}`, metadata, rivals: [] };
        this.headers.set(each.name, header);
        byId.set(each.id, header);
        start += type.slots;
      }
      return start;
    };
    this.metadataEnd = place(true);
    place(false);
    const members = (ids: number[]): FixedHeader[] => ids.map((id) => lookUp(byId, id, 'header'));
    for (const { name, header_ids: ids } of json.header_stacks ?? []) {
      this.stacks.set(name, { elements: members(ids), next: js`F[${start++}]` });
    }
    for (const { name, header_ids: ids } of json.header_unions ?? []) {
      const union = members(ids);
      for (const header of union) header.rivals.push(...union.filter((other) => other !== header));
      this.unions.set(name, union);
    }
    this.nowhere = start;
    const spare = [...this.stacks.values()].map((stack) => stack.elements[0]?.type.slots ?? 0);
    this.size = integer(start + Math.max(0, ...spare), 0, 1 << 20, 'the size of all headers');
  }

  header(name: unknown): Header {
    return lookUp(this.headers, name, 'header');
  }

  stack(name: unknown): Stack {
    return lookUp(this.stacks, name, 'header stack');
  }

  union(name: unknown): Header[] {
    return lookUp(this.unions, name, 'header union');
  }

  /** `reference` is `[header, field]`. */
  field(reference: unknown): Field {
    const [header, name] = reference as unknown[];
    return fieldOf(this.header(header), name);
  }

  /** The index in `F` of a field's first slot. */
  position(reference: unknown): number {
    const header = lookUp(this.headers, (reference as unknown[])[0], 'header');
    return header.start + this.field(reference).offset;
  }
}
