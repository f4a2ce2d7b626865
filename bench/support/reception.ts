export interface Arrival {
  readonly group: string;
  readonly seq: number;
  readonly timeMs: number;
  readonly duplicate: boolean;
}

export type Reception = {
  readonly lost: number;
  readonly duplicates: number;
  /** The longest wait for a new packet, whatever the cause. */
  readonly gapMs: number;
};

export interface Stretch {
  /** The packets of each flow that count are numbered from `first` to just below `end`. */
  readonly first: number;
  readonly end: number;
  readonly flows: number;
  readonly intervalMs: number;
}

/** What a host got of a stretch of its flows. Packets missing at either end are a gap too. */
export function reception(arrivals: readonly Arrival[], stretch: Stretch): Reception {
  const { first, end, flows, intervalMs } = stretch;
  const counted = arrivals.filter(({ seq }) => seq >= first && seq < end);
  const fresh = counted.filter(({ duplicate }) => !duplicate);
  const groups = new Set(fresh.map(({ group }) => group));
  let gapMs = groups.size < flows ? (end - first) * intervalMs : 0;
  for (const group of groups) {
    const own = fresh.filter((arrival) => arrival.group === group);
    const numbers = own.map(({ seq }) => seq);
    const atEnds = Math.max(Math.min(...numbers) - first + 1, end - Math.max(...numbers));
    const waits = own.slice(1).map(({ timeMs }, i) => timeMs - own[i]!.timeMs);
    gapMs = Math.max(gapMs, atEnds * intervalMs, ...waits);
  }
  return {
    lost: flows * (end - first) - fresh.length,
    duplicates: counted.length - fresh.length,
    gapMs,
  };
}
