/** What the comparison with BMv2 cannot reach: time, limits, and life within one process. */
import { Code } from '../../../src/p4runtime';
import { UpdateType } from '../../../src/p4runtime/generated/p4runtime';
import { MAX_LOOPS } from '../../../src/switches/builtin/runtime/datapath';
import { Kind } from '../../support/differential/features-scenario';
import {
  changedFeatures,
  codeOf,
  exactEntry,
  features,
  group,
  idOf,
  Rig,
} from '../../support/softswitch';

const { INSERT, MODIFY, DELETE } = UpdateType;
/** Where the features program puts `results.b1`, its packet meter's colour. */
const COLOUR = 4 + 11 + 81 + 93;

/** A program whose ingress is only these primitives. */
const onlyDoing = (...primitives: unknown[]) =>
  changedFeatures((json) => {
    json.actions.push({ name: 'only', id: 9999, runtime_data: [], primitives });
    const table = { name: 'only', key: [], type: 'simple', max_size: 1, action_ids: [9999] };
    json.pipelines[0].tables.push({
      ...table,
      next_tables: {},
      default_entry: { action_id: 9999 },
    });
    json.pipelines[0].init_table = 'only';
  });
const hex = (value: string) => ({ type: 'hexstr', value });
const field = (...value: string[]) => ({ type: 'field', value });

test('a meter refills by the injected clock', () => {
  const rig = new Rig().push();
  const config = { cir: 100, cburst: 2, pir: 300, pburst: 4 };
  const meterId = idOf(features.p4info.meters, 'packet_meter');
  rig.write(MODIFY, { meterEntry: { meterId, index: {}, config } });
  const colours = () => [1, 2, 3, 4, 5].map(() => rig.offer(Kind.externs)[0]!.frame[COLOUR]);
  expect(colours()).toEqual([0, 0, 1, 1, 2]);
  rig.clock.advance(10);
  expect(colours()).toEqual([0, 1, 1, 2, 2]);
});

test('timestamps are 48 bits of microseconds since the switch started', () => {
  const parameters = [
    field('numbers', 'c'),
    field('standard_metadata', 'ingress_global_timestamp'),
  ];
  const rig = new Rig().push(onlyDoing({ op: 'assign', parameters }));
  rig.clock.advance(5_000_000.25);
  expect(rig.offer(Kind.arithmetic)[0]!.frame.readBigUInt64BE(4 + 11 + 32)).toBe(5_000_000_250n);
});

test('random covers its range, both ends included', () => {
  const parameters = [field('op', 'n'), hex('0x03'), hex('0x06')];
  const rig = new Rig().push(onlyDoing({ op: 'modify_field_rng_uniform', parameters }));
  const drawn = Array.from({ length: 100 }, () => rig.offer(Kind.arithmetic)[0]!.frame[3]);
  expect(new Set(drawn)).toEqual(new Set([3, 4, 5, 6]));
});

test.each([
  ['loop-limit', { op: 'resubmit', parameters: [hex('0x1')] }],
  ['assertion-failed', { op: 'assert', parameters: [hex('0x0')] }],
])('a frame is dropped and counted at %s', (reason, primitive) => {
  const rig = new Rig().push(onlyDoing(primitive));
  expect(rig.offer(Kind.arithmetic)).toEqual([]);
  expect([...rig.device.drops]).toEqual([[reason, 1]]);
});

test('recirculating every replica of every pass ends', () => {
  const rig = new Rig().push(
    onlyDoing(
      { op: 'assign', parameters: [field('standard_metadata', 'mcast_grp'), hex('0x1')] },
      { op: 'assign', parameters: [field('op', 'mode'), hex('0x20')] },
    ),
  );
  rig.write(INSERT, group(1, { egressPort: 1 }, { egressPort: 2 }));
  expect(rig.offer(Kind.paths)).toEqual([]);
  expect(rig.device.drops.get('loop-limit')).toBe(MAX_LOOPS + 2);
});

test('a port wired straight to another switch does not disturb the other replicas', () => {
  const next = new Rig().push();
  const ports: number[] = [];
  const transmit = (port: number, frame: Uint8Array) => {
    ports.push(port);
    next.offer(Kind.arithmetic);
    expect(frame[1]).toBe(Kind.paths);
  };
  const rig = new Rig({ transmit }).push();
  rig.write(INSERT, group(1, { egressPort: 3 }, { egressPort: 4 }));
  rig.offer(Kind.paths, 0x04, 0x04);
  expect(ports).toEqual([3, 4]);
});

test('multicast capacity counts groups and distinct instances, and is freed', () => {
  const rig = new Rig({ multicastCapacity: { groups: 2, nodes: 2 } }).push();
  const [one, two] = [{ egressPort: 1 }, { egressPort: 2, instance: 1 }];
  expect(rig.write(INSERT, group(1, one, { egressPort: 2 }, two))).toBe(Code.OK);
  expect(rig.write(INSERT, group(2, one))).toBe(Code.UNKNOWN);
  expect(rig.write(INSERT, group(2))).toBe(Code.OK);
  expect(rig.write(INSERT, group(3))).toBe(Code.UNKNOWN);
  expect(rig.write(DELETE, group(1))).toBe(Code.OK);
  expect(rig.write(INSERT, group(3, one, two))).toBe(Code.OK);
});

test('a digest is batched, and not repeated until it is acknowledged', () => {
  const rig = new Rig().push();
  const digestId = features.p4info.digests[0]!.preamble!.id;
  const config = { maxListSize: 2, maxTimeoutNs: 5e6, ackTimeoutNs: 1e9 };
  rig.write(INSERT, { digestEntry: { digestId, config } });
  const learn = (odd: number) => rig.offer(Kind.tables, 0x80, 0, Buffer.alloc(40).fill(odd, 1, 2));
  const lists = () =>
    rig.controller.messages.flatMap(({ digest }) =>
      digest ? [digest.data.map(({ struct }) => struct!.members[1]!.bitstring![0])] : [],
    );
  [1, 2, 1, 3].forEach(learn);
  rig.clock.advance(5);
  expect(lists()).toEqual([[1, 2], [3]]);
  rig.controller.send({ digestAck: { digestId, listId: 1n } });
  [1, 3, 2].forEach(learn);
  expect(lists()).toEqual([[1, 2], [3], [1, 2]]);
});

test('an idle entry is reported every two seconds, and one in use is not', () => {
  const rig = new Rig().push();
  rig.write(INSERT, exactEntry(0, { idleTimeoutNs: 1.5e9 }));
  rig.write(INSERT, exactEntry(1, { idleTimeoutNs: 1.5e9 }));
  for (let second = 0; second < 5; second++) {
    rig.offer(Kind.tables);
    rig.clock.advance(1000);
  }
  const reports = rig.controller.messages.flatMap(({ idleTimeoutNotification: idle }) =>
    (idle?.tableEntry ?? []).map(({ match }) => [idle!.timestamp, match[0]!.exact!.value[0]]),
  );
  expect(reports).toEqual([
    [2e9, 1],
    [4e9, 1],
  ]);
});

test('a closed switch ends its streams, refuses calls and forwards nothing', () => {
  const rig = new Rig().push();
  rig.device.close();
  expect(rig.controller.ends).toEqual([Code.UNAVAILABLE]);
  expect(codeOf(() => rig.read({ tableEntry: {} }))).toBe(Code.UNAVAILABLE);
  expect(rig.offer(Kind.arithmetic)).toEqual([]);
});

test('bytes that are not a request are refused', () => {
  const { service } = new Rig().push().device;
  expect(codeOf(() => service.call('Write', Buffer.of(0x22, 0x7f, 1)))).toBe(Code.INTERNAL);
});
