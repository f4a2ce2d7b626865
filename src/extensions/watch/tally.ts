// The controller's side of the counters in p4/shared/watch.p4.

/** A leg's cells in `watch_events`, from the second on. The first is never counted. */
export const EVENTS = ['gap', 'back', 'lost', 'lostMany', 'found', 'jump', 'fragment'] as const;
export const CELLS_FOR_A_LEG = EVENTS.length + 1;
/** The packets that one `lostMany` stands for. */
const MANY = 32;

type Events = Record<(typeof EVENTS)[number], number>;

const eventsOf = (count: (index: number) => number): Events =>
  Object.fromEntries(EVENTS.map((name, index) => [name, count(index)])) as Events;
const NONE = eventsOf(() => 0);

/**
 * Turns the readings of one leg's counters into its loss. A packet that is missing may only be
 * late, so it counts as lost if it is still missing at the next reading.
 */
export class Tally {
  lost = 0;
  gaps = 0;
  /** Packets that came late or twice. */
  reordered = 0;
  /** Times that a stream began, began again, or moved its sequence numbers too far to follow. */
  jumps = 0;
  /** Why the last two readings may have missed some loss. */
  limit: string | undefined;
  /** The sum of the cells, as last read. */
  total = 0;
  private cells: readonly number[] = [];
  private last = NONE;
  /** What the switch has counted as missing, less what `lost` has taken. */
  private balance = 0;
  /** The switch takes fragmented packets for lost, and goes on counting them for a while. */
  private blind = false;

  /** Whether the last reading showed nothing new. */
  get isSettled(): boolean {
    return this.last === NONE;
  }

  /** Takes a reading, or none if nothing was counted. Returns how many more packets are lost. */
  take(cells: readonly number[] | undefined): number {
    if (!cells && this.isSettled) return 0;
    const [before, now] = [this.last, cells ? this.growth(cells) : NONE];
    this.last = now;
    this.reordered += now.back;
    this.jumps += now.jump;
    this.limit = limitOf(before, now);
    const paying = now.gap === 0 && now.lost + now.lostMany > 0;
    this.blind = before.fragment + now.fragment > 0 || (this.blind && paying);
    if (this.blind) return (this.balance = 0);

    const inOrder = before.back + now.back === 0;
    const missing = this.balance;
    // Packets that are "found" with none out of order are the rest of a sender's step backwards.
    this.balance += now.lost + MANY * now.lostMany - (inOrder ? 0 : now.found);
    // The switch counts loss only as packets follow in order, but each gap is at least one.
    const lost = Math.max(Math.min(missing, this.balance), inOrder ? before.gap : 0);
    this.balance = cells ? this.balance - lost : 0;
    this.lost += lost;
    this.gaps += Math.min(before.gap, lost);
    return lost;
  }

  private growth(cells: readonly number[]): Events {
    // A switch that has restarted counts from zero.
    const old = cells.some((count, index) => count < this.cells[index]!) ? [] : this.cells;
    this.cells = cells;
    this.total = cells.reduce((sum, count) => sum + count, 0);
    return eventsOf((index) => cells[index]! - (old[index] ?? 0));
  }
}

function limitOf(before: Events, now: Events): string | undefined {
  if (now.fragment > 0) return 'fragments hide RTP headers, so loss is not counted';
  if (before.jump > 1 && now.jump > 1)
    return 'two streams share a cell, or the sequence numbers jump, so their loss is not counted';
  return undefined;
}
