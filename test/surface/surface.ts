// The public surface, as one line for each thing that a user may rely on.
import { join } from 'node:path';
import type { Command } from 'commander';
import ts from 'typescript';
import { describeRoutes } from '../../src/api/openapi';
import { apiRoutes } from '../../src/api/routes';
import { createProgram } from '../../src/cli/program';
import { editorSchema } from '../../src/tools/schemas';
import { builtinExtensions } from '../../src/extensions';
import { Lab } from '../../src/lab';
import { coreViews } from '../../src/show/show';
import { breaksBetween } from './compare';
import { type Exports, isOurs, loadReports } from './declarations';
import { ROOT, entryPoints, extractReports, readRelease, releases } from './reports';

/** The public members of a type that this package declares, or its values if it is a set of them. */
function* membersOf(type: ts.Type): Generator<string> {
  if (type.isStringLiteral()) return yield `="${type.value}"`;
  if (type.isUnion()) {
    for (const part of type.types) yield* membersOf(part);
    return;
  }
  for (const member of type.getProperties()) {
    if (!isOurs(member) || member.name.startsWith('__@')) continue;
    const modifiers = ts.getCombinedModifierFlags(member.declarations![0]);
    if (!(modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier)) yield `.${member.name}`;
  }
}

function* exported(checker: ts.TypeChecker, entries: Record<string, Exports>) {
  for (const { specifier, name: entry, types: path } of entryPoints()) {
    const source = join(ROOT, path.replace('dist', 'src').replace('.d.ts', ''));
    // A class may be exported as a type alone, which only running the module tells.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const values = Object.keys(require(source));
    for (const [name, symbol] of entries[entry]) {
      const types = {
        type: symbol.flags & ts.SymbolFlags.Type && checker.getDeclaredTypeOfSymbol(symbol),
        value: values.includes(name) && checker.getTypeOfSymbol(symbol),
      };
      for (const [kind, type] of Object.entries(types)) {
        if (!type) continue;
        const members = kind === 'value' && type.isStringLiteral() ? [] : membersOf(type);
        for (const member of ['', ...members]) yield `${kind} ${specifier} ${name}${member}`;
      }
    }
  }
}

function* commands(command: Command, before = 'cli'): Generator<string> {
  const at = `${before} ${command.name()}`;
  yield at;
  for (const alias of command.aliases()) yield `${before} ${alias}`;
  for (const { short, long, envVar, argChoices = [] } of command.options) {
    for (const flag of [short, long]) if (flag) yield `${at} ${flag}`;
    for (const choice of argChoices) yield `${at} ${long}=${choice}`;
    if (envVar) yield `${at} $${envVar}`;
  }
  for (const [i, { argChoices = [] }] of command.registeredArguments.entries())
    for (const choice of ['', ...argChoices]) yield `${at} <${i + 1}>${choice && `=${choice}`}`;
  for (const child of command.commands) yield* commands(child, at);
}

/** The keys and the named values of a JSON Schema. */
function* keysOf(schema: any, at: string, root = schema, within: string[] = []): Generator<string> {
  if (typeof schema !== 'object' || within.includes(schema.$ref)) return;
  const inner = (part: any, place = at) => keysOf(part, place, root, within);
  if (schema.$ref) {
    const target = schema.$ref
      .split('/')
      .slice(1)
      .reduce((node: any, key: string) => node[key], root);
    yield* keysOf(target, at, root, [...within, schema.$ref]);
  }
  for (const value of schema.enum ?? (schema.const === undefined ? [] : [schema.const]))
    yield `${at}=${value}`;
  for (const part of [schema.anyOf, schema.oneOf, schema.allOf, schema.items].flat())
    yield* inner(part);
  yield* inner(schema.additionalProperties, `${at}.*`);
  for (const [key, part] of Object.entries(schema.properties ?? {})) {
    yield `${at}.${key}`;
    yield* inner(part, `${at}.${key}`);
  }
}

function* routes() {
  const { paths } = describeRoutes('', apiRoutes({} as never)) as any;
  const json = (part: any) => part?.content?.['application/json']?.schema;
  for (const [path, methods] of Object.entries<object>(paths)) {
    for (const [method, { parameters, requestBody, responses }] of Object.entries<any>(methods)) {
      const at = `api ${method.toUpperCase()} ${path}`;
      yield at;
      for (const { name } of parameters) yield `${at} ?${name}`;
      yield* keysOf(json(requestBody), `${at} body`);
      yield* keysOf(json(responses[200]), `${at} answer`);
    }
  }
}

function* views() {
  for (const view of [...coreViews, ...builtinExtensions.flatMap(({ views = [] }) => views)]) {
    yield `show ${view.name}`;
    for (const { key } of view.columns) yield `show ${view.name} ${key}`;
  }
}

function* fieldsOf(value: unknown, at: string): Generator<string> {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, part] of Object.entries(value)) {
    const place = Array.isArray(value) ? at : `${at}.${key}`;
    yield place;
    yield* fieldsOf(part, place);
  }
}

/** The fields of a real report, with a failure in it. */
async function report() {
  const group = '232.1.1.1';
  const lab = Lab.fromObject({
    routers: ['r'],
    hosts: ['camera', 'tv'],
    links: { LINK: { members: ['camera', 'tv', 'r'] } },
    events: [
      { at: '1s', join: group, host: 'tv', source: 'camera' },
      { at: '2s', send: group, host: 'camera', pps: 2, for: '1s' },
    ],
    expect: [{ host: 'tv', group, source: 'camera', received: 0 }],
  });
  return fieldsOf(await lab.run().finally(() => lab.close()), 'report');
}

/** The built package's names, and where its signatures break a release's. */
export async function surface() {
  const { checker, versions, undeclared } = loadReports([
    extractReports(),
    ...releases().map(readRelease),
  ]);
  const breaks = releases().flatMap((release, i) =>
    breaksBetween(checker, versions[i + 1], versions[0]).map((line) => `since ${release}: ${line}`),
  );
  const lab = [...keysOf(editorSchema('lab'), 'lab-file')];
  const lines = [
    ...exported(checker, versions[0]),
    ...commands(createProgram()),
    ...routes(),
    ...views(),
    ...keysOf(editorSchema('router'), 'router-file'),
    // These two repeat the router file.
    ...lab.filter((line) => !/^lab-file\.(routers\.\*\.|all-routers\.[\w-]+[.=])/.test(line)),
    ...(await report()),
  ];
  return { names: [...new Set(lines)].sort(), breaks: [...undeclared(), ...breaks] };
}
