import { Slot } from '../runtime/program';
import { and, equal, MAX_WIDTH } from './arithmetic';
import { type Code, integer, join, js, lookUp, unsupported } from './code';
import { Scope } from './expression';
import { markValid } from './headers';
import type { Operand, ParserJson, Primitive, StateJson } from './json';
import { fieldsOf, type Header, type Layout, slot } from './layout';
import type { Names } from './names';
import { compilePrimitives } from './primitives';
import { ones, parseHex, Value, ZERO } from './value';

/** Where the parser is in the frame `p`. */
const CURSOR = js`F[${Slot.payload}]`;
const ACCEPT = -1;
/** States that may pass without reading a byte. A parser that loops ends with ParserTimeout. */
const SPARE_STEPS = 1024;

/** `width` bits of the frame, `offset` bits after byte `start`. Past its end they are 0. */
const frameBits = (scope: Scope, start: Code, offset: number, width: number): Value =>
  Value.unsigned(scope, width, (limb) => {
    const end = offset + width - 32 * limb;
    const first = Math.max(offset, end - 32);
    const parts: Code[] = [];
    for (let byte = first >> 3; byte * 8 < end; byte++) {
      const bits = js`(p[${start} + ${byte}] & ${0xff >> Math.max(0, first - byte * 8)})`;
      const left = end - 8 * (byte + 1);
      parts.push(left >= 0 ? js`${bits} << ${left}` : js`${bits} >> ${-left}`);
    }
    return parts.length ? join(parts, js` | `) : ZERO;
  });

/** One state becomes one function, which returns the index of the next. */
class StateCompiler extends Scope {
  constructor(
    layout: Layout,
    private readonly names: Names,
  ) {
    super(layout);
  }

  perform({ op, parameters }: Primitive): void {
    const [first, second] = parameters as [Operand, Operand | undefined];
    switch (op) {
      case 'extract':
      case 'extract_VL':
        return this.extract(first, second);
      case 'set': {
        if (second?.type !== 'lookahead') {
          return compilePrimitives(this, this.names, [{ op: 'assign', parameters }]);
        }
        const [value, end] = this.lookahead(second);
        this.need(js`${Math.ceil(end / 8)}`);
        return this.write(this.field(first), value);
      }
      case 'verify':
        return this.rejectIf(js`!${this.condition(first)}`, this.value(second).limb(0));
      case 'advance': {
        const bytes = this.wholeBytes(first);
        this.need(bytes);
        return this.add(js`${CURSOR} += ${bytes};`);
      }
      case 'primitive':
        return compilePrimitives(this, this.names, parameters as unknown as Primitive[]);
    }
    unsupported('the parser operation', op);
  }

  select(state: StateJson, indexOf: (name: string | null) => number): void {
    const keys = state.transition_key.map((key) =>
      key.type === 'lookahead' ? this.lookahead(key)[0] : this.raw(this.field(key)),
    );
    for (const { type, value, mask, next_state: next } of state.transitions) {
      if (type === 'default' || value === 'default') return this.add(js`return ${indexOf(next)};`);
      // A value set stays empty, since BMv2 refuses to write one over P4Runtime.
      if (type === 'parse_vset') continue;
      let [wanted, cared] = [parseHex(value), mask ? parseHex(mask) : -1n];
      const tests = keys.toReversed().map((key) => {
        const padded = 8 * Math.ceil(key.bits / 8);
        const part = cared & ones(padded);
        const test = equal(and(key, Value.of(this, part)), Value.of(this, wanted & part));
        [wanted, cared] = [wanted >> BigInt(padded), cared >> BigInt(padded)];
        return test;
      });
      this.add(js`if (${join([js`true`, ...tests], js` && `)}) return ${indexOf(next)};`);
    }
    // P4 says that this is the error NoMatch, but BMv2 accepts.
    this.add(js`return ${ACCEPT};`);
  }

  private lookahead({ value }: Operand): [value: Value, end: number] {
    const [offset, width] = (value as unknown[]).map((bits) =>
      integer(bits, 0, MAX_WIDTH, 'a lookahead'),
    ) as [number, number];
    return [frameBits(this, CURSOR, offset, width), offset + width];
  }

  private extract(target: Operand, varbitLength: Operand | undefined): void {
    if (target.type === 'regular') return this.fill(this.layout.header(target.value), varbitLength);
    if (target.type !== 'stack') unsupported('extraction into', target.type);
    const stack = this.layout.stack(target.value);
    this.fail(js`${stack.next} >= ${stack.elements.length}`, 'StackOutOfBounds');
    this.fill(this.element(stack, stack.next), varbitLength);
    this.add(js`${stack.next}++;`);
  }

  private fill(header: Header, varbitLength: Operand | undefined): void {
    const { bytes, varbit } = header.type;
    const extra = varbit ? this.wholeBytes(varbitLength) : ZERO;
    this.need(js`${bytes} + ${extra}`);
    if (varbit) this.fail(js`${extra} > ${varbit.width / 8}`, 'HeaderTooShort');
    let start = this.constant(CURSOR);
    let offset = 0;
    for (const field of fieldsOf(header)) {
      if (field.varbit) {
        if (offset % 8) unsupported('the unaligned varbit', field.name);
        const [at, from] = [js`${header.base} + ${field.offset + 1}`, js`${start} + ${offset / 8}`];
        this.add(js`${slot(field)} = ${extra};`);
        this.add(js`F.fill(0, ${at}, ${at} + ${field.width / 8});`);
        this.add(js`F.set(p.subarray(${from}, ${from} + ${extra}), ${at});`);
        start = this.constant(js`${start} + ${extra}`);
      } else {
        this.write(field, frameBits(this, start, offset, field.width));
        offset += field.width;
      }
    }
    markValid(this, header);
    this.add(js`${CURSOR} = ${start} + ${bytes};`);
  }

  private wholeBytes(length: Operand | undefined): Code {
    const bits = this.constant(js`${this.value(length).limb(0)} >>> 0`);
    this.fail(js`(${bits} & 7) !== 0`, 'ParserInvalidArgument');
    return this.constant(js`${bits} >>> 3`);
  }

  private need(bytes: Code): void {
    this.fail(js`${CURSOR} + ${bytes} > p.length`, 'PacketTooShort');
  }

  private fail(condition: Code, error: string): void {
    this.rejectIf(condition, js`${this.names.error(error)}`);
  }

  private rejectIf(condition: Code, error: Code): void {
    this.add(js`if (${condition}) { F[${Slot.parserError}] = ${error}; return ${ACCEPT}; }`);
  }
}

/** Defines `extractHeaders(s)`. */
export function compileParser(layout: Layout, names: Names, parser: ParserJson): Code {
  const indexes = new Map(parser.parse_states.map(({ name }, index) => [name, index]));
  const indexOf = (name: string | null): number =>
    name === null ? ACCEPT : lookUp(indexes, name, 'parser state');
  const states = parser.parse_states.map((state, index) => {
    const scope = new StateCompiler(layout, names);
    for (const operation of state.parser_ops) scope.perform(operation);
    scope.select(state, indexOf);
    return js`function state${index}(s, p) {\n${scope.code}\n}`;
  });
  const cases = states.map((_, i) => js`case ${i}: state = state${i}(s, p); break;`);
  return js`${join(states, js`\n`)}
    function extractHeaders(s) {
      const p = s.frame;
      F[${Slot.parserError}] = ${names.error('NoError')};
      let state = ${indexOf(parser.init_state)};
      for (let steps = p.length + ${SPARE_STEPS}; steps > 0; steps--) {
        switch (state) { ${join(cases, js`\n`)} default: return; }
      }
      F[${Slot.parserError}] = ${names.error('ParserTimeout')};
    }`;
}
