import { unspecified } from '../../src/core/address';
import { decodeFrame } from '../../src/wire/ethernet';
import { fragmentIp } from '../../src/wire/fragment';
import { decodeIcmp } from '../../src/wire/icmp';
import { decodeIp, encodeIp } from '../../src/wire/ip';
import { encodePim } from '../../src/wire/pim/codec';
import { carried, watch } from '../support/lab';
import { SHARED, inBothFamilies, links, numbers, rpAt, single, stream } from './support';

inBothFamilies(({ field, family, asm }) => {
  const line = (settings = {}, more = {}) => ({
    ...rpAt('core', settings),
    routers: ['head', 'core', 'edge'],
    hosts: ['camera', 'tv'],
    links: links(
      { studio: 'camera head', up: 'head core', down: 'core edge', lounge: 'edge tv' },
      more,
    ),
  });
  const REGISTERING = { ...SHARED, 'rp-spt-switchover': 'never' };

  test.each([
    ['a receiver', 600],
    ['no receiver', 0],
  ])('one router as first hop, RP and last hop streams quietly to %s', async (_, expected) => {
    const net = field({
      ...rpAt('only'),
      routers: ['only'],
      hosts: ['camera', 'tv'],
      links: links({ studio: 'camera only', lounge: 'only tv' }),
    });
    if (expected > 0) net.at(8, { join: asm, host: 'tv' });
    net.at(10, stream(asm, 2, 300));
    await net.until(11);
    const punts = net.countPunts('only');
    await net.until(311);
    expect(net.got('tv')).toEqual(numbers(expected));
    expect(punts()).toBe(0);
    expect(net.router('only').sent.total({ type: 'register' })).toBe(0);
  });

  test('a Register-Stop comes back by another path than the Register took', async () => {
    const [studio, viaWest] =
      family === 4 ? ['198.18.0.0/23', '198.18.8.1'] : ['2001:db8:1::/64', '2001:db8:5::1'];
    const net = field({
      ...rpAt('core'),
      routers: {
        head: {},
        east: {},
        west: {},
        core: { routes: [{ prefix: studio, via: viaWest }] },
      },
      hosts: ['camera'],
      links: links(
        {
          studio: 'camera head',
          e1: 'head east',
          e2: 'east core',
          w1: 'head west',
          w2: 'west core',
        },
        { w2: { cost: 20 } },
      ),
    });
    net.at(10, stream(asm, 2, 200));
    await net.until(210);
    const registers = net.messages('e2', 'register');
    expect(registers.filter(({ nullRegister }) => !nullRegister)).toHaveLength(1);
    expect(registers.length).toBeGreaterThan(2);
    expect(net.messages('w1', 'register-stop')).toHaveLength(registers.length);
    expect(net.messages('e1', 'register-stop')).toEqual([]);
  });

  describe('on links of 1,500 bytes', () => {
    const [headers, tunnel] = family === 4 ? [20 + 8, 1500 - 28] : [40 + 8, 1500 - 48];
    async function send(length: number, dontFragment: boolean) {
      const net = field(line(REGISTERING));
      const errors = watch(net.lab, 'studio', ({ bytes }) => {
        const { etherType, payload } = decodeFrame(bytes);
        const packet = etherType === 0x0806 ? undefined : decodeIp(payload);
        const icmp = packet && [1, 58].includes(packet.protocol) ? decodeIcmp(packet) : undefined;
        return icmp?.type === 'too-big' ? icmp.mtu : undefined;
      });
      net.at(8, { join: asm, host: 'tv' });
      net.at(10, stream(asm, 1, 3, { size: length - headers, 'dont-fragment': dontFragment }));
      await net.until(14);
      const registered = net.messages('up', 'register').map(({ packet }) => packet.length);
      return { got: net.got('tv'), mtus: errors.map(({ message }) => message), registered };
    }

    test('the largest packet that fits a Register goes whole', async () =>
      expect(await send(tunnel, true)).toEqual({
        got: [0, 1, 2],
        mtus: [],
        registered: [tunnel, tunnel, tunnel],
      }));

    // RFC 1812 §4.3.2.7 allows no ICMP error about IPv4 multicast, so there the Register is split.
    test.each([tunnel + 1, 1500])('%i bytes with DF do not vanish in silence', async (length) =>
      expect(await send(length, true)).toMatchObject(
        family === 4 ? { got: [0, 1, 2], mtus: [] } : { got: [], mtus: [tunnel, tunnel, tunnel] },
      ),
    );

    test.each([tunnel + 1, 1500])('%i bytes are fragmented before the tunnel', async (length) => {
      const { got, mtus, registered } = await send(length, false);
      // In IPv6 it is the sender that fragments, once its first packet has been refused.
      expect([got, mtus]).toEqual(family === 4 ? [[0, 1, 2], []] : [[1, 2], [tunnel]]);
      expect(registered).toHaveLength(2 * got.length);
    });

    test('the RP reassembles a Register that another router fragmented', async () => {
      const net = field(line());
      let [packet, frame]: Uint8Array[] = [];
      net.lab.link('studio').dropIf(({ flow, bytes }) => !!flow && !!(packet = bytes.slice(14)));
      net.lab.link('up').tap(({ from, bytes }) => from === 'head' && (frame = bytes));
      net.at(8, { join: asm, host: 'tv' });
      net.at(9, stream(asm, 1, 1, { size: 1500 - headers }));
      await net.until(10);
      const [source, destination] = [net.address('head'), net.address('core')];
      const inner = { innerSource: net.address('camera'), group: asm, packet };
      const register = { type: 'register', border: false, nullRegister: false, ...inner } as const;
      const payload = encodePim(register, source, destination);
      const outer = encodeIp({ source, destination, protocol: 103, ttl: 64, payload });
      const mac = Buffer.from(net.lab.link('up').spec.members[1].mac.replaceAll(':', ''), 'hex');
      const ethernet = [
        ...mac,
        ...frame.subarray(6, 12),
        ...(family === 4 ? [8, 0] : [0x86, 0xdd]),
      ];
      for (const fragment of [...fragmentIp(outer, 1500, 7)].reverse())
        net.lab.link('up').inject(Uint8Array.of(...ethernet, ...fragment), 'head');
      await net.until(11);
      expect(net.got('tv')).toEqual([0]);
    });
  });

  describe.each(['0ms', '1ms', '15ms'])('over links that take %s', (delay) => {
    test.each([
      [1, 1],
      [20, 20],
      [200, 1000],
    ])('a new source loses none of its first %i packets', async (count, pps) => {
      const net = field(line({}, { up: { delay }, down: { delay } }));
      net.at(8, { join: asm, host: 'tv' });
      net.at(10, stream(asm, pps, count / pps));
      await net.until(12);
      expect(net.got('tv')).toEqual(numbers(count));
    });
  });

  test.each([
    ['immediate', 'before'],
    ['immediate', 'after'],
    ['never', 'before'],
    ['never', 'after'],
  ])('a sender that joins its own group is registered (%s, %s it sends)', async (policy, when) => {
    const net = field(line({ 'spt-switchover': policy }));
    net.at(8, { join: asm, host: 'tv' });
    net.at(when === 'before' ? 8 : 12, { join: asm, host: 'camera' });
    net.at(10, stream(asm, 5, 10));
    await net.until(21);
    expect(net.got('tv')).toEqual(numbers(50));
    expect(net.said('up', 'head')).toContain('prune S,rpt to core');
    expect(carried(net.lab.report(), 'studio', { from: 'head' })).toBe(0);
  });

  test('a Register-Stop with no source stops those now registering, and no later one', async () => {
    const net = field({
      ...rpAt('core', REGISTERING),
      routers: ['head', 'core'],
      hosts: ['camera', 'second', 'late'],
      links: links({ studio: 'camera second late head', up: 'head core' }),
    });
    const registering = (since: number) =>
      new Set(net.messages('up', 'register', 'head', since).map((m) => m.innerSource));
    net.at(10, stream(asm, 1, 10), stream(asm, 1, 10, { host: 'second' }));
    net.at(15, stream(asm, 1, 5, { host: 'late' }));
    await net.until(12.5);
    expect(registering(12).size).toBe(2);
    net.speak(
      'up',
      'core',
      { type: 'register-stop', group: single(asm), source: unspecified(family) },
      { source: net.address('core'), destination: net.address('head'), via: 'head' },
    );
    await net.until(20);
    expect(registering(12.5)).toEqual(new Set([net.address('late')]));
  });
});
