import type { Lab } from '../../src/lab';
import { Recorder } from '../../src/lab/web/recorder';

export async function record(lab: Lab, untilMs = lab.plan.durationMs) {
  const recorder = new Recorder(lab);
  await lab.start();
  recorder.start();
  await lab.runUntil(untilMs);
  return recorder;
}

export const MARKUP = `</script><img src=x onerror="document.title='ran'"><!-- & "q"`;

/** Four routers. The RP is off the shortest path, and the edge router has a MoFRR secondary. */
export const diamond = () => ({
  title: MARKUP,
  duration: '10s',
  'all-routers': { rp: [{ address: 'south', groups: '239.0.0.0/8' }] },
  routers: {
    head: {},
    north: {},
    south: {},
    edge: { mofrr: [{ groups: '232.0.0.0/8', detect: 'silence', after: '150ms' }] },
  },
  hosts: ['camera', 'tv', 'recorder'],
  links: {
    studio: { members: ['camera', 'head'] },
    'head-north': { members: ['head', 'north'] },
    'head-south': { members: ['head', 'south'], cost: 15 },
    'north-edge': { members: ['north', 'edge'] },
    'south-edge': { members: ['south', 'edge'] },
    lounge: { members: ['edge', 'tv', 'recorder'] },
  },
  events: [
    { at: '6s', join: '232.1.1.1', host: 'tv', source: 'camera' },
    { at: '6s', join: '239.1.1.1', host: 'recorder' },
    { at: '7s', send: '232.1.1.1', host: 'camera', pps: 20, for: '3s' },
    { at: '7s', send: '239.1.1.1', host: 'camera', pps: 20, for: '3s' },
  ] as object[],
});

/** Thirty routers: two in the core, four regions of two, and twenty at the edge. */
export function metro() {
  const routers = ['core-a', 'core-b'];
  const hosts = ['camera'];
  const links: Record<string, { members: string[] }> = {
    studio: { members: ['camera', 'core-a', 'core-b'] },
  };
  const events: object[] = [{ at: '7s', send: '239.1.1.1', host: 'camera', pps: 5, for: '2s' }];
  const join = (...members: string[]) => (links[members.join('_')] = { members });
  for (const region of ['n', 'e', 's', 'w']) {
    const [a, b] = [`${region}-a`, `${region}-b`];
    routers.push(a, b);
    join('core-a', a);
    join('core-b', b);
    join(a, b);
    for (let i = 1; i <= 5; i++) {
      routers.push(`${region}${i}`);
      join(i < 5 ? (i % 2 ? a : b) : `${region}3`, `${region}${i}`);
      if (i === 2) join(a, `${region}2`);
    }
    hosts.push(`tv-${region}`);
    join(`${region}5`, `tv-${region}`);
    events.push({ at: '6s', join: '239.1.1.1', host: `tv-${region}` });
  }
  const rp = [{ address: 'core-b', groups: '239.0.0.0/8' }];
  return {
    title: 'Thirty routers',
    duration: '8500ms',
    'all-routers': { rp },
    routers,
    hosts,
    links,
    events,
  };
}
