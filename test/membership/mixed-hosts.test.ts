import { FAMILIES } from '../../src/core/address';
import { lan } from './harness';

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
