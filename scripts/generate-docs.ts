// Rewrites the reference in docs/reference/configuration.md from the schema of router files.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { editorSchema } from '../src/tools/schemas';
import type { JsonSchema } from '../src/system/files/json-schema';

export const PAGE = join(__dirname, '..', 'docs', 'reference', 'configuration.md');
const MARK = '<!-- The rest is generated from the schema by `npm run docs`. -->';

const branches = (schema: JsonSchema): JsonSchema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(branches) ?? [schema];
const asSchema = (value: unknown): JsonSchema | undefined =>
  typeof value === 'object' && value !== null ? (value as JsonSchema) : undefined;
const code = (value: unknown): string =>
  `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;

function kindOf(schema: JsonSchema): string {
  if (schema.const !== undefined) return code(schema.const);
  if (schema.enum) return schema.enum.map(code).join(', ');
  switch (schema.type) {
    case 'integer':
    case 'number': {
      const { minimum = 0, maximum = Infinity } = schema;
      return maximum < Number.MAX_SAFE_INTEGER ? `${minimum} to ${maximum}` : `${minimum} or more`;
    }
    case 'boolean':
      return '`true`, `false`';
    case 'array':
      return `list of ${valueOf(asSchema(schema.items) ?? {})}`.replace(/of map$/, 'of maps');
    case 'object':
      return 'map';
    default:
      return (
        schema.title
          ?.replace(/^(an?|the) /, '')
          .replace(/(,| with (a unit|no bits)| of up to| wider than).*/, '') ?? 'text'
      );
  }
}

function valueOf(schema: JsonSchema): string {
  const kinds = branches(schema).map(kindOf);
  const one = kinds.find((kind) => kinds.includes(`list of ${kind === 'map' ? 'maps' : kind}`));
  return one ? `${one}, or a list` : kinds.join(', or ');
}

/** The map of keys within `schema`, if it has one, and how its path is written. */
function nested(schema: JsonSchema, path: string): [JsonSchema, string] | undefined {
  for (const branch of branches(schema)) {
    if (branch.properties) return [branch, path];
    const [items, values] = [asSchema(branch.items), asSchema(branch.additionalProperties)];
    const found =
      (items && nested(items, `${path}[]`)) ?? (values && nested(values, `${path}.NAME`));
    if (found) return found;
  }
  return undefined;
}

const keysOf = (map: JsonSchema): [string, JsonSchema][] =>
  Object.entries(map.properties ?? {}) as [string, JsonSchema][];

function row(map: JsonSchema, key: string, schema: JsonSchema, path: string): string {
  const empty =
    typeof schema.default === 'object' && Object.keys(schema.default ?? {}).length === 0;
  const usual = schema.default === undefined || empty ? '' : code(schema.default);
  const meaning = (schema.description ?? '').replace(/[*|<]/g, '\\$&');
  const cells = [
    code(path),
    valueOf(schema),
    map.required?.includes(key) ? 'required' : usual,
    meaning,
  ];
  return `| ${cells.join(' | ')} |`;
}

function rows(map: JsonSchema, prefix: string): string[] {
  return keysOf(map).flatMap(([key, schema]) => {
    const inner = nested(schema, prefix + key);
    return [row(map, key, schema, prefix + key), ...(inner ? rows(inner[0], `${inner[1]}.`) : [])];
  });
}

const table = (lines: readonly string[]): string =>
  [
    '<!-- prettier-ignore -->',
    '| Key | Value | Default | Meaning |',
    '| --- | --- | --- | --- |',
    ...lines,
  ].join('\n');

function reference(top: JsonSchema): string[] {
  const sections = keysOf(top).flatMap(([key, schema]) => {
    const inner = nested(schema, key);
    return inner ? [`## ${code(inner[1])}`, table(rows(inner[0], ''))] : [];
  });
  return [
    '## Top level',
    table(keysOf(top).map(([key, schema]) => row(top, key, schema, key))),
    ...sections,
  ];
}

/** The page as it should be: its own introduction, then the reference. */
export function configurationPage(): string {
  const [introduction = ''] = readFileSync(PAGE, 'utf8').split(MARK);
  return `${[introduction.trimEnd(), MARK, ...reference(editorSchema('router'))].join('\n\n')}\n`;
}

if (require.main === module) writeFileSync(PAGE, configurationPage());
