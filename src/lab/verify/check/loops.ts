/** One copy of a data packet on one link. */
export interface Copy {
  readonly link: string;
  readonly from: string;
  readonly timeMs: number;
  /** An untagged Ethernet frame. */
  readonly bytes: Uint8Array;
}

/** A change of path can bring a packet to one router twice or three times, but not this often. */
const ROUNDS = 4;
/** Nearly every copy has made fewer hops than this, and needs no record. */
const FEW_HOPS = 6;
/** Copies are forgotten after this long, which no packet outlives. */
const MEMORY_MS = 10_000;
/** Enough of a packet, past its IP header, to hold its number. */
const TELLING_BYTES = 20;
const IP = 14;

/** Finds packets that a router sends onto one link again and again, each time with a lower TTL. */
export class LoopWatch {
  private readonly seen = new Map<string, { ttl: number; rounds: number }>();
  private readonly highestTtl = new Map<string, number>();
  private forgetAt = 0;

  /** Whether `copy`, of a packet to `group`, is going round. */
  isLooping({ link, from, timeMs, bytes }: Copy, group: string): boolean {
    const v4 = bytes[IP]! >> 4 === 4;
    const ttl = bytes[IP + (v4 ? 8 : 7)]!;
    const highest = this.highestTtl.get(group) ?? 0;
    if (ttl > highest) this.highestTtl.set(group, ttl);
    if (ttl > highest - FEW_HOPS) return false;

    if (timeMs >= this.forgetAt) this.seen.clear();
    if (this.seen.size === 0) this.forgetAt = timeMs + MEMORY_MS;
    // All but the TTL and the checksum. IPv4's identification and offset tell fragments apart.
    const packet = v4
      ? [bytes.subarray(IP + 4, IP + 8), bytes.subarray(IP + 12, IP + 20 + TELLING_BYTES)]
      : [bytes.subarray(IP + 8, IP + 40 + TELLING_BYTES)];
    const key = `${link} ${from} ${packet.map((part) => String.fromCharCode(...part)).join('')}`;
    const before = this.seen.get(key);
    if (!before) this.seen.set(key, { ttl, rounds: 1 });
    else if (ttl < before.ttl) Object.assign(before, { ttl, rounds: before.rounds + 1 });
    return (before?.rounds ?? 0) >= ROUNDS;
  }
}
