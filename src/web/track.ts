import type { Timed } from './browser/model';

/** Numbers the entries of several tracks, so that a reader can ask for what it has not seen. */
export interface Cursor {
  value: number;
}

/** The latest entries of one kind. */
export class Track<T extends Timed> {
  /** When the oldest entry was made, once older ones have been forgotten. */
  fromMs = 0;
  private readonly entries: { readonly id: number; readonly entry: T }[] = [];
  private state: string | undefined;

  constructor(
    private readonly limit: number,
    private readonly cursor: Cursor = { value: 0 },
  ) {}

  add(entry: T): void {
    if (this.entries.push({ id: ++this.cursor.value, entry }) <= this.limit) return;
    this.entries.shift();
    this.fromMs = this.entries[0]!.entry.t;
  }

  /** Adds an entry only if it says something new. */
  set(entry: T): void {
    const state = JSON.stringify({ ...entry, t: 0 });
    if (state !== this.state) this.add(entry);
    this.state = state;
  }

  after(cursor: number): T[] {
    const first = this.entries.findLastIndex(({ id }) => id <= cursor) + 1;
    return this.entries.slice(first).map(({ entry }) => entry);
  }
}
