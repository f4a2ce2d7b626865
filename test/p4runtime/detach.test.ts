import * as p4 from '../../src/p4runtime/generated/p4runtime';
import { DecodeError, detach } from '../../src/p4runtime/protobuf';

const { encode, decode } = p4.SetForwardingPipelineConfigRequest;
const head = { deviceId: 3n, electionId: { high: 0n, low: 9n }, action: 3 };
const program = encode({ config: { p4DeviceConfig: Uint8Array.of(1, 2, 3) } });
const cookie = encode({ config: { cookie: { cookie: 7n } } });

test.each([
  ['last', [encode(head), program]],
  ['first', [program, encode(head)]],
  ['in two parts', [cookie, encode(head), program]],
  ['absent', [encode(head)]],
])('a detached message means what it did in place: %s', (_, pieces) => {
  // Not at the start of its buffer, as gRPC delivers it.
  const bytes = Uint8Array.from([0, ...Buffer.concat(pieces)]).subarray(1);
  const { part, rest } = detach(bytes, 5);
  expect([...rest]).toEqual([...encode(head)]);
  const config = p4.ForwardingPipelineConfig;
  expect(config.decode(part)).toEqual(decode(bytes).config ?? config.create());
});

test('a message that is cut short is refused', () => {
  expect(() => detach(program.subarray(0, -1), 5)).toThrow(DecodeError);
});
