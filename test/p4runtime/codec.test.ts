import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Enum, Field, loadSync, MapField, Namespace, Root, Type } from 'protobufjs';
import { generate, OUTPUT } from '../../scripts/generate-proto';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import { DecodeError } from '../../src/p4runtime/protobuf';

const PROTO = join(__dirname, '../../proto/p4runtime.proto');
const reference = loadSync(PROTO).lookupType('p4.v1.WriteRequest');
const settings = { seed: 1, numRuns: 300 };

const uint64 = fc.bigUintN(64);
const value = fc.uint8Array({ minLength: 1, maxLength: 200 });
const tableEntry = fc.record({
  tableId: fc.integer({ min: 1, max: 2 ** 32 - 1 }),
  priority: fc.integer(),
  match: fc.array(fc.record({ fieldId: fc.nat(), ternary: fc.record({ value, mask: value }) })),
  counterData: fc.record({ byteCount: fc.maxSafeNat() }),
});
const request = fc.record({
  deviceId: uint64,
  role: fc.fullUnicodeString(),
  electionId: fc.record({ high: uint64, low: uint64 }),
  updates: fc.array(fc.record({ type: fc.nat(3), entity: fc.record({ tableEntry }) }), {
    maxLength: 3,
  }),
});

test('the generated code is up to date; if not, run `npm run proto`', () => {
  const onDisk = readdirSync(OUTPUT).map((name) => [
    name,
    readFileSync(join(OUTPUT, name), 'utf8'),
  ]);
  expect(Object.fromEntries(onDisk)).toEqual(Object.fromEntries(generate()));
});

test('another protobuf library reads what we write, and we read what it writes', () => {
  fc.assert(
    fc.property(request, (message) => {
      const theirs: any = reference.decode(p4.WriteRequest.encode(message));
      expect(theirs.electionId.high.toString()).toBe(message.electionId.high.toString());
      const bytes = reference.encode(theirs).finish();
      expect(p4.WriteRequest.decode(bytes)).toMatchObject(message);
    }),
    settings,
  );
});

test('damaged bytes decode or throw DecodeError', () => {
  let refused = 0;
  fc.assert(
    fc.property(request, fc.nat(), fc.nat(255), fc.boolean(), (message, at, byte, cut) => {
      const bytes = p4.WriteRequest.encode(message);
      bytes[at % bytes.length] = byte;
      try {
        p4.WriteRequest.decode(cut ? bytes.subarray(0, at % bytes.length) : bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
        refused++;
      }
    }),
    { ...settings, numRuns: 1000 },
  );
  expect(refused).toBeGreaterThan(300);
});

test('a zero in a oneof is sent, and the last member wins', () => {
  expect([...p4.Replica.encode({ egressPort: 0 })]).toEqual([8, 0]);
  const both = p4.Replica.decode(Buffer.from([8, 1, 26, 1, 2]));
  expect([both.egressPort, [...both.port!]]).toEqual([undefined, [2]]);
});

test('unknown fields are skipped', () => {
  expect(p4.Index.decode(Buffer.from([0x7a, 2, 9, 9, 0x70, 1, 8, 5]))).toEqual({ index: 5 });
});

test("field numbers match the standard's", () => {
  const published = new Set(
    readFileSync(join(__dirname, 'field-numbers.txt'), 'utf8')
      .split(/\r?\n/)
      .filter((row) => !row.startsWith('#'))
      .flatMap((row) => {
        const [owner, ...fields] = row.split(' ');
        return fields.map((field) => `${owner} ${field.replace('=', ' ')}`);
      }),
  );
  const walk = (space: Namespace): string[] =>
    space.nestedArray.flatMap((child) => {
      const fields: (Field | MapField)[] = child instanceof Type ? child.fieldsArray : [];
      const numbers =
        child instanceof Enum ? Object.entries(child.values) : fields.map((f) => [f.name, f.id]);
      const own = numbers.map((pair) => [child.fullName.slice(1), ...pair].join(' '));
      return child instanceof Namespace ? [...own, ...walk(child)] : own;
    });
  const ours = walk(new Root().loadSync(PROTO, { keepCase: true }).lookup('p4') as Namespace);
  expect(ours.length).toBeGreaterThan(300);
  expect(ours.filter((field) => !published.has(field))).toEqual([]);
});
