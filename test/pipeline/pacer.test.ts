import { Pacer } from '../../src/pipeline/pacer';
import { testEnvironment } from '../support/environment';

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
