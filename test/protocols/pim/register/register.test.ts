import { ALL_PIM_ROUTERS } from '../../../../src/wire/pim/messages';
import { type Bench, inBothFamilies } from '../../../support/pim';
import { scenarios, stateTable, timePasses } from '../tables';

const local = (r: Bench) => Object.assign(r, { source: 'L' });
const sending = (r: Bench) => local(r).data('lan');
const deposed = (r: Bench) => r.hello('D', { drPriority: 9 });
const probed = (time: number) => [`${time} Null-Register to RP`, `${time + 5} +tunnel RP`];

stateTable('RFC 7761 Figure 1: Register state at a DR', {
  watch: [/tunnel|Register/, 100],
  states: {
    NI: (r) => deposed(sending(r).registerStop()),
    J: sending,
    JP: (r) => sending(r).registerStop().wait(56),
    P: (r) => sending(r).registerStop().wait(10),
  },
  events: {
    'RST expires': timePasses,
    'CouldRegister -> True': (r) => r.hello('D', { holdtime: 0 }).data('lan'),
    'CouldRegister -> False': deposed,
    'Register-Stop': (r) => r.registerStop(),
    'RP changed': (r) => r.useRp('RP2'),
  },
  cells: {
    NI: {
      'RST expires': ['-'],
      'CouldRegister -> True': ['-> J; add tunnel', '0 +tunnel RP'],
      'CouldRegister -> False': ['-'],
      'Register-Stop': ['-'],
      'RP changed': ['-'],
    },
    J: {
      'RST expires': ['-'],
      'CouldRegister -> True': ['-'],
      'CouldRegister -> False': ['-> NI; remove tunnel', '0 -tunnel RP'],
      'Register-Stop': ['-> P; remove tunnel; set RST', '0 -tunnel RP', ...probed(55)],
      'RP changed': ['-> J; update tunnel', '0 +tunnel RP2', '0 -tunnel RP'],
    },
    JP: {
      'RST expires': ['-> J; add tunnel', '4 +tunnel RP'],
      'CouldRegister -> True': ['-', '4 +tunnel RP'],
      'CouldRegister -> False': ['-> NI'],
      'Register-Stop': ['-> P; set RST', ...probed(55)],
      'RP changed': ['-> J; add tunnel; cancel RST', '0 +tunnel RP2'],
    },
    P: {
      'RST expires': ['-> JP; set RST; send Null-Register', ...probed(45)],
      'CouldRegister -> True': ['-', ...probed(45)],
      'CouldRegister -> False': ['-> NI'],
      'Register-Stop': ['-', ...probed(45)],
      'RP changed': ['-> J; add tunnel; cancel RST', '0 +tunnel RP2'],
    },
  },
});

describe('the text of §4.4.1', () =>
  scenarios([/tunnel|Register/, 100], {
    'the first packet is registered': [sending, '0 +tunnel RP', '0 inject tunnel RP'],
    'so is one that the shared tree forwarded': [
      (r) => local(r).route('RP', 'D').hello('D').want('*').data('lan'),
      '0 +tunnel RP',
      '0 Register to RP',
    ],
    'the shortest suppression': [
      (r) => Object.assign(sending(r), { chance: 0 }).mark().registerStop(),
      '0 -tunnel RP',
      ...probed(25),
    ],
    'the longest suppression': [
      (r) => Object.assign(sending(r), { chance: 1 }).mark().registerStop(),
      '0 -tunnel RP',
      ...probed(85),
    ],
    'Register-Stop(*,G) stops a present source': [
      (r) => sending(r).mark().registerStop('*'),
      '0 -tunnel RP',
      ...probed(55),
    ],
    'Register-Stop(*,G) spares a later one': [
      (r) => sending(r.want('*').registerStop('*')),
      '0 +tunnel RP',
      '0 inject down,tunnel RP',
    ],
    'a Register-Stop for another source': [(r) => sending(r).mark().registerStop('L2')],
    '§6.2: a Register-Stop from another router': [
      (r) => sending(r).mark().registerStop('L', 'RP2'),
    ],
    '§6.2: a source that is not on the subnet': [(r) => r.data('lan')],
    '§6.2: a connected source on the wrong link': [(r) => local(r).data('down')],
    'an RP does not register to itself': [(r) => sending(r.useRp('ME'))],
  }));

const STOP = '0 Register-Stop(S,G) to DR';
const rp = (r: Bench, settings = {}) => r.useRp('ME', settings);
const wanted = (r: Bench, settings = {}) => rp(r, settings).tell('X', 'Join(*ME,G)');
const NEVER = { 'rp-spt-switchover': 'never' };

describe('§4.4.2: Registers at the RP', () => {
  scenarios([/ to |inject/, 5], {
    'not the RP': [(r) => r.register(), STOP],
    'the RP, but at another address': [(r) => wanted(r).register({ to: 'ME2' }), STOP],
    'not one of our addresses': [(r) => wanted(r).register({ to: 'RP2' })],
    'no receivers': [(r) => rp(r).register(), STOP],
    'no receivers, and no wish to switch': [(r) => rp(r, NEVER).register()],
    'receivers: forwards and joins': [
      (r) => wanted(r).register(),
      '0 Join(S,G) to A',
      '0 inject down',
    ],
    'receivers, and no wish to switch': [(r) => wanted(r, NEVER).register(), '0 inject down'],
    'what the switch forwarded is not sent twice': [
      (r) => wanted(r).register({ forwarded: true }),
      '0 Join(S,G) to A',
    ],
    'a Null-Register is not forwarded': [
      (r) => wanted(r).register({ nullRegister: true }),
      '0 Join(S,G) to A',
    ],
    'with the SPT bit: stops, and does not forward': [
      (r) => wanted(r).register().data('up').wait(2).mark().register(),
      STOP,
    ],
    'erratum 5342: the source is remembered for 210s': [
      (r) => rp(r).register().wait(209).mark().want('*'),
      '0 Join(S,G) to A',
      '1 Prune(S,G) to A',
    ],
    'or for RP_Keepalive_Period, if longer': [
      (r) =>
        rp(r, { 'pim-timers': { 'keepalive-period': '20s' } })
          .register()
          .wait(184)
          .mark()
          .want('*'),
      '0 Join(S,G) to A',
      '1 Prune(S,G) to A',
    ],
    '§6.2: register-filter': [
      (r) => wanted(r, { 'register-filter': { deny: r.only('DR') } }).register(),
      STOP,
    ],
  });
});

describe('RFC 4610', () => {
  const joining = (r: Bench) =>
    r.configure({ rp: [{ address: r.at('ME2'), 'anycast-peers': [r.at('ME'), r.at('RP2')] }] });
  const anycast = (r: Bench) => joining(r).wait(20).mark();
  scenarios([/Register/, 56], {
    'a new member asks its peers for their sources, four times': [
      joining,
      ...[0, 1, 4, 16].map((time) => `${time} Register-Stop(*,G) to RP2`),
    ],
    "a DR's Register is copied, and stopped once the peers have had a second to join": [
      (r) => anycast(r).register({ to: 'ME2' }).wait(1).register({ to: 'ME2' }),
      '0 Register to RP2',
      '1 Register to RP2',
      STOP.replace('0', '1'),
    ],
    'so is a Null-Register': [
      (r) => anycast(r).register({ to: 'ME2', nullRegister: true }),
      '0 Null-Register to RP2',
      STOP,
    ],
    "a peer's is not": [(r) => anycast(r).register({ from: 'RP2' }), '0 Register-Stop(S,G) to RP2'],
    'an RP that is the DR tells its peers, and goes on doing so': [
      (r) => sending(anycast(r)),
      '0 Null-Register to RP2',
      '0 Register to RP2',
      '55 Null-Register to RP2',
    ],
  });
  inBothFamilies((bench) =>
    test('a peer is told the sources in bursts of 500, and at most twice a second', () => {
      const r = anycast(bench());
      for (let host = 1; host <= 501; host++)
        Object.assign(r, { source: r.global(50, host) }).register({
          to: 'ME2',
          nullRegister: true,
        });
      r.group = ALL_PIM_ROUTERS[r.family];
      r.mark();
      for (const pause of [0.3, 0.3, 0]) r.registerStop('*', 'RP2').wait(pause);
      const times = r.timeline(1, /Null-Register/).map((line) => line.split(' ')[0]);
      const bursts = [...new Set(times)].map((at) => [at, times.filter((t) => t === at).length]);
      expect(Object.fromEntries(bursts)).toEqual({ 0: 500, 0.1: 1, 0.6: 500, 0.7: 1 });
    }),
  );
  inBothFamilies((bench) =>
    test('the copy has our own address and the same TTL, and the Register-Stop the shared address', () => {
      const r = anycast(bench()).register({ to: 'ME2', ttl: 17, nullRegister: true });
      expect(r.sent.map(({ datagram }) => datagram)).toMatchObject([
        { source: r.at('ME'), ttl: 17 },
        { source: r.at('ME2') },
      ]);
    }),
  );
});

inBothFamilies((bench) =>
  test.each([
    ['a candidate RP that has no mapping yet does not stop Registers', [{}], []],
    ['any other router with no mapping does', [], ['register-stop']],
  ])('%s', (_, offers, answers) => {
    const r = bench({ settings: { rp: [], bsr: { 'candidate-rp': offers } } }).mark();
    r.register().wait(0.1);
    const stops = r.sent.filter(({ message }) => message.type === 'register-stop');
    expect(stops.map(({ message }) => message.type)).toEqual(answers);
  }),
);
