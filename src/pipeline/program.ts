import fs from 'node:fs';
import { join } from 'node:path';
import { errorMessage } from '../core/environment';
import { InputError } from '../core/errors';
import { type Catalog, type Named, P4Info } from '../p4runtime/p4info';
import type { PipelineConfig } from '../p4runtime/pipeline-config';
import { readDeviceConfig } from './device-config';
import { PROGRAM } from './generated/names';
import type { PipelineSettings } from './types';

/** Names that a controller needs a P4 program to have. */
export interface ProgramOutline {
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
export function missingFrom(p4info: P4Info, outline: ProgramOutline): string[] {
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

/** Throws an `InputError` that names everything that is missing. */
export function checkProgram(p4info: P4Info, outline: ProgramOutline, label: string): void {
  const missing = missingFrom(p4info, outline);
  if (missing.length) throw new InputError(`${label} lacks: ${missing.join(', ')}`);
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
  checkProgram(p4info, PROGRAM, `The pipeline ${p4infoPath}`);
  return { p4info, deviceConfig: readPart('device config', deviceConfigPath, readDeviceConfig) };
}

let bundled: PipelineConfig | undefined;

/** The v1model program that comes with the package. */
export function bundledProgram(): PipelineConfig {
  const directory = join(__dirname, '..', '..', 'p4', 'compiled');
  return (bundled ??= readProgram(join(directory, 'p4info.json'), join(directory, 'bmv2.json')));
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
