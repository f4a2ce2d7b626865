import { FAMILIES } from '../../../src/core/address';
import { GMI, lan } from './harness';

test.each(FAMILIES)('IPv%i: a tracked channel outlives the last any-source host', (family) => {
  const t = lan(family, { link: { 'explicit-tracking': true } });
  t.report('allow', [1], 100);
  t.report('to-exclude', [], 101);
  t.report('to-include', [], 101);
  t.advance(1000);
  expect([t.forwards(1), t.forwards(2)]).toEqual([true, false]);
  t.report('block', [1], 100);
  t.advance(1000);
  expect(t.told.size).toBe(0);
});

test.each(FAMILIES)(
  'IPv%i: an any-source host may miss one query for a blocked source',
  (family) => {
    const t = lan(family, { link: { 'explicit-tracking': true } });
    t.report('to-exclude', [], 100);
    t.report('allow', [1], 101);
    t.report('block', [1], 101);
    t.advance(1500);
    expect([t.forwards(1), t.specific().length]).toEqual([true, 2]);
  },
);

describe.each(FAMILIES)('IPv%i', (family) => {
  test.each([
    ['the only host', [100], 1, 500],
    ['one of two any-source hosts', [100, 101], 2, 2000],
  ])('a source that %s blocks gets its queries', (_, hosts, queries, ms) => {
    const t = lan(family, { link: { 'explicit-tracking': true } });
    for (const host of hosts) t.report('to-exclude', [], host);
    t.report('block', [1], 100);
    t.advance(ms - 1);
    expect(t.forwards(1)).toBe(true);
    t.advance(1);
    expect([t.forwards(1), t.specific().length]).toEqual([false, queries]);
  });

  describe('a source that one host names, a second excludes and a third does not', () => {
    function run(namedAgain: boolean) {
      const t = lan(family);
      t.report('allow', [1], 100);
      for (let at = 0; at < 2 * GMI; at += 60_000) {
        t.report('is-exclude', [], 101);
        t.advance(1000);
        t.report('is-exclude', [1], 102);
        t.advance(58_000);
        if (namedAgain) t.report('is-include', [1], 100);
        t.advance(1000);
        expect(t.forwards(1)).toBe(true);
      }
      return t.changes
        .filter((change) => change.startsWith(t.source(1)))
        .map((change) => change.split(' ')[1]);
    }

    test('stays joined while the first reports', () => expect(run(true)).toEqual(['include']));
    test('is left once the first has vanished', () =>
      expect(run(false)).toEqual(['include', 'none']));
  });
});
