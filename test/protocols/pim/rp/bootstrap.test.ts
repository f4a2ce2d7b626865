import fc from 'fast-check';
import { FAMILIES } from '../../../../src/core/address';
import { parsePrefix } from '../../../../src/core/prefix';
import { type Router, numbers, router } from './harness';

describe.each(FAMILIES)('IPv%i Bootstrap messages', (family) => {
  const good = (t: Router, more = {}) => t.bsm(60, [t.entry(t.range(1), [7])], more);
  const rpsOf = (t: Router) => t.rpSet.mappings().map((view) => view.address);

  describe('checks (RFC 5059 §3.1.3)', () => {
    test.each<[string, (t: Router) => void]>([
      ['not-a-neighbor', (t) => t.hear(good(t), 0, { source: t.onLink(9) })],
      ['wrong-rpf', (t) => t.hear(good(t), 1)],
      ['bad-destination', (t) => t.hear(good(t), 0, { destination: t.at(9) })],
      ['bad-bsr-address', (t) => t.hear(good(t, { bsr: t.group(1) }))],
      ['bad-hash-mask', (t) => t.hear(good(t, { hashMaskLength: 129 }))],
      ['bad-group-range', (t) => t.hear(t.bsm(60, [t.entry(t.at(1), [7])]))],
      [
        'inconsistent-rp-count',
        (t) => t.hear(t.bsm(60, [t.entry(t.range(1), [7, 8], { rpCount: 1 })])),
      ],
      [
        'bsr-filtered',
        (t) => (t.configure({ bsr: { filter: { deny: t.at(60) } } }), t.hear(good(t))),
      ],
      ['border', (t) => ((t.links[0]!.bsrBorder = true), t.hear(good(t)))],
      ['late-no-forward', (t) => (t.advance(60_001), t.hear(good(t, { noForward: true })))],
    ])('%s is counted and changes nothing', (reason, action) => {
      const t = router(family);
      action(t);
      expect(t.env.drops).toEqual({ [`bsr/${reason}`]: 1 });
      expect([t.sent, rpsOf(t), t.election().state]).toEqual([[], [], 'accept-any']);
    });

    test('a BSM goes out of every interface but a border, and its echo is no fault', () => {
      const t = router(family);
      const bsm = good(t);
      t.hear(bsm);
      t.hear(bsm, 1);
      t.links[1]!.bsrBorder = true;
      t.hear(good(t));
      expect([t.sent.map(({ side }) => side), t.env.drops]).toEqual([[0, 1, 0], {}]);
    });

    test.each(['no-forward', 'unicast'])(
      '%s primes a newcomer once, with no RPF check, and stops there',
      (kind) => {
        const t = router(family);
        const prime = (bsm: ReturnType<typeof good>) =>
          kind === 'unicast'
            ? t.hear(bsm, 1, { destination: t.onLink(50) })
            : t.hear({ ...bsm, noForward: true }, 1);
        prime(t.bsm(60, [t.entry(t.range(1), [7])], { fragmentTag: 900 }));
        prime(t.bsm(60, [t.entry(t.range(2), [8])], { fragmentTag: 900 }));
        prime(t.bsm(70, [t.entry(t.range(3), [9])]));
        expect([rpsOf(t), t.sent]).toEqual([[t.at(7), t.at(8)], []]);
      },
    );

    test('only the DR primes a new neighbour', () => {
      const t = router(family);
      t.hear(good(t));
      t.sent.length = 0;
      t.links[0]!.dr = false;
      for (const ip of t.links) t.rpSet.neighborUp(ip, ip.neighbor);
      expect(t.sent).toMatchObject([{ side: 1, noForward: true, groups: good(t).groups }]);
    });
  });

  describe('Store RP-Set (§3.1.5)', () => {
    test('a refresh is no change; an omitted RP, holdtime 0 and RP Count 0 each remove', () => {
      const t = router(family);
      const all = [
        t.entry(t.range(1), [7, 8]),
        t.entry(t.range(2), [9]),
        t.entry(t.range(3), [10]),
        t.entry(t.range(4), [11]),
      ];
      t.hear(t.bsm(60, all));
      t.hear(t.bsm(60, all));
      t.hear(t.bsm(60));
      expect(t.changes).toHaveLength(4);
      const rps = [{ address: t.at(9), holdtime: 0, priority: 192 }];
      t.hear(
        t.bsm(60, [
          t.entry(t.range(1), [8]),
          t.entry(t.range(2), [9], { rps }),
          t.entry(t.range(3), []),
        ]),
      );
      expect(rpsOf(t)).toEqual([t.at(8), t.at(11)]);
    });

    test('a new hash mask applies to ranges that the BSM leaves out', () => {
      const t = router(family);
      t.hear(t.bsm(60, [t.entry(t.zone, [7, 8, 9])]));
      const chosen = () =>
        new Set(numbers(40, 2).map((n) => t.rp(t.group(n).replace(/1$/, `${n}`)))).size;
      expect(chosen()).toBeGreaterThan(1);
      t.hear(good(t, { hashMaskLength: 0 }));
      expect(chosen()).toBe(1);
    });

    test('the B bit gives a BIDIR range', () => {
      const t = router(family);
      const group = { ...parsePrefix(t.range(1))!, bidir: true };
      t.hear(t.bsm(60, [t.entry(t.range(1), [7], { group })]));
      expect(t.rpSet.bidirRanges()).toMatchObject([{ rp: { address: t.at(7), bidir: true } }]);
    });

    test('past the limit, new mappings are refused but the BSM is passed on whole', () => {
      const t = router(family, { limits: { 'rp-mappings': 2 } });
      t.hear(
        t.bsm(
          60,
          numbers(5).map((n) => t.entry(t.range(n), [n])),
        ),
      );
      t.hear(
        t.bsm(
          60,
          numbers(3, 6).map((n) => t.entry(t.range(n), [n], { rpCount: 2 })),
        ),
      );
      expect([rpsOf(t), t.sent[0]!.groups.length]).toEqual([[t.at(1), t.at(2)], 5]);
      expect(t.env.drops).toEqual({ 'bsr/rp-mappings-limit': 4 });
    });
  });

  describe('fragments (§4.1.1)', () => {
    const part = (t: Router, rps: number[], rpCount: number, fragmentTag: number) =>
      t.hear(t.bsm(60, [t.entry(t.range(1), rps, { rpCount })], { fragmentTag }));

    test('a range is replaced only when one tag has brought all of it', () => {
      const t = router(family);
      part(t, [7], 1, 1);
      part(t, [8], 2, 2);
      part(t, [9], 2, 3);
      part(t, [9], 2, 3);
      expect(rpsOf(t)).toEqual([t.at(7)]);
      part(t, [10], 2, 3);
      expect(rpsOf(t)).toEqual([t.at(9), t.at(10)]);
    });

    test('fragments that disagree on the count are refused', () => {
      const t = router(family);
      part(t, [7], 3, 1);
      part(t, [8], 2, 1);
      part(t, [7, 8], 3, 2);
      part(t, [9, 10], 3, 2);
      expect([rpsOf(t), t.env.drops]).toEqual([[], { 'bsr/inconsistent-rp-count': 2 }]);
    });

    test('from 9000 bytes to 1500: a lost fragment costs only its own ranges', () => {
      const [t, next] = [router(family), router(family)];
      next.hear(
        next.bsm(
          60,
          [1, 2, 3].map((n) => t.entry(t.range(n), [999])),
        ),
      );
      const groups = [
        t.entry(t.range(1), [7]),
        t.entry(t.range(2), numbers(200)),
        t.entry(t.range(3), []),
      ];
      t.hear(t.bsm(60, groups, { fragmentTag: 77 }));
      expect(t.sent.filter(({ side }) => side === 0)).toHaveLength(1);
      const fragments = t.sentRight();
      fragments.forEach((bsm, i) => i !== 1 && next.hear(bsm));
      expect([1, 2, 3].map((n) => next.rp(t.group(n)))).toEqual([t.at(7), t.at(999), undefined]);
      next.hear(fragments[1]!);
      expect(rpsOf(next)).toHaveLength(201);
    });

    test('any BSM, split and shuffled, gives the same RP-Set', () => {
      const counts = fc.array(fc.oneof(fc.nat(4), fc.nat(255)), { minLength: 1, maxLength: 8 });
      const property = fc.property(counts, fc.boolean(), fc.nat(), (sizes, scoped, seed) => {
        const [t, next] = [router(family), router(family)];
        const groups = sizes.map((size, i) =>
          scoped && i === 0
            ? t.scoped(t.zone, numbers(size))
            : t.entry(t.range(i + 1), numbers(size)),
        );
        t.hear(t.bsm(60, groups, { fragmentTag: 77 }));
        const fragments = t.sentRight();
        const order = fc.shuffledSubarray(fragments, { minLength: fragments.length });
        for (const bsm of fc.sample(order, { seed, numRuns: 1 })[0]!) {
          expect([bsm.size <= 1500, bsm.fragmentTag, !!bsm.groups[0]!.group.adminScope]).toEqual([
            true,
            77,
            scoped,
          ]);
          next.hear(bsm);
        }
        const listing = (r: Router) =>
          r.rpSet
            .mappings()
            .map((view) => view.groups.address + view.address)
            .sort();
        expect(listing(next)).toHaveLength(sizes.reduce((a, b) => a + b));
        expect([listing(next), next.env.drops]).toEqual([listing(t), {}]);
      });
      fc.assert(property, { seed: 5059, numRuns: 25 });
    });
  });

  describe('scope zones', () => {
    test('a boundary stops its zone both ways, but not the domain', () => {
      const t = router(family);
      t.links[1]!.boundary = [parsePrefix(family === 4 ? '238.0.0.0/7' : 'ff08::/16')!];
      t.hear(t.bsm(60, [t.scoped(t.zone, [7])]));
      t.hear(t.bsm(70, [t.scoped(t.zone, [8])], { noForward: true }), 1);
      t.hear(t.bsm(40, [t.entry(t.range(1), [9])]));
      expect(t.sentRight().map((bsm) => bsm.bsr)).toEqual([t.at(40)]);
      expect([t.election(true).bsr!.address, t.env.drops]).toEqual([t.at(60), { 'bsr/border': 1 }]);
    });

    test('a zone cannot name RPs outside itself, and its empty BSM removes none', () => {
      const t = router(family);
      t.hear(t.bsm(60, [t.scoped(t.zone, [7]), t.entry(t.outside, [8])]));
      t.hear(t.bsm(60, [t.scoped(t.zone)]));
      expect([rpsOf(t), t.env.drops]).toEqual([[t.at(7)], { 'bsr/range-outside-scope': 1 }]);
    });

    test('their number is limited', () => {
      const t = router(family, { limits: { 'scope-zones': 1 } });
      for (const zone of [t.zone, t.outside, t.zone]) t.hear(t.bsm(60, [t.scoped(zone, [7])]));
      expect(t.env.drops).toEqual({ 'bsr/scope-zones-limit': 1 });
    });
  });
});

test('a scoped IPv6 BSM shorter than /16 is dropped', () => {
  const t = router(6);
  t.hear(t.bsm(60, [t.scoped('ff00::/12', [7])]));
  expect([t.env.drops, t.sent]).toEqual([{ 'bsr/bad-scope': 1 }, []]);
});
