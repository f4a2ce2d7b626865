import fc from 'fast-check';
import { Code } from '../../../src/p4runtime';
import { ForwardingPipelineConfig } from '../../../src/p4runtime/generated/p4runtime';
import { ProgramError } from '../../../src/switches/builtin/compiler/code';
import { compileProgram } from '../../../src/switches/builtin/compiler/compile';
import { compiledPipeline } from '../../../src/switches/builtin/service/pipeline-cache';
import { Kind } from '../../support/differential/features-scenario';
import { changedFeatures, codeOf, exactEntry, features, Rig } from '../../support/softswitch';

const assign = (value: unknown) => ({
  op: 'assign',
  parameters: [
    { type: 'field', value: ['op', 'n'] },
    { type: 'expression', value },
  ],
});

test.each<[string, (json: any) => unknown]>([
  ['the primitive "teleport"', (j) => j.actions[0].primitives.push({ op: 'teleport' })],
  ['the primitive "constructor"', (j) => j.actions[0].primitives.push({ op: 'constructor' })],
  ['the operator "**"', (j) => j.actions[0].primitives.push(assign({ op: '**' }))],
  ['the hash algorithm "md5"', (j) => (j.calculations[0].algo = 'md5')],
  ['the extern "Checksum16"', (j) => (j.extern_instances = [{ type: 'Checksum16' }])],
  ['the stack of unions "many"', (j) => (j.header_union_stacks = [{ name: 'many' }])],
  ['JSON format version 3', (j) => (j.__meta__.version = [3, 0])],
  ['unknown pipeline "egress"', (j) => j.pipelines.pop()],
  [
    'the control flow loops',
    (j) => (j.pipelines[0].conditionals[0].true_next = j.pipelines[0].init_table),
  ],
  [
    'does not match the device config at TestIngress.Externs.both',
    (j) => {
      const text = JSON.stringify(j).replaceAll('Externs.both', 'Externs.other');
      Object.assign(j, JSON.parse(text));
    },
  ],
])('refuses a program with: %s', (message, change) => {
  expect(() => new Rig().push(changedFeatures(change))).toThrow(message);
});

test('a refused program leaves the running one and its entries alone', () => {
  const rig = new Rig().push();
  rig.write(1, exactEntry(0));
  const garbage = { ...features, p4DeviceConfig: Buffer.from('not JSON') };
  expect(codeOf(() => rig.push(garbage))).toBe(Code.UNKNOWN);
  expect(rig.offer(Kind.tables)).toMatchObject([{ port: 2 }]);
});

test('a saved program takes entries, but forwards only once it is committed', () => {
  const rig = new Rig().push().push(features, 2);
  expect(rig.write(1, exactEntry(0))).toBe(Code.OK);
  expect(rig.offer(Kind.tables)).toMatchObject([{ port: 1 }]);
  expect(rig.push({}, 4).offer(Kind.tables)).toMatchObject([{ port: 2 }]);
});

test('text from the JSON never reaches the generated code', () => {
  const json = JSON.parse(Buffer.from(features.p4DeviceConfig).toString());
  const places: [any, string][] = [];
  JSON.stringify(json, function (key, value) {
    if (key && typeof value !== 'object') places.push([this, key]);
    return value;
  });
  const sources: string[] = [];
  const spy = jest.spyOn(globalThis, 'Function').mockImplementation((...parts) => {
    sources.push(parts.join());
    return () => ({});
  });
  try {
    for (const [owner, key] of fc.sample(fc.constantFrom(...places), { seed: 1, numRuns: 120 })) {
      const kept = owner[key];
      owner[key] = 'INTRUDER';
      try {
        compileProgram(JSON.stringify(json));
      } catch (error) {
        expect(error).toBeInstanceOf(ProgramError);
      }
      owner[key] = kept;
    }
  } finally {
    spy.mockRestore();
  }
  expect(sources.length).toBeGreaterThan(10);
  // The only string in the code is its first line, and every name is one of the compiler's.
  expect(sources.filter((source) => /INTRUDER|ternary_hits|["`]/.test(source))).toEqual([]);
});

test('switches share a compiled program, but no state', () => {
  const compile = () => compiledPipeline(ForwardingPipelineConfig.encode(features));
  expect(compile().program).toBe(compile().program);
  const [one, other] = [new Rig().push(), new Rig().push()];
  one.write(1, exactEntry(0));
  expect([one, other].map((rig) => rig.offer(Kind.tables)[0]!.port)).toEqual([2, 1]);
});

test('huge arrays take no memory until they are touched', () => {
  const huge = changedFeatures((json) => {
    for (const array of [...json.register_arrays, ...json.counter_arrays]) array.size = 2 ** 31;
  });
  const before = process.memoryUsage().arrayBuffers;
  expect(new Rig().push(huge).offer(Kind.externs)).toHaveLength(1);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(20e6);
});
