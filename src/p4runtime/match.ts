import { InputError } from '../core/errors';
import type { Match, Value } from './entities';
import type { FieldMatch } from './generated/p4runtime';
import type { MatchFieldInfo } from './p4info';
import type { Init } from './protobuf';
import { decodeValue, encodeValue, toBigInt } from './values';

type Encoded = Init<FieldMatch> | undefined;

const isValue = (match: Match): match is Value =>
  typeof match !== 'object' || !match || ArrayBuffer.isView(match);

const allOnes = ({ bitwidth }: MatchFieldInfo): bigint => (1n << BigInt(bitwidth)) - 1n;

/** Spells out what a bare value means in a field of this kind. */
function expand(value: Value, field: MatchFieldInfo): Match {
  switch (field.kind) {
    case 'lpm': {
      const prefix = typeof value === 'string' ? /^(.+)\/(\d+)$/.exec(value) : null;
      if (prefix) return { value: prefix[1]!, prefixLength: Number(prefix[2]) };
      return { value, prefixLength: field.bitwidth };
    }
    case 'ternary':
      return { value, mask: allOnes(field) };
    case 'range':
      return { low: value, high: value };
    default:
      return value;
  }
}

function lpm(value: Uint8Array, prefixLen: number, field: MatchFieldInfo): Encoded {
  if (!Number.isInteger(prefixLen) || prefixLen < 0 || prefixLen > field.bitwidth) {
    throw new InputError(`${field.name} needs a prefix length from 0 to ${field.bitwidth}`);
  }
  for (let i = value.length - 1, spare = field.bitwidth - prefixLen; i >= 0 && spare > 0; i--) {
    if (value[i]! & ((1 << Math.min(spare, 8)) - 1)) {
      throw new InputError(`${field.name} has bits set beyond its prefix length of ${prefixLen}`);
    }
    spare -= 8;
  }
  return prefixLen ? { fieldId: field.id, lpm: { value, prefixLen } } : undefined;
}

function ternary(value: Uint8Array, mask: Uint8Array, field: MatchFieldInfo): Encoded {
  if (value.some((byte, i) => byte & ~(mask[i + mask.length - value.length] ?? 0))) {
    throw new InputError(`${field.name} has bits set outside its mask`);
  }
  return mask[0] ? { fieldId: field.id, ternary: { value, mask } } : undefined;
}

function range(low: Uint8Array, high: Uint8Array, field: MatchFieldInfo): Encoded {
  const [from, to] = [toBigInt(low), toBigInt(high)];
  if (from > to) throw new InputError(`${field.name} has a range that ends before it starts`);
  return from || to < allOnes(field) ? { fieldId: field.id, range: { low, high } } : undefined;
}

/** Undefined for a match on anything, which P4Runtime wants left out. */
export function encodeMatch(given: Match, field: MatchFieldInfo): Encoded {
  const { kind, id: fieldId } = field;
  const match = isValue(given) ? expand(given, field) : given;
  if (isValue(match)) {
    if (kind === 'exact') return { fieldId, exact: { value: encodeValue(match, field) } };
    if (kind === 'optional') return { fieldId, optional: { value: encodeValue(match, field) } };
  } else if (kind === 'lpm' && 'prefixLength' in match) {
    return lpm(encodeValue(match.value, field), match.prefixLength, field);
  } else if (kind === 'ternary' && 'mask' in match) {
    return ternary(encodeValue(match.value, field), encodeValue(match.mask, field), field);
  } else if (kind === 'range' && 'low' in match) {
    return range(encodeValue(match.low, field), encodeValue(match.high, field), field);
  }
  const shape = isValue(match) ? 'a value' : `{${Object.keys(match).join(', ')}}`;
  throw new InputError(`${field.name} has match kind ${kind}, and cannot take ${shape}`);
}

export function decodeMatch(match: FieldMatch, field: MatchFieldInfo): Match | undefined {
  const { exact = match.optional, lpm, ternary, range } = match;
  if (exact) return decodeValue(exact.value, field);
  if (lpm) return { value: decodeValue(lpm.value, field), prefixLength: lpm.prefixLen };
  if (ternary) {
    return { value: decodeValue(ternary.value, field), mask: decodeValue(ternary.mask, field) };
  }
  return range && { low: decodeValue(range.low, field), high: decodeValue(range.high, field) };
}
