import { type Bench, inBothFamilies } from '../../../support/pim';
import { scenarios } from '../tables';

const ssm = (r: Bench) => Object.assign(r, { group: 'SSM' });

inBothFamilies((bench) => {
  describe('§4.2 forwarding', () => {
    test('the olist joins all kinds of interest, less the incoming interface', () => {
      const r = bench()
        .tell('X', 'Join(*,G)')
        .tell('C', 'Join(S,G)')
        .tell('P', 'Join(S,G)')
        .want('S', true, 'lan');
      expect(r.forwards('up')).toEqual(['side', 'down', 'lan']);
      expect(r.forwards('side')).toEqual([]);
      r.source = 'S2';
      expect(r.forwards('up')).toEqual(['down']);
    });

    test("the hosts' exclusion does not cancel a router's Join", () => {
      const r = bench().want('*').exclude('S');
      expect(r.forwards()).toEqual([]);
      expect(r.tell('X', 'Join(*,G)').forwards()).toEqual(['down']);
    });

    test('a packet on an interface that is in no olist causes no Assert', () => {
      expect(
        bench()
          .want('*')
          .data('side')
          .timeline(1, /Assert/),
      ).toEqual([]);
    });

    test.each([
      ['immediate', ['0 Join(S,G) to C']],
      ['never', []],
    ])('§4.2.1: spt-switchover %s', (policy, joins) => {
      const r = bench({ settings: { 'spt-switchover': policy } })
        .route('S', 'C')
        .want('*')
        .mark()
        .data('up');
      expect(r.timeline(1, / to /)).toEqual(joins);
    });

    test('§4.2.1: a router with no members does not switch', () => {
      expect(
        bench().route('S', 'C').tell('X', 'Join(*,G)').mark().data('up').timeline(1, / to /),
      ).toEqual([]);
    });
  });

  // With the bit, data on a downstream interface causes an Assert(S,G); without, an Assert(*,G).
  describe('§4.2.2 Update_SPTbit', () => {
    const both = (r: Bench) => r.tell('X', 'Join(*,G) Join(S,G)');
    test.each<[string, (r: Bench) => Bench, string]>([
      ['no packet yet', both, '*'],
      [
        'the source is connected',
        (r) => Object.assign(r.tell('X', 'Join(*,G)'), { source: 'L' }).data('lan'),
        'L',
      ],
      ['the RPF interfaces differ', (r) => both(r.route('S', 'C')).data('side'), 'S'],
      [
        'they differ, and the packet is from the shared tree',
        (r) => both(r.route('S', 'C')).data('up'),
        '*',
      ],
      [
        'nobody wants the shared tree',
        (r) => r.route('S', 'B').tell('X', 'Join(S,G)').data('up'),
        'S',
      ],
      ['one neighbour serves both trees', (r) => both(r).data('up'), 'S'],
      ['two neighbours on one interface', (r) => both(r.route('S', 'B')).data('up'), '*'],
      [
        'the same, once an Assert is lost',
        (r) =>
          r.route('S', 'B').tell('X', 'Join(*,G)').assert('B').tell('X', 'Join(S,G)').data('up'),
        'S',
      ],
      ['no JoinDesired', (r) => r.tell('X', 'Join(*,G)').data('up'), '*'],
      [
        'Figure 6 clears it on leaving',
        (r) => r.want('S').data('up').want('S', false).tell('X', 'Join(*,G)'),
        '*',
      ],
    ])('%s', (_, script, kind) => {
      const r = script(bench()).wait(1).mark().data('down');
      expect(r.timeline(0, /Assert/)).toEqual([`0 Assert(${kind},G) on down`]);
    });

    test('the switch changes over once both trees have brought one packet, and makes up the rest', () => {
      const r = bench().route('S', 'C').want('*').data('up').mark();
      const [first, second] = [r.newPacket(), r.newPacket()];
      r.data('side', first).data('side', second);
      expect(r.forwards('up')).toEqual(['down']);
      r.data('up', first);
      expect([r.forwards('up'), r.forwards('side')]).toEqual([[], ['down']]);
      expect(r.timeline(1, /inject|rpt/)).toEqual(['0 Prune(S,G,rpt) to A', '0.01 inject down']);
    });

    test('a shared tree that lags is waited for, and one that has stopped is made up for', () => {
      const r = bench().route('S', 'C').want('*').data('up').mark().data('side');
      expect(r.timeline(1, /inject|rpt/)).toEqual(['0.5 Prune(S,G,rpt) to A', '0.51 inject down']);
    });
  });

  describe('the Keepalive Timer, from counters', () => {
    const lastHop = () => bench().route('S', 'C').want('*').data('up').data('side').wait(1);

    test('a flow lives while it is counted, and returns to the shared tree 210s to 240s after', () => {
      const r = lastHop();
      for (let i = 0; i < 10; i++) r.wait(100).data('side');
      expect(r.timeline(0, /Prune\(S,G\)/)).toEqual([]);
      expect(r.mark().timeline(209.9, /Prune\(S,G\)/)).toEqual([]);
      expect(r.timeline(240, /Prune\(S,G\)|Join\(S,G,rpt/)).toHaveLength(2);
      expect(r.wait(60).entry).toMatchObject({ source: undefined, iif: 1 });
    });

    test('packets that fail the RPF check do not keep it', () => {
      const r = lastHop();
      for (let i = 0; i < 5; i++) r.wait(50).data('lan');
      expect(r.timeline(0, /Prune\(S,G\)/)).toHaveLength(1);
    });

    test('a packet just before the timer ends restarts it', () => {
      const r = Object.assign(bench(), { source: 'L2' }).data('lan').wait(15);
      r.source = 'L';
      r.data('lan').mark().wait(200).data('lan');
      expect(r.timeline(400, /^-tunnel/)).toEqual([]);
    });

    test('all state goes after the last leave and the last packet', () => {
      const r = lastHop()
        .tell('X', 'Join(*,G) Prune(S2,G,rpt)', 100)
        .data('down')
        .want('*', false)
        .wait(300);
      expect([r.entries.size, r.pim.tib.groups.size, r.pim.rpf.roots.size]).toEqual([0, 0, 0]);
    });
  });
});

describe('§4.8.1 source-specific groups', () =>
  scenarios([/ to |^[+-]|inject|Assert/, 5], {
    'a channel is joined': [(r) => ssm(r).want('S'), '0 +down', '0 Join(S,G) to A'],
    'it asserts with no packet from upstream': [
      (r) => ssm(r).want('S').mark().data('down'),
      '0 Assert(S,G) on down',
    ],
    'members cause no (*,G) or (S,G,rpt) message': [(r) => ssm(r).want('*').exclude('S')],
    'Join(*,G) forwards nothing': [(r) => ssm(r).tell('X', 'Join(*,G) Prune(S2,G,rpt)').data('up')],
    'a connected source is not registered': [
      (r) => Object.assign(ssm(r), { source: 'L' }).data('lan'),
    ],
    'a Register is stopped, not forwarded': [
      (r) => ssm(r).useRp('ME').want('S').mark().register(),
      '0 Register-Stop(S,G) to DR',
    ],
    'ssm-range moves the range': [(r) => r.configure({ 'ssm-range': r.only('G') }).want('*')],
  }));

inBothFamilies((bench) => {
  test('a miss from before a drop entry is not sent on when a Join comes', () => {
    const r = ssm(bench());
    const miss = { reason: 'miss', iif: 1, source: r.at(r.source), group: r.at(r.group) } as const;
    r.data('up').want('S').mark();
    r.pim.data({ ...miss, packet: r.newPacket() });
    expect(r.forwards('up')).toEqual(['down']);
    expect(r.timeline(1, /inject/)).toEqual([]);
  });
});
