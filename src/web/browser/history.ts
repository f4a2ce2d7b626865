import { type History, MAX_EVENTS, MAX_GAPS, type Timed } from './model';

/** The entry that holds at time `t`. */
export const at = <T extends Timed>(track: readonly T[], t: number): T | undefined =>
  track.findLast((entry) => entry.t <= t);

/** Adds what is new, and forgets what the server has. */
export function merged(old: History, next: History): History {
  const join = <T extends Timed>(before: T[], after: T[]): T[] => {
    const all = before.concat(after);
    return all.slice(
      Math.max(
        0,
        all.findLastIndex(({ t }) => t <= next.fromMs),
      ),
    );
  };
  return {
    ...next,
    faults: join(old.faults, next.faults),
    events: old.events.concat(next.events).slice(-MAX_EVENTS),
    trees: next.trees.map((trees, i) => join(old.trees[i] ?? [], trees)),
    receivers: next.receivers.map((receiver, i) => ({
      ...receiver,
      rates: join(old.receivers[i]?.rates ?? [], receiver.rates),
      gaps: (old.receivers[i]?.gaps ?? []).concat(receiver.gaps).slice(-MAX_GAPS),
    })),
  };
}
