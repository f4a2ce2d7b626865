import { framed } from '../../src/pipeline/frames';
import { Pacer } from '../../src/pipeline/pacer';
import { encodeIp } from '../../src/wire/ip';
import { testEnvironment } from '../support/environment';
import { builtinDevice, controller } from './bench';

function setUp() {
  const env = testEnvironment();
  const sent: string[] = [];
  const pacer = new Pacer(env, { burst: 3, perMs: 1 }, () => sent.push('idle'));
  const add = (port: number, name: string) =>
    pacer.add(port, () => sent.push(`${name}@${env.clock.now()}`));
  return { env, sent, pacer, add };
}

test('a burst is spread in order, and holds up no other port', () => {
  const { env, sent, add } = setUp();
  for (const name of 'abcde') add(1, name);
  add(2, 'x');
  env.clock.advance(10);
  expect(sent).toEqual(['a@0', 'b@0', 'c@0', 'x@0', 'd@1', 'e@2', 'idle']);
});

test('what waits is bounded, and can be abandoned', () => {
  const { env, sent, pacer, add } = setUp();
  for (let i = 0; i < 3 + 16_384 + 5; i++) add(1, 'p');
  expect(env.drops).toEqual({ 'switch/packet-out-limit': 5 });
  pacer.clear();
  env.clock.advance(10);
  expect(sent).toEqual(['p@0', 'p@0', 'p@0', 'idle']);
});

test('a Hello passes paced Joins, but never a goodbye', async () => {
  const device = builtinDevice();
  const { pipeline } = controller(device, { target: 'bmv2', address: '127.0.0.1:9559' });
  pipeline.setInterface({ id: 1, port: 1, mac: '02:00:00:00:00:01', mtu: 1500 });
  await device.env.clock.run(1000);
  const bodies = {
    join: [0x23],
    hello: [0x20, 0, 0, 0, 0, 1, 0, 2, 0, 105],
    goodbye: [0x20, 0, 0, 0, 0, 1, 0, 2, 0, 0],
  };
  const frames = new Map<Uint8Array, string>();
  const sendPacket = jest.spyOn(pipeline.client, 'sendPacket');
  const lastOf = async (...kinds: string[]) => {
    for (const kind of [...Array(50).fill('join'), ...kinds]) {
      const ip = { source: '198.18.1.1', destination: '224.0.0.13', protocol: 103, ttl: 1 };
      const frame = framed(encodeIp({ ...ip, payload: Uint8Array.from(bodies[kind]) }));
      frames.set(frame, kind);
      pipeline.send(1, frame);
    }
    await device.env.clock.run(1000);
    return sendPacket.mock.calls.slice(-2).map(([frame]) => frames.get(frame));
  };
  expect(await lastOf('goodbye', 'hello')).toEqual(['goodbye', 'hello']);
  expect(await lastOf('hello')).toEqual(['join', 'join']);
});
