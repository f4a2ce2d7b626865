import { type Bench, CANCEL, inBothFamilies } from '../../../support/pim';
import { scenarios, stateTable, timePasses } from '../tables';

for (const [figure, who, root] of [
  [5, '*', 'RP'],
  [6, 'S', 'S'],
] as const) {
  const [join, prune] = [`Join(${who},G)`, `Prune(${who},G)`];
  const joins = (to: string, ...times: number[]) => times.map((time) => `${time} ${join} to ${to}`);
  const overridden: [string, ...string[]] = [
    'decrease JT to t_override',
    ...joins('A', 1.25, 61.25),
  ];
  /** Leaves 50s on the Join Timer. */
  const joined = (r: Bench) => r.want(who).wait(10).mark();
  const assertByB = (r: Bench) => r.assert('B', { source: who, rpt: who === '*' });

  stateTable(`RFC 7761 Figure ${figure}: upstream (${who},G)`, {
    watch: [/ to /, 115],
    states: { NJ: (r) => joined(r).want(who, false), J: joined },
    events: {
      'JoinDesired -> True': (r) => r.want(who, true, 'lan'),
      'JoinDesired -> False': (r) => r.want(who, false),
      'Timer expires': timePasses,
      "See Join to RPF'": (r) => r.overhear(join),
      "See Prune to RPF'": (r) => r.overhear(prune),
      "See Prune(S,G,rpt) to RPF'": (r) => r.overhear('Prune(S,G,rpt)'),
      "See Prune(*,G) to RPF'": (r) => r.overhear('Prune(*,G)'),
      "RPF' changes due to an Assert": assertByB,
      "RPF' changes not due to an Assert": (r) => r.route(root, 'C'),
      "RPF' GenID changes": (r) => r.hello('A', { generationId: 2 }),
    },
    cells: {
      NJ: {
        'JoinDesired -> True': ['-> J; send Join; set JT to t_periodic', ...joins('A', 0, 60)],
        'JoinDesired -> False': ['-'],
      },
      J: {
        'JoinDesired -> True': ['-', ...joins('A', 50, 110)],
        'JoinDesired -> False': ['-> NJ; send Prune; cancel JT', `0 ${prune} to A`],
        'Timer expires': ['send Join; set JT to t_periodic', ...joins('A', 50, 110)],
        "See Join to RPF'": ['increase JT to t_joinsuppress', ...joins('A', 75)],
        "See Prune to RPF'": overridden,
        ...(who === 'S' && {
          "See Prune(S,G,rpt) to RPF'": overridden,
          "See Prune(*,G) to RPF'": overridden,
        }),
        "RPF' changes due to an Assert": ['decrease JT to t_override', ...joins('B', 1.25, 61.25)],
        "RPF' changes not due to an Assert": [
          'Join the new, Prune the old; set JT to t_periodic',
          ...joins('C', 0),
          `0 ${prune} to A`,
          ...joins('C', 60),
        ],
        "RPF' GenID changes": overridden,
      },
    },
  });

  describe(`the text around Figure ${figure}`, () =>
    scenarios([/ to /, 59], {
      'suppression lasts no longer than the holdtime seen': [
        (r) => joined(r).overhear(join, 'A', 55),
        ...joins('A', 55),
      ],
      'suppression never shortens the timer': [
        (r) => joined(r).overhear(join, 'A', 5),
        ...joins('A', 50),
      ],
      'an override never lengthens the timer': [
        (r) => joined(r).wait(49.5).overhear(prune),
        ...joins('A', 50),
      ],
      'messages to another upstream change nothing': [
        (r) => joined(r).overhear(join, 'B').overhear(prune, 'B').hello('B', { generationId: 2 }),
        ...joins('A', 50),
      ],
      'a PruneEcho is overridden': [
        (r) => joined(r).receive('A', r.joinPrune(prune, 'A')),
        ...joins('A', 1.25),
      ],
      'an Assert winner outlasts a new next hop on its link': [
        (r) => assertByB(joined(r)).wait(2).route(root, 'P'),
        ...joins('B', 1.25),
      ],
      'a next hop is joined once it says Hello': [
        (r) => r.route(root, 'D').want(who).wait(7).hello('D'),
        ...joins('D', 7),
      ],
      'a lost route is pruned': [(r) => joined(r).route(root), `0 ${prune} to A`],
      'departure: a dead Assert winner is replaced at once': [
        (r) => assertByB(joined(r)).wait(2).mark().hello('B', { holdtime: 0 }),
        ...joins('A', 0),
      ],
    }));
}

const [JOIN, PRUNE] = ['Join(S,G,rpt) to A', 'Prune(S,G,rpt) to A'];
// At 20s a peer prunes S. Only NotPruned overrides that, and only Pruned adds to the next Join(*,G).
const NOT_PRUNED = [`21.25 ${JOIN}`, '60 Join(*,G) to A'];
const PRUNED = [`60 Join(*,G) ${PRUNE}`];
const overriding = (r: Bench) => r.want('*').overhear('Prune(S,G,rpt)');

stateTable('RFC 7761 Figure 7: upstream (S,G,rpt)', {
  watch: [/ to /, 62],
  probe: (r) => r.wait(20).overhear('Prune(S,G,rpt)'),
  states: {
    NJ: (r) => r.exclude('S'),
    P: (r) => r.exclude('S').want('*'),
    NP: (r) => r.want('*'),
    'NP, OT running': overriding,
    'NP, after an Assert': (r) => r.want('*').assert('B'),
  },
  events: {
    'PruneDesired -> True': (r) => r.exclude('S').want('*'),
    'PruneDesired -> False': (r) => r.want('S', false),
    'RPTJoinDesired -> False': (r) => r.want('*', false),
    'inherited_olist -> non-NULL': (r, state) =>
      state === 'P' ? r.want('S', false) : r.want('S', false).want('*', true, 'lan'),
    'OT expires': timePasses,
    'See Prune(S,G,rpt)': (r) => r.overhear('Prune(S,G,rpt)'),
    'See Join(S,G,rpt)': (r) => r.overhear('Join(S,G,rpt)'),
    'See Prune(S,G)': (r) => r.overhear('Prune(S,G)'),
    "RPF'(S,G,rpt) -> RPF'(*,G)": (r) => r.assert('B', CANCEL),
  },
  cells: {
    NJ: {
      'PruneDesired -> True': ['-> P', `0 Join(*,G) ${PRUNE}`, ...PRUNED],
      'PruneDesired -> False': ['-'],
      'RPTJoinDesired -> False': ['-'],
      'inherited_olist -> non-NULL': ['-> NP', '0 Join(*,G) to A', ...NOT_PRUNED],
    },
    P: {
      'PruneDesired -> True': ['-', ...PRUNED],
      'PruneDesired -> False': ['-> NP; send Join(S,G,rpt)', `0 ${JOIN}`, ...NOT_PRUNED],
      'RPTJoinDesired -> False': ['-> NJ', '0 Prune(*,G) to A'],
      'inherited_olist -> non-NULL': [
        '-, but PruneDesired falls with it',
        `0 ${JOIN}`,
        ...NOT_PRUNED,
      ],
    },
    NP: {
      'PruneDesired -> True': ['-> P; send Prune(S,G,rpt)', `0 ${PRUNE}`, ...PRUNED],
      'PruneDesired -> False': ['-', ...NOT_PRUNED],
      'RPTJoinDesired -> False': ['-> NJ', '0 Prune(*,G) to A'],
      'inherited_olist -> non-NULL': ['-', ...NOT_PRUNED],
      'See Prune(S,G,rpt)': ['OT = t_override', `1.25 ${JOIN}`, ...NOT_PRUNED],
      'See Prune(S,G)': ['OT = t_override', `1.25 ${JOIN}`, ...NOT_PRUNED],
    },
    'NP, OT running': {
      'PruneDesired -> True': ['-> P; send Prune(S,G,rpt); cancel OT', `0 ${PRUNE}`, ...PRUNED],
      'RPTJoinDesired -> False': ['-> NJ; cancel OT', '0 Prune(*,G) to A'],
      'OT expires': ['send Join(S,G,rpt); leave OT unset', `1.25 ${JOIN}`, ...NOT_PRUNED],
      'See Join(S,G,rpt)': ['cancel OT', ...NOT_PRUNED],
    },
    'NP, after an Assert': {
      // A departure from the figure's t_override, as nobody is forwarding meanwhile.
      "RPF'(S,G,rpt) -> RPF'(*,G)": ['Join at once', `0 ${JOIN}`, ...NOT_PRUNED],
    },
  },
});

describe('the override of a Prune(S,G,rpt)', () => {
  const again = (r: Bench, seconds: number) =>
    overriding(r).wait(seconds).mark().overhear('Prune(S,G,rpt)');
  scenarios([/rpt/, 10], {
    'is sent twice if the Prune comes each period': [
      (r) => again(r, 60),
      `1.25 ${JOIN}`,
      `1.45 ${JOIN}`,
    ],
    'is sent once if the last was long ago': [(r) => again(r, 130), `1.25 ${JOIN}`],
  });
});

describe('§4.5.6 and the text of §4.5.7', () =>
  scenarios([/\*|rpt/, 61], {
    'OT = min(OT, t_override)': [
      (r) => overriding(r).mark().wait(1).overhear('Prune(S,G,rpt)'),
      `1.25 ${JOIN}`,
      '60 Join(*,G) to A',
    ],
    "no override while RPF'(S,G,rpt) differs, and a periodic Prune": [
      (r) => r.want('*').assert('B').mark().overhear('Prune(S,G,rpt)', 'B'),
      ...PRUNED,
    ],
    'on the SPT through the same neighbour: no Prune': [
      (r) => r.want('*').mark().data('up').data('up'),
      '60 Join(S,G) Join(*,G) to A',
    ],
    'on the SPT through another neighbour: a Prune': [
      // The shared tree never brings this packet, so the hand-over waits out its patience.
      (r) => r.route('S', 'C').want('*').mark().data('up').data('side'),
      `0.5 ${PRUNE}`,
      ...PRUNED,
    ],
    'every downstream router has pruned the source': [
      (r) => r.tell('X', 'Join(*,G)').mark().tell('X', 'Prune(S,G,rpt)'),
      `3 ${PRUNE}`,
      ...PRUNED,
    ],
    'departure: the Prune is kept up on the SPT too, if nobody wants the shared tree': [
      (r) => r.tell('C', 'Join(*,G) Join(S,G) Prune(S,G,rpt)').data('up').mark(),
      `60 Join(S,G) Join(*,G) ${PRUNE}`,
    ],
  }));

inBothFamilies((bench) => {
  test('when an Assert winner withdraws, the next hop is joined at once', () => {
    const r = bench().want('S').assert('B').wait(5).mark();
    r.assert('B', CANCEL);
    expect(r.timeline(0.1, /Join/)).toEqual(['0 Join(S,G) to A']);
  });

  test('a restarted upstream is joined at once for a new output', () => {
    const r = bench().want('S').wait(5).hello('A', { generationId: 2 }).wait(0.1).mark();
    r.tell('C', 'Join(S,G)');
    expect(r.timeline(0.1, /Join/)).toEqual(['0 Join(S,G) to A']);
  });
});
