import { hashBytes } from '../../../core/hash';
import type { Timer } from '../../../core/clock';
import { wouldSetSptBit } from './macros';
import type { SourceGroup } from './tree';

/** How long the shared tree has to catch up with the first packet on the source's tree. */
const CATCH_UP_MS = 50;
/** The same, while it is known to carry the source and few packets are waiting. */
const PATIENCE_MS = 500;
/** How long reports made before the entry changed may take to arrive, on a quick switch. */
const DRAIN_MS = 10;
/** A shared tree this quiet is taken to carry nothing. */
const QUIET_MS = 1000;
const MOST_PACKETS = 64;
/** Fewer reports than this are well within the meter's default burst, so none was withheld. */
const BUSY_PACKETS = 16;

/** Tells packets apart, leaving out the TTL and checksum, which differ between two paths. */
function digest(packet: Uint8Array): number {
  if (packet[0]! >> 4 === 6) return hashBytes(packet.subarray(8));
  return hashBytes(packet.subarray(12), hashBytes(packet.subarray(4, 8)));
}

/**
 * The move from the shared tree to the source's own (RFC 7761 §4.2.2). The switch takes a flow
 * from one interface at a time, and the two trees are not equally long. So the SPT bit waits until
 * both have delivered the same packet, and what only the new tree brought is then sent on.
 */
export class Handover {
  /** Digests of the latest packets forwarded from the shared tree. */
  private readonly forwarded: number[] = [];
  private forwardedAt = -Infinity;
  /** Packets from the source's tree that the switch refused, by digest. */
  private readonly refused = new Map<number, Uint8Array>();
  private refusedAt = 0;
  private phase: 'shared' | 'catchingUp' | 'draining' = 'shared';
  private readonly timer: Timer;

  constructor(private readonly sg: SourceGroup) {
    this.timer = sg.pim.env.clock.timer(() => this.timeOut());
  }

  sharedTreePacket(packet: Uint8Array): void {
    const key = digest(packet);
    if (this.forwarded.push(key) > MOST_PACKETS) this.forwarded.shift();
    this.forwardedAt = this.now;
    if (this.phase === 'shared') this.timer.start(QUIET_MS);
    if (this.refused.delete(key) && this.phase === 'catchingUp') this.switchOver();
  }

  sourceTreePacket(packet: Uint8Array): void {
    const key = digest(packet);
    const known = this.forwarded.includes(key);
    if (!known && this.refused.size < MOST_PACKETS) this.refused.set(key, Uint8Array.from(packet));
    if (this.phase === 'draining') return;
    if (known) return this.switchOver();
    if (this.phase === 'shared') {
      this.phase = 'catchingUp';
      this.refusedAt = this.now;
      this.timer.start(this.sharedTreeQuiet || this.sharedTreeBusy ? CATCH_UP_MS : PATIENCE_MS);
    }
    if (this.refused.size < BUSY_PACKETS) return;
    // More would be lost by waiting on than the shared tree could now make up for.
    if (this.sharedTreeQuiet) this.switchOver();
    else this.timer.lowerTo(Math.max(0, this.refusedAt + CATCH_UP_MS - this.now));
  }

  private get now(): number {
    return this.sg.pim.env.clock.now();
  }

  private get sharedTreeQuiet(): boolean {
    return this.now - this.forwardedAt >= QUIET_MS;
  }

  private get sharedTreeBusy(): boolean {
    return !this.sharedTreeQuiet && this.forwarded.length >= BUSY_PACKETS;
  }

  private switchOver(): void {
    const { sg, now: began } = this;
    this.phase = 'draining';
    // A switch that is lost never answers.
    this.timer.start(QUIET_MS);
    if (!wouldSetSptBit(sg)) return this.end();
    sg.sptBit = true;
    sg.pim.tib.touch(sg);
    sg.pim.tib.flush(sg);
    sg.pim.forwarding.afterWrites(sg, () => this.written(this.now - began));
  }

  /** A switch that is slow to write is slow to report too. */
  private written(tookMs: number): void {
    if (this.sg.handover !== this) return;
    this.timer.start(DRAIN_MS + 2 * tookMs);
  }

  private timeOut(): void {
    const { sg, refused } = this;
    if (this.phase === 'catchingUp') {
      // Samples are metered: a busy shared tree has probably delivered these packets unseen.
      if (this.sharedTreeBusy) refused.clear();
      return this.switchOver();
    }
    if (!sg.sptBit) return this.end();
    for (const packet of refused.values()) sg.pim.forwarding.inject(sg.rpfInterface, packet);
    this.end();
  }

  private end(): void {
    this.timer.stop();
    if (this.sg.handover === this) this.sg.handover = undefined;
  }
}

/** The switch has forwarded this packet from the shared tree, or from a Register. */
export function sharedTreePacket(sg: SourceGroup, packet: Uint8Array): void {
  if (!sg.sptBit) sg.handover ??= new Handover(sg);
  sg.handover?.sharedTreePacket(packet);
}

/** The switch has refused this packet from RPF_interface(S), as it was still on the shared tree. */
export function sourceTreePacket(sg: SourceGroup, packet: Uint8Array): void {
  if (!sg.sptBit) sg.handover ??= new Handover(sg);
  sg.handover?.sourceTreePacket(packet);
}
