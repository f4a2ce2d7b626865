/** Hands out ids in rotation, so that one just released is the last to be used again. */
export class IdPool {
  private readonly taken: Uint8Array;
  private next = 0;
  private count = 0;
  private wrapped = false;

  constructor(
    private readonly first: number,
    private readonly size: number,
  ) {
    this.taken = new Uint8Array(Math.ceil(size / 8));
  }

  /** Whether the id last taken may have been in use before. */
  get recycling(): boolean {
    return this.wrapped;
  }

  take(): number | undefined {
    if (this.count === this.size) return undefined;
    for (;;) {
      if (this.next === this.size) [this.next, this.wrapped] = [0, true];
      const id = this.first + this.next++;
      if (this.claim(id)) return id;
    }
  }

  /** Takes an id that was found in the switch. False if it is taken or out of range. */
  claim(id: number): boolean {
    const index = id - this.first;
    if (index < 0 || index >= this.size || this.has(index)) return false;
    this.flip(index, 1);
    return true;
  }

  release(id: number): void {
    const index = id - this.first;
    if (index >= 0 && index < this.size && this.has(index)) this.flip(index, -1);
  }

  /** Releases every id. `unused` says that the switch has never seen any of them. */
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
