import type { Lab, Report } from '../../src/lab';
import { carried } from '../support/lab';

/** Source-specific and any-source groups, in both families. */
export const KINDS = [
  { group: '232.1.0.1', source: 'camera' },
  { group: 'ff3e::8000:1', source: 'camera' },
  { group: '239.1.0.1' },
  { group: 'ff0e::1:1' },
];

/** `count` groups of each kind. */
export function join(lab: Lab, host: string, count: number, kinds = KINDS) {
  for (const { group, ...source } of kinds) lab.apply({ join: group, host, count, ...source });
}

export function leave(lab: Lab, host: string, count: number, kinds = KINDS) {
  for (const { group } of kinds) lab.apply({ leave: group, host, count });
}

export function send(lab: Lab, count: number, pps: number, seconds: number, kinds = KINDS) {
  for (const { group } of kinds)
    lab.apply({ send: group, host: 'camera', count, pps, for: `${seconds}s` });
}

/** Totals over all receivers. `missing` counts the packets after the last that arrived, too. */
export function tally({ receivers }: Report) {
  const sum = (of: (row: Report['receivers'][number]) => number) =>
    receivers.reduce((total, row) => total + of(row), 0);
  return {
    flows: receivers.filter((row) => row.received > 0).length,
    missing: sum((row) => row.sent - row.received),
    duplicates: sum((row) => row.duplicates),
  };
}

/** The data packets that a link carries in the next `time`. */
export async function carriedDuring(lab: Lab, link: string, time: string) {
  const before = carried(lab.report(), link);
  await lab.runFor(time);
  return carried(lab.report(), link) - before;
}

export const holdLeft = (lab: Lab, router: string) =>
  lab.router(router).controller!.pipeline.status().restartHoldMs;

/** The entries in each of a switch's tables, as its controller counts them. */
export const installed = (lab: Lab, router: string) =>
  Object.fromEntries(
    lab
      .router(router)
      .controller!.pipeline.status()
      .tables.map(({ name, installed }) => [name, installed]),
  );

//  camera - first - transit - last - tv       `last` moves to the source's tree.
//              \             /                `shared` stays on the RP's.
//               `---- rp ---'
//                     `- shared - radio
export const ROLES = {
  routers: { first: {}, transit: {}, rp: {}, last: {}, shared: { 'spt-switchover': 'never' } },
  'all-routers': { rp: [{ address: 'rp' }] },
  hosts: ['camera', 'tv', 'radio'],
  links: {
    studio: { members: ['camera', 'first'] },
    in: { members: ['first', 'transit'], delay: '1ms' },
    out: { members: ['transit', 'last'], delay: '1ms' },
    up: { members: ['first', 'rp'], delay: '2ms' },
    down: { members: ['rp', 'last'], cost: 15, delay: '2ms' },
    spur: { members: ['rp', 'shared'] },
    lounge: { members: ['last', 'tv'] },
    kitchen: { members: ['shared', 'radio'] },
  },
};
