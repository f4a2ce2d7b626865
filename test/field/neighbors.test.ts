import { consecutive } from '../../src/lab/addresses';
import { decodeFrame } from '../../src/wire/ethernet';
import { decodeIp } from '../../src/wire/ip';
import { membershipIn, pimIn, watch } from '../support/lab';
import { SHARED, inBothFamilies, links, numbers, rpAt, single, stream, trees } from './support';

inBothFamilies(({ field, family, ssm, asm }) => {
  const priority = (value: number) => ({ interfaces: { lan: { 'dr-priority': value } } });

  describe.each(trees(ssm, asm))('on $tree', ({ join, group, root }) => {
    test('a new DR takes over the members with no new report', async () => {
      const net = field({
        ...rpAt('head', SHARED),
        routers: { head: {}, a: priority(2), b: priority(1) },
        hosts: ['camera', 'tv'],
        links: links({ studio: 'camera head', ha: 'head a', hb: 'head b', lan: 'a b tv' }),
      });
      const reports = watch(net.lab, 'lan', membershipIn);
      net.at(8, { ...join, host: 'tv' });
      net.at(10, stream(group, 10, 10));
      net.at(15.05, { configure: 'b', set: priority(3) });
      expect(await net.forwarders('lan', 15.05)).toEqual({ a: 51 });
      expect(await net.forwarders('lan', 21)).toEqual({ b: 49 });
      expect(net.entries('hb', 'b')).toMatchObject([{ says: `join ${root} to head`, at: 15.05 }]);
      expect(net.said('ha', 'a', 15)).toEqual([`prune ${root} to head`]);
      expect(reports.filter(({ from, timeMs }) => from === 'tv' && timeMs > 15_000)).toEqual([]);
    });

    test('a restarted neighbour gets a Hello, and then its Joins within t_override', async () => {
      const net = field({
        ...rpAt('head', SHARED),
        'igp-delay': '30s',
        routers: ['head', 'up', 'edge'],
        hosts: ['camera', 'tv'],
        links: links({ studio: 'camera head', a: 'head up', b: 'up edge', lounge: 'edge tv' }),
      });
      net.at(8, { ...join, host: 'tv' });
      net.at(10, stream(group, 10, 15));
      net.at(15, { 'power-off': 'up' });
      net.at(16, { 'power-on': 'up' });
      await net.until(26);
      const [hello] = net.messages('b', 'hello', 'edge', 16);
      const [rejoin] = net.entries('b', 'edge', 16);
      expect(hello.at).toBeLessThanOrEqual(rejoin.at);
      expect(rejoin.at).toBeLessThan(16 + 2.5 + 0.1);
      expect(net.router('up').drops.total({ protocol: 'pim' })).toBe(0);
      expect(net.got('tv', 18.95)).toEqual(numbers(150, 90));
    });

    describe('where two routers forward onto a LAN', () => {
      const via = (n: number) => {
        const [prefix, hop] =
          family === 4 ? ['0.0.0.0/0', `198.18.6.${n}`] : ['::/0', `fe80::${n}%lan`];
        return { 'multicast-routes': [{ prefix, via: hop }] };
      };
      async function contest() {
        const net = field({
          ...rpAt('head', SHARED),
          'igp-delay': '1h',
          routers: { head: {}, u1: {}, u2: {}, d1: via(1), d2: via(2) },
          hosts: ['camera', 'tv', 'pc'],
          links: links({
            ...{ studio: 'camera head', a: 'head u1', b: 'head u2', lan: 'u1 u2 d1 d2' },
            ...{ lounge: 'd1 tv', office: 'd2 pc' },
          }),
        });
        net.at(8, { ...join, host: 'tv' }, { ...join, host: 'pc' });
        net.at(10, stream(group, 0.5, 1000));
        await net.until(15);
        return net;
      }

      test('one wins, repeats its Assert every 177s, and is joined by all', async () => {
        const net = await contest();
        expect(await net.forwarders('lan', 615)).toEqual({ u2: 300 });
        const repeats = net.messages('lan', 'assert', undefined, 15);
        expect(repeats.map(({ from, at }) => [from, Math.round(at)])).toEqual(
          [187, 364, 541].map((at) => ['u2', at]),
        );
        const joins = ['d1', 'd2'].flatMap((from) => net.said('lan', from, 15));
        expect(new Set(joins)).toEqual(new Set([`join ${root} to u2`]));
        expect(net.got('tv', 15)).toEqual(numbers(303, 3));
      });

      test.each([
        ['loses power', { 'power-off': 'u2' }, 105],
        ['says goodbye', { 'stop-controller': 'u2', goodbye: true }, 1],
        ['cancels its Assert', { down: 'b' }, 4],
      ])('the loser takes over when the winner %s', async (_, event, within) => {
        const net = await contest();
        net.at(21, event);
        await net.until(21 + within);
        expect(await net.forwarders('lan', 41 + within)).toEqual({ u1: 10 });
      });

      test('a restarted winner is no longer believed', async () => {
        const net = await contest();
        net.at(21, { 'power-off': 'u2' });
        net.at(22, { 'power-on': 'u2' });
        await net.until(25);
        expect(net.said('lan', 'd1', 22)).toContain(`join ${root} to u1`);
      });

      test('loser state ends 180s after the last Assert that was heard', async () => {
        const net = await contest();
        net.lab
          .link('lan')
          .dropIf((frame) => frame.from === 'u2' && pimIn(frame)?.type === 'assert');
        expect(await net.forwarders('lan', 189)).toEqual({ u2: 87 });
        expect((await net.forwarders('lan', 201)).u1).toBeGreaterThan(0);
      });
    });
  });

  test('a next hop that is a secondary address maps to the primary, for the BSR too', async () => {
    const [far, remote] =
      family === 4 ? ['192.0.2.0/24', '192.0.2.1'] : ['2001:db8:f::/64', '2001:db8:f::1'];
    const secondary = family === 4 ? '198.18.0.77' : '2001:db8:1::77';
    const net = field({
      routers: { edge: { routes: [{ prefix: far, via: secondary }] } },
      hosts: ['n1', 'n2', 'tv'],
      links: links({ lan: 'edge n1 n2', lounge: 'edge tv' }),
    });
    const announce = async (from: string) => {
      const rps = [{ address: remote, holdtime: 150, priority: 1 }];
      net.speak('lan', from, {
        ...{ type: 'bootstrap', noForward: false, fragmentTag: net.lab.now / 1000, priority: 1 },
        ...{ hashMaskLength: 30, bsr: remote, groups: [{ group: single(asm), rpCount: 1, rps }] },
      });
      const since = net.lab.now / 1000;
      await net.lab.runFor('1s');
      return [
        net.said('lan', 'edge', since).sort(),
        net.messages('lan', 'bootstrap', 'edge', since).some((m) => !m.noForward),
      ];
    };
    net.at(1, { join: ssm, host: 'tv', source: remote });
    await net.until(70);
    for (const name of ['n1', 'n2']) net.hello('lan', name);
    expect(await announce('n1')).toEqual([[], false]);
    net.hello('lan', 'n1', { addressList: [secondary] });
    expect(await announce('n1')).toEqual([['join S to n1'], true]);
    net.hello('lan', 'n2', { addressList: [secondary] });
    expect(await announce('n1')).toEqual([['join S to n2', 'prune S to n1'], false]);
    expect(await announce('n2')).toEqual([[], true]);
    net.hello('lan', 'n2');
    expect(await announce('n2')).toEqual([['prune S to n2'], false]);
  });

  test('a second address on an interface changes neither the sender nor the checksum', async () => {
    const net = field({
      routers: ['head', 'edge'],
      hosts: ['camera', 'tv'],
      links: links({ studio: 'camera head', core: 'head edge', lounge: 'edge tv' }),
    });
    await net.until(1);
    const { config } = net.router('edge');
    const { core } = config.interfaces;
    const primary = core.address.find(({ address }) => address === net.on('core', 'edge'))!;
    const second = { ...primary, address: consecutive(primary.address, 9)[8] };
    const interfaces = {
      ...config.interfaces,
      core: { ...core, address: [...core.address, second] },
    };
    net.router('edge').reconfigure({ ...config, interfaces });
    const senders = watch(net.lab, 'core', (frame) =>
      frame.from === 'edge' && pimIn(frame)
        ? decodeIp(decodeFrame(frame.bytes).payload).source
        : undefined,
    );
    net.at(8, { join: ssm, host: 'tv', source: 'camera' });
    net.at(10, stream(ssm, 5, 2));
    await net.until(40);
    expect(net.messages('core', 'hello', 'edge').at(-1)!.addressList).toContain(second.address);
    expect(new Set(senders.map(({ message }) => message))).toEqual(new Set([primary.address]));
    expect(net.router('head').drops.total({ protocol: 'pim' })).toBe(0);
    expect(net.got('tv')).toEqual(numbers(10));
  });
});
