import { isDeepStrictEqual } from 'node:util';
import type { Lab } from '../../src/lab';
import { KINDS, join, send, tally } from './traffic';

/** Long enough for the hold, and every Join, Assert and keepalive from before it, to run out. */
const AFTERMATH_S = 280;
const MOST_ROUNDS = 12;

/** A host's or a router's MAC that nothing asks for again is kept for the whole hold. */
const heldTables = (lab: Lab, router: string) =>
  lab
    .router(router)
    .controller!.pipeline['tables'].stores.filter(
      ({ needsHold, name }) => needsHold && !name.startsWith('neighbors'),
    )
    .map(({ name }) => name);

interface Trial {
  readonly count: number;
  readonly pps: number;
  readonly victims: readonly string[];
  readonly hosts?: readonly string[];
  readonly kinds?: typeof KINDS;
  readonly standby?: boolean;
  /** How long traffic goes on after the last restart, more thinly. */
  readonly aftermathS?: number;
}

/** By the wall clock, packets that count as missing may still be in a busy switch's queue. */
async function stragglers(lab: Lab, missing: number) {
  for (let i = 0; i < 10 && tally(lab.report()).missing > missing; i++) await lab.runFor('1s');
}

/** Kills each victim in turn under traffic, and expects no packet to be lost or repeated. */
export async function losesNothing(lab: Lab, trial: Trial) {
  const {
    count,
    pps,
    victims,
    hosts = ['tv'],
    kinds = KINDS,
    standby,
    aftermathS = AFTERMATH_S,
  } = trial;
  const roundS = Math.max(8, 1 / pps);
  await lab.runUntil('20s');
  for (const host of hosts) join(lab, host, count, kinds);
  await lab.runFor('3s');
  // A real switch takes a while to set the flows up. Go on until a whole round arrives.
  const flows = hosts.length * kinds.length * count;
  let before = tally(lab.report());
  for (let round = 1, settled = false; !settled; round++) {
    expect(round).toBeLessThan(MOST_ROUNDS);
    send(lab, count, pps, roundS, kinds);
    await lab.runFor(`${roundS + 1}s`);
    const now = tally(lab.report());
    settled = before.flows === flows && isDeepStrictEqual(now, before);
    before = now;
  }

  for (const victim of victims) {
    send(lab, count, pps, roundS, kinds);
    await lab.runFor('500ms');
    lab.apply({ 'stop-controller': victim });
    await lab.runFor('1s');
    if (!standby) lab.apply({ 'start-controller': victim });
    await lab.runFor(`${roundS - 1}s`);
    await stragglers(lab, before.missing);
    expect(lab.router(victim).controller!.role).toBe('primary');
    expect({ victim, ...tally(lab.report()), held: heldTables(lab, victim) }).toEqual({
      victim,
      ...before,
      held: [],
    });
  }
  send(lab, count, count > 100 ? 1 / 40 : 1, aftermathS, kinds);
  await lab.runFor(`${aftermathS + 1}s`);
  await stragglers(lab, before.missing);
  expect(tally(lab.report())).toEqual(before);
}
