import fs from 'node:fs';
import { join } from 'node:path';
import { errorMessage } from '../core/environment';
import { InputError } from '../core/errors';
import { type Catalog, type Named, P4Info } from '../p4runtime/p4info';
import type { PipelineConfig } from '../p4runtime/pipeline-config';
import { readDeviceConfig } from './device-config';
import { FEATURES, partsOf } from './features';
import { PROGRAM } from './generated/names';
import type { PipelineSettings } from './types';

/** Names that a controller needs a P4 program to have. */
interface ProgramOutline {
  readonly tables?: Readonly<
    Record<
      string,
      {
        /** The match kind of each key field. */
        readonly fields?: Readonly<Record<string, string>>;
        readonly actions?: readonly string[];
      }
    >
  >;
  /** The parameters of each action. */
  readonly actions?: Readonly<Record<string, readonly string[]>>;
  readonly counters?: readonly string[];
  readonly meters?: readonly string[];
  readonly headers?: Readonly<Record<string, readonly string[]>>;
}

/** One phrase for each part of `outline` that the program lacks. */
function missingFrom(p4info: P4Info, outline: ProgramOutline): string[] {
  const missing: string[] = [];
  const need = <T extends Named>(
    catalog: Catalog<T>,
    kind: string,
    name: string,
    of = '',
  ): T | undefined => {
    const item = catalog.find(name);
    if (!item) missing.push(`${kind} ${name}${of && ` of ${of}`}`);
    return item;
  };
  for (const [name, { fields = {}, actions = [] }] of Object.entries(outline.tables ?? {})) {
    const table = need(p4info.tables, 'table', name);
    if (!table) continue;
    for (const [field, kind] of Object.entries(fields)) {
      if (table.fields.find(field)?.kind !== kind)
        missing.push(`${kind} key ${field} of table ${name}`);
    }
    for (const action of actions) need(table.actions, 'action', action, `table ${name}`);
  }
  for (const [name, params] of Object.entries(outline.actions ?? {})) {
    const action = need(p4info.actions, 'action', name);
    if (action)
      for (const param of params) need(action.params, 'parameter', param, `action ${name}`);
  }
  for (const name of outline.counters ?? []) need(p4info.counters, 'counter', name);
  for (const name of outline.meters ?? []) need(p4info.meters, 'meter', name);
  for (const [name, fields] of Object.entries(outline.headers ?? {})) {
    const header = need(p4info.headers, 'header', name);
    if (header) for (const field of fields) need(header.fields, 'field', field, `header ${name}`);
  }
  return missing;
}

const OPTIONAL = new Set(FEATURES.flatMap(({ parts }) => parts));

/** What the program lacks of ours, other than features. */
const essentialsMissing = (p4info: P4Info): string[] =>
  missingFrom(p4info, PROGRAM).filter((part) => !OPTIONAL.has(part));

/** Whether the part is a key or a parameter that our rows would have to fill, and do not. */
function isUnfilled(part: string, known: ReadonlySet<string>): boolean {
  const owner = /^(?:\w+ key|parameter) \S+ of (.*)/.exec(part)?.[1];
  return owner !== undefined && known.has(owner) && !known.has(part);
}

/** Why a program, such as a later release's, cannot be driven. Empty if it can. */
export function obstaclesIn(p4info: P4Info): string {
  const missing = essentialsMissing(p4info);
  if (missing.length) return `lacks: ${missing.join(', ')}`;
  const known = partsOf(bundledProgram().p4info);
  const unfilled = [...partsOf(p4info)].filter((part) => isUnfilled(part, known));
  return unfilled.length ? `has what this release does not know: ${unfilled.join(', ')}` : '';
}

function readPart<T>(what: string, path: string, read: (path: string) => T): T {
  try {
    return read(path);
  } catch (error) {
    throw new InputError(`Cannot read the ${what} ${path}: ${errorMessage(error)}`);
  }
}

function readProgram(p4infoPath: string, deviceConfigPath: string): PipelineConfig {
  const p4info = readPart('P4Info', p4infoPath, (path) => P4Info.parse(fs.readFileSync(path)));
  const missing = essentialsMissing(p4info);
  if (missing.length)
    throw new InputError(`The pipeline ${p4infoPath} lacks: ${missing.join(', ')}`);
  return { p4info, deviceConfig: readPart('device config', deviceConfigPath, readDeviceConfig) };
}

const COMPILED = join(__dirname, '..', '..', 'p4', 'compiled');
let bundled: PipelineConfig | undefined;

/** The v1model program that comes with the package. */
export function bundledProgram(): PipelineConfig {
  return (bundled ??= readProgram(join(COMPILED, 'p4info.json'), join(COMPILED, 'bmv2.json')));
}

/** The P4Info of an earlier release's bundled program, for a switch that gives only the cookie. */
export function releasedP4Info(cookie: bigint | undefined): P4Info | undefined {
  if (cookie === undefined) return undefined;
  const path = join(COMPILED, 'released', `${cookie.toString(16)}.json`);
  return fs.existsSync(path) ? P4Info.parse(fs.readFileSync(path)) : undefined;
}

/** The program that the settings ask for, checked. Throws an `InputError`. */
export function loadProgram({
  pipeline,
  target,
}: Pick<PipelineSettings, 'pipeline' | 'target'>): PipelineConfig {
  if (pipeline) return readProgram(pipeline.p4info, pipeline.deviceConfig);
  if (target !== 'tofino') return bundledProgram();
  throw new InputError(
    'target: tofino needs switch.pipeline, the program as compiled for your chip',
  );
}
