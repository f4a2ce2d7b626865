/** Reads the three forms in which p4c writes a P4Info. */
import { InputError } from '../core/errors';
import { P4Info } from './generated/p4info';
import { schema } from './generated/p4info-schema';
import type { Init, Schema } from './protobuf';
import { messageOf } from './status';
import { parseTextFormat } from './text-format';

const camelCase = (name: string): string =>
  name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

function convert(value: unknown, type: Schema[string][string][0], path: string): unknown {
  const wrong = (what: string): InputError => new InputError(`${path}: expected ${what}`);
  if (typeof type !== 'string') {
    const number = typeof value === 'number' ? value : type[String(value)];
    if (typeof number !== 'number') throw wrong(`one of ${Object.keys(type).join(', ')}`);
    return number;
  }
  switch (type) {
    case 'Any':
      throw new InputError(`${path}: a vendor's own message; use the binary form of P4Info`);
    case 'string':
      return String(value);
    case 'bool':
      return String(value) === 'true';
    case 'bytes':
      return Buffer.isBuffer(value) ? value : Buffer.from(String(value), 'base64');
    case 'int32':
    case 'uint32':
    case 'int64':
      if (!Number.isInteger(Number(value))) throw wrong('a whole number');
      return Number(value);
  }
  if (typeof value !== 'object' || !value || Array.isArray(value)) throw wrong('a message');
  const message: Record<string, unknown> = {};
  for (const [key, given] of value instanceof Map ? value : Object.entries(value)) {
    const name = camelCase(key);
    if (!Object.hasOwn(schema[type]!, name)) continue;
    const [fieldType, repeated] = schema[type]![name]!;
    const items = listOf(given, repeated).map((item, index) =>
      convert(item, fieldType, `${path}.${key}${repeated ? `[${index}]` : ''}`),
    );
    message[name] = repeated ? items : items.at(-1);
  }
  return message;
}

/** JSON writes a map as an object. */
function listOf(given: unknown, repeated: boolean): unknown[] {
  if (Array.isArray(given)) return given;
  if (!repeated || typeof given !== 'object' || !given) return [given];
  return Object.entries(given).map(([key, value]) => ({ key, value }));
}

/** Takes JSON (parsed or not), text format or binary, and tells them apart itself. */
export function parseP4Info(source: string | Uint8Array | object): P4Info {
  try {
    if (ArrayBuffer.isView(source)) {
      const bytes = source as Uint8Array;
      // Every tag and length below 9 is a byte that no text holds.
      if (bytes.some((byte) => byte < 9)) return P4Info.decode(bytes);
      source = Buffer.from(bytes).toString();
    }
    if (typeof source === 'string') {
      source = /^\s*\{/.test(source) ? (JSON.parse(source) as object) : parseTextFormat(source);
    }
    if ('pipelines' in source) throw new Error("this is BMv2's JSON, which is the device config");
    const message = convert(source, 'P4Info', 'p4info') as Init<P4Info>;
    if (!message.pkgInfo && !message.tables) throw new Error('it has no pkg_info and no tables');
    return P4Info.decode(P4Info.encode(message));
  } catch (cause) {
    throw new InputError(`Not a valid P4Info: ${messageOf(cause)}`, { cause });
  }
}
