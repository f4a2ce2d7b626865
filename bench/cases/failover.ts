import { Random } from '../../src/core/random';
import type { EventInput, Target as Switch } from '../../src/lab';
import type { Case, Figures, Target } from '../case';
import { range } from '../support/frames';
import { reception } from '../support/reception';
import { poll, sleep } from '../support/time';
import { PROMPT } from '../support/testbed';
import { WallClockLab } from '../support/wall-clock-lab';

const GROUP = '232.1.1.2';
/** Packets at the start of each flow that are not judged: the lab's code is being compiled. */
const WARM_UP = 400;
const DRAIN_MS = 150;

type Links = Record<string, { members: string[]; [key: string]: unknown }>;

/** Starts a lab in which tv has joined `count` channels, and waits until `ready`. */
async function joined(
  lab: WallClockLab,
  count: number,
  what: string,
  ready: () => boolean,
): Promise<WallClockLab> {
  await lab.start();
  await lab.wait(300);
  await lab.play(0, { join: GROUP, count, host: 'tv', source: 'camera' });
  await poll(what, ready, () => sleep(50));
  await lab.wait(DRAIN_MS);
  return lab;
}

/** Sends each flow's first packets, and waits until they have stopped coming. */
async function warmUp(lab: WallClockLab, ms: number, more: object): Promise<void> {
  await lab.play(ms, send(ms, more));
  await poll('a first packet', () => lab.arrivals.length > 0);
  await drain(lab);
}

async function drain(lab: WallClockLab): Promise<void> {
  for (let seen = -1; seen < lab.arrivals.length; await lab.wait(DRAIN_MS))
    seen = lab.arrivals.length;
}

function labFile(routers: object, links: Links): object {
  const interfaces = Object.fromEntries(Object.keys(links).map((name) => [name, PROMPT]));
  // Unicast routing is too slow to help.
  return {
    routers,
    links,
    hosts: ['camera', 'tv'],
    'all-routers': { interfaces },
    'igp-delay': '10m',
  };
}

/** The network of examples/dual-plane.yaml. */
function dualPlane(target: Switch, rule: object, skewMs: number, count = 1): Promise<WallClockLab> {
  const file = labFile(
    { head: {}, red: {}, blue: {}, edge: { mofrr: [rule] } },
    {
      studio: { members: ['camera', 'head'] },
      'red-fibre': { members: ['head', 'red'], delay: '1ms' },
      // With many flows, the cost makes red the primary of them all.
      'blue-fibre': {
        members: ['head', 'blue'],
        delay: `${1 + skewMs}ms`,
        cost: count > 1 ? 15 : 10,
      },
      'red-edge': { members: ['red', 'edge'] },
      'blue-edge': { members: ['blue', 'edge'] },
      lounge: { members: ['edge', 'tv'] },
    },
  );
  const lab = new WallClockLab(file, target, ['edge']);
  const isProtected = (): boolean =>
    lab.view('edge', 'mofrr').filter(({ state }) => state === 'protected').length === count;
  return joined(lab, count, 'protection', isProtected);
}

const send = (ms: number, more: object = {}): EventInput => ({
  send: GROUP,
  host: 'camera',
  pps: 1000,
  for: `${ms}ms`,
  ...more,
});

const judge = (lab: WallClockLab, first: number, end: number, flows = 1): Figures =>
  reception(lab.arrivals, { first, end, flows, intervalMs: 1 });

async function cutInTurn(lab: WallClockLab, rtp: boolean): Promise<Figures> {
  const step = 200;
  const events = [
    ...[{ cut: 'red-fibre' }, { restore: 'red-fibre' }],
    ...[{ cut: 'blue-fibre' }, { restore: 'blue-fibre' }],
    { cut: 'red-fibre' },
  ];
  const end = WARM_UP + step * (events.length + 1);
  await warmUp(lab, WARM_UP, { rtp });
  await lab.play(DRAIN_MS, { 'stop-controller': 'edge' });
  await lab.play(step, send(end - WARM_UP, { rtp }), ...events);
  await drain(lab);
  const calmGapMs = judge(lab, WARM_UP, WARM_UP + step - 30).gapMs!;
  return { ...judge(lab, WARM_UP, end), calmGapMs };
}

const silence = async (target: Switch): Promise<Figures> =>
  cutInTurn(await dualPlane(target, { detect: 'silence', after: '5ms' }, 0), false);

const rtpSkew = async (target: Switch): Promise<Figures> =>
  cutInTurn(await dualPlane(target, { detect: 'rtp' }, 20), true);

async function rtpLoss(target: Switch): Promise<Figures> {
  const lab = await dualPlane(target, { detect: 'rtp' }, 20);
  const end = WARM_UP + 1500;
  // One packet is lost on both for certain, as chance alone would seldom do it.
  const onBoth = WARM_UP + 100;
  const [red, blue] = ['red-fibre', 'blue-fibre'].map((name, seed) => {
    const [random, lost] = [new Random(seed + 1), new Set<number>()];
    let next = 0;
    lab.network.links.get(name)!.dropIf(({ flow }) => {
      if (!flow) return false;
      const seq = next++;
      if (seq >= WARM_UP && (seq === onBoth || random.between(0, 1) < 0.01)) lost.add(seq);
      return lost.has(seq);
    });
    return lost;
  });
  await warmUp(lab, WARM_UP, { rtp: true });
  await lab.play(end - WARM_UP, send(end - WARM_UP, { rtp: true }));
  await drain(lab);
  const { lost, duplicates } = judge(lab, WARM_UP, end);
  const lostOnBoth = [...red!].filter((seq) => blue!.has(seq)).length;
  const dropped = red!.size + blue!.size;
  return { dropped, lostOnBoth, lostBeyond: lost! - lostOnBoth, duplicates: duplicates! };
}

/** The flows take turns, a packet each millisecond, so the last one lost tells when all had moved. */
async function link(target: Switch, tiny: boolean): Promise<Figures> {
  const count = tiny ? 10 : 1000;
  const lab = await dualPlane(target, { detect: 'link' }, 0, count);
  const rate = { count, pps: 1000 / count };
  await warmUp(lab, 1000, rate);
  const skipped = 1000 / count;
  const sent: { key: string; timeMs: number }[] = [];
  lab.network.links.get('studio')!.tap(({ flow, timeMs }) => {
    if (flow)
      sent.push({ key: `${flow.group} ${skipped + Math.floor(sent.length / count)}`, timeMs });
  });
  await lab.play(300, send(2000, rate));
  const failedAt = lab.now;
  await lab.play(1700, { down: 'red-edge' });
  await drain(lab);
  const got = new Map(lab.arrivals.map(({ group, seq, timeMs }) => [`${group} ${seq}`, timeMs]));
  const lost = range(sent.length).filter((i) => !got.has(sent[i]!.key));
  const firstOfTheRest = Math.max(
    (lost.at(-1) ?? 0) + 1,
    sent.findIndex(({ timeMs }) => timeMs > failedAt),
  );
  const switchedMs = (got.get(sent[firstOfTheRest]?.key ?? '') ?? lab.now) - failedAt;
  return { switchedMs, lost: lost.length };
}

/** The story of examples/shared-lan.yaml: east takes one of two flows, then loses power as the DR. */
async function sharedLan(target: Switch): Promise<Figures> {
  const bfd = { interval: '20ms', multiplier: 3 };
  const file = labFile(
    {
      head: {},
      west: { interfaces: { lan: { drlb: true, bfd } } },
      east: { interfaces: { lan: { 'dr-priority': 0, bfd } } },
    },
    {
      studio: { members: ['camera', 'head'] },
      'head-west': { members: ['head', 'west'], delay: '2ms' },
      'head-east': { members: ['head', 'east'], delay: '2ms' },
      lan: { members: ['west', 'east', 'tv'], subnet: '198.18.9.0/24', cost: 100 },
    },
  );
  const lab = new WallClockLab(file, target, ['west', 'east']);
  await joined(lab, 2, 'the channels', () => lab.view('west', 'gdr').length === 2);
  let fromEast = 0;
  lab.network.links
    .get('lan')!
    .tap(({ flow, from }) => void (flow && from === 'east' && fromEast++));
  const [flows, stretch] = [{ count: 2 }, 600];
  await warmUp(lab, WARM_UP, flows);
  const balance = { interfaces: { lan: { drlb: true, 'dr-priority': 1 } } };
  await lab.play(100, send(stretch, flows));
  await lab.play(stretch - 100, { configure: 'east', set: balance });
  let handedOver = WARM_UP + stretch;
  const goOn = (): Promise<void> => {
    handedOver += stretch;
    return lab.play(stretch, send(stretch, flows));
  };
  await poll('east to take a flow', () => fromEast > 0, goOn);
  await drain(lab);
  await lab.play(200, send(stretch, flows));
  await lab.play(stretch - 200, { 'power-off': 'east' });
  await drain(lab);
  const handOver = judge(lab, WARM_UP, handedOver, 2);
  const failure = judge(lab, handedOver, handedOver + stretch, 2);
  return {
    handOverLost: handOver.lost!,
    handOverDuplicates: handOver.duplicates!,
    failureGapMs: failure.gapMs!,
    failureLost: failure.lost!,
  };
}

/** The same case on both switches. `limits` hold in every run. */
function onBoth(name: string, measure: typeof link, limits: Figures): Case {
  const targets = ['builtin', 'bmv2'].flatMap((variant) =>
    Object.entries(limits).map(([figure, atMost]): Target => {
      return {
        what: `${figure} on ${variant}`,
        value: `${variant}.${figure}`,
        atMost,
        everyRun: true,
      };
    }),
  );
  return {
    name,
    variants: {
      builtin: { measure: (tiny) => measure('builtin', tiny) },
      bmv2: { needs: ['bmv2'], measure: (tiny) => measure('bmv2', tiny) },
    },
    targets,
  };
}

export const failover: readonly Case[] = [
  onBoth('silence', silence, { gapMs: 10, duplicates: 0 }),
  onBoth('rtp-skew', rtpSkew, { lost: 0, duplicates: 0 }),
  onBoth('rtp-loss', rtpLoss, { lostBeyond: 0, duplicates: 0 }),
  onBoth('link', link, { switchedMs: 50 }),
  onBoth('shared-lan', sharedLan, { handOverLost: 0, failureGapMs: 150 }),
];
