import type { Arrival, Lab } from '../../src/lab';
import { twoUpstreams } from '../protocols/pim/modes/bidirectional/network';
import { FAMILY_CASES, newLab, pimIn } from '../support/lab';
import { watchPim } from '../support/lab-messages';

const SHORT_HELLOS = { 'hello-interval': '4s' };
const SINGLE_HOP = { bfd: { mode: 'single-hop', interval: '300ms' } };

/** How many packets `host` gets from `from` until `to`, and how many more are copies. */
async function between(lab: Lab, host: string, from: string, to: string) {
  await lab.runUntil(from);
  const got: Arrival[] = [];
  lab.onArrival((arrival) => arrival.host === host && got.push(arrival));
  await lab.runUntil(to);
  expect(lab.report().errors).toEqual([]);
  const copies = got.filter(({ duplicate }) => duplicate).length;
  return { packets: got.length - copies, copies };
}

describe.each(FAMILY_CASES)('IPv$family', ({ family, asm }) => {
  const ALL_ONCE = { packets: 10, copies: 0 };
  const labOf = (file: object, [sender, host]: string[], ...faults: object[]) =>
    newLab({
      ...file,
      forbid: 'loop',
      duration: '60s',
      events: [
        { at: '3s', join: asm, host },
        { at: '5100ms', send: asm, host: sender, pps: 2, for: '54s' },
        ...faults,
      ],
    } as never);

  describe.each([
    ['Hellos', SHORT_HELLOS],
    ['BFD', SINGLE_HOP],
  ])('with %s', (_, lan) => {
    const file = twoUpstreams({ interfaces: { lan } });

    test.each(['a', 'b'])('a source LAN has one DF while %s is mute, and after', async (from) => {
      const faults = [
        { at: '8s', cut: 'lan', from },
        { at: '40s', restore: 'lan' },
      ];
      const lab = labOf(file, ['mid', 'far'], ...faults);
      expect(await between(lab, 'far', '35s', '40s')).toEqual(ALL_ONCE);
      expect(await between(lab, 'far', '45s', '50s')).toEqual(ALL_ONCE);
    });
  });

  test('a mute router that restarts leaves the LAN to its DF', async () => {
    const restart = [
      { at: '11s', 'stop-controller': 'a' },
      { at: '12s', 'start-controller': 'a' },
    ];
    const mute = { at: '8s', cut: 'lan', from: 'a' };
    const lab = labOf(twoUpstreams(), ['mid', 'far'], mute, ...restart);
    expect(await between(lab, 'far', '18s', '23s')).toEqual(ALL_ONCE);
  });

  test('a DF that restarts beside a mute router keeps the LAN', async () => {
    const file = twoUpstreams({ interfaces: { lan: SHORT_HELLOS } });
    file.links.lan.members = ['a', 'b', 'mid'];
    file.links.bottom.members = ['leaf', 'near', 'rp'];
    const restart = [
      { at: '25s', 'stop-controller': 'b', goodbye: true },
      { at: '26s', 'start-controller': 'b' },
    ];
    const lab = labOf(file, ['mid', 'far'], { at: '8s', cut: 'lan', from: 'a' }, ...restart);
    expect(await between(lab, 'far', '33s', '38s')).toEqual(ALL_ONCE);
  });

  test('a router that BFD has removed can still keep its Join alive', async () => {
    const file = twoUpstreams({ 'pim-timers': { 'join-prune-interval': '2s' } });
    const lab = labOf(file, ['far', 'near']);
    await lab.runUntil('8s');
    lab.link('lan').dropIf((frame) => pimIn(frame)?.type === 'hello');
    for (const link of lab.router('a').controller!.pim.interfaces())
      if (link.name === 'lan') for (const each of [...link.neighbors.values()]) each.expire('BFD');
    expect(await between(lab, 'near', '20s', '25s')).toEqual(ALL_ONCE);
  });

  test('a DF that is mute on the RPL gives its LAN to another', async () => {
    const address = family === 4 ? '198.18.0.200' : '2001:db8::200';
    const file = {
      'all-routers': { rp: [{ address, bidir: true }], interfaces: { core: SHORT_HELLOS } },
      routers: ['a', 'b', 'c'],
      hosts: ['mid', 'far'],
      links: {
        core: { members: ['a', 'b', 'c'], subnet: ['198.18.0.0/24', '2001:db8::/64'] },
        lan: { members: ['a', 'b', 'mid'] },
        top: { members: ['c', 'far'] },
      },
    };
    const lab = labOf(file, ['mid', 'far'], { at: '8s', cut: 'core', from: 'b' });
    expect(await between(lab, 'far', '10s', '12s')).toMatchObject({ packets: 0 });
    expect(await between(lab, 'far', '30s', '35s')).toEqual(ALL_ONCE);
  });

  test('a BSR that boots does not take a BIDIR group for a sparse one', async () => {
    const bsr = { interval: '10s', timeout: '22s', 'min-interval': '1s' };
    const file = {
      routers: {
        a: { bsr },
        boots: {
          bsr: { ...bsr, 'candidate-bsr': {} },
          interfaces: { top: { 'dr-priority': 9, 'query-response-interval': '1s' } },
        },
        rp: { bsr: { ...bsr, 'candidate-rp': [{ bidir: true }] } },
      },
      hosts: ['mid', 'far'],
      links: {
        lan: { members: ['a', 'boots', 'mid'] },
        core: { members: ['a', 'rp'], cost: 5 },
        top: { members: ['boots', 'rp', 'far'] },
      },
    };
    const power = [
      { at: '27s', 'power-off': 'boots' },
      { at: '52s', 'power-on': 'boots' },
    ];
    const lab = labOf(file, ['mid', 'far'], ...power);
    lab.apply({ at: '4s', leave: asm, host: 'far' } as never);
    lab.apply({ at: '4100ms', join: asm, host: 'far', source: 'mid' } as never);
    expect(await between(lab, 'far', '53s', '58s')).toEqual(ALL_ONCE);
  });

  describe('a restarted DF gives up the roles that it inherits', () => {
    const restart = (at: string) => [
      { at: '12s', 'stop-controller': 'a' },
      { at, 'start-controller': 'a' },
    ];

    test('when its way to the RPA has changed', async () => {
      const faults = [
        { at: '8s', cut: 'rp-b' },
        { at: '12s', 'stop-controller': 'b' },
      ];
      const repairs = [
        { at: '14s', restore: 'rp-b' },
        { at: '20s', 'start-controller': 'b' },
      ];
      const lab = labOf(twoUpstreams(), ['mid', 'far'], ...faults, ...repairs);
      expect(await between(lab, 'far', '21s', '26s')).toEqual(ALL_ONCE);
    });

    test('to a router that has been elected meanwhile, before it has relearnt the RPA', async () => {
      const file = twoUpstreams({ rp: [], interfaces: { lan: SHORT_HELLOS } });
      const bsr = { interval: '20s', timeout: '50s', 'min-interval': '1s' };
      const routers = {
        rp: { bsr: { ...bsr, 'candidate-rp': [{ bidir: true }] } },
        a: { bsr: { ...bsr, 'candidate-bsr': {} } },
        b: {},
        leaf: {},
      };
      const lab = labOf({ ...file, routers }, ['mid', 'far'], ...restart('35s'));
      expect(await between(lab, 'far', '30s', '35s')).toEqual({ packets: 10, copies: 10 });
      expect(await between(lab, 'far', '36s', '41s')).toEqual(ALL_ONCE);
    });
  });
});

test('a secondary that joins a source through us draws no storm of Prunes', async () => {
  const group = '239.1.1.1';
  const lab = newLab({
    'all-routers': {
      rp: [{ address: '198.51.100.1', 'anycast-peers': ['first', 'near', 'spare'] }],
      'spt-switchover': 'never',
    },
    routers: {
      first: {},
      near: {},
      spare: {},
      edge: { mofrr: [{ detect: 'link', secondary: 'spare' }] },
    },
    hosts: ['camera', 'tv'],
    links: {
      studio: { members: ['camera', 'first'] },
      core: { members: ['first', 'edge'], cost: 20 },
      side: { members: ['edge', 'spare'], cost: 35, delay: '1ms' },
      lan: { members: ['edge', 'near', 'tv'], cost: 20 },
    },
    duration: '6s',
    events: [
      { at: '2s', join: group, host: 'tv' },
      { at: '3s', send: group, host: 'camera', pps: 2, for: '2s' },
    ],
  } as never);
  const messages = watchPim(lab, 'side', 'join-prune');
  await lab.run();
  expect(messages.length).toBeGreaterThan(0);
  expect(messages.length).toBeLessThan(10);
});
