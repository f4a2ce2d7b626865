import { SingleHopSession } from '../../../src/protocols/bfd/single-hop';
import { Endpoints } from '../../../src/extensions/pim-bfd/endpoints';
import { testEnvironment } from '../../support/environment';

function bench() {
  const sent = { port: 0 };
  const send = ({ payload }: any) => void (sent.port = (payload[0] << 8) | payload[1]);
  const link: any = { address: '192.0.2.1', ip: { send } };
  const env = testEnvironment();
  const endpoints = new Endpoints(env as any);
  const open = () => endpoints.open(link, '192.0.2.2', { interval: 100, multiplier: 3 });
  return { sent, open, clock: env.clock };
}

test("a session's source port is not given out again, however many others come and go", () => {
  const { sent, open, clock } = bench();
  new SingleHopSession(open(), () => {});
  clock.advance(0);
  const taken = sent.port;
  const used = new Set<number>();
  for (let i = 0; i < 16_400; i++) {
    new SingleHopSession(open(), () => {}).close();
    used.add(sent.port);
  }
  expect(used.has(taken)).toBe(false);
  expect([Math.min(taken, ...used), Math.max(...used)]).toEqual([49153, 65535]);
});

test('discriminators do not follow from one another', () => {
  const { open } = bench();
  const [a, b, c] = [open(), open(), open()].map(({ discriminator }) => discriminator);
  expect((b - a) >>> 0).not.toBe((c - b) >>> 0);
});
