import { SHARED, inBothFamilies, links, numbers, rpAt, stream, trees } from './support';

inBothFamilies(({ field, ssm, asm }) => {
  describe.each(trees(ssm, asm))('when the route to the root of $tree moves', (tree) => {
    test.each([
      { where: 'another link', edge: { old: 'n1 edge', new: 'n2 edge' }, next: 'new' },
      { where: 'the same LAN', edge: { old: 'n1 n2 edge' }, next: 'old' },
    ])('to a neighbour on $where, Joins move with it', async ({ edge, next }) => {
      const net = field({
        ...rpAt('head', SHARED),
        routers: ['head', 'n1', 'n2', 'edge'],
        hosts: ['camera', 'tv'],
        links: links(
          { studio: 'camera head', a: 'head n1', b: 'head n2', ...edge, lounge: 'edge tv' },
          { b: { cost: 15 } },
        ),
      });
      net.at(8, { ...tree.join, host: 'tv' });
      net.at(10, stream(tree.group, 1, 150));
      net.at(20.5, { cut: 'a' });
      await net.until(160);

      const sent = [...new Set(['old', next])].flatMap((link) => net.entries(link, 'edge', 20));
      const [join, prune] = [`join ${tree.root} to n2`, `prune ${tree.root} to n1`];
      const until = (end: number) => sent.filter(({ at }) => at < end).map(({ says }) => says);
      expect(until(21.6)).toContain(join);
      // Make-before-break keeps an old interface until the new one delivers, or for a second.
      expect(until(next === 'old' ? 21.6 : 22.6).sort()).toEqual([join, prune]);
      expect(new Set(sent.filter(({ at }) => at > 25).map(({ says }) => says))).toEqual(
        new Set([join]),
      );
      expect(net.got('tv', 21.9)).toEqual(numbers(150, 12));
    });
  });

  test('a new RP takes over existing state, and with no RP only (S,G) joins remain', async () => {
    const routers = ['head', 'rp1', 'rp2', 'edge'];
    const net = field({
      ...rpAt('rp1', SHARED),
      routers,
      hosts: ['camera', 'tv', 'pc'],
      links: links({
        ...{ studio: 'camera head', h1: 'head rp1', h2: 'head rp2', e1: 'rp1 edge' },
        ...{ e2: 'rp2 edge', lounge: 'edge tv', office: 'head pc' },
      }),
    });
    const remap = (rp: object[]) => routers.map((configure) => ({ configure, set: { rp } }));
    const registers = (since: number) =>
      ['h1', 'h2'].map((link) => net.messages(link, 'register', 'head', since).length);
    net.at(8, { join: asm, host: 'tv' }, { join: asm, host: 'pc', source: 'camera' });
    net.at(10, stream(asm, 2, 140));
    net.at(20.2, ...remap([{ address: 'rp2' }]));
    net.at(30.2, ...remap([]));
    await net.until(20);
    expect(registers(12)).toEqual([0, 0]);

    await net.until(30);
    expect(net.entries('e2', 'edge')[0]).toMatchObject({ says: 'join * to rp2', at: 20.2 });
    expect(net.said('e1', 'edge', 20)).toEqual(['prune * to rp1']);
    expect(net.messages('h2', 'register', 'head')[0].at).toBe(20.5);
    expect(net.got('tv')).toEqual(numbers(41));

    await net.until(150);
    expect(registers(30.2)).toEqual([0, 0]);
    expect(net.got('tv', 31)).toEqual([]);
    expect(net.got('pc')).toEqual(numbers(280));
  });

  test('an RP that appears after the members and the source serves both', async () => {
    const routers = ['head', 'core', 'edge'];
    const net = field({
      routers,
      hosts: ['camera', 'tv'],
      links: links({ studio: 'camera head', a: 'head core', b: 'core edge', lounge: 'edge tv' }),
    });
    net.at(8, { join: asm, host: 'tv' }, stream(asm, 1, 20));
    net.at(
      17.5,
      ...routers.map((configure) => ({ configure, set: { rp: [{ address: 'core' }] } })),
    );
    await net.until(30);
    expect(net.got('tv')).toEqual(numbers(20, 10));
  });

  describe('with the RP on a connected subnet', () => {
    const rp = ssm.includes(':') ? '2001:db8:2::1' : '198.18.2.1';
    const file = (lan: string, more = {}) => ({
      ...rpAt(rp, SHARED),
      routers: ['core', 'edge'],
      hosts: ['camera', 'tv'],
      links: links({ studio: 'camera core', lan, ...more }),
    });

    test.each([
      ['the RP is its own next hop', file('core edge', { lounge: 'edge tv' })],
      ['the DR joins though its only member is on that link', file('core edge tv')],
    ])('%s', async (_, lab) => {
      const net = field(lab);
      net.at(8, { join: asm, host: 'tv' });
      net.at(10, stream(asm, 5, 2));
      await net.until(13);
      expect(net.entries('lan', 'edge')[0]).toMatchObject({ says: 'join * to core', address: rp });
      expect(net.got('tv')).toEqual(numbers(10));
    });
  });
});
