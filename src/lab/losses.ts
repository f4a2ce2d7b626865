import type { Address } from '../core/address';
import { admits } from './host/filter';
import type { Wish } from './host/host';
import type { Reception } from './host/reception';
import { ROUNDING_MS, type Run } from './host/sender';

/** By the clock, and without its end. */
export interface Span {
  readonly from: number;
  until: number;
}

export interface Losses {
  lost: number;
  /** Of those, the ones from a join until its first packet. */
  lostAtJoin: number;
  outageMs: number;
  /** The longest outage that no packet ended. */
  unendedMs: number;
}

/** The times in which a host asked for `source`. */
export function spansOf(wishes: readonly Wish[], source: Address): Span[] {
  const spans: Span[] = [];
  for (const { filter, from, until } of wishes) {
    if (!admits(filter, source)) continue;
    const last = spans.at(-1);
    if (last?.until === from) last.until = until;
    else spans.push({ from, until });
  }
  return spans;
}

/** How many of a run's packets were sent before `time`. */
const sentBefore = ({ at, intervalMs, count }: Run, time: number): number =>
  Math.max(0, Math.min(count, Math.ceil((time - at - ROUNDING_MS) / intervalMs)));

export const sentWithin = (runs: readonly Run[], { from, until }: Span): boolean =>
  runs.some((run) => sentBefore(run, until) > sentBefore(run, from));

/** Adds the packets that were sent within `span`, and are not in `got`. */
export function addLosses(
  losses: Losses,
  runs: readonly Run[],
  { from, until }: Span,
  got: Reception | undefined,
): void {
  let flowing = false;
  /** The unbroken losses so far. */
  let dark: { seq: number; count: number; from: number; until: number } | undefined;
  const close = (ended: boolean): void => {
    if (!dark) return;
    const skip = flowing && ended ? got!.skipOver(dark.seq) : undefined;
    const ms = skip?.ms ?? dark.until - dark.from;
    losses.lost += dark.count;
    if (!flowing && ended) losses.lostAtJoin += dark.count;
    losses.outageMs = Math.max(losses.outageMs, ms);
    if (!ended) losses.unendedMs = Math.max(losses.unendedMs, ms);
    dark = undefined;
  };
  for (const run of runs) {
    for (let i = sentBefore(run, from), end = sentBefore(run, until); i < end; i++) {
      const [seq, at] = [run.first + i, run.at + i * run.intervalMs];
      if (got?.has(seq)) {
        close(true);
        flowing = true;
      } else {
        dark ??= { seq, count: 0, from: at, until: at };
        dark.count++;
        dark.until = Math.min(at + run.intervalMs, until);
      }
    }
  }
  close(false);
}
