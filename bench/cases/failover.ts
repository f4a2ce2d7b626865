import { Random } from '../../src/core/random';
import { type Case, type Figures, SHORT_PAUSES, type Target } from '../case';
import { range } from '../support/frames';
import { separateCores } from '../support/machine';
import { type Reception, reception } from '../support/reception';
import { type PathName, TwoPaths } from '../support/two-paths';
import { type SwitchKind, deviceOf } from '../support/wired';

/** Packets at the start that are not judged: code is being compiled, here and in the switch. */
const warmUp = (tiny: boolean): number => (tiny ? 100 : 2000);
const STEP = 200;
/** The path that is cut in each step. */
const CUTS: readonly (PathName | undefined)[] = [
  undefined,
  'red',
  undefined,
  'blue',
  undefined,
  'red',
];

/** `senderPauseMs` tells a gap that the sender made from one that the switch made. */
function judge(
  paths: TwoPaths,
  first: number,
  count: number,
): Reception & { senderPauseMs: number } {
  const sentAt = paths.sentAt.slice(first, first + count);
  return {
    ...reception(paths.arrivals, { first, end: first + count, flows: 1, intervalMs: 1 }),
    senderPauseMs: Math.max(...sentAt.slice(1).map((at, i) => at - sentAt[i]!)),
  };
}

async function cutInTurn(paths: TwoPaths, first: number): Promise<Figures> {
  await paths.send(first);
  await paths.wired.testbed.controller.kill();
  paths.loses = (path, seq) => CUTS[Math.floor((seq - first) / STEP)] === path;
  await paths.send(STEP * CUTS.length);
  return { ...judge(paths, first, STEP * CUTS.length), calmGapMs: judge(paths, first, STEP).gapMs };
}

async function silence(kind: SwitchKind, tiny: boolean): Promise<Figures> {
  const traffic = { flows: 1, rtp: false, skewMs: 0 };
  const paths = await TwoPaths.start(kind, { detect: 'silence', after: '5ms' }, traffic);
  return cutInTurn(paths, warmUp(tiny));
}

const mergingRtp = (kind: SwitchKind): Promise<TwoPaths> =>
  TwoPaths.start(kind, { detect: 'rtp' }, { flows: 1, rtp: true, skewMs: 20 });

const rtpSkew = async (kind: SwitchKind, tiny: boolean): Promise<Figures> =>
  cutInTurn(await mergingRtp(kind), warmUp(tiny));

async function rtpLoss(kind: SwitchKind, tiny: boolean): Promise<Figures> {
  const paths = await mergingRtp(kind);
  const [first, count] = [warmUp(tiny), tiny ? 200 : 2000];
  // One packet is lost on both for certain, as chance alone would seldom do it.
  const losses = (random: Random): Set<number> =>
    new Set(range(count).filter((i) => i === 100 || random.between(0, 1) < 0.01));
  const dropped = { red: losses(new Random(1)), blue: losses(new Random(2)) };
  paths.loses = (path, seq) => dropped[path].has(seq - first);
  await paths.send(first + count);
  const { lost, duplicates, senderPauseMs } = judge(paths, first, count);
  const lostOnBoth = [...dropped.red].filter((i) => dropped.blue.has(i)).length;
  const figures = { dropped: dropped.red.size + dropped.blue.size, lostOnBoth, duplicates };
  return { ...figures, lostBeyond: lost - lostOnBoth, senderPauseMs };
}

/**
 * Red stops, and the switch's end of it is reported down. Every flow sends at least once
 * afterwards, so the first packet after the last one lost tells when all had moved.
 */
async function link(kind: SwitchKind, tiny: boolean): Promise<Figures> {
  const flows = tiny ? 10 : 1000;
  const paths = await TwoPaths.start(kind, { detect: 'link' }, { flows, rtp: false, skewMs: 0 });
  const { namespace, testbed } = paths.wired;
  separateCores(testbed.controller.pid, [testbed.device.pid, process.pid]);
  // Started ahead, as starting a process would hold up the sender.
  const ip = namespace.spawn('ip', ['ip', '-batch', '-'], { piped: true });
  const [failure, count] = [warmUp(tiny), flows + 500];
  paths.loses = (path, seq) => path === 'red' && seq >= failure;
  await paths.send(failure + count, (seq) => {
    // Setting a veth down takes Linux tens of milliseconds before it reports anything.
    if (seq === failure) ip.child.stdin!.write(`link set ${deviceOf('red')} state dormant\n`);
  });
  const arrived = new Map(paths.arrivals.map(({ seq, timeMs }) => [seq, timeMs]));
  const lastLost = range(failure + count).findLast((seq) => !arrived.has(seq)) ?? 0;
  const resumedAt = arrived.get(Math.max(lastLost + 1, failure)) ?? performance.now();
  return { switchedMs: resumedAt - paths.sentAt[failure]!, ...judge(paths, failure, count) };
}

/** Limits that hold in every run, on both switches. */
export const limitsOnBoth = (limits: Figures): Target[] =>
  ['builtin', 'bmv2'].flatMap((variant) =>
    Object.entries(limits).map(([figure, atMost]) => ({
      what: `${figure} on ${variant}`,
      value: `${variant}.${figure}`,
      atMost,
      everyRun: true,
    })),
  );

const onBoth = (name: string, measure: typeof link, limits: Figures): Case => ({
  name,
  variants: {
    builtin: {
      needs: ['root'],
      nodeOptions: SHORT_PAUSES,
      measure: (tiny) => measure('builtin', tiny),
    },
    bmv2: {
      needs: ['root', 'bmv2'],
      nodeOptions: SHORT_PAUSES,
      measure: (tiny) => measure('bmv2', tiny),
    },
  },
  targets: limitsOnBoth(limits),
});

export const failover: readonly Case[] = [
  onBoth('silence', silence, { gapMs: 10, duplicates: 0 }),
  onBoth('rtp-skew', rtpSkew, { lost: 0, duplicates: 0 }),
  onBoth('rtp-loss', rtpLoss, { lostBeyond: 0, duplicates: 0 }),
  onBoth('link', link, { switchedMs: 50 }),
];
