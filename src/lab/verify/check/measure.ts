import type { Standing } from './world';

/** One packet, as one receiver saw it. */
export interface Probe {
  readonly sentAt: number;
  /** Until the next was due. */
  readonly intervalMs: number;
  readonly copies: number;
  readonly standing: Standing;
}

/** A stretch of the run in which something was wrong with every packet. */
export interface Stretch {
  readonly ms: number;
  readonly until: number;
  /** How much of `ms` may be only the time between two probes. */
  readonly slackMs: number;
}

export interface Measures {
  /** While the receiver had a path, and every switch a controller. */
  readonly outage: Stretch;
  /** While it had a path. */
  readonly dark: Stretch;
  readonly doubled: Stretch;
  readonly doubledWhileFrozen: Stretch;
  readonly duplicates: number;
  /** Whether it lost packets while it had no path. */
  readonly cutOff: boolean;
}

function longest(probes: readonly Probe[], wrong: (probe: Probe) => boolean): Stretch {
  let best: Stretch = { ms: 0, until: 0, slackMs: 0 };
  let ms = 0;
  for (const probe of probes) {
    // Adding intervals leaves out the time in which the source had paused.
    ms = wrong(probe) ? ms + probe.intervalMs : 0;
    if (ms > best.ms)
      best = { ms, until: probe.sentAt + probe.intervalMs, slackMs: probe.intervalMs };
  }
  return best;
}

export const measure = (probes: readonly Probe[]): Measures => ({
  outage: longest(probes, ({ copies, standing }) => copies === 0 && standing === 'owed'),
  dark: longest(probes, ({ copies, standing }) => copies === 0 && standing !== 'no-path'),
  doubled: longest(probes, ({ copies, standing }) => copies > 1 && standing === 'owed'),
  doubledWhileFrozen: longest(
    probes,
    ({ copies, standing }) => copies > 1 && standing === 'frozen',
  ),
  duplicates: probes.reduce((sum, { copies }) => sum + Math.max(0, copies - 1), 0),
  cutOff: probes.some(({ copies, standing }) => copies === 0 && standing === 'no-path'),
});

/** Longer than RFC 7761's Triggered_Hello_Delay, and the Assert that follows it. */
export const LASTING_MS = 6000;

export const lasts = ({ ms, slackMs }: Stretch): boolean => ms - slackMs > LASTING_MS;

/**
 * Two runs put a flow on different paths, so a fault can cost one of them a convergence that it
 * does not cost the other. Less than this is luck.
 */
const HARM_MS = 1500;

/** A frozen switch is doubled from when its last Hello runs out, which differs between two runs. */
export const MARGINS_MS = { dark: HARM_MS, doubledWhileFrozen: LASTING_MS };

export const isWorse = ({ ms, slackMs }: Stretch, plainMs: number, marginMs: number): boolean =>
  ms - slackMs > plainMs + marginMs;
