/**
 * Hands out ids, such as a register's indexes, in rotation: one just released is the last to be
 * used again. A `length` stands for a run of that many consecutive ids.
 */
export class IdPool {
  /** One bit for each id. */
  private readonly taken: Uint8Array;
  private next = 0;
  private count = 0;
  private wrapped = false;

  constructor(
    private readonly first: number,
    readonly size: number,
  ) {
    this.taken = new Uint8Array(Math.ceil(size / 8));
  }

  get used(): number {
    return this.count;
  }

  /** @internal Whether the id last taken may have been in use before. */
  get recycling(): boolean {
    return this.wrapped;
  }

  /** The first id of a free run, if there is one. It lies a multiple of `length` into the pool. */
  take(length = 1): number | undefined {
    if (!Number.isInteger(length) || length < 1)
      throw new RangeError(`A run's length must be a whole number from 1, not ${length}`);
    if (this.size - this.count < length) return undefined;
    const runs = Math.floor(this.size / length);
    const from = Math.ceil(this.next / length);
    for (let run = from; run < from + runs; run++) {
      const index = (run % runs) * length;
      if (!this.claim(this.first + index, length)) continue;
      this.next = index + length;
      this.wrapped ||= run >= runs;
      return this.first + index;
    }
    return undefined;
  }

  /** Takes a given run, such as one found in the switch. False if any is taken or out of range. */
  claim(id: number, length = 1): boolean {
    const start = id - this.first;
    const end = start + length;
    if (start < 0 || end > this.size) return false;
    for (let index = start; index < end; index++) if (this.has(index)) return false;
    for (let index = start; index < end; index++) this.flip(index, 1);
    return true;
  }

  /** Ids that are not taken are passed over. */
  release(id: number, length = 1): void {
    const start = id - this.first;
    const end = Math.min(start + length, this.size);
    for (let index = Math.max(start, 0); index < end; index++)
      if (this.has(index)) this.flip(index, -1);
  }

  /** @internal Releases every id. `unused` says that the switch has never seen any of them. */
  reset(unused: boolean): void {
    if (this.count) this.taken.fill(0);
    [this.count, this.next, this.wrapped] = [0, 0, !unused];
  }

  private has(index: number): boolean {
    return (this.taken[index >> 3]! & (1 << (index & 7))) !== 0;
  }

  private flip(index: number, change: number): void {
    this.taken[index >> 3]! ^= 1 << (index & 7);
    this.count += change;
  }
}
