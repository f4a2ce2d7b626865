import { setImmediate as turn } from 'node:timers/promises';
import type { Case, Figures, Variant } from '../case';
import { percentile } from '../summary';
import { channelOf, dataFrame, joinFrames, range, reportFrame } from '../support/frames';
import { GuestRouter, type RouterKind } from '../support/guest-router';
import { type Listener, JOIN_PRUNE, type Neighbors, pimType } from '../support/neighbors';
import { poll, sleep } from '../support/time';

const PACKET_INTERVAL_MS = 0.25;

/** From a host's report to its first packet. Upstream begins to send when it hears the Join. */
async function firstPacketMs(neighbors: Neighbors, channel: number): Promise<number> {
  const [report, data] = [reportFrame(channel), dataFrame('red', channel)];
  let [due, arrived] = [Infinity, 0];
  const listener: Listener = (link, frame) => {
    if (link === 'red' && pimType(frame) === JOIN_PRUNE) due = 0;
    else if (link === 'lan' && channelOf(frame, 'red') === channel) arrived ||= performance.now();
  };
  const stream = (): Promise<void> => {
    if (performance.now() >= due) {
      neighbors.send('red', data);
      due = performance.now() + PACKET_INTERVAL_MS;
    }
    return turn();
  };
  neighbors.listeners.add(listener);
  const start = performance.now();
  neighbors.send('lan', report);
  await poll('a first packet', () => arrived, stream);
  neighbors.listeners.delete(listener);
  return arrived - start;
}

async function oneJoin(kind: RouterKind, tiny: boolean): Promise<Figures> {
  const router = await GuestRouter.start(kind);
  const times: number[] = [];
  const before = router.cpuMs();
  for (const channel of range(tiny ? 5 : 300)) {
    times.push(await firstPacketMs(router.neighbors, channel));
    await sleep(10);
  }
  return {
    medianMs: percentile(times, 50),
    p99Ms: percentile(times, 99),
    cpuEachMs: (router.cpuMs() - before) / times.length,
  };
}

async function manyJoins(kind: RouterKind, tiny: boolean): Promise<Figures> {
  const count = tiny ? 100 : 10_000;
  const router = await GuestRouter.start(kind);
  const { neighbors } = router;
  const joins = joinFrames(count);
  const [fromRed, fromBlue] = [neighbors.watch(count, 'red'), neighbors.watch(count, 'blue')];
  const phase = async (begin: () => Promise<number>, done: typeof fromRed): Promise<number[]> => {
    const before = router.cpuMs();
    let after = NaN;
    const start = await begin();
    const end = await done(() => (after = router.cpuMs()));
    return [end - start, after - before];
  };
  const [joinWallMs, joinCpuMs] = await phase(async () => {
    const start = performance.now();
    for (const frame of joins) neighbors.send('lan', frame);
    return start;
  }, fromRed);
  await sleep(500);
  const [rpfWallMs, rpfCpuMs] = await phase(() => router.moveRoute(), fromBlue);
  return { joinWallMs, joinCpuMs, rpfWallMs, rpfCpuMs } as Figures;
}

const both = (measure: typeof oneJoin): Record<RouterKind, Variant> => ({
  p4pim: { needs: ['root', 'user-mode-linux'], measure: (tiny) => measure('p4pim', tiny) },
  frr: { needs: ['root', 'user-mode-linux', 'frr'], measure: (tiny) => measure('frr', tiny) },
});

export const joins: Case = {
  name: 'joins',
  variants: both(manyJoins),
  targets: [
    { what: 'Joins, times as fast', value: ['frr.joinWallMs', 'p4pim.joinWallMs'], atLeast: 5 },
    { what: 'RPF change, times as fast', value: ['frr.rpfWallMs', 'p4pim.rpfWallMs'], atLeast: 5 },
  ],
};

export const latency: Case = {
  name: 'latency',
  variants: both(oneJoin),
  targets: [
    { what: 'Median, times as fast', value: ['frr.medianMs', 'p4pim.medianMs'], atLeast: 1 },
    { what: '99th percentile, times as fast', value: ['frr.p99Ms', 'p4pim.p99Ms'], atLeast: 1 },
  ],
};
