/** Numbers are remembered in words of this many bits, which stay small integers. */
const WORD = 30;

/** What has arrived of one flow at one host. */
export class Reception {
  received = 0;
  duplicates = 0;
  firstSeq: number;
  lastSeq: number;
  lastMs: number;
  maxGapMs = 0;
  /** Each silence across which numbers were skipped, as [after, before, length]. */
  private skips: [number, number, number][] | undefined;
  /** By word, counted from the first packet's. A wild number only makes the array sparse. */
  private readonly seen: number[] = [0];
  private readonly firstWord: number;

  constructor(
    seq: number,
    readonly firstMs: number,
  ) {
    this.firstSeq = this.lastSeq = seq;
    this.firstWord = Math.floor(seq / WORD);
    this.lastMs = firstMs;
  }

  get lost(): number {
    return this.lastSeq - this.firstSeq + 1 - this.received;
  }

  /** The longest silence during which a packet went missing for good. */
  get outageMs(): number {
    let longest = 0;
    for (const [after, before, ms] of this.skips ?? []) {
      if (ms <= longest) continue;
      let seq = after + 1;
      while (seq < before && this.has(seq)) seq++;
      if (seq < before) longest = ms;
    }
    return longest;
  }

  /** Counts a packet, and says whether it is a duplicate. */
  add(seq: number, timeMs: number): boolean {
    if (this.has(seq)) {
      this.duplicates++;
      return true;
    }
    const word = Math.floor(seq / WORD) - this.firstWord;
    this.seen[word] = (this.seen[word] ?? 0) | (1 << (seq % WORD));
    const gap = timeMs - this.lastMs;
    if (seq > this.lastSeq + 1) (this.skips ??= []).push([this.lastSeq, seq, gap]);
    this.received++;
    this.firstSeq = Math.min(this.firstSeq, seq);
    this.lastSeq = Math.max(this.lastSeq, seq);
    this.maxGapMs = Math.max(this.maxGapMs, gap);
    this.lastMs = timeMs;
    return false;
  }

  private has(seq: number): boolean {
    return ((this.seen[Math.floor(seq / WORD) - this.firstWord] ?? 0) & (1 << (seq % WORD))) !== 0;
  }
}
