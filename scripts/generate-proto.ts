/**
 * Turns proto/*.proto into src/p4runtime/generated/: an interface and a codec for each message.
 * `uint64` becomes bigint (ids and cookies), `int64` number (counts), and a map a list of pairs.
 */
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Enum, Field, MapField, Namespace, Root, Type } from 'protobufjs';

const PROTO = join(__dirname, '../proto');
export const OUTPUT = join(__dirname, '../src/p4runtime/generated');
const BANNER = '// Generated from proto/ by `npm run proto`. Do not edit.';

/** TypeScript type, default value, and the suffix of google-protobuf's read and write methods. */
const SCALARS: Record<string, [string, string, string]> = {
  bool: ['boolean', 'false', 'Bool'],
  bytes: ['Uint8Array', 'pb.EMPTY', 'Bytes'],
  enum: ['number', '0', 'Enum'],
  int32: ['number', '0', 'Int32'],
  int64: ['number', '0', 'Int64'],
  string: ['string', "''", 'String'],
  uint32: ['number', '0', 'Uint32'],
  uint64: ['bigint', '0n', 'Uint64'],
};

const nameOf = (type: Type | Enum): string =>
  (type.parent instanceof Type ? nameOf(type.parent) : '') + type.name;
const fileOf = (type: Type | Enum): string =>
  type.parent instanceof Type ? fileOf(type.parent) : basename(type.filename!, '.proto');
const messageOf = (field: Field): Type | undefined =>
  field.resolvedType instanceof Type ? field.resolvedType : undefined;

function scalarOf(field: Field): [string, string, string] {
  const scalar = SCALARS[field.resolvedType ? 'enum' : field.type];
  if (!scalar) throw new Error(`${field.fullName}: type ${field.type} is not supported`);
  return scalar;
}

function typesIn(space: Namespace): (Type | Enum)[] {
  return space.nestedArray.flatMap((child) => [
    ...(child instanceof Type || child instanceof Enum ? [child] : []),
    ...(child instanceof Namespace ? typesIn(child) : []),
  ]);
}

/** Rewrites each map as what it is on the wire: a repeated pair. */
function expandMaps(type: Type): void {
  for (const field of [...type.fieldsArray]) {
    if (!(field instanceof MapField)) continue;
    const pair = new Type(`${field.name[0]!.toUpperCase()}${field.name.slice(1)}Pair`);
    pair.add(new Field('key', 1, field.keyType)).add(new Field('value', 2, field.type));
    type.remove(field);
    type.add(pair).add(new Field(field.name, field.id, pair.name, 'repeated'));
  }
}

class Module {
  private readonly imports = new Set<string>();

  constructor(private readonly file: string) {}

  text(types: (Type | Enum)[]): string {
    const body = types.map((type) => (type instanceof Type ? this.message(type) : constants(type)));
    const imports = [...this.imports].map((file) => `import * as ${file} from './${file}';`);
    return [BANNER, "import * as pb from '../protobuf';", ...imports, '', body.join('\n')].join(
      '\n',
    );
  }

  /** How this file names the interface of `type`, or its `read` or `write` function. */
  private refer(type: Type, method?: 'read' | 'write'): string {
    const file = fileOf(type);
    if (file === this.file) return `${method ?? ''}${nameOf(type)}`;
    this.imports.add(file);
    return `${file}.${nameOf(type)}${method ? `.${method}` : ''}`;
  }

  private message(type: Type): string {
    const name = nameOf(type);
    const fields = [...type.fieldsArray].sort((a, b) => a.id - b.id);
    const initial = fields.map((field) => `${field.name}: ${initialValue(field)}`);
    return [
      `export interface ${name} {`,
      ...fields.map((field) => `  ${this.declare(field)}`),
      '}',
      `function write${name}(m: pb.Init<${name}>, w: pb.Writer): void {`,
      ...fields.map((field) => `  ${this.write(field)}`),
      '}',
      `function read${name}(m: ${name}, r: pb.Reader): void {`,
      '  while (r.nextField()) {',
      '    switch (r.getFieldNumber()) {',
      ...fields.map((field) => `      case ${field.id}: ${this.read(field)} break;`),
      '      default: r.skipField();',
      '    }',
      '  }',
      '}',
      `const new${name} = (): ${name} => ({ ${initial.join(', ')} });`,
      `export const ${name} = pb.codec('${type.fullName.slice(1)}', new${name}, write${name}, read${name});`,
      '',
    ].join('\n');
  }

  private declare(field: Field): string {
    const message = messageOf(field);
    const type = message ? this.refer(message) : scalarOf(field)[0];
    if (field.repeated) return `${field.name}: ${type}[];`;
    return `${field.name}${message || field.partOf ? '?' : ''}: ${type};`;
  }

  private write(field: Field): string {
    const message = messageOf(field);
    const member = `m.${field.name}`;
    const one = (value: string): string => {
      if (message) {
        const write = this.refer(message, 'write');
        return `{ w.beginSubMessage(${field.id}); ${write}(${value}, w); w.endSubMessage(${field.id}); }`;
      }
      const method = `write${scalarOf(field)[2]}`;
      const wrapped = field.type === 'bytes' || field.type === 'uint64';
      return wrapped
        ? `pb.${method}(w, ${field.id}, ${value});`
        : `w.${method}(${field.id}, ${value});`;
    };
    if (field.repeated && field.type === 'uint32') {
      return `if (${member}) w.writePackedUint32(${field.id}, [...${member}]);`;
    }
    if (field.repeated) return `if (${member}) for (const v of ${member}) ${one('v')}`;
    if (field.partOf) return `if (${member} !== undefined) ${one(member)}`;
    return `if (${member}${field.type === 'bytes' ? '?.length' : ''}) ${one(member)}`;
  }

  private read(field: Field): string {
    const message = messageOf(field);
    const member = `m.${field.name}`;
    // Of the members of a oneof, the last on the wire wins.
    const rivals = field.partOf?.fieldsArray.filter((other) => other !== field) ?? [];
    const clear = rivals.length ? `${rivals.map((f) => `m.${f.name} = `).join('')}undefined; ` : '';
    if (message) {
      const local = fileOf(message) === this.file;
      const fresh = local ? `new${nameOf(message)}()` : `${this.refer(message)}.create()`;
      const read = this.refer(message, 'read');
      return field.repeated
        ? `{ const v = ${fresh}; r.readMessage(v, ${read}); ${member}.push(v); }`
        : `${clear}r.readMessage((${member} ??= ${fresh}), ${read});`;
    }
    const value = field.type === 'uint64' ? 'pb.readUint64(r)' : `r.read${scalarOf(field)[2]}()`;
    if (!field.repeated) return `${clear}${member} = ${value};`;
    const packed = `if (r.isDelimited()) ${member} = ${member}.concat(r.readPackedUint32()); else `;
    return `${field.type === 'uint32' ? packed : ''}${member}.push(${value});`;
  }
}

function initialValue(field: Field): string {
  if (field.repeated) return '[]';
  return messageOf(field) || field.partOf ? 'undefined' : scalarOf(field)[1];
}

function constants(type: Enum): string {
  const values = Object.entries(type.values).map(([name, value]) => `${name}: ${value}`);
  return `export const ${nameOf(type)} = { ${values.join(', ')} } as const;\n`;
}

/** The field types of P4Info, for reading its JSON and text forms. */
function p4infoSchema(types: (Type | Enum)[]): string {
  const describe = (field: Field): string => {
    const { resolvedType } = field;
    const type = resolvedType instanceof Enum ? { ...resolvedType.values } : undefined;
    const name = resolvedType ? nameOf(resolvedType) : field.type;
    return `${field.name}: ${JSON.stringify([type ?? name, field.repeated])}`;
  };
  const lines = types
    .filter((type): type is Type => type instanceof Type && type.fullName.startsWith('.p4.config.'))
    .map((type) => `  ${nameOf(type)}: { ${type.fieldsArray.map(describe).join(', ')} },`);
  const head = [
    "import type { Schema } from '../protobuf';",
    '',
    'export const schema: Schema = {',
  ];
  return [BANNER, ...head, ...lines, '};', ''].join('\n');
}

/** The text of each generated file, by name. */
export function generate(): Map<string, string> {
  const files = readdirSync(PROTO)
    .filter((file) => file.endsWith('.proto'))
    .sort();
  const root = new Root();
  // `loadSync` resolves types at once, so maps are expanded in a second step.
  root.loadSync(files.map((file) => join(PROTO, file)));
  for (const type of typesIn(root)) if (type instanceof Type) expandMaps(type);
  const types = typesIn(root);
  for (const type of types) if (type instanceof Type) type.fieldsArray.forEach((f) => f.resolve());
  const output = new Map([['p4info-schema.ts', p4infoSchema(types)]]);
  for (const file of files.map((name) => basename(name, '.proto'))) {
    output.set(`${file}.ts`, new Module(file).text(types.filter((type) => fileOf(type) === file)));
  }
  return output;
}

if (require.main === module) {
  mkdirSync(OUTPUT, { recursive: true });
  for (const [name, text] of generate()) writeFileSync(join(OUTPUT, name), text);
}
