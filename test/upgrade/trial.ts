import { isDeepStrictEqual } from 'node:util';
import type { LabOptions } from '../../src/lab';
import type { Router } from '../../src/router/router';
import { KINDS, join, tally } from '../production/traffic';
import { chain, newLab } from '../support/lab';
import { type Earlier, LACKS } from './release';

/** First hop, RP, transit and last hop. */
export const CHAIN = {
  ...chain(4),
  'all-routers': { rp: [{ address: 'r2' }], switch: { 'restart-hold': '15s' } },
};

interface Trial extends LabOptions {
  readonly file?: object;
  /** Of each of the four kinds of flow. */
  readonly count: number;
  readonly pps: number;
  /** Stops each earlier controller as `on-stop: keep-forwarding` does. Otherwise it is killed. */
  readonly planned?: boolean;
  readonly rtp?: boolean;
}

const MOST_ROUNDS = 12;

/** Replaces each router's earlier controller under traffic, and expects no loss and no duplicate. */
export async function upgradeLosesNothing(earlier: Earlier, trial: Trial) {
  const { file = CHAIN, count, pps, planned = false, rtp = false, ...options } = trial;
  const lab = newLab(file, options);
  const roundS = Math.max(8, 1 / pps);
  const send = (seconds: number) => {
    for (const { group } of KINDS)
      lab.apply({ send: group, host: 'camera', count, pps, rtp, for: `${seconds}s` });
  };
  const stragglers = async (missing: number) => {
    for (let i = 0; i < 10 && tally(lab.report()).missing > missing; i++) await lab.runFor('1s');
  };

  await lab.runFor('100ms');
  const old = new Map<string, Router>();
  try {
    for (const name of lab.plan.routers.keys()) {
      lab.apply({ 'stop-controller': name });
      const router = earlier(lab, file, name);
      const routes = lab.igp.routes(name).map((route) => ({ ...route, paths: route.nextHops }));
      router.setRoutes(
        'igp',
        routes.map((route) => ({ ...route, preference: 110 })),
      );
      router.start();
      old.set(name, router);
    }
    await lab.runFor('20s');
    expect([...old.values()].map(({ role }) => role)).toEqual([...old].map(() => 'primary'));
    join(lab, 'tv', count);
    await lab.runFor('3s');
    // A real switch takes a while to set the flows up. Go on until a whole round arrives.
    let before = tally(lab.report());
    for (let round = 1, settled = false; !settled; round++) {
      expect(round).toBeLessThan(MOST_ROUNDS);
      send(roundS);
      await lab.runFor(`${roundS + 1}s`);
      const now = tally(lab.report());
      settled = before.flows === KINDS.length * count && isDeepStrictEqual(now, before);
      before = now;
    }

    for (const [name, router] of old) {
      send(roundS);
      await lab.runFor('500ms');
      if (planned) void router.stop({ goodbye: false });
      else router.kill();
      await lab.runFor('1s');
      lab.apply({ 'start-controller': name });
      await lab.runFor(`${roundS - 1}s`);
      await stragglers(before.missing);
      expect({ name, ...tally(lab.report()) }).toEqual({ name, ...before });
    }
    // Past the end of every hold, so that only what has been relearnt still forwards.
    send(40);
    await lab.runFor('41s');
    await stragglers(before.missing);
    expect(tally(lab.report())).toEqual(before);
    for (const name of old.keys()) {
      expect(lab.router(name).controller!.pipeline.status()).toMatchObject({
        state: 'primary',
        program: { adopted: true, lacks: LACKS },
        restartHoldMs: 0,
        refusedUpdates: 0,
      });
    }
    return lab;
  } finally {
    for (const router of old.values()) router.kill();
  }
}
