import { SimulatedClock } from '../../src/core/simulated-clock';
import { PUNT } from '../../src/pipeline/generated/names';
import { Inbox } from '../../src/pipeline/inbox';
import { IP_ETHER_TYPE, encodeFrame } from '../../src/wire/ethernet';
import { encodeIp } from '../../src/wire/ip';

const KINDS = {
  hello: [103, [0x20, 0, 0, 0, 0, 1, 0, 2, 0, 105]],
  goodbye: [103, [0x20, 0, 0, 0, 0, 1, 0, 2, 0, 0]],
  join: [103, [0x23, 0, 0, 0]],
  bfd: [17, [0xc0, 0, 0x0e, 0xc8]],
  report: [2, [0x22, 0, 0, 0]],
} as const;

describe.each([
  [4, '198.18.1.1', '224.0.0.13'],
  [6, 'fe80::1', 'ff02::d'],
] as const)(
  'a controller with time for one packet a turn, in IPv%i',
  (family, source, destination) => {
    function busy(maxBytes?: number) {
      const handled: string[] = [];
      const drops: string[] = [];
      const names: string[] = [];
      const outgoing = { count: 0 };
      const clock = new SimulatedClock();
      clock.timeSlice = () => {
        const start = handled.length;
        return () => handled.length > start;
      };
      const env: any = { clock, drop: (_: string, reason: string) => drops.push(reason) };
      const inbox = new Inbox(
        env,
        ({ metadata }) => handled.push(names[Number(metadata.argument)]!),
        () => outgoing.count,
        maxBytes,
      );
      const add = (kind: keyof typeof KINDS, iif = 1, label = '') => {
        const [protocol, body] = KINDS[kind];
        const payload = encodeFrame({
          destination: '01:00:5e:00:00:0d',
          source: '02:00:00:00:00:01',
          etherType: IP_ETHER_TYPE[family],
          payload: encodeIp({
            source,
            destination,
            protocol,
            ttl: 1,
            payload: Uint8Array.from(body),
          }),
        });
        inbox.add({
          payload,
          metadata: { reason: PUNT.CONTROL, iif, argument: names.push(kind + label) - 1 },
        });
      };
      return { clock, handled, drops, add, outgoing };
    }

    test('takes Hellos and BFD at once, the queues in turn, and a goodbye in its place', () => {
      const { clock, handled, add } = busy();
      for (const label of '1234') add('join', 1, label);
      add('join', 2, '-elsewhere');
      for (const kind of ['report', 'bfd', 'hello', 'goodbye'] as const) add(kind);
      expect(handled.splice(0)).toEqual(['join1', 'bfd', 'hello']);
      clock.advance(0);
      expect(handled).toEqual(['join2', 'join-elsewhere', 'report', 'join3', 'join4', 'goodbye']);
      expect(clock.timerCount).toBe(0);
    });

    test("keeps a Hello behind its sender's goodbye, and no other", () => {
      const { clock, handled, add } = busy();
      for (const kind of ['join', 'goodbye', 'hello'] as const) add(kind);
      add('hello', 2, '-elsewhere');
      clock.advance(0);
      expect(handled).toEqual(['join', 'hello-elsewhere', 'goodbye', 'hello']);
    });

    test('takes only Hellos and BFD while its own packets wait to leave', () => {
      const { clock, handled, add, outgoing } = busy();
      outgoing.count = 1000;
      add('join');
      add('bfd');
      clock.advance(10);
      expect(handled).toEqual(['bfd']);
      outgoing.count = 0;
      clock.advance(10);
      expect(handled).toEqual(['bfd', 'join']);
    });

    test('sheds from the longest queue when the backlog is at its limit', () => {
      const { clock, handled, drops, add } = busy(5000);
      add('report');
      add('join', 2);
      for (let i = 0; i < 100; i++) add('report');
      clock.advance(0);
      expect(handled).toContain('join');
      expect(drops).toEqual(Array(102 - handled.length).fill('backlog-limit'));
      expect(handled.length).toBeLessThan(15);
    });
  },
);
