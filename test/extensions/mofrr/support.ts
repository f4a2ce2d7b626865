import type { Lab, LabOptions } from '../../../src/lab';
import { newLab } from '../../support/lab';

export interface Planes {
  /** Settings of the edge router, beside its `mofrr` entry. */
  edge?: object;
  /** Laid over the links of that name, or further links. */
  links?: Record<string, object>;
  [key: string]: unknown;
}

/** What `planes` uses where a test does not say. hidden.test.ts changes it. */
export const defaults = { topology: 'shown' };

/** What an operator would tell a router that has no view of the topology. */
const distancesIn = (links: Record<string, { cost?: number }>) =>
  ['red', 'blue', 'green'].flatMap((neighbor) => {
    const [fibre, near] = [links[`${neighbor}-fibre`], links[`${neighbor}-edge`]];
    if (!fibre) return [];
    const [distance, cost] = [(fibre.cost ?? 10) + 10, near?.cost ?? 10];
    return ['0.0.0.0/0', '::/0'].map((prefix) => ({ neighbor, prefix, distance, cost }));
  });

/** camera - head = {red, blue} = edge - tv. Unicast routing is too slow to help. */
export function planes(rule: object, { edge, links = {}, ...rest }: Planes = {}) {
  const all: Record<string, object> = {
    studio: { members: ['camera', 'head'] },
    'red-fibre': { members: ['head', 'red'], delay: '1ms' },
    'blue-fibre': { members: ['head', 'blue'], delay: '1ms' },
    'red-edge': { members: ['red', 'edge'] },
    'blue-edge': { members: ['blue', 'edge'] },
    lounge: { members: ['edge', 'tv'] },
  };
  for (const [name, link] of Object.entries(links)) all[name] = { ...all[name], ...link };
  const topology = rest.topology ?? defaults.topology;
  if (topology === 'hidden') edge = { 'mofrr-distances': distancesIn(all), ...edge };
  return {
    topology,
    hosts: ['camera', 'tv'],
    'igp-delay': '10m',
    duration: '20m',
    ...rest,
    routers: { head: {}, red: {}, blue: {}, edge: { mofrr: [rule], ...edge }, ...rest.routers! },
    links: all,
  };
}

/** Red is the shortest path, and blue a neighbour closer to the source. */
export const RED_FIRST = { 'blue-fibre': { cost: 15 } };

export const view = (lab: Lab, router = 'edge', name = 'mofrr'): any[] =>
  lab
    .router(router)
    .controller!.extensions.views()
    .find((each) => each.name === name)!
    .rows();

/** The size of a register array in the program that the routers run. */
export const registerSize = (lab: Lab, name: string): number =>
  lab
    .router('edge')
    .controller!.pipeline.client.p4info.message.registers.find(
      ({ preamble }) => preamble!.alias === name,
    )!.size;

/** A lab in which tv has joined the channel, and its protection is in place. */
export async function joined(file: object, group: string, join: object = {}, options?: LabOptions) {
  const lab = newLab(file, options);
  const switchovers: string[] = [];
  lab.onEvent(({ type, message }) => type === 'mofrr-switchover' && switchovers.push(message));
  await lab.runUntil('7s');
  lab.apply({ join: group, host: 'tv', source: 'camera', ...join });
  await lab.runFor('1s');
  const send = (time: string, more: object = {}) =>
    lab.apply({ send: group, host: 'camera', pps: 1000, for: time, ...more });
  /** Applies the events, with `pause` after each. */
  const play = async (pause: string, ...events: object[]) => {
    for (const event of events) {
      lab.apply(event as never);
      await lab.runFor(pause);
    }
  };
  return { lab, send, play, switchovers, got: () => lab.report().receivers[0] };
}

export const EACH_PATH_IN_TURN = [
  { 'stop-controller': 'edge' },
  { cut: 'red-fibre' },
  { restore: 'red-fibre' },
  { cut: 'blue-fibre' },
  { restore: 'blue-fibre' },
  { cut: 'red-fibre' },
];

/** Makes each fibre lose 1% of the data, and tells which packets each lost. */
export function loseOnePercent(lab: Lab) {
  const lost = ['red-fibre', 'blue-fibre'].map((name, path) => {
    const numbers = new Set<number>();
    let next = 0;
    lab.link(name).dropIf((frame) => {
      if (!frame.flow) return false;
      const number = next++;
      const lose = number % 100 === (number % 400 < 100 ? 50 : 20 + 7 * path);
      if (lose) numbers.add(number);
      return lose;
    });
    return numbers;
  });
  return () => [...lost[0]].filter((number) => lost[1].has(number)).length;
}
