import fc from 'fast-check';
import { Update } from '../../src/p4runtime';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import { encodeUpdate } from '../../src/p4runtime/update';
import { WriteRequests } from '../../src/p4runtime/write-request';
import { loadProgram } from '../../src/pipeline/program';
import { p4info as sample } from './sample';

const head = { deviceId: 7n, electionId: { high: 0n, low: 2n ** 40n } };
const programs = { sample, router: loadProgram({ target: 'builtin' } as never).p4info };

const wrong = fc.constantFrom(-1, 0.5, 2 ** 40, '', '1.2.3', '01.2.3.4', '1.2.3.256', undefined);
const valueOf = ({ bitwidth }) => {
  const fitting = fc.bigUintN(bitwidth);
  const forms: fc.Arbitrary<unknown>[] = [fitting, fitting.map((n) => Number(n % 2n ** 48n))];
  if (bitwidth >= 32) forms.push(fc.ipV4());
  if (bitwidth === 128) forms.push(fc.ipV6());
  return fc.oneof({ arbitrary: fc.oneof(...forms), weight: 40 }, { arbitrary: wrong, weight: 1 });
};
const prefixOf = ({ bitwidth }) =>
  fc.tuple(fc.bigUintN(bitwidth), fc.nat(bitwidth)).map(([n, prefixLength]) => {
    const spare = BigInt(bitwidth - prefixLength);
    return { value: (n >> spare) << spare, prefixLength };
  });
const valuesOf = (fields) =>
  fc.record(
    Object.fromEntries(fields.map((f) => [f.name, f.kind === 'lpm' ? prefixOf(f) : valueOf(f)])),
  );

function updatesFor(p4info) {
  const amount = fc.oneof(fc.nat(300), fc.maxSafeNat());
  const entries = p4info.tables.all.flatMap((table) =>
    table.actions.all.map((action) =>
      fc.record({
        table: fc.constant(table.name),
        match: valuesOf(table.fields.all),
        action: fc.constant(action.name),
        params: valuesOf(action.params.all),
      }),
    ),
  );
  const rates = fc.record({ cir: amount, cburst: amount, pir: amount, pburst: amount });
  const cells = (kind, arrays, more) =>
    arrays.all.map(({ name, size }) =>
      fc.record({ [kind]: fc.constant(name), index: fc.nat(size), ...more }),
    );
  return fc.record({
    type: fc.constantFrom('insert', 'modify', 'delete'),
    entity: fc.oneof(
      ...entries,
      ...cells('meter', p4info.meters, { rates: fc.option(rates, { nil: undefined }) }),
      ...cells('counter', p4info.counters, { packets: amount, bytes: amount }),
      fc.record({ multicastGroup: fc.nat(), replicas: fc.array(fc.record({ port: fc.nat() })) }),
    ),
  }) as fc.Arbitrary<Update>;
}

function attempt(act: () => void): string | undefined {
  try {
    return void act();
  } catch (error) {
    return (error as Error).message;
  }
}

test.each(Object.entries(programs))(
  "requests for the %s program have google-protobuf's bytes, and the same errors",
  (_, p4info) => {
    const requests = new WriteRequests(() => p4info, head);
    const batches = fc.array(updatesFor(p4info), { maxLength: 100, size: 'max' });
    const property = fc.property(batches, (batch) => {
      const updates = [];
      for (const update of batch) {
        const error = attempt(() => updates.push(encodeUpdate(() => p4info, update)));
        expect(attempt(() => requests.add(update))).toBe(error);
      }
      const expected = p4.WriteRequest.encode({ ...head, updates });
      expect(Buffer.from(requests.take()).toString('hex')).toBe(
        Buffer.from(expected).toString('hex'),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  },
);

test('a name that the table or the action lacks is refused', () => {
  const requests = new WriteRequests(() => sample, head);
  const entry = { table: 'bridge', match: { mac: 1 }, action: 'forward', params: { port: 1 } };
  const add = (more) => () => requests.add({ type: 'insert', entity: { ...entry, ...more } });
  expect(add({ match: { mac: 1, vlan: 2 } })).toThrow(/no match field "vlan"/);
  expect(add({ match: { vlan: 2 } })).toThrow(/no match field "vlan"/);
  expect(add({ params: { port: 1, queue: 2 } })).toThrow(/no parameter "queue"/);
  expect(add({ action: undefined })).toThrow(/needs an action/);
  expect(requests.take()).toEqual(p4.WriteRequest.encode(head));
});
