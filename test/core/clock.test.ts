import { ScopedClock } from '../../src/core/clock';
import { Random } from '../../src/core/random';
import { SimulatedClock } from '../../src/core/simulated-clock';

test('timers fire in order of deadline, then of starting, however they are moved', () => {
  const clock = new SimulatedClock();
  const random = new Random(1);
  const fired: number[] = [];
  const timers = Array.from({ length: 200 }, (_, id) => clock.timer(() => fired.push(id)));
  const model = new Map<number, number>();
  for (let step = 0; step < 2000; step++) {
    const id = random.uint32() % timers.length;
    const ms = random.uint32() % 50;
    model.delete(id);
    if (ms < 10) timers[id].stop();
    else model.set(id, timers[id].start(ms).remaining);
  }
  clock.advance(50);
  expect(fired).toEqual([...model].sort((x, y) => x[1] - y[1]).map(([id]) => id));
  expect(clock.timerCount).toBe(0);
});

test('promises run to their end before time moves on', async () => {
  const clock = new SimulatedClock();
  const times: number[] = [];
  void (async () => {
    for (let i = 0; i < 3; i++) {
      await clock.sleep(10);
      for (let hop = 0; hop < 20; hop++) await undefined;
      times.push(clock.now());
    }
  })();
  await clock.run(100);
  expect(times).toEqual([10, 20, 30]);
});

test('a scope survives a timer that throws, and leaves nothing behind', () => {
  const clock = new SimulatedClock();
  const seen: unknown[] = [];
  const scope = new ScopedClock(clock, (error) => seen.push(error));
  scope.after(5, () => {
    throw 'fault';
  });
  scope.after(5, () => seen.push('same instant'));
  scope.after(20, () => seen.push('too late'));
  clock.advance(10);
  scope.dispose();
  scope.after(1, () => seen.push('after the end'));
  clock.advance(100);
  expect(seen).toEqual(['fault', 'same instant']);
  expect(clock.timerCount).toBe(0);
});
