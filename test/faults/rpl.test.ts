import { FAMILY_CASES, newLab } from '../support/lab';
import { watchPim } from '../support/lab-messages';

/** The holdtime is 7s, and a router takes 3s more to find that it is mute. */
const onRpl = (address: string) => ({
  rp: [{ address, bidir: true }],
  interfaces: { rpl: { 'hello-interval': '2s' } },
});
const MUTE = { at: '3s', cut: 'rpl', from: 'a' };

test('a router that is mute on the RPL does not yield to routers that route through it', async () => {
  const via = (gateway: string) => ({
    'multicast-routes': [{ prefix: '198.18.0.0/24', via: gateway, metric: 20 }],
  });
  // As DFs, `e` and `f` would each take from one LAN what the other had put there.
  const lab = newLab({
    routers: { a: {}, b: {}, e: via('198.18.2.1'), f: via('198.18.1.1') },
    'all-routers': onRpl('198.18.0.200'),
    hosts: ['camera', 'tv'],
    links: {
      rpl: { members: ['a', 'b', 'camera'], subnet: '198.18.0.0/24' },
      left: { members: ['a', 'e', 'f', 'tv'], subnet: '198.18.1.0/24', delay: '1ms' },
      right: { members: ['a', 'e', 'f'], subnet: '198.18.2.0/24', delay: '1ms' },
    },
    forbid: 'loop',
    duration: '20s',
    events: [
      { at: '2s', join: '239.1.1.1', host: 'tv' },
      MUTE,
      { at: '17s', send: '239.1.1.1', host: 'camera', pps: 2, for: '2s' },
    ],
  });
  const elections = watchPim(lab, 'left', 'df-election');
  expect(await lab.run()).toMatchObject({
    errors: [],
    receivers: [{ received: 4, duplicates: 0 }],
  });
  expect(elections.at(-1)).toMatchObject({ from: 'a', message: { subtype: 'winner', metric: 1 } });
});

test.each(FAMILY_CASES)('IPv$family: a router left alone on the RPL is not mute', async (each) => {
  const [address, subnet] =
    each.family === 4 ? ['198.18.0.200', '198.18.0.0/24'] : ['2001:db8::200', '2001:db8::/64'];
  const lab = newLab({
    routers: ['a', 'b'],
    'all-routers': onRpl(address),
    hosts: ['tv'],
    links: { rpl: { members: ['a', 'b'], subnet }, lan: { members: ['a', 'tv'] } },
    events: [MUTE, { at: '18s', 'power-off': 'b' }, { at: '19s', restore: 'rpl' }],
  });
  const elections = watchPim(lab, 'lan', 'df-election');
  const metrics = [];
  for (const time of ['3s', '18s', '28s']) {
    await lab.runUntil(time);
    metrics.push(elections.at(-1)!.message.metric);
  }
  expect(metrics).toEqual([0, 1, 0]);
});

test.each(FAMILY_CASES)(
  'IPv$family: a BIDIR candidate does not forward its range as sparse while it has no RP',
  async ({ asm }) => {
    const lab = newLab({
      routers: { a: { bsr: { 'candidate-rp': [{ bidir: true }] } } },
      hosts: ['camera', 'tv'],
      links: { studio: { members: ['camera', 'a'] }, lounge: { members: ['a', 'tv'] } },
      events: [
        { at: '1s', join: asm, host: 'tv' },
        { at: '2s', send: asm, host: 'camera', pps: 5, for: '1s' },
      ],
    });
    expect((await lab.run()).receivers).toMatchObject([{ sent: 5, received: 0 }]);
  },
);
