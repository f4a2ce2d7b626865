import { setImmediate as turn } from 'node:timers/promises';
import { ScopedClock } from '../../src/core/clock';
import { SystemClock } from '../../src/system/system-clock';

let clock: SystemClock;
beforeEach(() => void (clock = new SystemClock()));
afterEach(() => clock.dispose());

function work(ms: number) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

test('time stands still during a piece of work, and has moved by the next', async () => {
  const start = clock.now();
  work(2);
  expect(clock.now()).toBe(start);
  await turn();
  expect(clock.now()).toBeGreaterThanOrEqual(start + 2);
});

test('work that asks about its time slice sees time move', () => {
  const [start, spent] = [clock.now(), clock.timeSlice()];
  work(5);
  expect(spent()).toBe(true);
  expect(clock.now()).toBeGreaterThanOrEqual(start + 5);
});

test('a timer that keeps restarting itself starves neither other timers nor the event loop', async () => {
  let spins = 0;
  const spinner = clock.timer(() => void (spins++, spinner.start(0))).start(0);
  const start = clock.now();
  await clock.sleep(10);
  expect(clock.now()).toBeGreaterThanOrEqual(start + 10);
  const before = spins;
  await turn();
  await turn();
  expect(spins).toBeGreaterThan(before);
});

test('a prompt timer does not wait behind a backlog, and stops with its scope', async () => {
  const scope = new ScopedClock(clock, () => {});
  let done = 0;
  for (let i = 0; i < 500; i++) scope.after(0, () => void (work(1), done++));
  await scope.prompt.sleep(5);
  expect(done).toBeLessThan(100);
  const late = jest.fn();
  scope.prompt.after(1, late);
  scope.dispose();
  await clock.sleep(10);
  expect(late).not.toHaveBeenCalled();
});
