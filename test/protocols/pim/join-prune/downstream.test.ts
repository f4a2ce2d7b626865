import { type Bench } from '../../../support/pim';
import { scenarios, stateTable, timePasses } from '../tables';

for (const [figure, tree] of [
  [2, '(*,G)'],
  [3, '(S,G)'],
]) {
  const [join, prune] = [`Join${tree}`, `Prune${tree}`];
  const echo = `${prune} echo on down`;
  /** Leaves 2s on the Prune-Pending Timer, and `expiry` on the Expiry Timer. */
  const pending = (r: Bench, expiry: number) =>
    r
      .tell('X', join, expiry + 10)
      .wait(9)
      .tell('X', prune)
      .wait(1);

  // A state is reached with the other timer once running, so that a "-" cell would show it firing.
  stateTable(`RFC 7761 Figure ${figure}: downstream ${tree}`, {
    watch: [/down$(?<!hello on down)/, 300],
    states: {
      NI: (r, event) => (event === 'PPT expires' ? pending(r, 1).wait(1) : pending(r, 90).wait(2)),
      J: (r) => pending(r, 90).tell('Y', join, 1),
      PP: (r, event) => pending(r, event === 'ET expires' ? 1 : 90),
    },
    events: {
      'Receive Join': (r) => r.tell('Y', join, 200),
      'Receive Prune': (r) => r.tell('Y', prune),
      'PPT expires': timePasses,
      'ET expires': timePasses,
    },
    cells: {
      NI: {
        'Receive Join': ['-> J; start ET', '0 +down', '200 -down'],
        'Receive Prune': ['-> NI'],
        'PPT expires': ['-'],
        'ET expires': ['-'],
      },
      J: {
        'Receive Join': ['-> J; restart ET', '200 -down'],
        'Receive Prune': ['-> PP; start PPT', '3 -down', `3 ${echo}`],
        'PPT expires': ['-', '90 -down'],
        'ET expires': ['-> NI', '90 -down'],
      },
      PP: {
        'Receive Join': ['-> J; restart ET', '200 -down'],
        'Receive Prune': ['-> PP', '2 -down', `2 ${echo}`],
        'PPT expires': ['-> NI; send PruneEcho', '2 -down', `2 ${echo}`],
        'ET expires': ['-> NI', '1 -down'],
      },
    },
  });

  describe(`the text around Figure ${figure}`, () =>
    scenarios([/^[+-]|echo/, 10], {
      'a holdtime of 0xffff never ends': [
        (r) => {
          for (const link of Object.keys(r.ips))
            r.configureLink(link, { 'hello-interval': '18000s' });
          r.tell('X', join).wait(70_000);
        },
        '0 +down',
      ],
      'one neighbour: a Prune acts at once, with no echo': [
        (r) => r.tell('C', join).mark().tell('C', prune),
        '0 -side',
      ],
      'a Join for another router is not ours': [(r) => r.receive('X', r.joinPrune(join, 'Y'))],
      'upstream address zero is accepted from a lone neighbour': [
        (r) => r.receive('C', r.joinPrune(join, '*')),
        '0 +side',
      ],
      'upstream address zero is ignored on a LAN': [(r) => r.receive('X', r.joinPrune(join, '*'))],
    }));
}

const PRUNE = 'Prune(S,G,rpt)';
const shared = (r: Bench) => r.tell('X', 'Join(*,G)');
/** 90s are left on the Expiry Timer. */
const pruned = (r: Bench) => shared(r).tell('X', PRUNE, 100).wait(10);
/** 2s are left on the Prune-Pending Timer, and 99s on the Expiry Timer. */
const prunePending = (r: Bench) => shared(r).tell('X', PRUNE, 100).wait(1);
/** P' and PP' last only from a Join(*,G) to the end of its message. */
const within = (entries: string, holdtime: number) => (r: Bench, state: string) =>
  r.tell('X', state.endsWith("'") ? `Join(*,G) ${entries}` : entries, holdtime);
/** No timer can fire in those two, so the test is that passing through leaves the timers alone. */
const timer = (r: Bench, state: string) => state.endsWith("'") && within(PRUNE, 1)(r, state);

stateTable('RFC 7761 Figure 4: downstream (S,G,rpt)', {
  watch: [/^[+-]down/, 300],
  states: {
    NI: (r) => prunePending(r).tell('Y', 'Join(S,G,rpt)'),
    P: pruned,
    PP: prunePending,
    "P'": pruned,
    "PP'": prunePending,
  },
  events: {
    'Join(*,G)': within('Join(*,G)', 200),
    'Join(S,G,rpt)': within('Join(S,G,rpt)', 200),
    'Prune(S,G,rpt)': within(PRUNE, 200),
    'End of Message': within('', 200),
    'PPT expires': timer,
    'ET expires': timer,
  },
  cells: {
    NI: {
      'Join(*,G)': ['-'],
      'Join(S,G,rpt)': ['-'],
      'Prune(S,G,rpt)': ['-> PP; start PPT and ET', '3 -down', '200 +down'],
      'End of Message': ['-'],
      'PPT expires': ['-'],
      'ET expires': ['-'],
    },
    P: {
      'Join(*,G)': ["-> P', and NI at the end", '0 +down'],
      'Join(S,G,rpt)': ['-> NI', '0 +down'],
      'Prune(S,G,rpt)': ['-> P; restart ET', '200 +down'],
      'End of Message': ['-', '90 +down'],
      'PPT expires': ['-', '90 +down'],
      'ET expires': ['-> NI', '90 +down'],
    },
    PP: {
      'Join(*,G)': ["-> PP', and NI at the end"],
      'Join(S,G,rpt)': ['-> NI'],
      'Prune(S,G,rpt)': ['-', '2 -down', '99 +down'],
      'End of Message': ['-', '2 -down', '99 +down'],
      'PPT expires': ['-> P', '2 -down', '99 +down'],
      'ET expires': ['- (see the departure below)', '2 -down', '99 +down'],
    },
    "P'": {
      'Join(*,G)': ['-, and NI at the end', '0 +down'],
      'Join(S,G,rpt)': ['-, and NI at the end', '0 +down'],
      'Prune(S,G,rpt)': ['-> P; restart ET', '200 +down'],
      'End of Message': ['-> NI', '0 +down'],
      'PPT expires': ['-', '90 +down'],
      'ET expires': ['-', '90 +down'],
    },
    "PP'": {
      'Join(*,G)': ['-, and NI at the end'],
      'Join(S,G,rpt)': ['-, and NI at the end'],
      'Prune(S,G,rpt)': ['-> PP; restart ET', '2 -down', '200 +down'],
      'End of Message': ['-> NI'],
      'PPT expires': ['-', '2 -down', '99 +down'],
      'ET expires': ['-', '2 -down', '99 +down'],
    },
  },
});

describe('the text of §4.5.1 and §4.5.3', () =>
  scenarios([/^[+-]/, 300], {
    'departure: ET expiring in PP ends the Prune': [(r) => shared(r).mark().tell('X', PRUNE, 1)],
    'Prune(*,G) leaves (S,G,rpt) state alone': [
      (r) => pruned(r).mark().tell('X', 'Prune(*,G)').wait(5).tell('X', `Join(*,G) ${PRUNE}`, 200),
    ],
    'Join(*,G) naming another RP is dropped': [(r) => r.tell('X', 'Join(*RP2,G)')],
    'the rest of its group set is processed': [
      (r) => r.tell('X', 'Join(*RP2,G) Join(S,G)'),
      '0 +down',
    ],
    'Prune(*,G) naming another RP is processed': [
      (r) => shared(r).mark().tell('X', 'Prune(*RP2,G)'),
      '3 -down',
    ],
    'Join(*,G) with no RP known is kept for when one is': [
      (r) => r.configure({ rp: [] }).tell('X', 'Join(*,G)').wait(5).useRp('RP'),
      '5 +down',
    ],
  }));
