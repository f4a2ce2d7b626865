import fc from 'fast-check';
import { Scope } from '../../../src/switches/builtin/compiler/expression';
import { Layout } from '../../../src/switches/builtin/compiler/layout';
import { shift, toLimbs } from '../../../src/switches/builtin/runtime/limbs';

const FIELDS = [1, 8, 31, 32, 33, 48, 53, 54, 64, 128].flatMap((width) =>
  [false, true].map((signed) => ({ name: `f${width}${signed}`, width, signed })),
);
const RESULT_WIDTH = 200;
const layout = new Layout({
  header_types: [
    {
      name: 't',
      fields: [...FIELDS.map((f) => [f.name, f.width, f.signed]), ['out', RESULT_WIDTH]],
    },
  ],
  headers: [{ name: 'h', id: 0, header_type: 't', metadata: true }],
} as any);

/** An expression's JSON, and its value by BigInt. */
type Node = { json: unknown; value: (inputs: bigint[]) => bigint };

const field = (index: number): Node => {
  const { name, width, signed } = FIELDS[index]!;
  const read = signed ? BigInt.asIntN : BigInt.asUintN;
  return { json: { type: 'field', value: ['h', name] }, value: (all) => read(width, all[index]!) };
};
const constant = (n: bigint): Node => ({
  json: { type: 'hexstr', value: n < 0n ? `-0x${(-n).toString(16)}` : `0x${n.toString(16)}` },
  value: () => n,
});
const clamp = (n: bigint, low: bigint, high: bigint) => (n < low ? low : n > high ? high : n);

const operators: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => b && a / b,
  '%': (a, b) => b && a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '~': (_, b) => ~b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  two_comp_mod: (a, b) => BigInt.asIntN(Number(b), a),
  sat_cast: (a, b) => clamp(a, -(2n ** (b - 1n)), 2n ** (b - 1n) - 1n),
  usat_cast: (a, b) => clamp(a, 0n, 2n ** b - 1n),
};
const apply = (op: string, a: Node, b: Node): Node => ({
  json: { type: 'expression', value: { op, left: a.json, right: b.json } },
  value: (inputs) => BigInt(operators[op]!(a.value(inputs), b.value(inputs))),
});

const number = fc.oneof(
  fc.bigIntN(130),
  fc
    .tuple(fc.constantFrom(0n, 31n, 32n, 52n, 53n, 63n, 64n, 127n), fc.bigInt(-2n, 2n))
    .map(([power, near]) => 2n ** power + near),
  fc.bigInt(-3n, 70n),
);
const names = Object.keys(operators);
const width = fc.bigInt(1n, 130n).map(constant);
const { node } = fc.letrec<{ node: Node }>((tie) => ({
  node: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(fc.nat(FIELDS.length - 1).map(field), number.map(constant)),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...names.slice(0, -5)), tie('node'), tie('node'))
        .map((args) => apply(...args)),
    },
    fc.tuple(fc.constantFrom(...names.slice(-5)), tie('node'), width).map((args) => apply(...args)),
    fc.tuple(fc.constantFrom('<<', '>>'), tie('node')).map(([op, a]) => apply(op, a, field(2))),
  ),
}));

test('compiled expressions agree with BigInt', () => {
  const inputs = fc.array(number, { minLength: FIELDS.length, maxLength: FIELDS.length });
  const property = fc.property(node, inputs, ({ json, value }, all) => {
    const scope = new Scope(layout);
    scope.write(layout.field(['h', 'out']), scope.value(json as any));
    const fields = new Int32Array(layout.size);
    FIELDS.forEach(({ name, width }, index) =>
      fields.set(toLimbs(all[index]!, width), layout.position(['h', name])),
    );
    new Function('F', 'shift', scope.code.text)(fields, shift);
    const result = [...fields.subarray(layout.position(['h', 'out']))];
    expect(result).toEqual(toLimbs(value(all), RESULT_WIDTH));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
