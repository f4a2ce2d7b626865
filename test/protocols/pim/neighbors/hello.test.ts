import { ALL_PIM_ROUTERS, type Hello } from '../../../../src/wire/pim/messages';
import { type Bench, inBothFamilies } from '../../../support/pim';

const delays = (propagationDelay: number, overrideInterval: number, trackingSupport = false) => ({
  lanPruneDelay: { trackingSupport, propagationDelay, overrideInterval },
});

inBothFamilies((bench, family) => {
  describe('§4.3.1 sending Hellos', () => {
    test('at once, then every 30s, with every option', () => {
      const r = bench();
      expect(r.timeline(60, /hello on lan/)).toEqual(['28 hello on lan', '58 hello on lan']);
      const { message, datagram } = r.sent.find(({ link }) => link === 'lan')!;
      expect(datagram).toMatchObject({
        ttl: 1,
        source: r.onLink(4, 5),
        destination: ALL_PIM_ROUTERS[family],
      });
      expect(message).toMatchObject({
        holdtime: 105,
        drPriority: 1,
        generationId: expect.any(Number),
        ...delays(500, 2500),
      });
      expect((message as Hello).addressList).toEqual(family === 6 ? [r.global(4, 5)] : undefined);
    });

    test('a new or restarted neighbour is answered twice, and the period is kept', () => {
      const r = bench().hello('D').wait(5).hello('D').wait(5).hello('D', { generationId: 2 });
      expect(r.timeline(30, /hello on lan/)).toEqual([
        '0 hello on lan',
        '1 hello on lan',
        '10 hello on lan',
        '11 hello on lan',
        '28 hello on lan',
      ]);
    });

    test('a burst of neighbours gets one more Hello, and its repeat', () => {
      const r = bench();
      for (const host of [11, 12, 13, 14]) r.hello(r.onLink(4, host), {}, 'lan');
      expect(r.timeline(9, /hello on lan/)).toEqual([
        '0 hello on lan',
        '1 hello on lan',
        '2 hello on lan',
      ]);
    });

    test('a Hello that is owed goes before a Join', () => {
      const r = bench();
      r.hello(r.onLink(4, 11), {}, 'lan').hello('D').mark().route('S', 'D').want('S');
      expect(r.sent.map(({ message }) => message.type)).toEqual(['hello', 'join-prune']);
    });

    test('stopping says goodbye, and starting again draws a new Generation ID', () => {
      const r = bench().configureLink('lan', { pim: false }).configureLink('lan', {});
      const [goodbye, again, first] = r.messages('hello');
      expect([goodbye.holdtime, again.holdtime, first.holdtime]).toEqual([0, 0, 105]);
      expect(first.generationId).not.toBe(goodbye.generationId);
    });

    test.each([
      [7, 7],
      [undefined, 105],
      [0, 0],
    ])('a holdtime of %s keeps a neighbour for %ds', (holdtime, seconds) => {
      const r = bench().want('S').mark().hello('A', { holdtime });
      if (seconds > 0)
        expect(
          r
            .wait(seconds - 0.5)
            .link('up')
            .neighbors.has(r.at('A')),
        ).toBe(true);
      expect(r.wait(0.5).link('up').neighbors.has(r.at('A'))).toBe(false);
      expect(r.mark().timeline(100, /Join/)).toEqual([]);
    });
  });

  describe('§4.3.2 DR election, with our priority 1 and an address between Y and Z', () => {
    test.each([
      ['the highest priority', { X: 2, Y: 0, Z: 1 }, 'X'],
      ['priorities are unsigned', { X: 0xffffffff, Y: 2, Z: 2 }, 'X'],
      ['a tie goes to the highest address', { X: 1, Y: 1, Z: 1 }, 'Z'],
      ['which may be ours', { X: 1, Y: 1, Z: 0 }, 'us'],
      ['one router with no priority makes addresses decide', { X: 9, Y: undefined, Z: 0 }, 'Z'],
    ])('%s', (_, priorities, dr) => {
      const r = bench().want('S');
      for (const [name, drPriority] of Object.entries(priorities)) r.hello(name, { drPriority });
      expect(r.link('down').dr).toBe(dr === 'us' ? r.onLink(3, 5) : r.at(dr));
      expect(r.forwards()).toEqual(dr === 'us' ? ['down'] : []);
    });

    test('we take over when the DR expires, or our priority rises', () => {
      const r = bench().hello('Z', { drPriority: 9, holdtime: 10 }).want('S').wait(20);
      r.hello('Z', { drPriority: 9 }).wait(10).configureLink('down', { 'dr-priority': 10 });
      expect(r.timeline(30, /^[+-]/)).toEqual(['10 +down', '20 -down', '30 +down']);
    });
  });

  describe('§4.3.3 LAN Prune Delay', () => {
    const offer = (r: Bench, peers: string, fields: object) =>
      [...peers].reduce((all, peer) => all.hello(peer, fields), r);

    test.each([
      ['the largest of each, when all send it', 'YZ', delays(100, 4000), 5],
      ['our own values count', 'YZ', delays(100, 100), 3.5],
      ['the defaults, when one does not', 'Y', delays(100, 4000), 3],
    ])('a Prune waits for %s', (_, peers, fields, seconds) => {
      const r = offer(bench(), peers, fields).hello('X', delays(1000, 100));
      r.tell('X', 'Join(S,G)').tell('X', 'Prune(S,G)');
      expect(r.timeline(9, /^-/)).toEqual([`${seconds} -down`]);
    });

    test('t_override is drawn from the effective interval', () => {
      const r = offer(bench(), 'ABP', delays(500, 8000)).want('S').mark().overhear('Prune(S,G)');
      expect(r.timeline(9, /Join/)).toEqual(['4 Join(S,G) to A']);
    });

    test.each([
      ['ABP', false, 60],
      ['AB', false, 75],
      ['ABP', true, 75],
    ])(
      'T bit from %s, join-suppression %s: the next Join is at %ds',
      (peers, suppression, time) => {
        const r = bench({ interfaces: { up: { 'join-suppression': suppression } } }).hello(
          'P',
          delays(500, 2500),
        );
        offer(r, peers, delays(500, 2500, true))
          .want('S')
          .mark()
          .overhear('Join(S,G)');
        expect(r.timeline(80, /Join/)).toEqual([`${time} Join(S,G) to A`]);
      },
    );
  });

  test('§4.3.4: a secondary address leads to the router that listed it last', () => {
    const r = bench();
    const addressList = [r.global(1, 77)];
    r.route('S', 'A', 20, addressList[0]).want('S');
    r.wait(1).hello('A', { addressList }).wait(1).hello('B', { addressList }).wait(1).hello('B');
    expect(r.timeline(99, / to /)).toEqual([
      '1 Join(S,G) to A',
      '2 Join(S,G) to B',
      '2 Prune(S,G) to A',
      '3 Prune(S,G) to B',
    ]);
  });

  describe('§4.11 timers', () => {
    test('Hello_Period and t_periodic, with holdtimes of 3.5 periods', () => {
      const settings = { 'pim-timers': { 'join-prune-interval': '10s' } };
      const r = bench({ settings, interfaces: { lan: { 'hello-interval': '4s' } } }).want('S');
      expect(r.timeline(10, /Join|lan/)).toEqual([
        '0 Join(S,G) to A',
        '2 hello on lan',
        '6 hello on lan',
        '10 Join(S,G) to A',
        '10 hello on lan',
      ]);
      const watched = r.sent.filter(
        ({ link, message }) => link === 'lan' || message.type !== 'hello',
      );
      expect(watched.map(({ message }) => (message as Hello).holdtime).sort()).toEqual([
        14, 14, 14, 35, 35,
      ]);
    });

    test('the Assert and Register timers, and explicit holdtimes', () => {
      const timers = {
        'assert-time': '20s',
        'assert-override-interval': '5s',
        'join-prune-holdtime': '99s',
        'register-suppression-time': '10s',
        'register-probe-time': '2s',
      };
      const r = bench({ settings: { 'pim-timers': timers } })
        .want('S')
        .data('up')
        .data('down');
      r.source = 'L';
      r.data('lan').registerStop().mark().configureLink('lan', { 'hello-holdtime': '77s' });
      expect(r.timeline(16, /Assert|Null|tunnel/)).toEqual([
        '8 Null-Register to RP',
        '10 +tunnel RP',
        '15 Assert(S,G) on down',
      ]);
      expect(r.messages('hello')[0].holdtime).toBe(77);
      expect(r.wait(60).messages('join-prune')[0].holdtime).toBe(99);
    });
  });
});
