import { memoized } from '../../src/core/memoized';

test('computes a result once, and keeps no more than the limit', () => {
  const computed: number[] = [];
  const double = memoized((n: number) => (computed.push(n), 2 * n), 2);
  expect([1, 2, 1, 2].map(double)).toEqual([2, 4, 2, 4]);
  expect(computed).toEqual([1, 2]);
  expect([3, 1].map(double)).toEqual([6, 2]);
  expect(computed).toEqual([1, 2, 3, 1]);
});
