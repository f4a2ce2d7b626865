/** Hands out aligned runs of indexes in rotation, so that one just freed is the last to be reused. */
export class Pool {
  used = 0;
  private readonly taken: Uint8Array;
  private next = 0;

  constructor(readonly size: number) {
    this.taken = new Uint8Array(size);
  }

  take(length = 1): number | undefined {
    const runs = this.size - this.used < length ? 0 : Math.floor(this.size / length);
    const first = Math.ceil(this.next / length);
    for (let run = first; run < first + runs; run++) {
      const start = (run % runs) * length;
      if (!this.claim(start, length)) continue;
      this.next = start + length;
      return start;
    }
    return undefined;
  }

  /** Takes a given run. False if any of it is taken or out of range. */
  claim(start: number, length = 1): boolean {
    if (start + length > this.size) return false;
    for (let i = start; i < start + length; i++) if (this.taken[i]) return false;
    this.taken.fill(1, start, start + length);
    this.used += length;
    return true;
  }

  free(start: number, length = 1): void {
    this.taken.fill(0, start, start + length);
    this.used -= length;
  }
}
