import { hashes } from '../runtime/hashes';
import { Slot } from '../runtime/program';
import { equal, MAX_WIDTH } from './arithmetic';
import { integer, js, lookUp, unsupported } from './code';
import type { Scope } from './expression';
import { emitBits, emitField, emitHeader } from './headers';
import type { CalculationJson, ChecksumJson } from './json';
import { validity } from './layout';
import type { Names } from './names';
import { Value } from './value';

/** Hashes the inputs. As in BMv2, the fields of an invalid header are left out. */
export function calculate(scope: Scope, { algo, input }: CalculationJson): Value {
  const index = hashes.findIndex(({ name }) => name === algo);
  if (index < 0) unsupported('the hash algorithm', algo);
  scope.add(js`W.reset();`);
  for (const operand of input) {
    if (operand.type === 'field') {
      const field = scope.field(operand);
      scope.add(field.header.metadata ? js`{` : js`if (${validity(field.header)} !== 0) {`);
      emitField(scope, field);
      scope.add(js`}`);
    } else if (operand.type === 'hexstr') {
      const width = integer(operand.bitwidth, 1, MAX_WIDTH, "a constant's width");
      const limbs = scope.limbs(scope.value(operand), width);
      emitBits(scope, width, (limb) => limbs[limb]!);
    } else if (operand.type === 'header') emitHeader(scope, scope.header(operand));
    else if (operand.type !== 'payload') unsupported('the hash input', operand.type);
  }
  scope.add(js`W.align();`);
  if (input.some(({ type }) => type === 'payload')) {
    scope.add(js`W.append(s.frame.subarray(F[${Slot.payload}]));`);
  }
  const { width } = hashes[index]!;
  const result = scope.constant(js`H[${index}].compute(W.buffer, W.length)`);
  const form = width > 32 ? { big: () => result } : { number: () => result };
  return new Value(scope, 0n, (1n << BigInt(width)) - 1n, form);
}

export function compileChecksum(
  scope: Scope,
  names: Names,
  checksum: ChecksumJson,
  mode: 'verify' | 'update',
): void {
  if (checksum[mode] === false) return;
  if (checksum.type !== 'generic') unsupported('the checksum type', checksum.type);
  const target = scope.layout.field(checksum.target);
  const wanted = checksum.if_cond ? scope.condition(checksum.if_cond) : js`true`;
  const present = target.header.metadata ? js`true` : js`${validity(target.header)} !== 0`;
  scope.add(js`if (${wanted} && ${present}) {`);
  const sum = calculate(scope, lookUp(names.calculations, checksum.calculation, 'calculation'));
  if (mode === 'update') scope.write(target, sum);
  else scope.add(js`if (!${equal(sum, scope.raw(target))}) F[${Slot.checksumError}] = 1;`);
  scope.add(js`}`);
}
