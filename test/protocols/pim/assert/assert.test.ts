import { type Bench, CANCEL, type Peer, inBothFamilies } from '../../../support/pim';
import { scenarios, stateTable, timePasses } from '../tables';

for (const [figure, who, root] of [
  [8, 'S', 'S'],
  [9, '*', 'RP'],
] as const) {
  const rpt = who === '*';
  const join = `Join(${who},G)`;
  const asserts = (...times: number[]) => times.map((time) => `${time} Assert(${who},G) on down`);
  /** Our own metric is 20. */
  const hear = (r: Bench, from: Peer, metric: number) =>
    r.assert(from, { source: who, rpt, metric });
  // The member on `lan` keeps the tree joined, whatever happens on `down`.
  const forwarding = (r: Bench) =>
    r.configure({ 'spt-switchover': 'never' }).tell('X', join).want(who, true, 'lan').data('up');
  const released: [string, string] = ['-> NI; A5', '0 +down'];

  stateTable(`RFC 7761 Figure ${figure}: (${who},G) Assert`, {
    watch: [/^Assert|^[+-](down|up)/, 200],
    states: {
      NI: forwarding,
      W: (r) => forwarding(r).data('down').wait(10),
      L: (r) => hear(forwarding(r), 'Y', 10).wait(10),
      'L on the RPF interface': (r) => hear(forwarding(r).tell('P', join), 'B', 10),
    },
    events: {
      'Inferior Assert': (r) => hear(r, 'Y', 30),
      'Assert with RPTbit set and CouldAssert': (r) =>
        r.assert('Y', { rpt: true, preference: 0, metric: 0 }),
      'Data arrives and CouldAssert': (r) => r.data('down'),
      'Acceptable Assert and AssTrDes': (r) => hear(r, 'Y', 10),
      'Assert Timer expires': timePasses,
      'Preferred Assert': (r) => hear(r, 'Z', 5),
      'CouldAssert -> False': (r) => r.tell('X', `Prune(${who},G)`),
      'Acceptable Assert from the winner': (r) => hear(r, 'Y', 15),
      'Inferior Assert from the winner': (r) => hear(r, 'Y', 30),
      'AssertCancel from the winner': (r) => r.assert('Y', { source: who, ...CANCEL }),
      "Winner's GenID changes": (r) => r.hello('Y', { generationId: 2 }),
      "Winner's NLT expires": (r) => r.hello('Y', { holdtime: 5 }),
      // A loser would not forward for the member that comes afterwards.
      'AssTrDes -> False': (r) => r.tell('X', `Prune(${who},G)`).wait(4).want(who),
      'my_metric becomes better': (r) => r.route(root, 'A', 5),
      'RPF_interface stops being I': (r) => r.route(root, 'C'),
      'Receive Join': (r) => r.tell('X', join),
      'Assert from another, not preferred': (r) =>
        hear(hear(r, 'Z', 15), 'Z', 30).assert('Z', { source: who, ...CANCEL }),
    },
    cells: {
      NI: {
        'Inferior Assert': ['-> W; A1', ...asserts(0, 177)],
        ...(!rpt && { 'Assert with RPTbit set and CouldAssert': ['-> W; A1', ...asserts(0, 177)] }),
        'Data arrives and CouldAssert': ['-> W; A1', ...asserts(0, 177)],
        'Acceptable Assert and AssTrDes': [`-> L; ${rpt ? 'A2' : 'A6'}`, '0 -down', '180 +down'],
      },
      W: {
        'Assert Timer expires': ['-> W; A3', ...asserts(167)],
        'Inferior Assert': ['-> W; A3', ...asserts(0, 177)],
        'Preferred Assert': ['-> L; A2', '0 -down', '180 +down'],
        'CouldAssert -> False': ['-> NI; A4', '3 -down', `3 AssertCancel(${who},G) on down`],
        'Data arrives and CouldAssert': ['not in the figure: A3, for §4.2', ...asserts(0, 177)],
        'Receive Join': ['not in the figure', ...asserts(167)],
      },
      L: {
        'Preferred Assert': ['-> L; A2', '180 +down'],
        'Acceptable Assert from the winner': ['-> L; A2', '180 +down'],
        'Inferior Assert from the winner': released,
        'AssertCancel from the winner': released,
        'Assert Timer expires': ['-> NI; A5', '170 +down'],
        "Winner's GenID changes": released,
        "Winner's NLT expires": ['-> NI; A5', '5 +down'],
        'AssTrDes -> False': ['-> NI; A5', '4 +down'],
        'my_metric becomes better': released,
        'Receive Join': released,
        'Assert from another, not preferred': ['not in the figure', '170 +down'],
        'Data arrives and CouldAssert': ['not in the figure', '170 +down'],
      },
      'L on the RPF interface': { 'RPF_interface stops being I': ['-> NI; A5', '0 +up'] },
    },
  });

  describe(`§4.6.3 and the text around Figure ${figure}`, () => {
    scenarios([/^Assert|^[+-]down/, 5], {
      'preference counts before metric': [
        (r) => forwarding(r).mark().assert('Y', { source: who, rpt, preference: 109, metric: 999 }),
        '0 -down',
      ],
      'a tie is lost to a higher address': [(r) => hear(forwarding(r).mark(), 'Z', 20), '0 -down'],
      'a tie is won against a lower address': [
        (r) => hear(forwarding(r).mark(), 'Y', 20),
        ...asserts(0),
      ],
      'A2 stores the new winner': [
        (r) =>
          hear(hear(forwarding(r), 'Y', 10), 'Z', 5)
            .mark()
            .hello('Y', { holdtime: 0 })
            .wait(1)
            .hello('Z', { holdtime: 0 }),
        '1 +down',
      ],
      'an AssertCancel is answered': [
        (r) =>
          forwarding(r)
            .mark()
            .assert('Y', { source: who, ...CANCEL }),
        ...asserts(0),
      ],
      'data causes one Assert a second at most': [
        (r) => forwarding(r).mark().data('down').wait(0.9).data('down').wait(0.1).data('down'),
        ...asserts(0, 1),
      ],
      'an Assert about nothing of ours is not kept': [(r) => hear(r, 'Y', 10).want(who), '0 +down'],
      'the winner serves members though it is not the DR': [
        (r) =>
          forwarding(r)
            .data('down')
            .want(who)
            .mark()
            .hello('Z', { drPriority: 9 })
            .tell('X', `Prune(${who},G)`),
      ],
      'departure: a winner that loses its route cancels': [
        (r) => forwarding(r).data('down').mark().route(root),
        '0 -down',
        `0 AssertCancel(${who},G) on down`,
      ],
    });
    inBothFamilies((bench) =>
      test("an Assert carries the route's metric and the packet's source", () => {
        const r = forwarding(bench().route(root, 'A', 33)).data('down');
        expect(r.messages('assert')).toMatchObject([
          { source: r.at('S'), group: { address: r.at('G') }, rpt, preference: 110, metric: 33 },
        ]);
      }),
    );
  });
}

describe('§4.6.2: the two machines together', () => {
  const shared = (r: Bench) => r.tell('X', 'Join(*,G)').mark();
  scenarios([/^Assert|^[+-]down|rpt/, 5], {
    'any (S,G) Assert beats the shared tree': [
      (r) => shared(r).assert('Y', { preference: 200 }),
      '0 -down',
      '0 Prune(S,G,rpt) to A',
    ],
    'a message that moves the (S,G) machine is kept from the (*,G) one': [
      (r) => shared(r).assert('Y').mark().assert('Y', CANCEL),
      '0 +down',
      '0 Join(S,G,rpt) to A',
    ],
    'an RPT Assert naming a source with no state reaches the (*,G) machine': [
      (r) => shared(r).assert('Y', { rpt: true }),
      '0 -down',
    ],
    'A6 sets the SPT bit on the RPF interface': [
      (r) => shared(r).route('S', 'B').want('S', true, 'lan').data('up').wait(1).assert('B'),
      '1 Prune(S,G,rpt) to B',
    ],
  });
});

describe('Asserts that cross', () => {
  const winner = (r: Bench) => r.tell('X', 'Join(S,G)').data('up').data('down').wait(10);
  scenarios([/^Assert/, 5], {
    'a winner whose metric has worsened takes back its claim as it loses': [
      (r) => winner(r).route('S', 'A', 40).mark().assert('Y', { metric: 30 }),
      '0 AssertCancel(S,G) on down',
    ],
  });
});
