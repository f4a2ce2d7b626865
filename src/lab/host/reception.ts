/** Numbers are remembered in words of this many bits, which stay small integers. */
const WORD = 30;

/** A silence between two packets whose numbers are not consecutive. */
interface Skip {
  readonly after: number;
  readonly before: number;
  readonly ms: number;
}

/** What has arrived of one flow at one host. */
export class Reception {
  received = 0;
  duplicates = 0;
  firstSeq: number;
  lastSeq: number;
  lastMs: number;
  maxGapMs = 0;
  private skips: Skip[] | undefined;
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

  /** The silence across which `seq` was skipped, if a later packet has come. */
  skipOver(seq: number): Skip | undefined {
    const { skips = [] } = this;
    let [low, high] = [0, skips.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (skips[middle]!.before <= seq) low = middle + 1;
      else high = middle;
    }
    return skips[low] && skips[low]!.after < seq ? skips[low] : undefined;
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
    if (seq > this.lastSeq + 1)
      (this.skips ??= []).push({ after: this.lastSeq, before: seq, ms: gap });
    this.received++;
    this.firstSeq = Math.min(this.firstSeq, seq);
    this.lastSeq = Math.max(this.lastSeq, seq);
    this.maxGapMs = Math.max(this.maxGapMs, gap);
    this.lastMs = timeMs;
    return false;
  }

  has(seq: number): boolean {
    return ((this.seen[Math.floor(seq / WORD) - this.firstWord] ?? 0) & (1 << (seq % WORD))) !== 0;
  }
}
