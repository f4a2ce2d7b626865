import { errorMessage } from '../../../core/environment';
import { BitWriter } from '../runtime/bit-writer';
import { hashes } from '../runtime/hashes';
import { limbsFor, shift } from '../runtime/limbs';
import {
  type ActionSpec,
  type Program,
  Slot,
  type Stages,
  STANDARD_FIELDS,
  type StandardField,
} from '../runtime/program';
import { MAX_WIDTH } from './arithmetic';
import { compileChecksum } from './calculation';
import { type Code, integer, join, js, lookUp, ProgramError, times, unsupported } from './code';
import { ControlCompiler } from './control';
import { Scope } from './expression';
import { emitHeader } from './headers';
import type { Operand, ProgramJson } from './json';
import { Layout, slotCount } from './layout';
import { byName, Names } from './names';
import { compileParser } from './parser';
import { compilePrimitives } from './primitives';

function compileActions(
  json: ProgramJson,
  layout: Layout,
  names: Names,
): [Map<number, ActionSpec>, Code] {
  const specs = new Map<number, ActionSpec>();
  const functions = json.actions.map(
    ({ id, name, runtime_data: parameters, primitives }, index) => {
      const widths = parameters.map(({ bitwidth }) => integer(bitwidth, 0, MAX_WIDTH, 'a width'));
      specs.set(id, { name, index, widths, exits: primitives.some(({ op }) => op === 'exit') });
      const scope = new Scope(layout, widths);
      compilePrimitives(scope, names, primitives);
      return js`function action${index}(s, d) {\n${scope.code}\n}`;
    },
  );
  return [specs, join(functions, js`\n`)];
}

function compileChecksums(
  json: ProgramJson,
  layout: Layout,
  names: Names,
  mode: 'verify' | 'update',
): Code {
  const scope = new Scope(layout);
  for (const checksum of json.checksums ?? []) compileChecksum(scope, names, checksum, mode);
  return scope.code;
}

function compileDeparser(json: ProgramJson, layout: Layout, names: Names): Code {
  const deparser = lookUp(byName(json.deparsers), 'deparser', 'deparser');
  const scope = new Scope(layout);
  compilePrimitives(scope, names, deparser.primitives ?? []);
  scope.add(js`W.reset();`);
  for (const name of deparser.order) emitHeader(scope, layout.header(name));
  scope.add(js`return W.finish(s.frame, F[${Slot.payload}]);`);
  return scope.code;
}

function build(json: ProgramJson): Program {
  const version = json.__meta__?.version?.[0] ?? 2;
  if (version !== 2) unsupported('JSON format version', version);
  for (const { type } of json.extern_instances ?? []) unsupported('the extern', type);
  const layout = new Layout(json);
  const names = new Names(json);
  const [actions, actionCode] = compileActions(json, layout, names);
  const controls = new ControlCompiler(layout, names, actions);
  const pipelines = byName(json.pipelines);
  const ingress = controls.compile(lookUp(pipelines, 'ingress', 'pipeline'));
  const egress = controls.compile(lookUp(pipelines, 'egress', 'pipeline'));
  const source = js`'use strict';
    ${compileParser(layout, names, lookUp(byName(json.parsers), 'parser', 'parser'))}
    ${actionCode}
    ${controls.code}
    return {
      parse(s) { extractHeaders(s); ${compileChecksums(json, layout, names, 'verify')} },
      ingress(s) { ${ingress} },
      egress(s) { ${egress} },
      deparse(s) {
        { ${compileChecksums(json, layout, names, 'update')} }
        ${compileDeparser(json, layout, names)}
      },
    };`;

  const fields = new Int32Array(layout.size);
  const keySizes = controls.tables.map(({ keys }) =>
    keys.reduce((sum, key) => sum + limbsFor(key.width), 0),
  );
  const key = new Int32Array(Math.max(0, ...keySizes));
  const link = new Function('F', 'K', 'W', 'H', 'shift', source.text);
  const slotsOf = ({ type, value }: Operand): number[] =>
    type === 'field'
      ? times(slotCount(layout.field(value)), (index) => layout.position(value) + index)
      : unsupported('the field list element', type);
  const standard = STANDARD_FIELDS.map((name) => [
    name,
    layout.position(['standard_metadata', name]),
  ]);
  return {
    stages: link(fields, key, new BitWriter(), hashes, shift) as Stages,
    fields,
    metadataEnd: layout.metadataEnd,
    standard: Object.fromEntries(standard) as Record<StandardField, number>,
    fieldLists: new Map(
      json.field_lists?.map(({ id, elements }) => [id, elements.flatMap(slotsOf)]),
    ),
    digests: new Map(
      json.learn_lists?.map(({ id, name, elements }) => [
        id,
        { name, members: elements.map(slotsOf) },
      ]),
    ),
    tables: controls.tables,
    counters: [...names.counters.values()],
    meters: [...names.meters.values()],
    registers: [...names.registers.values()],
  };
}

/** Compiles p4c's BMv2 JSON for v1model to JavaScript. Throws `ProgramError`. */
export function compileProgram(text: string): Program {
  try {
    return build(JSON.parse(text) as ProgramJson);
  } catch (error) {
    if (error instanceof ProgramError) throw error;
    throw new ProgramError(`not BMv2 JSON for v1model: ${errorMessage(error)}`);
  }
}
