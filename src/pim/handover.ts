import { hashBytes } from '../core/hash';
import type { Timer } from '../core/clock';
import { wouldSetSptBit } from './macros';
import type { SourceGroup } from './tree';

/** How long the shared tree has to catch up with the first packet on the source's tree. */
const CATCH_UP_MS = 50;
/** How long reports made before the entry changed may take to arrive. */
const DRAIN_MS = 10;
/** A shared tree this quiet is taken to carry nothing. */
const QUIET_MS = 1000;
const MOST_PACKETS = 64;
/** Fewer samples than this are well within the meter's default burst, so none was withheld. */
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
  private phase: 'shared' | 'catchingUp' | 'draining' = 'shared';
  private readonly timer: Timer;

  constructor(private readonly sg: SourceGroup) {
    this.timer = sg.pim.env.clock.timer(() => this.timeOut());
  }

  sharedTreePacket(packet: Uint8Array): void {
    const key = digest(packet);
    if (this.forwarded.push(key) > MOST_PACKETS) this.forwarded.shift();
    this.forwardedAt = this.sg.pim.env.clock.now();
    if (this.phase === 'shared') this.timer.start(QUIET_MS);
    if (this.refused.delete(key) && this.phase === 'catchingUp') this.switchOver();
  }

  sourceTreePacket(packet: Uint8Array): void {
    const key = digest(packet);
    const known = this.forwarded.includes(key);
    if (!known && this.refused.size < MOST_PACKETS) this.refused.set(key, Uint8Array.from(packet));
    if (this.phase === 'draining') return;
    if (known) return this.switchOver();
    if (this.phase === 'shared') this.timer.start(CATCH_UP_MS);
    this.phase = 'catchingUp';
    // More would be lost by waiting on than the shared tree could now make up for.
    if (this.refused.size >= MOST_PACKETS / 4 && this.sharedTreeQuiet) this.switchOver();
  }

  private get sharedTreeQuiet(): boolean {
    return this.sg.pim.env.clock.now() - this.forwardedAt >= QUIET_MS;
  }

  private switchOver(): void {
    const { sg } = this;
    this.phase = 'draining';
    this.timer.start(DRAIN_MS);
    if (!wouldSetSptBit(sg)) return;
    sg.sptBit = true;
    sg.pim.tib.touch(sg);
  }

  private timeOut(): void {
    const { sg } = this;
    if (this.phase === 'catchingUp') {
      // Samples are metered: a busy shared tree has probably delivered these packets unseen.
      // One that brought only a few and then stopped, as after a Register-Stop, has not.
      if (!this.sharedTreeQuiet && this.forwarded.length >= BUSY_PACKETS) this.refused.clear();
      return this.switchOver();
    }
    sg.handover = undefined;
    if (!sg.sptBit) return;
    for (const packet of this.refused.values()) sg.pim.forwarding.inject(sg.rpfInterface, packet);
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
