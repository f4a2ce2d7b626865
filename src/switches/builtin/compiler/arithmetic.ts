import { type Code, join, js, times } from './code';
import { isSafe, ones, Value, ZERO } from './value';

/** p4c masks the result of every shift to a field's width, which is never more than this. */
export const MAX_WIDTH = 8192;

const least = (...values: bigint[]): bigint => values.reduce((a, b) => (b < a ? b : a));
const most = (...values: bigint[]): bigint => values.reduce((a, b) => (b > a ? b : a));
const anyOf = (parts: Code[]): Code => (parts.length ? join(parts, js` | `) : ZERO);

/** The range of whatever fits in the bits that `a` and `b` use. */
function span(a: Value, b: Value): [bigint, bigint] {
  const high = ones(Math.max(a.bits, b.bits));
  return [a.signed || b.signed ? ~high : 0n, high];
}

export function and(a: Value, b: Value): Value {
  const bounds = [a, b].filter((value) => !value.signed).map((value) => value.high);
  const [low, high] = bounds.length ? [0n, least(...bounds)] : span(a, b);
  return new Value(a.block, low, high, { limb: (i) => js`${a.limb(i)} & ${b.limb(i)}` });
}

export const or = (a: Value, b: Value): Value =>
  new Value(a.block, ...span(a, b), { limb: (i) => js`${a.limb(i)} | ${b.limb(i)}` });

export const xor = (a: Value, b: Value): Value =>
  new Value(a.block, ...span(a, b), { limb: (i) => js`${a.limb(i)} ^ ${b.limb(i)}` });

export const complement = (a: Value): Value =>
  new Value(a.block, ~a.high, ~a.low, { limb: (i) => js`~${a.limb(i)}` });

function addWithCarry(a: Value, b: Value, carry: 0 | 1): Value {
  const [low, high] = [a.low + b.low + BigInt(carry), a.high + b.high + BigInt(carry)];
  if (a.safe && b.safe && isSafe(low, high)) {
    return new Value(a.block, low, high, {
      number: () => js`${a.number()} + ${b.number()} + ${carry}`,
    });
  }
  const sums: Code[] = [];
  const sum = (i: number): Code =>
    (sums[i] ??= a.block.constant(
      js`(${a.limb(i)} >>> 0) + (${b.limb(i)} >>> 0) + ${i ? js`(${sum(i - 1)} >= 2 ** 32 ? 1 : 0)` : carry}`,
    ));
  return new Value(a.block, low, high, { limb: (i) => js`${sum(i)} | 0` });
}

export const add = (a: Value, b: Value): Value => addWithCarry(a, b, 0);
export const subtract = (a: Value, b: Value): Value => addWithCarry(a, complement(b), 1);

export function multiply(a: Value, b: Value): Value {
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  const [low, high] = [least(...corners), most(...corners)];
  if (a.safe && b.safe && isSafe(low, high)) {
    return new Value(a.block, low, high, { number: () => js`${a.number()} * ${b.number()}` });
  }
  const wide = new Value(a.block, low, high, { big: () => js`${a.big()} * ${b.big()}` });
  return new Value(a.block, low, high, {
    limb: (i) => (i === 0 ? js`Math.imul(${a.limb(0)}, ${b.limb(0)})` : wide.limb(i)),
  });
}

/** P4 divides only non-negative numbers. Dividing by zero, which aborts BMv2, gives 0. */
function division(a: Value, b: Value, operator: Code): Value {
  const forms =
    a.safe && b.safe
      ? { number: () => js`${b.number()} && Math.trunc(${a.number()} ${operator} ${b.number()})` }
      : { big: () => js`${b.big()} && ${a.big()} ${operator} ${b.big()}` };
  const magnitude = most(-a.low, a.high);
  return new Value(a.block, a.signed || b.signed ? -magnitude : 0n, magnitude, forms);
}

export const divide = (a: Value, b: Value): Value => division(a, b, js`/`);
export const remainder = (a: Value, b: Value): Value => division(a, b, js`%`);

/** Limb `index` of the limbs `source(0 … count - 1)` moved `direction * amount` bits left. */
function shifted(
  source: (index: number) => Code,
  count: number,
  index: number,
  amount: Value,
  direction: 1 | -1,
): Code {
  const parts = times(count, (from): Code[] => {
    const apart = 32 * (from - index);
    if (amount.low !== amount.high) {
      return [js`shift(${source(from)}, ${apart} + ${direction} * ${amount.number()})`];
    }
    const by = apart + direction * Number(amount.low);
    if (Math.abs(by) >= 32) return [];
    return [by >= 0 ? js`${source(from)} << ${by}` : js`${source(from)} >>> ${-by}`];
  });
  return anyOf(parts.flat());
}

export function shiftLeft(a: Value, amount: Value): Value {
  const by = most(0n, least(amount.high, BigInt(MAX_WIDTH)));
  return new Value(a.block, least(0n, a.low << by), most(0n, a.high << by), {
    limb: (i) => shifted((from) => a.limb(from), i + 1, i, amount, 1),
  });
}

export function shiftRight(a: Value, amount: Value): Value {
  const by = most(0n, least(amount.low, BigInt(MAX_WIDTH)));
  const [low, high] = [least(0n, a.low >> by), most(0n, a.high >> by)];
  // A negative number is complemented before and after, which shifts ones in.
  const flip = (limb: Code): Code => (a.signed ? js`((${limb}) ^ ${a.limb(a.size)})` : limb);
  return new Value(a.block, low, high, {
    limb: (i) => flip(shifted((from) => flip(a.limb(from)), a.size, i, amount, -1)),
  });
}

export const truncate = (a: Value, width: number): Value =>
  !a.signed && a.bits <= width ? a : and(a, Value.of(a.block, ones(width)));

/** The low `width` bits, read as a signed number. */
export const signExtend = (a: Value, width: number): Value =>
  new Value(a.block, ~ones(width - 1), ones(width - 1), {
    limb(i) {
      const spare = Math.max(0, 32 * (i + 1) - width);
      return js`${a.limb(i)} << ${spare} >> ${spare}`;
    },
  });

export const choose = (condition: Code, a: Value, b: Value): Value =>
  new Value(a.block, least(a.low, b.low), most(a.high, b.high), {
    limb: (i) => js`${condition} ? ${a.limb(i)} : ${b.limb(i)}`,
  });

/** Limbs enough to tell `a` from `b`, even if only one has a sign. */
const commonSize = (a: Value, b: Value): number =>
  Math.max(a.size, b.size) + (a.signed || b.signed ? 1 : 0);

export function equal(a: Value, b: Value): Code {
  const tests = times(commonSize(a, b), (i) => js`${a.limb(i)} === ${b.limb(i)}`);
  return js`(${join(tests, js` && `)})`;
}

export function less(a: Value, b: Value): Code {
  if (a.safe && b.safe) return js`(${a.number()} < ${b.number()})`;
  const difference = subtract(a, b);
  return js`(${difference.limb(difference.size)} < 0)`;
}

export function saturate(a: Value, low: bigint, high: bigint): Value {
  const [floor, ceiling] = [Value.of(a.block, low), Value.of(a.block, high)];
  return choose(less(a, floor), floor, choose(less(ceiling, a), ceiling, a));
}
