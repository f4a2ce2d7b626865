import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Lab, verify } from '../../src/lab';
import type { Case, Figures } from '../case';
import { range } from '../support/frames';
import { timed } from '../support/time';

/** From reading the file to the report. Throws unless every expectation holds. */
async function runLab(file: object): Promise<Figures> {
  let [simulatedMs, startedAt] = [0, 0];
  const time = await timed(async () => {
    const lab = Lab.fromObject(file);
    await lab.runUntil('1ms');
    startedAt = performance.now();
    const { failures } = await lab.run();
    if (failures[0]) throw new Error(`${failures.length} failures, first: ${failures[0].message}`);
    simulatedMs = lab.now;
  });
  return {
    ...time,
    afterStartMs: performance.now() - startedAt,
    simulatedMs,
    peakMb: process.resourceUsage().maxRSS / 1000,
  };
}

/** A binary tree of routers with links across it. The source is at the root, and a link is cut. */
function tree(routerCount: number, hostCount: number, groupsEach: number): object {
  const links: Record<string, { members: string[] }> = { studio: { members: ['camera', 'r0'] } };
  for (let i = 1; i < routerCount; i++) {
    links[`up${i}`] = { members: [`r${(i - 1) >> 1}`, `r${i}`] };
    if (i % 2 && i > 2) links[`across${i}`] = { members: [`r${i - 1}`, `r${i}`] };
  }
  const viewers = range(hostCount).map((i) => {
    links[`lan${i}`] = { members: [`r${routerCount - 1 - i}`, `tv${i}`] };
    return { host: `tv${i}`, group: `232.1.${i}.0`, count: groupsEach };
  });
  return {
    duration: '60s',
    routers: range(routerCount).map((i) => `r${i}`),
    hosts: ['camera', ...viewers.map(({ host }) => host)],
    links,
    events: [
      ...viewers.flatMap(({ host, group, count }) => [
        { at: '6s', join: group, count, host, source: 'camera' },
        { at: '10s', send: group, count, host: 'camera', pps: 0.1, for: '40s' },
      ]),
      { at: '52s', cut: 'up3' },
    ],
    expect: viewers.map((viewer) => ({ ...viewer, received: 4, duplicates: 0 })),
  };
}

export const labRouters: Case = {
  name: 'lab-routers',
  variants: { lab: { measure: (tiny) => runLab(tiny ? tree(7, 2, 5) : tree(200, 20, 50)) } },
  targets: [{ what: 'Times real time', value: ['lab.simulatedMs', 'lab.wallMs'], atLeast: 10 }],
};

const chain = (count: number): object => ({
  routers: ['head', 'edge'],
  hosts: ['camera', 'tv'],
  links: {
    studio: { members: ['camera', 'head'] },
    core: { members: ['head', 'edge'] },
    lounge: { members: ['edge', 'tv'] },
  },
  events: [
    { at: '6s', join: '232.1.0.0', count, host: 'tv', source: 'camera' },
    { at: '10s', send: '232.1.0.0', count, host: 'camera', pps: 1, for: '1s' },
  ],
  expect: [{ host: 'tv', group: '232.1.0.0', count, received: 1, duplicates: 0 }],
});

export const labChannels: Case = {
  name: 'lab-channels',
  once: true,
  variants: { lab: { measure: (tiny) => runLab(chain(tiny ? 100 : 100_000)) } },
  targets: [],
};

/** It has six routers. */
const DEMO = join(__dirname, '../../examples/demo.yaml');

/** From reading the file to the report, on every core. */
async function verifyDemo(maxPairs: number): Promise<Figures> {
  let scenarios = 0;
  const time = await timed(async () => {
    const report = await verify(DEMO, { faults: 2, maxPairs });
    if (!report.ok) throw new Error(`verify found: ${report.violations[0]?.message}`);
    scenarios = report.scenarios.run;
  });
  return { ...time, scenarios, coreSeconds: (availableParallelism() * time.wallMs) / 1000 };
}

export const labVerify: Case = {
  name: 'verify',
  variants: { lab: { measure: (tiny) => verifyDemo(tiny ? 0 : 800) } },
  targets: [
    {
      what: 'Scenarios a second on each core',
      value: ['lab.scenarios', 'lab.coreSeconds'],
      atLeast: 10,
    },
  ],
};
