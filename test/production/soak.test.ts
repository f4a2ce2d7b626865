import { Random } from '../../src/core/random';
import type { Lab } from '../../src/lab';
import { newLab } from '../support/lab';
import { MB, census, liveBytes } from './memory';
import { installed, join, leave, send } from './traffic';

const ROUTERS = ['head', 'edge'];
const ROUND_MS = 30 * 60_000;

const snapshot = (lab: Lab) =>
  ROUTERS.map((name) => {
    const router = lab.router(name).controller!;
    return {
      name,
      entries: installed(lab, name),
      timers: router.clock.timerCount,
      items: census(router),
    };
  });

test('after 24 hours of churn and a last leave, all is as it began', async () => {
  const lab = newLab({
    routers: {
      head: {},
      edge: {
        routes: ['198.18.1.0/24', '2001:db8:1::/64'].map((prefix) => ({
          prefix,
          via: 'head',
          bfd: true,
        })),
      },
    },
    'all-routers': {
      rp: [{ address: 'edge' }],
      watch: [{ rtp: true }],
      interfaces: {
        studio: { passive: true },
        lounge: { passive: true },
        core: { 'hello-interval': '5m', bfd: { interval: '30s' } },
      },
    },
    hosts: ['camera', 'tv'],
    links: {
      studio: { members: ['camera', 'head'] },
      core: { members: ['head', 'edge'] },
      lounge: { members: ['edge', 'tv'] },
    },
  });
  const random = new Random(1);
  let round = 0;
  /** Groups that no other round uses are joined, sent to and left, sometimes around an outage. */
  async function churn(rounds: number) {
    for (const end = round + rounds; round < end; round++) {
      const kinds = [
        { group: `232.1.${round}.1`, source: 'camera' },
        { group: `ff3e::8${round}:1`, source: 'camera' },
        { group: `239.1.${round}.1` },
        { group: `ff0e::1${round}:1` },
      ];
      const start = lab.now;
      join(lab, 'tv', 2, kinds);
      send(lab, 3, 0.1, 20, kinds);
      await lab.runFor(random.between(1000, 200_000));
      if (round % 2 === 0) {
        lab.apply(round % 4 ? { cut: 'core' } : { down: 'core' });
        await lab.runFor(random.between(1000, 150_000));
        lab.apply({ restore: 'core' });
      }
      leave(lab, 'tv', 2, kinds);
      await lab.runUntil(start + ROUND_MS);
    }
    await lab.runFor(ROUND_MS);
  }

  await lab.runUntil(ROUND_MS);
  const fresh = snapshot(lab);
  // Two hours in, every counter and cache that has a fixed size has been made.
  await churn(4);
  const [warm, heap] = [snapshot(lab), liveBytes()];
  await churn(48);
  const last = snapshot(lab);

  expect(lab.report().receivers.filter(({ received }) => received > 0).length).toBeGreaterThan(350);
  expect(last).toMatchObject(fresh.map(({ entries, timers }) => ({ entries, timers })));
  const grown = last.flatMap(({ name, items }, i) =>
    Object.entries(items)
      // The switch's counters have a fixed size, but get their memory when first used.
      .filter(([path]) => !path.endsWith('.pages'))
      .filter(([path, count]) => count > (warm[i]!.items[path] ?? 0) + 10)
      .map(([path, count]) => `${name}${path}: ${count}`),
  );
  expect(grown).toEqual([]);
  // The lab's own record of each flow stays.
  expect(liveBytes() - heap).toBeLessThan(3 * MB);
});
