import { FAMILIES } from '../../../src/core/address';
import type { RecordType } from '../../../src/wire/membership/messages';
import { GMI, lan, range } from './harness';

describe.each(FAMILIES)('IPv%i', (family) => {
  // Seconds left on each timer. The state is 20 s old, with a Group Timer refreshed 10 s ago.
  const [OLD, GROUP, FULL, LMQT] = [250, 260, 270, 2];
  type Row = [RecordType, number | undefined, Record<number, number>, number[][]];

  function check(t: ReturnType<typeof lan>, [, groupTimer, timers, queries]: Row) {
    const record = (t.membership as any).links.get(t.ip).groups.get(t.G);
    expect(record.timer && record.timer.remaining / 1000).toBe(groupTimer);
    expect(
      Object.fromEntries(record.sources().map((s: any) => [s.address, s.timer.remaining / 1000])),
    ).toEqual(Object.fromEntries(Object.entries(timers).map(([n, s]) => [t.source(+n), s])));
    expect(t.specific().map((q) => q.sources)).toEqual(queries.map((q) => q.map(t.source)));
    for (const n of range(6)) {
      const expected = n in timers ? timers[n]! > 0 : groupTimer !== undefined;
      expect([n, t.forwards(n)]).toEqual([n, expected]);
    }
  }

  describe('RFC 9776 tables 8 and 9', () => {
    test.each<Row>([
      ['is-include', undefined, { 1: OLD, 2: FULL, 3: FULL }, []],
      ['is-exclude', FULL, { 2: OLD, 3: 0 }, []],
      ['allow', undefined, { 1: OLD, 2: FULL, 3: FULL }, []],
      ['block', undefined, { 1: OLD, 2: LMQT }, [[2]]],
      ['to-exclude', FULL, { 2: LMQT, 3: 0 }, [[2]]],
      ['to-include', undefined, { 1: LMQT, 2: FULL, 3: FULL }, [[1]]],
    ])('INCLUDE({1,2}) and %s({2,3})', (...row) => {
      const t = lan(family);
      t.report('allow', [1, 2]);
      t.advance(20_000);
      t.report(row[0], [2, 3]);
      check(t, row);
    });

    test.each<Row>([
      ['is-include', GROUP, { 1: OLD, 2: FULL, 3: 0, 4: FULL, 5: FULL }, []],
      ['is-exclude', FULL, { 2: OLD, 4: 0, 5: FULL }, []],
      ['allow', GROUP, { 1: OLD, 2: FULL, 3: 0, 4: FULL, 5: FULL }, []],
      ['block', GROUP, { 1: OLD, 2: LMQT, 3: 0, 4: 0, 5: LMQT }, [[2, 5]]],
      ['to-exclude', FULL, { 2: LMQT, 4: 0, 5: LMQT }, [[2, 5]]],
      ['to-include', LMQT, { 1: LMQT, 2: FULL, 3: 0, 4: FULL, 5: FULL }, [[1], []]],
    ])('EXCLUDE({1,2},{3,4}) and %s({2,4,5})', (...row) => {
      const t = lan(family);
      t.report('is-exclude', [3, 4]);
      t.report('allow', [1, 2]);
      t.advance(10_000);
      t.report('is-exclude', [1, 2, 3, 4]);
      t.advance(10_000);
      t.report(row[0], [2, 4, 5]);
      check(t, row);
    });

    test.each(['block', 'to-exclude'] as const)(
      '%s gives a new source the Group Timer, which a non-querier leaves alone',
      (type) => {
        const t = lan(family);
        t.query(1);
        t.report('is-exclude');
        t.advance(10_000);
        t.report(type, [1]);
        check(t, [type, type === 'block' ? GROUP : FULL, { 1: GROUP }, []]);
      },
    );
  });

  describe('timers (tables 6 and 7)', () => {
    test('in INCLUDE mode each source expires alone, and the last takes the group', () => {
      const t = lan(family);
      t.report('allow', [1]);
      t.advance(1000);
      t.report('allow', [2]);
      t.advance(GMI - 1001);
      expect([t.forwards(1), t.forwards(2)]).toEqual([true, true]);
      t.advance(1);
      expect([t.forwards(1), t.forwards(2)]).toEqual([false, true]);
      t.advance(1000);
      expect(t.view()).toBeUndefined();
    });

    test('in EXCLUDE mode an expired source stays, excluded', () => {
      const t = lan(family);
      t.report('allow', [1]);
      t.advance(100_000);
      t.report('is-exclude', [1]);
      t.advance(GMI - 100_000);
      expect(t.view()!.sources).toMatchObject([{ address: t.source(1), forward: false }]);
      expect([t.forwards(1), t.forwards(2)]).toEqual([false, true]);
    });

    test('the Group Timer turns EXCLUDE(X,Y) into INCLUDE(X)', () => {
      const t = lan(family);
      t.report('is-exclude', [1]);
      t.advance(1000);
      t.report('allow', [2]);
      t.advance(GMI - 1000);
      expect(t.view()!.mode).toBe('include');
      expect([...t.told]).toEqual([[`${t.source(2)},${t.G}`, 'include']]);
    });

    test('PIM hears nothing while both kinds of host keep answering', () => {
      const t = lan(family);
      for (let round = 0; round < 5; round++) {
        t.report('is-include', [1], 100);
        t.report('is-exclude', [], 101);
        t.advance(125_000);
      }
      expect(t.changes).toEqual([`${t.source(1)},${t.G} include`, `*,${t.G} include`]);
    });
  });

  describe('specific queries (§6.6.3)', () => {
    test('a leave takes two queries and 2 s, however often the host repeats it', () => {
      const t = lan(family);
      t.report('to-exclude');
      t.report('to-include');
      t.advance(400);
      t.report('to-include');
      t.advance(1599);
      expect(t.forwards(1)).toBe(true);
      t.advance(1);
      expect(t.told.size).toBe(0);
      const query = { to: t.G, maxResponseMs: 1000, suppress: false, sources: [] };
      expect(t.specific()).toMatchObject([0, 1000].map((at) => ({ ...query, at })));
    });

    test('an answer keeps the group, and the repeat has the S flag', () => {
      const t = lan(family);
      t.report('to-exclude');
      t.report('to-include');
      t.report('is-exclude', [], 101);
      t.advance(5000);
      expect(t.specific().map((q) => q.suppress)).toEqual([false, true]);
      expect(t.changes).toHaveLength(1);
    });

    test('answered and silent sources are repeated in separate queries', () => {
      const t = lan(family);
      t.report('allow', [1, 2]);
      t.report('block', [1, 2]);
      t.report('is-include', [1], 101);
      t.advance(2000);
      expect(t.specific().slice(1)).toMatchObject([
        { suppress: true, sources: [t.source(1)] },
        { suppress: false, sources: [t.source(2)] },
      ]);
      expect([t.forwards(1), t.forwards(2)]).toEqual([true, false]);
    });

    test('2,000 single leaves name each source twice, in queries that fit the MTU', () => {
      const t = lan(family);
      for (const n of range(2000)) t.report('allow', [n]);
      for (const n of range(2000)) t.report('block', [n]);
      t.advance(2000);
      expect(t.specific().flatMap((q) => q.sources)).toHaveLength(4000);
      expect(Math.max(...t.sent.map((q) => q.size))).toBe(1500);
      expect(t.told.size).toBe(0);
    });

    test('table 10: a query lowers timers unless it has the S flag', () => {
      const t = lan(family);
      t.report('is-exclude', [3]);
      t.report('allow', [1, 2]);
      const timers = () => [t.view()!, ...t.view()!.sources].map((item) => item.expiresInMs);
      const specific = { group: t.G, maxResponseMs: 1000 };
      t.query(1, { ...specific, suppress: true });
      t.query(1, { ...specific, suppress: true, sources: [t.source(1)] });
      expect(timers()).toEqual([GMI, undefined, GMI, GMI]);
      t.query(1, { ...specific, sources: [1, 3, 4].map(t.source) });
      expect(timers()).toEqual([GMI, undefined, 2000, GMI]);
      t.query(1, specific);
      expect(timers()).toEqual([2000, undefined, 2000, GMI]);
    });
  });

  describe('older hosts (§7.3.2)', () => {
    test('a report joins any source, and a leave is queried in the newest version', () => {
      const t = lan(family);
      t.older(2);
      expect(t.view()).toMatchObject({ mode: 'exclude', version: family === 4 ? 2 : 1 });
      t.leave();
      t.advance(2000);
      expect(t.specific().map((q) => q.version)).toEqual([3, 3]);
      expect(t.told.size).toBe(0);
    });

    test('BLOCK and the sources of TO_EX are ignored for 260 s', () => {
      const t = lan(family);
      t.older(2);
      t.advance(259_999);
      t.report('block', [1]);
      t.report('to-exclude', [2]);
      expect(t.view()!.sources).toEqual([]);
      t.advance(1);
      t.report('block', [1]);
      t.advance(2000);
      expect([t.forwards(1), t.forwards(2)]).toEqual([false, true]);
    });

    test('an interface set to the older version sends its queries', () => {
      const t = lan(family, { link: { 'igmp-version': 2, 'mld-version': 1 } });
      t.older(2);
      t.leave();
      expect(t.sent.map((q) => q.version)).toEqual([2, 2]);
    });
  });
});

describe('IGMPv1', () => {
  test('leaves are ignored until its hosts have gone, and then version 2 applies', () => {
    const t = lan(4);
    t.older(1);
    t.advance(100_000);
    t.older(2);
    t.leave();
    t.report('to-include', [1]);
    expect(t.view()).toMatchObject({ version: 1, sources: [], expiresInMs: GMI });
    t.advance(160_000);
    expect(t.view()!.version).toBe(2);
    t.leave();
    expect(t.view()!.expiresInMs).toBe(2000);
  });

  test('a version 1 router sends version 1 queries and ignores leaves', () => {
    const t = lan(4, { link: { 'igmp-version': 1 } });
    t.older(2);
    t.leave();
    expect(t.sent.map((q) => q.version)).toEqual([1]);
    expect(t.view()!.expiresInMs).toBe(GMI);
  });
});
