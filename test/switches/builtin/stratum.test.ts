import { Code } from '../../../src/p4runtime';
import * as p4 from '../../../src/p4runtime/generated/p4runtime';
import { BfPipelineConfig } from '../../../src/p4runtime/generated/stratum';
import type { Init } from '../../../src/p4runtime/protobuf';
import { Kind } from '../../support/differential/features-scenario';
import { codeOf, exactEntry, features, group, idOf, Rig } from '../../support/softswitch';

const { INSERT, MODIFY } = p4.UpdateType;
const { p4info } = features;
const stratum = () => new Rig({ restrictions: 'stratum' }).push();

const session = (changes: Init<p4.CloneSessionEntry>) => ({
  packetReplicationEngineEntry: {
    cloneSessionEntry: { sessionId: 1, replicas: [{ egressPort: 2 }], ...changes },
  },
});
const optionalMatch = {
  tableEntry: {
    tableId: idOf(p4info.tables, 'by_ternary'),
    match: [
      { fieldId: 2, optional: { value: Buffer.of(1) } },
      { fieldId: 3, exact: { value: Buffer.of(1) } },
    ],
    priority: 1,
    action: {
      action: {
        actionId: idOf(p4info.actions, 'note'),
        params: [{ paramId: 1, value: Buffer.of(1) }],
      },
    },
  },
};

test.each<[string, Init<p4.Entity>, keyof typeof Code, keyof typeof Code]>([
  ['group 65535', group(65535), 'OUT_OF_RANGE', 'OK'],
  ['group 65536', group(65536), 'OUT_OF_RANGE', 'INVALID_ARGUMENT'],
  ['instance 65536', group(1, { egressPort: 1, instance: 65536 }), 'OK', 'INVALID_ARGUMENT'],
  ['session 1015', session({ sessionId: 1015 }), 'OK', 'OK'],
  ['session 1016', session({ sessionId: 1016 }), 'OK', 'INVALID_ARGUMENT'],
  [
    'two clones',
    session({ replicas: [{ egressPort: 1 }, { egressPort: 2 }] }),
    'OK',
    'INVALID_ARGUMENT',
  ],
  [
    'a clone instance',
    session({ replicas: [{ egressPort: 1, instance: 1 }] }),
    'OK',
    'INVALID_ARGUMENT',
  ],
  ['class of service 7', session({ classOfService: 7 }), 'UNIMPLEMENTED', 'OK'],
  ['class of service 8', session({ classOfService: 8 }), 'UNIMPLEMENTED', 'INVALID_ARGUMENT'],
  ['an optional match', optionalMatch, 'OK', 'INVALID_ARGUMENT'],
  ['a direct meter', exactEntry(0, { meterConfig: {} }), 'OK', 'UNIMPLEMENTED'],
])('inserting %s', (_, entity, onBmv2, onStratum) => {
  const codes = [new Rig().push(), stratum()].map((rig) => rig.write(INSERT, entity));
  expect(codes).toEqual([Code[onBmv2], Code[onStratum]]);
});

test('a full table is RESOURCE_EXHAUSTED', () => {
  const rig = stratum();
  expect([0, 1, 2, 3].map((key) => rig.write(INSERT, exactEntry(key)))).toEqual([0, 0, 0, 8]);
});

test('metadata and idle timeouts are taken and forgotten', () => {
  const rig = stratum();
  rig.write(INSERT, exactEntry(0, { metadata: Buffer.of(1), idleTimeoutNs: 1 }));
  rig.clock.advance(5000);
  expect(rig.read(exactEntry(0))[0]!.tableEntry).toMatchObject({
    metadata: { length: 0 },
    idleTimeoutNs: 0,
  });
  expect(rig.controller.messages).toHaveLength(1);
});

test("a replica's `port` field is not read, which leaves port 0", () => {
  const rig = stratum();
  rig.write(INSERT, group(1, { port: Buffer.of(3) }));
  expect(rig.offer(Kind.paths, 0x04, 0x04)).toMatchObject([{ port: 0 }]);
});

test('a clone session truncates', () => {
  const rig = stratum();
  rig.write(INSERT, session({ packetLengthBytes: 20 }));
  expect(rig.offer(Kind.paths, 0x01).map(({ frame }) => frame.length)).toEqual([20, 115]);
});

test('registers can be written, one cell or all, and read', () => {
  const rig = stratum();
  const registerId = idOf(p4info.registers, 'wide_cells');
  rig.write(MODIFY, { registerEntry: { registerId, data: { bitstring: Buffer.of(7) } } });
  rig.write(MODIFY, {
    registerEntry: { registerId, index: { index: 1 }, data: { bitstring: Buffer.of(9) } },
  });
  const cells = rig
    .read({ registerEntry: { registerId } })
    .map((each) => each.registerEntry!.data!.bitstring![0]);
  expect(cells).toEqual([7, 9, 7, 7, 7, 7, 7, 7]);
  expect(rig.offer(Kind.externs, 0, 1)[0]!.frame[4 + 11 + 15]).toBe(9);
});

test('direct counters come in bulk only through a table read, which takes no filter', () => {
  const rig = stratum();
  const tableEntry = { tableId: idOf(p4info.tables, 'by_prefix') };
  const read = (entity: Init<p4.Entity>) => codeOf(() => rig.read(entity));
  expect(read({ directCounterEntry: { tableEntry } })).toBe(Code.INVALID_ARGUMENT);
  expect(read({ tableEntry: { ...tableEntry, counterData: {} } })).toBe(Code.OK);
  expect(read({ tableEntry: { ...tableEntry, priority: 1 } })).toBe(Code.INVALID_ARGUMENT);
});

test('a packet-out needs every metadata field', () => {
  const rig = stratum();
  const values = [Buffer.of(0xff, 0xfe), Buffer.of(0), Buffer.of(0), Buffer.of(2)];
  const metadata = values.map((value, index) => ({ metadataId: index + 1, value }));
  rig.controller.send({ packet: { metadata: metadata.toSpliced(2, 1), payload: Buffer.of(1) } });
  rig.controller.send({ packet: { metadata, payload: Buffer.of(2) } });
  expect(rig.sent).toEqual([{ port: 2, frame: Buffer.of(2) }]);
});

test('the JSON may come inside a BfPipelineConfig', () => {
  const p4DeviceConfig = BfPipelineConfig.encode({
    p4Name: 'x',
    profiles: [{ binary: features.p4DeviceConfig }],
  });
  const rig = new Rig({ restrictions: 'stratum' }).push({ p4info, p4DeviceConfig });
  expect(rig.offer(Kind.arithmetic)).toHaveLength(1);
  expect(codeOf(() => rig.push(features, 5))).toBe(Code.UNIMPLEMENTED);
});

describe('arbitration', () => {
  test('nobody is promoted, and only the highest id ever seen can be primary', () => {
    const rig = stratum();
    const backup = rig.connect(5n);
    expect(backup.status()).toBe(Code.ALREADY_EXISTS);
    rig.controller.close();
    expect(backup.status()).toBe(Code.NOT_FOUND);
    expect(rig.write(INSERT, group(1), { electionId: { low: 5n } })).toBe(Code.PERMISSION_DENIED);
    backup.bid(9n);
    expect(backup.messages.at(-1)!.arbitration).toMatchObject({
      status: { code: Code.NOT_FOUND },
      electionId: { low: 10n },
    });
    backup.bid(10n);
    expect(backup.status()).toBe(Code.OK);
  });

  test("backups hear of the primary's new id", () => {
    const rig = stratum();
    const backup = rig.connect(5n);
    rig.controller.bid(11n);
    expect(backup.messages.map(({ arbitration }) => arbitration!.electionId!.low)).toEqual([
      10n,
      11n,
    ]);
  });

  test('device id 0, election id 0 and a sixth controller are refused', () => {
    const rig = stratum();
    expect(rig.write(INSERT, group(1), { deviceId: 0n })).toBe(Code.INVALID_ARGUMENT);
    expect(rig.write(INSERT, group(1), { electionId: {} })).toBe(Code.INVALID_ARGUMENT);
    const ends = [1n, 2n, undefined, undefined, 3n].map((id) => rig.connect(id).ends);
    expect(ends).toEqual([[], [], [], [], [Code.RESOURCE_EXHAUSTED]]);
  });
});
