import { compareAddresses } from '../../src/core/address';
import { consecutive } from '../../src/lab/addresses';
import { encodeUdp } from '../../src/wire/udp';
import { SHARED, inBothFamilies, links, numbers, rpAt, single, stream, trees } from './support';

inBothFamilies(({ field, family, ssm, asm }) => {
  const triangle = {
    ...rpAt('core'),
    routers: ['head', 'core', 'edge'],
    hosts: ['camera', 'tv'],
    links: links({
      ...{ studio: 'camera head', up: 'head core', shared: 'core edge' },
      ...{ direct: 'head edge', lounge: 'edge tv' },
    }),
  };

  test('Join(*,G) and its rpt prunes share one message, however many sources there are', async () => {
    // What is left of 1,500 bytes after the IP and PIM headers, the group and the Join(*,G).
    const fit = Math.floor(
      family === 4 ? (1500 - 20 - 14 - 12 - 8) / 8 : (1500 - 40 - 26 - 24 - 20) / 20,
    );
    const net = field(triangle);
    const sources = consecutive(net.address('camera'), 310).slice(10).reverse();
    const send = (source: string) => {
      const udp = { sourcePort: 9, destinationPort: 9, payload: Uint8Array.of(net.lab.now % 251) };
      const payload = encodeUdp(udp, source, asm);
      net.inject('studio', 'camera', { source, destination: asm, protocol: 17, ttl: 9, payload });
    };
    net.at(8, { join: asm, host: 'tv' });
    let time = 10;
    for (const count of [fit - 1, fit, fit + 1, 300]) {
      for (let i = 0; i < 3; i++) {
        await net.until(++time);
        sources.slice(0, count).forEach(send);
      }
      const since = time + 1;
      await net.until((time += 62));
      const refreshes = net.messages('shared', 'join-prune', 'edge', since);
      const lowest = sources.slice(0, count).sort(compareAddresses).slice(0, fit);
      expect(refreshes).toHaveLength(1);
      const [{ joins, prunes }] = refreshes[0].groups;
      expect(joins).toMatchObject([{ wildcard: true }]);
      expect(prunes.map(({ address }) => address)).toEqual(lowest);
      const joined = net.entries('direct', 'edge', since).map(({ address }) => address);
      expect(new Set(joined).size).toBe(count);
    }
  });

  test('an rpt prune is forgotten when its receiver goes and comes back', async () => {
    const net = field(triangle);
    net.at(8, { join: asm, host: 'tv' });
    net.at(10, stream(asm, 2, 40));
    net.at(20, { leave: asm, host: 'tv' });
    net.at(29, { configure: 'edge', set: SHARED });
    net.at(32.2, { join: asm, host: 'tv' });
    await net.until(51);
    expect(net.said('shared', 'edge')).toEqual(
      expect.arrayContaining(['prune S,rpt to core', 'prune * to core']),
    );
    expect(net.got('tv', 30)).toEqual(numbers(80, 45));
  });

  test('a Join(*,G) that repeats the rpt prune lets no packet through', async () => {
    const net = field(triangle);
    net.at(8, { join: asm, host: 'tv' });
    net.at(10, stream(asm, 1, 57));
    net.at(67.9, stream(asm, 1000, 0.2));
    await net.until(15);
    const writes = jest.spyOn(net.router('core').pipeline, 'setEntry');
    expect(await net.forwarders('shared', 69)).toEqual({});
    expect(net.said('shared', 'edge', 67.9)).toEqual(['join * to core', 'prune S,rpt to core']);
    expect(writes).not.toHaveBeenCalled();
  });

  const lan = (settings: object) => ({
    ...rpAt('up', settings),
    routers: ['up', 'd1', 'd2'],
    hosts: ['camera', 'tv', 'quitter'],
    links: links({ studio: 'camera up', lan: 'up d1 d2', office: 'd1 quitter', lounge: 'd2 tv' }),
  });
  const [channel, shared] = trees(ssm, asm);

  test.each([
    { ...channel, quits: { leave: ssm } },
    { ...shared, quits: { leave: asm } },
    { ...shared, tree: '(S,G,rpt)', root: 'S,rpt', quits: { join: asm, exclude: 'camera' } },
  ])('a Prune$tree on a LAN is overridden in time', async ({ join, group, root, quits }) => {
    const net = field(lan(SHARED));
    net.at(8, { ...join, host: 'quitter' });
    net.at(9, { ...join, host: 'tv' }, stream(group, 10, 12));
    net.at(10, { ...quits, host: 'quitter' });
    await net.until(22);
    const prune = net.entries('lan', 'd1').find(({ says }) => says === `prune ${root} to up`)!;
    const [override] = net.entries('lan', 'd2', prune.at);
    expect(override.says).toBe(`join ${root} to up`);
    expect(override.at - prune.at).toBeLessThanOrEqual(2.5);
    expect(net.got('tv')).toEqual(numbers(120));
  });

  test.each([channel, shared])('a Prune$tree that nobody overrides waits 3s', async (tree) => {
    const net = field(lan(SHARED));
    net.at(8, { ...tree.join, host: 'quitter' }, stream(tree.group, 10, 10));
    net.at(10, { leave: tree.group, host: 'quitter' });
    await net.until(12.05);
    expect(net.entries('lan', 'd1', 10)).toMatchObject([{ at: 12 }]);
    expect((await net.forwarders('lan', 14.95)).up).toBe(29);
    await net.until(15.05);
    expect(await net.forwarders('lan', 18)).toEqual({});
  });

  test.each([channel, shared])('a Join$tree opens a dropped flow at once', async (tree) => {
    const net = field(triangle);
    net.at(8, stream(tree.group, 1, 10));
    net.at(19, stream(tree.group, 100, 2));
    net.at(20.005, { ...tree.join, host: 'tv' });
    await net.until(22);
    expect(net.got('tv')).toEqual(numbers(210, 111));
  });

  test('only a Join(*,G) is checked against the RP, and not a Prune', async () => {
    const net = field({
      ...rpAt('core'),
      routers: ['core'],
      hosts: ['camera', 'peer'],
      links: links({ studio: 'camera core', lan: 'core peer' }),
    });
    const say = (list: string, rp: string) => {
      const entry = { address: net.address(rp), sparse: true, wildcard: true, rpt: true };
      const groups = [{ group: single(asm), joins: [], prunes: [], [list]: [entry] }];
      const upstreamNeighbor = net.on('lan', 'core');
      net.speak('lan', 'peer', { type: 'join-prune', upstreamNeighbor, holdtime: 210, groups });
    };
    net.at(1, stream(asm, 1, 20));
    await net.until(1.5);
    net.hello('lan', 'peer');
    say('joins', 'camera');
    expect(await net.forwarders('lan', 4.5)).toEqual({});
    say('joins', 'core');
    expect(await net.forwarders('lan', 7.5)).toEqual({ core: 3 });
    say('prunes', 'camera');
    expect(await net.forwarders('lan', 10.5)).toEqual({});
  });
});
