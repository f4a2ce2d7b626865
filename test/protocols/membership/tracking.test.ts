import { FAMILIES } from '../../../src/core/address';
import { GMI, lan, range } from './harness';

const link = { 'explicit-tracking': true };

describe.each(FAMILIES)('IPv%i explicit tracking', (family) => {
  test.each([
    ['any source', 'to-exclude', 'to-include', []],
    ['a channel', 'allow', 'block', [1]],
  ] as const)('%s: only the last leave is queried, and it takes 500 ms', (_, join, leave, list) => {
    const t = lan(family, { link });
    const sources = [...list];
    for (const host of [100, 100, 101]) t.report(join, sources, host);
    const hosts = () => (t.view()!.sources[0] ?? t.view()!).hosts;
    expect(hosts()).toEqual([t.node(100), t.node(101)]);
    t.report(leave, sources, 100);
    t.report(leave, sources, 100);
    t.advance(5000);
    expect([t.specific(), hosts()]).toEqual([[], [t.node(101)]]);
    t.report(leave, sources, 101);
    t.advance(499);
    expect(t.forwards(1)).toBe(true);
    t.advance(1);
    expect([t.forwards(1), t.specific().length]).toEqual([false, 1]);
  });

  test('a member that was missed answers the query and loses nothing', () => {
    const t = lan(family, { link: { ...link, 'last-member-query-count': 3 } });
    t.report('allow', [1], 100);
    t.report('block', [1], 100);
    t.advance(300);
    t.report('is-include', [1], 101);
    t.advance(5000);
    expect([t.changes.length, t.specific().length]).toEqual([1, 1]);
  });

  test('a host in EXCLUDE mode is recorded for any source, and can still block one', () => {
    const t = lan(family, { link });
    t.report('to-exclude', [1]);
    t.report('allow', [1]);
    t.report('block', [2]);
    t.advance(500);
    expect(t.view()).toMatchObject({
      hosts: [t.node(100)],
      sources: [{ hosts: [] }, { hosts: [] }],
    });
    expect([t.forwards(1), t.forwards(2)]).toEqual([true, false]);
  });

  test('a source that one leave spared is queried at a later one', () => {
    const t = lan(family, { link });
    t.report('allow', [1], 100);
    t.report('allow', [2], 101);
    t.report('to-include', [], 102);
    t.report('to-include', [], 100);
    t.configure({});
    t.report('to-include', [], 102);
    expect(t.specific().map((q) => q.sources)).toEqual([[t.source(1)], [t.source(2)]]);
  });

  test.each([
    ['group', 'to-exclude', 'to-include', []],
    ['source', 'allow', 'block', [1]],
  ] as const)(
    "a non-querier keeps a %s through all of the querier's queries",
    (_, join, leave, list) => {
      const t = lan(family, { link });
      t.query(1);
      t.report(join, [...list]);
      t.report(leave, [...list]);
      t.query(1, { group: t.G, sources: list.map(t.source), maxResponseMs: 1000 });
      t.advance(1999);
      expect(t.forwards(1)).toBe(true);
      t.advance(1);
      expect(t.forwards(1)).toBe(false);
    },
  );

  test('a silent host is forgotten', () => {
    const t = lan(family, { link });
    t.report('to-exclude', [], 100);
    t.advance(GMI - 1);
    t.report('is-exclude', [], 101);
    t.advance(1);
    expect(t.view()!.hosts).toEqual([t.node(101)]);
  });

  test('an older host brings the usual queries back, and the records outlast it', () => {
    const t = lan(family, { link });
    for (const host of [101, 102]) t.report('to-exclude', [], host);
    t.older(2);
    t.report('to-include', [], 102);
    expect(t.view()).toMatchObject({ tracked: false, expiresInMs: 2000, hosts: [t.node(101)] });
    t.report('is-exclude', [], 101);
    t.advance(260_000);
    expect(t.view()).toMatchObject({ tracked: true, hosts: [t.node(101)] });
  });

  test('so does a host past the limit, which is still served', () => {
    const t = lan(family, { link, limits: { 'tracked-hosts': 1 } });
    t.report('allow', [1], 100);
    t.report('allow', [2], 101);
    expect([t.view()!.tracked, t.forwards(2)]).toEqual([false, true]);
    expect(t.env.drops).toEqual({ [`${t.protocol}/tracked-hosts-limit`]: 1 });
  });

  test('10,000 hosts leave one group with one query', () => {
    const t = lan(family, { link });
    for (const host of range(10_000, 100)) t.report('to-exclude', [], host);
    expect(t.view()!.hosts).toHaveLength(10_000);
    for (const host of range(10_000, 100)) t.report('to-include', [], host);
    t.advance(500);
    expect([t.specific().length, t.told.size, t.membership.counts.trackedHosts]).toEqual([1, 0, 0]);
  });
});

test('an unnumbered host is served, and suspends tracking', () => {
  const t = lan(4, { link });
  t.report('to-exclude');
  const records = [{ type: 'to-exclude', group: t.G, sources: [] }] as const;
  t.hear({ type: 'report', version: 3, records }, '0.0.0.0');
  expect(t.view()).toMatchObject({ tracked: false, hosts: [t.node(100)] });
  t.report('to-include');
  t.advance(1999);
  expect([t.specific().length, t.forwards(1)]).toEqual([2, true]);
});
