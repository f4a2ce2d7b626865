import { Slot } from '../runtime/program';
import { add, choose, equal, remainder } from './arithmetic';
import { calculate } from './calculation';
import { type Code, integer, js, lookUp, unsupported } from './code';
import type { Scope } from './expression';
import { byteLength, copyHeader, markValid, shiftStack } from './headers';
import type { Operand, Primitive } from './json';
import { fieldOf, type Header, slot, slotCount, validity } from './layout';
import type { Names } from './names';
import { ones, Value } from './value';

type Arguments = [Operand, Operand, Operand, Operand];
type Compile = (scope: Scope, operands: Arguments, names: Names) => void;

const LENGTH = js`F[${Slot.length}]`;

const index32 = (scope: Scope, operand: Operand): Code =>
  scope.constant(js`${scope.value(operand).limb(0)} >>> 0`);

const assign: Compile = (scope, [to, from]) => {
  const field = scope.field(to);
  if (!field.varbit) return scope.write(field, scope.value(from));
  const source = scope.field(from);
  for (let index = 0; index < Math.min(slotCount(field), slotCount(source)); index++) {
    scope.add(js`${slot(field, index)} = ${slot(source, index)};`);
  }
};

function markToDrop(scope: Scope, standard: Header): void {
  scope.add(js`${slot(fieldOf(standard, 'egress_spec'))} = s.dropPort;`);
  scope.add(js`${slot(fieldOf(standard, 'mcast_grp'))} = 0;`);
}

/** Notes a request that is carried out when the control ends. */
const request =
  (where: number, position = 0): Compile =>
  (scope, operands) =>
    scope.add(js`F[${where}] = ${scope.value(operands[position]).limb(0)} & 0xffff;`);

const clone: Compile = (scope, operands, names) => {
  scope.add(js`F[${Slot.clone}] = ${scope.value(operands[0]).limb(0)} & 0x7fff;`);
  if (operands.length > 1) request(Slot.cloneFields, 1)(scope, operands, names);
};

const moveStack =
  (direction: number): Compile =>
  (scope, [stack, count]) => {
    const places = integer(Number(scope.value(count).high), 0, 65535, 'a push or pop count');
    shiftStack(scope, scope.layout.stack(stack.value), direction * places);
  };

const copyAll = (scope: Scope, to: readonly Header[], from: readonly Header[]): void =>
  to.forEach((header, index) => copyHeader(scope, header, from[index]!));

const check: Compile = (scope, [condition]) =>
  scope.add(js`if (!${scope.condition(condition)}) s.abort();`);

const primitives: Record<string, Compile> = {
  assign,
  assign_VL: assign,
  modify_field: assign,
  assign_header: (scope, [to, from]) => copyHeader(scope, scope.header(to), scope.header(from)),
  assign_union: (scope, [to, from]) =>
    copyAll(scope, scope.layout.union(to.value), scope.layout.union(from.value)),
  assign_header_stack(scope, [to, from]) {
    const [target, source] = [scope.layout.stack(to.value), scope.layout.stack(from.value)];
    copyAll(scope, target.elements, source.elements);
    scope.add(js`${target.next} = ${source.next};`);
  },
  add_header(scope, [operand]) {
    const header = scope.header(operand);
    scope.add(js`if (${validity(header)} === 0) {`);
    scope.add(js`F.fill(0, ${header.base}, ${header.base} + ${header.type.slots});`);
    markValid(scope, header);
    scope.add(js`${LENGTH} += ${header.type.bytes}; }`);
  },
  remove_header(scope, [operand]) {
    const header = scope.header(operand);
    scope.add(js`if (${validity(header)} !== 0) ${LENGTH} -= ${byteLength(header)};`);
    scope.add(js`${validity(header)} = 0;`);
  },
  push: moveStack(1),
  pop: moveStack(-1),

  mark_to_drop: (scope, [standard]) => markToDrop(scope, scope.header(standard)),
  drop: (scope) => markToDrop(scope, scope.layout.header('standard_metadata')),
  exit: (scope) => scope.add(js`F[${Slot.exit}] = 1; return;`),
  clone_ingress_pkt_to_egress: clone,
  clone_egress_pkt_to_egress: clone,
  resubmit: request(Slot.resubmit),
  recirculate: request(Slot.recirculate),
  generate_digest: request(Slot.digest, 1),
  truncate: (scope, [length]) =>
    scope.add(js`F[${Slot.limit}] = Math.min(F[${Slot.limit}], ${index32(scope, length)});`),

  count(scope, [array, index], names) {
    const counter = js`s.counters[${lookUp(names.counters, array.value, 'counter').index}]`;
    scope.add(js`${counter}.count(${index32(scope, index)}, s.frame.length);`);
  },
  execute_meter(scope, [array, index, result], names) {
    const meter = lookUp(names.meters, array.value, 'meter');
    const at = index32(scope, index);
    const cost = meter.countsBytes ? js`s.frame.length` : js`1`;
    const colour = js`s.meters[${meter.index}].get(${at})?.execute(s.now, ${cost}) ?? 0`;
    scope.add(js`if (${at} < ${meter.size}) {`);
    scope.write(
      scope.field(result),
      Value.unsigned(scope, 2, () => colour),
    );
    scope.add(js`}`);
  },
  register_read(scope, [result, array, index], names) {
    const register = lookUp(names.registers, array.value, 'register');
    const at = index32(scope, index);
    const limb = (limb: number): Code => js`s.registers[${register.index}].get(${at}, ${limb})`;
    scope.add(js`if (${at} < ${register.size}) {`);
    scope.write(scope.field(result), Value.unsigned(scope, register.width, limb));
    scope.add(js`}`);
  },
  register_write(scope, [array, index, value], names) {
    const register = lookUp(names.registers, array.value, 'register');
    const at = index32(scope, index);
    scope.limbs(scope.value(value), register.width).forEach((code, limb) => {
      scope.add(js`s.registers[${register.index}].set(${at}, ${limb}, ${code});`);
    });
  },
  modify_field_with_hash_based_offset(scope, [result, base, calculation, size], names) {
    const hash = calculate(scope, lookUp(names.calculations, calculation.value, 'calculation'));
    const given = scope.value(size);
    const modulus = choose(equal(given, Value.of(scope, 0n)), Value.of(scope, 1n), given);
    scope.write(scope.field(result), add(remainder(hash, modulus), scope.value(base)));
  },
  modify_field_rng_uniform(scope, [result, low, high]) {
    const big = (): Code => js`s.uniform(${scope.value(low).big()}, ${scope.value(high).big()})`;
    scope.write(scope.field(result), new Value(scope, 0n, ones(64), { big }));
  },
  assert: check,
  assume: check,
  log_msg() {},
  no_op() {},
};

const isJump = ({ op }: Primitive): boolean => op === '_jump' || op === '_jump_if_zero';

/** Compiles an action's body. Each jump becomes a `break` from a block that ends at its target. */
export function compilePrimitives(scope: Scope, names: Names, body: readonly Primitive[]): void {
  const targets = body.map((primitive, index) => {
    if (!isJump(primitive)) return undefined;
    const target = Number(scope.value(primitive.parameters.at(-1)).high);
    return target > index ? Math.min(target, body.length) : unsupported('the loop', primitive.op);
  });
  const ends = new Set(targets.filter((target) => target !== undefined));
  for (const end of [...ends].sort((a, b) => b - a)) scope.add(js`to${end}: {`);
  body.forEach(({ op, parameters }, index) => {
    const target = targets[index];
    if (target !== undefined) {
      const taken = op === '_jump' ? js`true` : js`!${scope.condition(parameters[0])}`;
      scope.add(js`if (${taken}) break to${target};`);
    } else if (Object.hasOwn(primitives, op))
      primitives[op]!(scope, parameters as Arguments, names);
    else unsupported('the primitive', op);
    if (ends.has(index + 1)) scope.add(js`}`);
  });
}
