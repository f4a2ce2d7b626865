import { limbsFor } from '../runtime/limbs';
import * as arithmetic from './arithmetic';
import { Block, type Code, integer, join, js, ProgramError, times, unsupported } from './code';
import type { Operand, Operation } from './json';
import {
  type Field,
  fieldOf,
  fieldsOf,
  type Header,
  type Layout,
  slot,
  slotCount,
  type Stack,
  validity,
} from './layout';
import { ones, parseHex, Value } from './value';

const { equal, less, MAX_WIDTH } = arithmetic;

const binary = new Map<string, (a: Value, b: Value) => Value>([
  ['+', arithmetic.add],
  ['-', arithmetic.subtract],
  ['*', arithmetic.multiply],
  ['/', arithmetic.divide],
  ['%', arithmetic.remainder],
  ['<<', arithmetic.shiftLeft],
  ['>>', arithmetic.shiftRight],
  ['&', arithmetic.and],
  ['|', arithmetic.or],
  ['^', arithmetic.xor],
]);

const casts = new Map<string, (a: Value, width: number) => Value>([
  ['two_comp_mod', arithmetic.signExtend],
  ['sat_cast', (a, width) => arithmetic.saturate(a, ~ones(width - 1), ones(width - 1))],
  ['usat_cast', (a, width) => arithmetic.saturate(a, 0n, ones(width))],
]);

const comparisons = new Map<string, (a: Value, b: Value) => Code>([
  ['==', equal],
  ['!=', (a, b) => js`!${equal(a, b)}`],
  ['<', less],
  ['>', (a, b) => less(b, a)],
  ['<=', (a, b) => js`!${less(b, a)}`],
  ['>=', (a, b) => js`!${less(a, b)}`],
]);

const logical = new Set(['and', 'or', 'not', 'd2b', 'valid', 'valid_union', ...comparisons.keys()]);

/** p4c wraps operands in any number of `expression` layers. */
function unwrap(operand: Operand | null | undefined): Operand | Operation {
  if (!operand) throw new ProgramError('an operand is missing');
  return operand.type === 'expression' ? unwrap(operand.value as Operand) : operand;
}

const kindOf = (node: Operand | Operation): string => ('op' in node ? node.op : node.type);

/** Compiles the expressions of one generated function. `d` holds an action's arguments. */
export class Scope extends Block {
  constructor(
    readonly layout: Layout,
    private readonly parameterWidths: readonly number[] = [],
  ) {
    super();
  }

  value(operand: Operand | null | undefined): Value {
    const node = unwrap(operand);
    const kind = kindOf(node);
    if (['field', 'stack_field', 'access_field'].includes(kind)) {
      return this.read(this.field(operand));
    }
    if (logical.has(kind) || kind === 'bool') return this.fromCondition(this.condition(operand));
    if ('op' in node) return this.operation(node);
    if (kind === 'hexstr') return Value.of(this, parseHex(node.value));
    if (kind === 'runtime_data' || kind === 'local') return this.parameter(node.value);
    return unsupported('the operand type', kind);
  }

  condition(operand: Operand | null | undefined): Code {
    const node = unwrap(operand);
    if (kindOf(node) === 'bool') return (node as Operand).value ? js`true` : js`false`;
    if (!('op' in node) || !logical.has(node.op)) {
      return js`!${equal(this.value(operand), Value.of(this, 0n))}`;
    }
    const { op, left, right } = node;
    switch (op) {
      case 'and':
        return js`(${this.condition(left)} && ${this.condition(right)})`;
      case 'or':
        return js`(${this.condition(left)} || ${this.condition(right)})`;
      case 'not':
        return js`!${this.condition(right)}`;
      case 'd2b':
        return this.condition(right);
      case 'valid':
        return js`(${validity(this.header(right))} !== 0)`;
      case 'valid_union':
        return js`((${join(this.layout.union(right.value).map(validity), js` | `)}) !== 0)`;
    }
    const same = op === '==' || op === '!=' ? this.sameAggregate(left, right) : undefined;
    if (same) return op === '==' ? same : js`!${same}`;
    return comparisons.get(op)!(this.value(left), this.value(right));
  }

  field(operand: Operand | null | undefined): Field {
    const node = unwrap(operand);
    if ('op' in node) {
      if (node.op !== 'access_field') return unsupported('an assignment to', node.op);
      const header = this.header(node.left);
      const fields = [...fieldsOf(header), fieldOf(header, '$valid$')];
      return fields[integer(node.right, 0, fields.length - 1, 'a field index')]!;
    }
    if (node.type === 'field') return this.layout.field(node.value);
    if (node.type !== 'stack_field') return unsupported('the field type', node.type);
    const [name, member] = node.value as unknown[];
    const stack = this.layout.stack(name);
    return fieldOf(this.element(stack, js`${stack.next} - 1`), member);
  }

  header(operand: Operand | null | undefined): Header {
    const node = unwrap(operand);
    if (!('op' in node)) return this.layout.header(node.value);
    if (node.op !== 'dereference_header_stack') return unsupported('the operator', node.op);
    return this.element(this.layout.stack(node.left?.value), this.value(node.right).number());
  }

  element(stack: Stack, index: Code): Header {
    const at = this.constant(index);
    const choices = stack.elements.map(({ base }, each) => js`${at} === ${each} ? ${base} : `);
    const base = this.constant(js`${join(choices, js``)}${this.layout.nowhere}`);
    return { type: stack.elements[0]!.type, base };
  }

  /** A field's bits, whatever its sign. */
  raw(field: Field): Value {
    if (field.varbit) unsupported('arithmetic on the varbit', field.name);
    return Value.unsigned(this, field.width, (index) => slot(field, index));
  }

  read(field: Field): Value {
    return field.signed ? arithmetic.signExtend(this.raw(field), field.width) : this.raw(field);
  }

  /** The limbs of `value` cut to `width`, all computed before any is stored. */
  limbs(value: Value, width: number): Code[] {
    const cut = arithmetic.truncate(value, width);
    return times(limbsFor(width), (index) => cut.limb(index));
  }

  write(field: Field, value: Value): void {
    if (field.varbit) unsupported('arithmetic on the varbit', field.name);
    this.limbs(value, field.width).forEach((limb, i) => this.add(js`${slot(field, i)} = ${limb};`));
  }

  private fromCondition(condition: Code): Value {
    return Value.unsigned(this, 1, () => js`${condition} ? 1 : 0`);
  }

  private parameter(position: unknown): Value {
    const widths = this.parameterWidths;
    const index = integer(position, 0, widths.length - 1, 'a parameter index');
    const start = widths.slice(0, index).reduce((sum, width) => sum + limbsFor(width), 0);
    return Value.unsigned(this, widths[index]!, (limb) => js`d[${start + limb}]`);
  }

  private operation({ op, left, right, cond }: Operation): Value {
    const apply = binary.get(op);
    if (apply) return apply(left ? this.value(left) : Value.of(this, 0n), this.value(right));
    const cast = casts.get(op);
    if (cast) {
      const width = integer(Number(this.value(right).high), 1, MAX_WIDTH, 'the width of a cast');
      return cast(this.value(left), width);
    }
    switch (op) {
      case '~':
        return arithmetic.complement(this.value(right));
      case 'b2d':
        return this.fromCondition(this.condition(right));
      case '?': {
        const condition = this.constant(this.condition(cond));
        return arithmetic.choose(condition, this.value(left), this.value(right));
      }
      case 'size_stack':
        return Value.unsigned(this, 31, () => this.layout.stack(right.value).next);
      case 'last_stack_index':
        return new Value(this, -1n, ones(31), {
          limb: () => js`${this.layout.stack(right.value).next} - 1`,
        });
    }
    return unsupported('the operator', op);
  }

  /** Equality of two headers or two varbits; nothing for other operands. */
  private sameAggregate(left: Operand | null, right: Operand): Code | undefined {
    const sameSlots = (a: Field, b: Field): Code[] =>
      times(slotCount(a), (index) => js`${slot(a, index)} === ${slot(b, index)}`);
    const kind = kindOf(unwrap(left));
    if (kind === 'field' && this.field(left).varbit) {
      return js`(${join(sameSlots(this.field(left), this.field(right)), js` && `)})`;
    }
    if (kind !== 'header' && kind !== 'dereference_header_stack') return undefined;
    const [a, b] = [this.header(left), this.header(right)];
    const tests = fieldsOf(a).flatMap((field) => sameSlots(field, { ...field, header: b }));
    return js`(${join([js`(${validity(a)} & ${validity(b)}) !== 0`, ...tests], js` && `)})`;
  }
}
