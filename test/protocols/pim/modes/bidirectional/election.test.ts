import type { DfElection } from '../../../../../src/wire/pim/messages';
import { Bench, type Peer } from '../../../../support/pim';

// We are on `down` with X, Y and Z. Our metric is 20, unless we have no path. OPlow is 75 ms,
// OPhigh 300 ms and BOperiod 1 s; the neighbours' Backoff messages ask for 2 s.
const [BEST, BETTER, WORSE] = [5, 10, 30];
const INFINITE = { preference: 0x7fffffff, metric: 0xffffffff };

describe.each([4, 6] as const)('IPv%d', (family) => {
  let r: Bench;
  const election = () => r.pim.bidir.rpas.get(r.at('RP'))!.elections.get(r.link('down'))!;
  const name = (address?: string) => ['X', 'Y', 'Z'].find((peer) => r.at(peer) === address);

  function hear(from: Peer, subtype: DfElection['subtype'], metric: number, to?: string, its = 0) {
    const address = to === 'us' ? r.link('down').address : to && r.at(to);
    const target = address ? { address, preference: 110, metric: its } : undefined;
    const fields = { rp: r.at('RP'), preference: 110, metric, target, interval: 2000 };
    r.receive(from, { type: 'df-election', subtype, ...fields });
  }
  const metric = (value: number) => r.route('RP', 'A', value);
  const sent = () =>
    r.sent.flatMap(({ link, message }) =>
      link === 'down' && message.type === 'df-election' ? [message] : [],
    );

  /** All of §3.5.3.1's state, and what was sent. */
  function seen() {
    const { state, df, timer, count } = election();
    const messages = sent().map(({ subtype, target }) =>
      target ? `${subtype} for ${name(target.address)}` : subtype,
    );
    const dft = timer.running ? Math.round(timer.remaining) : 'off';
    return { state, df: name(df?.address) ?? 'none', dft, mc: count, sent: messages };
  }

  /** Each leaves MC above 0, and DFT at a value that no action sets. */
  const states = {
    offer() {
      r.configure({ rp: [{ address: r.at('RP'), bidir: true }] }).wait(0.1);
      expect(seen()).toMatchObject({ state: 'offer', dft: 50, mc: 1 });
    },
    lose() {
      states.offer();
      hear('Z', 'winner', BETTER);
    },
    win() {
      states.offer();
      r.wait(1);
      metric(19).wait(0);
      metric(20).wait(0.1);
      expect(seen()).toMatchObject({ state: 'win', dft: 50, mc: 1 });
    },
    backoff() {
      states.win();
      hear('Z', 'offer', BETTER);
      r.wait(0.1);
    },
  };

  beforeEach(() => void (r = new Bench(family)));
  afterEach(() => expect(r.env.drops).toEqual({}));

  function cell(state: keyof typeof states, event: () => unknown, changes: object) {
    states[state]();
    r.mark();
    const before = seen();
    expect(before.state).toBe(state);
    event();
    const after = seen();
    expect(after).toEqual({ ...before, ...changes });
    const isDf = r.pim.bidir.rpas.get(r.at('RP'))!.df.has(r.link('down').id);
    expect(isDf).toBe(after.state === 'win' || after.state === 'backoff');
  }

  describe('RFC 5015 Figure 3', () => {
    const lose = (df: string) => ({ state: 'lose', df, dft: 'off' });
    const offer = (df: string) => ({ state: 'offer', df, dft: 75, mc: 0 });
    const backOff = { state: 'backoff', sent: ['backoff for X'], dft: 1000 };
    const better = (df: string) => [lose(df), { df }, lose(df), lose(df)];
    const worse = (df: string) => [{ df, mc: 0 }, offer(df), offer(df), offer(df)];

    // What changes in Offer, Lose, Win and Backoff.
    const columns: [string, () => void, object[]][] = [
      ['better Winner', () => hear('X', 'winner', BEST), better('X')],
      ['better Pass', () => hear('X', 'pass', WORSE, 'Y', BEST), better('Y')],
      [
        'better Backoff',
        () => hear('X', 'backoff', WORSE, 'Y', BEST),
        [{ dft: 2075, mc: 0 }, { df: 'X' }, lose('X'), lose('X')],
      ],
      [
        'better Offer',
        () => hear('X', 'offer', BEST),
        [{ dft: 300, mc: 0 }, { state: 'offer', dft: 300, mc: 0 }, backOff, backOff],
      ],
      [
        'Backoff for us',
        () => hear('X', 'backoff', WORSE, 'us', 20),
        [{ dft: 2075, mc: 0 }, offer('X'), offer('X'), offer('X')],
      ],
      [
        'Pass for us',
        () => hear('X', 'pass', WORSE, 'us', 20),
        [{ state: 'win', dft: 'off' }, offer('X'), offer('X'), offer('X')],
      ],
      ['worse Winner', () => hear('X', 'winner', WORSE), worse('X')],
      ['worse Pass', () => hear('X', 'pass', BEST, 'Y', WORSE), worse('Y')],
      ['worse Backoff', () => hear('X', 'backoff', BEST, 'Y', WORSE), worse('X')],
      [
        'worse Offer',
        () => hear('X', 'offer', WORSE),
        [
          { mc: 0 },
          offer('Z'),
          { sent: ['winner'] },
          { state: 'win', sent: ['winner'], dft: 'off' },
        ],
      ],
    ];
    for (const [title, event, cells] of columns) {
      for (const [row, state] of (['offer', 'lose', 'win', 'backoff'] as const).entries())
        test(`${state} | ${title}`, () => cell(state, event, cells[row]));
    }

    const offers = (count: number) => Array(count).fill('offer');
    const noPath = () => r.route('RP');
    const viaThisLink = () => r.route('RP', 'X');
    const others: [keyof typeof states, string, () => unknown, object][] = [
      ['offer', 'DFT, MC < Robustness', () => r.wait(0.05), { sent: offers(1), dft: 75, mc: 2 }],
      [
        'offer',
        'DFT, MC = Robustness, path',
        () => r.wait(0.2),
        { state: 'win', sent: [...offers(2), 'winner'], dft: 'off', mc: 3 },
      ],
      [
        'offer',
        'DFT, MC = Robustness, no path',
        () => (hear('X', 'winner', WORSE), noPath().wait(1)),
        { ...lose('none'), sent: offers(3), mc: 3 },
      ],
      ['offer', 'metric worse', () => metric(25), { mc: 0 }],
      [
        'offer',
        'metric worse, with a longer DFT',
        () => (hear('X', 'offer', BEST), metric(25)),
        { dft: 75, mc: 0 },
      ],
      ['lose', 'DF failure', () => r.hello('Z', { holdtime: 0 }), offer('none')],
      ['lose', 'metric better than the DF', () => metric(BEST), offer('Z')],
      ['lose', 'metric better, but not than the DF', () => metric(15), {}],
      ['win', 'metric worse', () => metric(25), { dft: 75, mc: 0 }],
      ['win', 'DFT, MC < Robustness', () => r.wait(0.05), { sent: ['winner'], dft: 75, mc: 2 }],
      [
        'win',
        'DFT, MC = Robustness',
        () => r.wait(1),
        { sent: ['winner', 'winner'], dft: 'off', mc: 3 },
      ],
      ['win', 'route withdrawn', noPath, offer('none')],
      ['win', 'route through this link', viaThisLink, offer('none')],
      ['backoff', 'metric better than Best', () => metric(BEST), { state: 'win', dft: 'off' }],
      ['backoff', 'metric better, but not than Best', () => metric(15), {}],
      ['backoff', 'DFT', () => r.wait(0.9), { ...lose('Z'), sent: ['pass for Z'] }],
      ['backoff', 'route withdrawn', noPath, offer('none')],
      ['backoff', 'route through this link', viaThisLink, offer('none')],
    ];
    test.each(others)('%s | %s', (state, _, event, changes) => cell(state, event, changes));
  });

  test('the higher address wins a tie', () => {
    states.win();
    hear('X', 'offer', 20);
    expect(election().state).toBe('win');
    hear('Z', 'offer', 20);
    expect(election().state).toBe('backoff');
  });

  test('the metric on the RPF interface is infinite', () => {
    states.win();
    r.mark().route('RP', 'X').wait(1);
    expect(sent()).toMatchObject(Array(3).fill({ subtype: 'offer', ...INFINITE }));
  });

  test('the role is not passed to a router that has gone', () =>
    cell('backoff', () => r.hello('Z', { holdtime: 0 }), {
      state: 'win',
      sent: ['winner'],
      dft: 'off',
    }));

  test('a DF that gave up unheard is replaced', () => {
    states.lose();
    for (let minute = 0; minute < 5; minute++) {
      hear('Z', 'winner', BETTER);
      r.wait(60);
    }
    expect(election().state).toBe('lose');
    r.wait(130);
    // Its silence may mean that it does not hear us. Had it given up, our Offers would draw its own.
    expect(election().state).toBe('lose');
    expect(sent().map(({ subtype }) => subtype)).toContain('offer');
    hear('Z', 'offer', WORSE);
    r.wait(1);
    expect(election().state).toBe('win');
  });

  test('the DF repeats its Winner every 2.5s, and to a newcomer', () => {
    states.win();
    r.wait(1).mark().wait(5);
    r.hello('X', { generationId: 2 });
    expect(seen().sent).toEqual(['winner', 'winner', 'winner']);
  });

  test('the DF repeats its Winner when any route changes', () => {
    states.win();
    r.wait(1.7).mark().route('S', 'B', 30).wait(0.5);
    expect(seen().sent).toEqual(['winner', 'winner', 'winner']);
  });

  test('a better router leaves the link to a live DF that does not hear its Offers', () => {
    states.lose();
    metric(BEST).wait(0.13);
    hear('Z', 'winner', WORSE);
    r.wait(0.5);
    expect(election().state).toBe('lose');
    hear('Z', 'winner', WORSE);
    r.wait(0.11);
    r.hello('Z', { holdtime: 0 }).wait(0.5);
    expect(election().state).toBe('win');
  });

  describe('a DF that BFD removed because it does not hear us', () => {
    /** Z has sent this many Winners, 2.5 s apart. */
    function removedAfter(winners: number) {
      r.hello('Z', { holdtime: 30 });
      states.lose();
      for (let i = 1; i < winners; i++) {
        r.wait(2.5);
        hear('Z', 'winner', BETTER);
      }
      r.wait(0.1).link('down').neighbors.get(r.at('Z'))!.expire('BFD', { oneWay: true });
      r.wait(1).mark();
    }

    test.each([
      ['the same Generation ID keeps the role', 1, { state: 'lose', df: 'Z', sent: [] }],
      ['a new Generation ID must claim it again', 2, { state: 'win' }],
    ])('and is back with %s', (_, generationId, expected) => {
      removedAfter(1);
      r.hello('Z', { generationId }).wait(1);
      expect(seen()).toMatchObject(expected);
    });

    test('is given up when its periodic Winners stop', () => {
      removedAfter(3);
      r.wait(7);
      expect(election().state).toBe('win');
    });

    test('has until its holdtime ends if it never repeated its Winner', () => {
      removedAfter(1);
      r.wait(28);
      expect(seen()).toMatchObject({ state: 'lose', df: 'Z' });
      r.wait(4);
      expect(election().state).toBe('win');
    });
  });

  describe('a DF that took over (§3.5.5)', () => {
    /** Our metric becomes the best, and Z, the DF, says nothing. */
    function takeOver() {
      states.lose();
      metric(BEST).wait(0.35);
      expect(election().state).toBe('win');
    }
    const winnersIn = (seconds: number) => (r.mark().wait(seconds), sent().length);

    test.each([
      ['sends a Hello', () => r.hello('Z'), ['winner']],
      ['makes an Offer', () => hear('Z', 'offer', WORSE), ['winner']],
      ['is given up', () => r.hello('Z', { holdtime: 0 }), []],
    ])('with no Pass repeats its Winner until the old DF %s', (_, event, answer) => {
      r.hello('Z', { holdtime: 105 });
      takeOver();
      expect(winnersIn(2)).toBe(20);
      r.mark();
      event();
      // The one is the periodic Winner.
      expect([seen().sent, winnersIn(2.5)]).toEqual([answer, 1]);
    });

    test('does not repeat it for a DF that could never be given up', () => {
      r.hello('Z', { holdtime: 0xffff });
      takeOver();
      expect(winnersIn(2)).toBe(0);
    });

    test('by a Pass does not repeat it', () => {
      r.hello('Z', { holdtime: 105 });
      states.lose();
      metric(BEST).wait(0.1);
      hear('Z', 'pass', BETTER, 'us', BEST);
      expect([election().state, winnersIn(2)]).toEqual(['win', 0]);
    });
  });

  test('Join state counts only at the DF, and ends with the role', () => {
    states.lose();
    r.tell('X', 'Join(*,G)');
    expect(r.forwards()).toEqual([]);
    r.hello('Z', { holdtime: 0 }).wait(1);
    expect(r.forwards()).toEqual(['up', 'down']);
    hear('Y', 'winner', BEST);
    r.hello('Y', { holdtime: 0 }).wait(1);
    expect([election().state, r.forwards()]).toEqual(['win', []]);
  });

  test('Joins go to the DF, whichever router is the next hop', () => {
    states.win();
    const winner = { type: 'df-election', subtype: 'winner', rp: r.at('RP') } as const;
    r.receive('B', { ...winner, preference: 110, metric: 10 });
    r.mark().want('*').wait(1);
    r.receive('P', { ...winner, preference: 110, metric: 5 });
    expect(r.timeline(2, /Join|Prune/)).toEqual([
      '0 Join(*,G) to B',
      '1 Join(*,G) to P',
      '1 Prune(*,G) to B',
    ]);
  });

  test('refuses other RPs and source-specific Joins', () => {
    states.win();
    r.tell('X', 'Join(*RP2,G) Join(S,G)');
    r.receive('X', { type: 'df-election', subtype: 'offer', rp: r.at('RP2'), ...INFINITE });
    const reasons = Object.keys(r.env.drops);
    expect(reasons.join()).toMatch(/wrong-rp.*source-in-bidir-range.*unknown-rpa/);
    expect(r.pim.tib.size).toBe(0);
    for (const reason of reasons) delete r.env.drops[reason];
  });
});
