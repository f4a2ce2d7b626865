import { limbsFor } from '../runtime/limbs';
import { type Code, js } from './code';
import type { Scope } from './expression';
import { type Field, fieldsOf, type Header, slot, type Stack, validity } from './layout';

export function markValid(scope: Scope, header: Header): void {
  for (const rival of header.rivals ?? []) scope.add(js`${validity(rival)} = 0;`);
  scope.add(js`${validity(header)} = 1;`);
}

/** Its length on the wire. */
export function byteLength(header: Header): Code {
  const { bytes, varbit } = header.type;
  return varbit ? js`(${bytes} + ${slot({ ...varbit, header })})` : js`${bytes}`;
}

const copySlots = (to: Header, from: Header): Code =>
  js`F.copyWithin(${to.base}, ${from.base}, ${from.base} + ${from.type.slots});`;

export function copyHeader(scope: Scope, to: Header, from: Header): void {
  scope.add(js`if (${validity(from)} === 0) ${validity(to)} = 0; else { ${copySlots(to, from)}`);
  markValid(scope, to);
  scope.add(js`}`);
}

/** Moves elements up by `count` for `push_front`, or down by `-count` for `pop_front`. */
export function shiftStack(scope: Scope, { elements, next }: Stack, count: number): void {
  const order = count > 0 ? [...elements.entries()].reverse() : [...elements.entries()];
  for (const [index, element] of order) {
    const source = elements[index - count];
    scope.add(source ? copySlots(element, source) : js`${validity(element)} = 0;`);
  }
  scope.add(js`${next} = Math.max(0, Math.min(${elements.length}, ${next} + ${count}));`);
}

/** Appends `width` bits, whose limbs are `limb(0 …)`, to the BitWriter `W`. */
export function emitBits(scope: Scope, width: number, limb: (index: number) => Code): void {
  for (let index = limbsFor(width) - 1; index >= 0; index--) {
    scope.add(js`W.bits(${limb(index)}, ${Math.min(32, width - 32 * index)});`);
  }
}

export function emitField(scope: Scope, field: Field): void {
  if (field.varbit) scope.add(js`W.varbit(F, ${field.header.base} + ${field.offset});`);
  else emitBits(scope, field.width, (index) => slot(field, index));
}

export function emitHeader(scope: Scope, header: Header): void {
  scope.add(js`if (${validity(header)} !== 0) {`);
  for (const field of fieldsOf(header)) emitField(scope, field);
  scope.add(js`}`);
}
