import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Lab } from '../../../../../src/lab';
import { carried } from '../../../../support/lab';

export const example = (name: string) =>
  readFileSync(join(__dirname, '../../../../../examples', `${name}.yaml`), 'utf8');

/** Runs on to `end`, and counts the data packets that each link carried from `start`. */
export async function trafficBetween(lab: Lab, start: string, end: string) {
  await lab.runUntil(start);
  const before = structuredClone(lab.report());
  await lab.runUntil(end);
  const after = lab.report();
  return Object.fromEntries(
    Object.keys(after.links)
      .map((link) => [link, carried(after, link) - carried(before, link)] as const)
      .filter(([, packets]) => packets > 0),
  );
}

/**
 *     far -- rp --(10)-- a --+              `lan` has the host `mid`.
 *             +---(15)-- b --+-- leaf -- near
 */
export const twoUpstreams = (settings: object = {}) => ({
  'all-routers': { rp: [{ address: 'rp', bidir: true }], ...settings },
  routers: ['rp', 'a', 'b', 'leaf'],
  hosts: ['far', 'mid', 'near'],
  links: {
    top: { members: ['rp', 'far'] },
    'rp-a': { members: ['rp', 'a'] },
    'rp-b': { members: ['rp', 'b'], cost: 15 },
    lan: { members: ['a', 'b', 'leaf', 'mid'] },
    bottom: { members: ['leaf', 'near'] },
  },
});
