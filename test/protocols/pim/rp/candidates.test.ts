import { FAMILIES } from '../../../../src/core/address';
import { allGroups, formatPrefix, parsePrefix } from '../../../../src/core/prefix';
import { testEnvironment } from '../../../support/environment';
import { type Router, addresses, numbers, router } from './harness';

describe.each(FAMILIES)('IPv%i', (family) => {
  const { at, range, group, zone, outside } = addresses(family);
  const everything = formatPrefix(allGroups(family));

  describe('a candidate RP (RFC 5059 §3.2)', () => {
    const offering = (groups: unknown) => ({ bsr: { 'candidate-rp': { groups } } });
    function start(groups: unknown = range(1)) {
      const t = router(family, { config: offering(groups) });
      t.hear(t.bsm(60, [t.entry(outside, [7])]));
      t.advance(9000);
      return t;
    }
    const listed = (t: Router) => t.advertised.map((m) => [m.holdtime, m.groups.map(formatPrefix)]);

    test('advertises three times to a new BSR, and then every minute', () => {
      const t = start();
      const message = { to: at(60), rp: at(50), priority: 192, holdtime: 150 };
      expect(t.advertised).toMatchObject([message, message, message]);
      t.advance(61_000);
      expect(t.advertised[3]!.at - t.advertised[2]!.at).toBeCloseTo(60_000);
      t.hear(t.bsm(70, [t.entry(outside, [7])]));
      t.advance(9000);
      expect(t.advertised.slice(4).map(({ to }) => to)).toEqual([at(70), at(70), at(70)]);
    });

    test('withdraws what a reload removes, and everything when it stops', () => {
      const t = start();
      t.advertised.length = 0;
      t.configure(offering(range(2)));
      t.rpSet.stop();
      expect(listed(t)).toEqual([
        [0, [range(1)]],
        [150, [range(2)]],
        [0, [range(2)]],
      ]);
    });

    test('moves a range to the BSR of the smallest zone that holds it', () => {
      const t = start([range(1), outside]);
      t.links[1]!.boundary = [parsePrefix(zone)!];
      t.hear(t.bsm(40, [t.scoped(zone)]));
      t.advance(9000);
      const last = (n: number) => t.advertised.filter(({ to }) => to === at(n)).at(-1)!.groups;
      expect(last(40)).toMatchObject([{ ...parsePrefix(range(1)), adminScope: true }]);
      expect(last(60)).toMatchObject([parsePrefix(outside)!]);
    });

    test('offers a zone its part of a wider range', () => {
      const t = start(everything);
      t.hear(t.bsm(40, [t.scoped(zone)]));
      t.advance(9000);
      const offered = t.advertised.find(({ to }) => to === at(40))!.groups.map(formatPrefix);
      expect([offered[0], offered.length]).toEqual([zone, family === 4 ? 1 : 16]);
    });

    test('spreads many ranges over several messages', () => {
      const t = start(numbers(100).map(range));
      expect(t.advertised.slice(0, 2).map((m) => m.groups.length)).toEqual([60, 40]);
    });
  });

  describe('the BSR (RFC 5059 §3.3)', () => {
    function elected(candidacy = {}, more = {}, limits = {}) {
      const t = router(family, {
        config: { bsr: { 'candidate-bsr': candidacy, ...more } },
        limits,
      });
      t.advance(5000);
      return t;
    }
    const lastGroups = (t: Router) => t.sentRight().at(-1)!.groups;

    test('announces after BS_Min_Interval, raises a short holdtime, and uses the set itself', () => {
      const t = elected();
      t.offer(7, [range(1)], { holdtime: 30, priority: 3 });
      t.advance(9999);
      expect(t.rp(group(1))).toBeUndefined();
      t.advance(1);
      expect(lastGroups(t)).toMatchObject([
        { rps: [{ address: at(7), holdtime: 150, priority: 3 }] },
      ]);
      expect(t.rp(group(1))).toBe(at(7));
    });

    test('announces twice after a change of routes, for routers that converge later', () => {
      const t = elected();
      t.advance(15_000);
      t.rpSet.routesChanged();
      t.advance(75_000);
      expect(t.sentRight().map((m) => m.at / 1000)).toEqual([5, 20, 30, 90]);
    });

    test('withdraws an expired range with RP Count 0, for BS_Timeout', () => {
      const t = elected();
      t.offer(7, [range(1)], { holdtime: 30 });
      t.advance(220_000);
      expect(t.sentRight().map((m) => [m.at / 1000, m.groups[0]?.rpCount])).toEqual([
        [5, undefined],
        [15, 1],
        [35, 0],
        [95, 0],
        [155, 0],
        [215, undefined],
      ]);
    });

    test('takes no ranges for all, prefers BIDIR, and lists the best 255', () => {
      const t = elected();
      t.offer(7, []);
      t.offer(8, [], { groups: [{ ...allGroups(family), bidir: true }] });
      for (const n of numbers(300, 100)) t.offer(n, [range(1)], { priority: n === 399 ? 0 : 9 });
      t.advance(10_000);
      expect(t.rpSet.rp(outside)).toMatchObject({ address: at(8), bidir: true });
      expect([t.rpSet.mappings().length, t.rp(group(1))]).toEqual([256, at(399)]);
    });

    test("a zone's BSR takes only its ranges, and can withdraw its last RP", () => {
      const t = elected({ global: false, zones: zone });
      t.offer(7, [zone, outside]);
      t.advance(10_000);
      expect(lastGroups(t)).toMatchObject([{ group: { adminScope: true }, rpCount: 1 }]);
      expect([t.rp(group(1)), t.env.drops]).toEqual([at(7), { 'bsr/not-the-bsr': 1 }]);
      t.offer(7, [zone], { holdtime: 0 });
      t.advance(10_000);
      expect(t.rp(group(1))).toBeUndefined();
    });

    test("an offer moves to a zone that the domain's BSR wins, and its withdrawal finds it", () => {
      const t = elected();
      t.offer(7, [range(1), outside]);
      t.advance(10_000);
      t.configure({ bsr: { 'candidate-bsr': { zones: zone } } });
      for (let second = 0; second < 20; second++) {
        t.advance(1000);
        expect(t.rp(group(1))).toBe(at(7));
      }
      t.offer(7, [range(1)], { holdtime: 0 });
      t.advance(10_000);
      expect([t.rp(group(1)), t.rp(outside)]).toEqual([undefined, at(7)]);
    });

    test('filters and limits its candidates', () => {
      const t = elected({}, { 'rp-filter': { deny: at(7) } }, { 'rp-mappings': 1 });
      for (const n of [7, 8, 9, 8]) t.offer(n, [range(1)]);
      t.offer(10, [range(1)], { rp: group(1) });
      expect(t.election().candidateRps).toMatchObject([{ address: at(8) }]);
      expect(t.env.drops).toEqual({
        'bsr/rp-filtered': 1,
        'bsr/rp-mappings-limit': 1,
        'bsr/bad-rp-address': 1,
      });
    });
  });

  describe('a line of routers', () => {
    function line(configs: object[]) {
      const env = testEnvironment();
      const routers: (Router | undefined)[] = [];
      const indexOf = (address: string) => configs.findIndex((_, i) => at(i + 1) === address);
      function boot(i: number, config = configs[i]) {
        routers[i]?.clock.dispose();
        routers[i] = router(family, {
          env,
          self: i + 1,
          config,
          neighbors: [i || 99, i + 2],
          toward: (address) => (indexOf(address) < i ? 0 : 1),
          onSend: (side, bsm) =>
            env.clock.after(1, () => routers[i - 1 + 2 * side]?.hear(bsm, 1 - side)),
          onUnicast: (message, source, destination) =>
            env.clock.after(1, () =>
              routers[indexOf(destination)]?.rpSet.receiveCandidateRp(
                { source, destination },
                message,
              ),
            ),
        });
        for (const [neighbor, side] of [
          [routers[i - 1], 1],
          [routers[i + 1], 0],
        ] as const)
          neighbor?.rpSet.neighborUp(neighbor.links[side]!, neighbor.links[side]!.neighbor);
      }
      configs.forEach((_, i) => boot(i));
      env.clock.advance(100_000);
      return {
        env,
        routers,
        boot,
        rps: (g: string) => routers.flatMap((t) => (t ? [t.rp(g)] : [])),
      };
    }
    const both = (priority: number) => ({
      bsr: { 'candidate-bsr': { priority }, 'candidate-rp': { groups: range(1) } },
    });
    const configs = [
      both(200),
      both(100),
      { bsr: { 'candidate-rp': { groups: [range(1), range(2)] } } },
      { rp: [{ address: at(99), groups: outside }] },
    ];

    test('all agree, the BSR included, and a restarted router learns at once', () => {
      const { env, routers, boot, rps } = line(configs);
      expect(rps(group(2))).toEqual([at(3), at(3), at(3), at(3)]);
      expect(routers.map((t) => t!.rpSet.mappings().length)).toEqual([4, 4, 4, 5]);
      boot(3);
      env.clock.advance(1);
      expect([rps(group(2))[3], rps(outside)[3], routers[3]!.sent]).toEqual([at(3), at(99), []]);
      expect(new Set(rps(group(1))).size).toBe(1);
    });

    test('a restart of the BSR changes no mapping anywhere', () => {
      const { env, routers, boot } = line(configs);
      boot(0);
      env.clock.advance(1);
      expect(routers[0]!.rp(group(2))).toBe(at(3));
      for (const t of routers) t!.changes.length = 0;
      env.clock.advance(600_000);
      expect(routers.flatMap((t) => t!.changes)).toEqual([]);
    });

    test.each([
      ['1s', 255, 0],
      ['5s', 200, 100],
      ['15s', 64, 63],
    ])('with periods of %s, the RPs stay while a dead BSR is replaced', (period, first, second) => {
      const periods = { interval: period, 'advertisement-interval': period };
      const { env, routers, rps } = line(
        [both(first), both(second), configs[2]!].map(({ bsr }: any) => ({
          bsr: { ...bsr, ...periods },
        })),
      );
      routers[0]!.clock.dispose();
      routers[0] = undefined;
      for (let tenth = 0; tenth < 1000; tenth++) {
        env.clock.advance(100);
        expect(rps(group(2))).toEqual([at(3), at(3)]);
      }
      expect(routers[2]!.election().bsr!.address).toBe(at(2));
    });

    test('a better candidate that starts takes the RPs in use, and displaces none', () => {
      const { env, routers, boot, rps } = line([configs[2]!, both(100), {}]);
      expect(rps(group(2))).toEqual([at(1), at(1), at(1)]);
      boot(2, {
        bsr: {
          'candidate-bsr': { priority: 200 },
          'candidate-rp': { groups: range(2), priority: 255 },
        },
      });
      for (let second = 0; second < 30; second++) {
        env.clock.advance(1000);
        expect(rps(group(2))).toEqual([at(1), at(1), at(1)]);
      }
      expect(routers[0]!.election().bsr!.address).toBe(at(3));
    });

    test("a departing BSR's own RP is dropped at once, by the other candidate too", () => {
      const { env, routers, rps } = line([
        { bsr: { ...both(200).bsr, 'candidate-rp': { groups: range(1), priority: 1 } } },
        both(100),
        {},
      ]);
      expect(rps(group(1))).toEqual([at(1), at(1), at(1)]);
      routers[0]!.rpSet.stop();
      routers[0] = undefined;
      env.clock.advance(10);
      expect(rps(group(1))).toEqual([at(2), at(2)]);
    });

    test.each([
      ['dies', 150],
      ['says goodbye', 35],
    ])('when the BSR %s, the next has taken over in %i s, with no gap', (how, seconds) => {
      const { env, routers, rps } = line(configs);
      if (how !== 'dies') routers[0]!.rpSet.stop();
      routers[0]!.clock.dispose();
      routers[0] = undefined;
      for (let second = 0; second < seconds; second++) {
        env.clock.advance(1000);
        expect(rps(group(2))).toEqual([at(3), at(3), at(3)]);
      }
      expect(routers[3]!.election().bsr!.address).toBe(at(2));
      expect(routers[3]!.rpSet.mappings().map((view) => view.address)).not.toContain(at(1));
    });
  });
});
