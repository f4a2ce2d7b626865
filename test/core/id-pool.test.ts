import { IdPool } from '../../src/core/id-pool';

test('ids go round, skip those taken, and say when they may have been used', () => {
  const pool = new IdPool(10, 3);
  expect([pool.claim(11), pool.claim(11), pool.claim(13), pool.take()]).toEqual([
    true,
    false,
    false,
    10,
  ]);
  pool.release(10);
  expect([pool.take(), pool.recycling, pool.take(), pool.recycling, pool.take()]).toEqual([
    12,
    false,
    10,
    true,
    undefined,
  ]);
});

test('a pool gives aligned runs that do not overlap, and a freed one last', () => {
  const pool = new IdPool(0, 16);
  expect([pool.take(), pool.take(4), pool.take(8), pool.take(4)]).toEqual([0, 4, 8, undefined]);
  pool.release(4, 4);
  expect([pool.take(2), pool.take(), pool.claim(1), pool.claim(15)]).toEqual([2, 4, true, false]);
});

test('releasing what is free or out of range changes nothing', () => {
  const pool = new IdPool(8, 8);
  pool.take(4);
  pool.release(0, 9);
  pool.release(11, 100);
  pool.release(11);
  expect([pool.used, pool.claim(9), pool.claim(11, 5), pool.claim(7)]).toEqual([
    2,
    false,
    true,
    false,
  ]);
});

test.each([0, -1, 1.5, NaN])('a run of %d is refused', (length) => {
  expect(() => new IdPool(0, 8).take(length)).toThrow(`a whole number from 1, not ${length}`);
});
