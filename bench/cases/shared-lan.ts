import type { EventInput, Target } from '../../src/lab';
import type { Case, Figures } from '../case';
import { type Reception, reception } from '../support/reception';
import { PROMPT } from '../support/testbed';
import { poll, sleep } from '../support/time';
import { WallClockLab } from '../support/wall-clock-lab';
import { limitsOnBoth } from './failover';

/** One that the hash gives to east. */
const GROUP = '232.1.1.3';
/** Packets at the start of the flow that are not judged: the lab's code is being compiled. */
const WARM_UP = 400;
const STRETCH = 600;
const DRAIN_MS = 150;

const bfd = { interval: '20ms', multiplier: 3 };
const LINKS = {
  studio: { members: ['camera', 'head'] },
  'head-west': { members: ['head', 'west'], delay: '2ms' },
  'head-east': { members: ['head', 'east'], delay: '2ms' },
  lan: { members: ['west', 'east', 'tv'], subnet: '198.18.9.0/24', cost: 100 },
};
const FILE = {
  routers: {
    head: {},
    west: { interfaces: { lan: { drlb: true, bfd } } },
    east: { interfaces: { lan: { 'dr-priority': 0, bfd } } },
  },
  links: LINKS,
  hosts: ['camera', 'tv'],
  'all-routers': {
    interfaces: Object.fromEntries(Object.keys(LINKS).map((name) => [name, PROMPT])),
  },
  // Unicast routing is too slow to help.
  'igp-delay': '10m',
};

const send = (ms: number): EventInput => ({
  send: GROUP,
  host: 'camera',
  pps: 1000,
  for: `${ms}ms`,
});

const judge = (lab: WallClockLab, first: number, end: number): Reception =>
  reception(lab.arrivals, { first, end, flows: 1, intervalMs: 1 });

async function drain(lab: WallClockLab): Promise<void> {
  for (let seen = -1; seen < lab.arrivals.length; await lab.wait(DRAIN_MS))
    seen = lab.arrivals.length;
}

async function flowing(target: Target): Promise<WallClockLab> {
  const lab = new WallClockLab(FILE, target, ['west', 'east']);
  await lab.start();
  await lab.wait(300);
  await lab.play(0, { join: GROUP, host: 'tv', source: 'camera' });
  await poll(
    'the channel',
    () => lab.view('west', 'gdr').length > 0,
    () => sleep(50),
  );
  await lab.wait(DRAIN_MS);
  await lab.play(WARM_UP, send(WARM_UP));
  await poll('a first packet', () => lab.arrivals.length > 0);
  await drain(lab);
  return lab;
}

/** The story of examples/shared-lan.yaml: east takes a flow, then loses power as the DR. */
async function measure(target: Target): Promise<Figures> {
  const lab = await flowing(target);
  let fromEast = 0;
  lab.network.links
    .get('lan')!
    .tap(({ flow, from }) => void (flow && from === 'east' && fromEast++));
  const balance = { interfaces: { lan: { drlb: true, 'dr-priority': 1 } } };
  await lab.play(100, send(STRETCH));
  await lab.play(STRETCH - 100, { configure: 'east', set: balance });
  let handedOver = WARM_UP + STRETCH;
  const goOn = (): Promise<void> => {
    handedOver += STRETCH;
    return lab.play(STRETCH, send(STRETCH));
  };
  await poll('east to take a flow', () => fromEast > 0, goOn);
  await drain(lab);
  await lab.play(200, send(STRETCH));
  await lab.play(STRETCH - 200, { 'power-off': 'east' });
  await drain(lab);
  const handOver = judge(lab, WARM_UP, handedOver);
  const failure = judge(lab, handedOver, handedOver + STRETCH);
  return {
    handOverLost: handOver.lost,
    handOverDuplicates: handOver.duplicates,
    failureGapMs: failure.gapMs,
    failureLost: failure.lost,
  };
}

export const sharedLan: Case = {
  name: 'shared-lan',
  variants: {
    builtin: { measure: () => measure('builtin') },
    bmv2: { needs: ['bmv2'], measure: () => measure('bmv2') },
  },
  targets: limitsOnBoth({ handOverLost: 0, failureGapMs: 150 }),
};
