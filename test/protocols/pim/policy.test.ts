import { type Bench, inBothFamilies } from '../../support/pim';

const sendFrom = (r: Bench, hosts: number[]) =>
  hosts.forEach((host) => Object.assign(r, { source: r.global(51, host) }).data('up'));

inBothFamilies((bench) => {
  describe('filters', () => {
    test('neighbor-filter removes a neighbour, and keeps it out', () => {
      const r = bench();
      r.configureLink('down', { 'neighbor-filter': { deny: r.only('X') } })
        .hello('X')
        .tell('X', 'Join(S,G)');
      expect([...r.link('down').neighbors.keys()]).toEqual([r.at('Y'), r.at('Z')]);
      expect([r.forwards(), r.env.drops]).toEqual([[], { 'pim/neighbor-filter': 2 }]);
    });

    test.each([
      ['groups', 'G', 'Join(*,G)'],
      ['groups', 'G', 'Join(S,G)'],
      ['sources', 'S', 'Join(S,G)'],
    ])('join-filter on %s (%s) ends and refuses %s', (key, name, join) => {
      const r = bench().tell('X', join);
      r.configureLink('down', { 'join-filter': { [key]: { deny: r.only(name) } } }).tell('X', join);
      expect([r.forwards(), r.env.drops]).toEqual([[], { 'pim/join-filter': 1 }]);
      r.group = 'SSM';
      r.source = 'S2';
      expect(r.tell('X', 'Join(S2,G)').forwards()).toEqual(['down']);
    });

    test('require-hello: false accepts a Join from a router that sent none', () => {
      const r = bench({ interfaces: { lan: { 'require-hello': false } } });
      expect(r.tell('D', 'Join(S,G)').forwards()).toEqual(['lan']);
    });
  });

  describe('boundaries', () => {
    const bound = (r: Bench, link: string) => r.configureLink(link, { boundary: r.only('G') });

    test('downstream: neither Joins nor members count', () => {
      const r = bound(bench().tell('X', 'Join(S,G)').want('*'), 'down').tell('X', 'Join(S,G)');
      expect([r.forwards(), r.env.drops]).toEqual([[], { 'pim/boundary': 1 }]);
    });

    test('upstream: the tree is pruned, and takes nothing in', () => {
      const r = bound(bench().want('S').mark(), 'up').data('up');
      expect(r.timeline(99, / to |^[+-]|inject/)).toEqual(['0 -down', '0 Prune(S,G) to A']);
    });

    test('a source behind one is neither forwarded nor registered', () => {
      const r = Object.assign(bound(bench(), 'lan'), { source: 'L' }).want('*').data('lan');
      expect([r.forwards('lan'), r.timeline(9, /tunnel|Register|inject/)]).toEqual([[], []]);
    });
  });

  describe('interfaces', () => {
    test('a passive one serves hosts and sources, and is silent and deaf', () => {
      const r = bench({ interfaces: { lan: { passive: true } } }).hello('D', { drPriority: 9 });
      expect(r.want('S', true, 'lan').data('up').data('lan').forwards()).toEqual(['lan']);
      r.source = 'L';
      expect(r.data('lan').forwards()).toEqual(['tunnel RP']);
      expect([r.timeline(99, /on lan/), r.env.drops]).toEqual([[], { 'pim/passive-interface': 1 }]);
    });

    test('turning PIM off ends its Joins and refuses more', () => {
      const r = bench()
        .tell('X', 'Join(S,G)')
        .mark()
        .configureLink('down', { pim: false })
        .hello('X');
      expect(r.timeline(99, / to |^[+-]/)).toEqual(['0 -down', '0 Prune(S,G) to A']);
      expect(r.env.drops).toEqual({ 'pim/not-enabled': 1 });
    });

    test('turning PIM off prunes what was joined through it', () => {
      const r = bench().want('S').mark().configureLink('up', { pim: false });
      expect(r.sent.map(({ message }) => message.type)).toEqual(['join-prune', 'hello', 'hello']);
    });
  });

  describe('limits', () => {
    test('channels: further Joins are refused, and a member waits for room', () => {
      const r = bench({ limits: { channels: 1 } })
        .tell('C', 'Join(S2,G) Join(*,G)', 10)
        .want('S');
      expect(r.env.drops).toEqual({ 'pim/channel-limit': 2 });
      expect(r.timeline(20, / to /)).toEqual([
        '0 Join(S2,G) to A',
        '10 Join(S,G) to A',
        '10 Prune(S2,G) to A',
      ]);
    });

    test('unjoined-flows: bounds what data creates, and leaves room for Joins', () => {
      const r = bench({ limits: { 'unjoined-flows': 2 } });
      sendFrom(r, [1, 2, 3, 4, 5]);
      expect([r.entries.size, r.env.drops]).toEqual([2, { 'pim/unjoined-flow-limit': 3 }]);
      r.source = 'S';
      expect(r.tell('X', 'Join(S,G)').forwards()).toEqual(['down']);
    });

    test('senders to a joined group leave room for Joins', () => {
      const r = bench({ limits: { channels: 20, 'unjoined-flows': 2 } }).want('*');
      sendFrom(
        r,
        Array.from({ length: 30 }, (_, i) => i + 1),
      );
      Object.assign(r, { source: 'S', group: 'SSM' });
      expect(r.tell('X', 'Join(S,G)').forwards()).toEqual(['down']);
    });

    test('neighbors: a further one is refused, and the others are still heard', () => {
      const r = bench({ limits: { neighbors: 3 } });
      r.hello(r.onLink(3, 77), {}, 'down').hello('X', { drPriority: 9 });
      expect([r.link('down').neighbors.size, r.link('down').dr, r.env.drops]).toEqual([
        3,
        r.at('X'),
        { 'pim/neighbor-limit': 1 },
      ]);
    });

    test('secondary-addresses: the first are kept', () => {
      const r = bench({ limits: { 'secondary-addresses': 2 } });
      const addressList = [71, 72, 73].map((host) => r.global(1, host));
      r.hello('A', { addressList });
      expect(addressList.map((address) => r.link('up').nbr(address)?.address)).toEqual([
        r.at('A'),
        r.at('A'),
        undefined,
      ]);
      expect(r.env.drops).toEqual({ 'pim/secondary-address-limit': 1 });
    });
  });
});
