import { hashBytes } from '../../../core/hash';
import type { Timer } from '../../../core/clock';
import type { InterfaceId } from '../../../core/interface';
import type { SourceGroup } from './tree';

/** How long the old path has to catch up with the first packet on the new one. */
const CATCH_UP_MS = 50;
/** The same, while it is known to carry the source and few packets are waiting. */
const PATIENCE_MS = 500;
/** How long reports made before the entry changed may take to arrive, on a quick switch. */
const DRAIN_MS = 10;
/** An old path this quiet is taken to carry nothing. */
const QUIET_MS = 1000;
const MOST_PACKETS = 64;
/** Fewer reports than this are well within the meter's default burst, so none was withheld. */
const BUSY_PACKETS = 16;

/** Tells packets apart, leaving out the TTL and checksum, which differ between two paths. */
function digest(packet: Uint8Array): number {
  if (packet[0]! >> 4 === 6) return hashBytes(packet.subarray(8));
  return hashBytes(packet.subarray(12), hashBytes(packet.subarray(4, 8)));
}

/** One source's change of incoming interface. */
export interface Crossing {
  /** After this many packets by the new path and none by the old, the old one counts as dead. */
  readonly lead: number;
  /** Has the source's entry accept the new path. False if that is no longer wanted. */
  cross(): boolean;
  /** Whether the entry accepts it. */
  isCrossed(): boolean;
  /** Where the new path comes in. */
  iif(): InterfaceId;
  ended(): void;
}

/**
 * Moves a source from one path to another with no loss. The switch takes a flow from one interface
 * at a time, and the two paths are not equally long. So the change waits until both have delivered
 * the same packet, and what only the new path brought is then sent on.
 */
export class Handover {
  /** Digests of the latest packets forwarded from the old path. */
  private readonly forwarded: number[] = [];
  private forwardedAt = -Infinity;
  /** Packets from the new path that the switch refused, by digest. */
  private readonly refused = new Map<number, Uint8Array>();
  private refusedAt = 0;
  private phase: 'old' | 'catchingUp' | 'draining' = 'old';
  private readonly timer: Timer;

  constructor(
    private readonly sg: SourceGroup,
    private readonly crossing: Crossing,
  ) {
    this.timer = sg.pim.env.clock.timer(() => this.timeOut());
  }

  oldPacket(packet: Uint8Array): void {
    const key = digest(packet);
    if (this.forwarded.push(key) > MOST_PACKETS) this.forwarded.shift();
    this.forwardedAt = this.now;
    if (this.phase === 'old') this.timer.start(QUIET_MS);
    if (this.refused.delete(key) && this.phase === 'catchingUp') this.switchOver();
  }

  newPacket(packet: Uint8Array): void {
    const key = digest(packet);
    const known = this.forwarded.includes(key);
    if (!known && this.refused.size < MOST_PACKETS) this.refused.set(key, Uint8Array.from(packet));
    if (this.phase === 'draining') return;
    if (known) return this.switchOver();
    if (this.phase === 'old') {
      this.phase = 'catchingUp';
      this.refusedAt = this.now;
      this.timer.start(this.oldIsQuiet || this.oldIsBusy ? CATCH_UP_MS : PATIENCE_MS);
    }
    if (this.oldIsQuiet && this.refused.size >= this.crossing.lead) return this.switchOver();
    // More would be lost by waiting on than the old path could now make up for.
    if (this.refused.size >= BUSY_PACKETS)
      this.timer.lowerTo(Math.max(0, this.refusedAt + CATCH_UP_MS - this.now));
  }

  private get now(): number {
    return this.sg.pim.env.clock.now();
  }

  private get oldIsQuiet(): boolean {
    return this.now - this.forwardedAt >= QUIET_MS;
  }

  private get oldIsBusy(): boolean {
    return !this.oldIsQuiet && this.forwarded.length >= BUSY_PACKETS;
  }

  private switchOver(): void {
    const { sg, now: began } = this;
    this.phase = 'draining';
    // A switch that is lost never answers.
    this.timer.start(QUIET_MS);
    if (!this.crossing.cross()) return this.end();
    sg.pim.tib.touch(sg);
    sg.pim.tib.flush(sg);
    sg.pim.forwarding.afterWrites(sg, () => this.written(this.now - began));
  }

  /** A switch that is slow to write is slow to report too. */
  private written(tookMs: number): void {
    if (this.timer.running) this.timer.start(DRAIN_MS + 2 * tookMs);
  }

  private timeOut(): void {
    const { sg, refused, crossing } = this;
    if (this.phase === 'catchingUp') {
      // Samples are metered: a busy old path has probably delivered these packets unseen.
      if (this.oldIsBusy) refused.clear();
      return this.switchOver();
    }
    if (!crossing.isCrossed()) return this.end();
    for (const packet of refused.values()) sg.pim.forwarding.inject(crossing.iif(), packet);
    this.end();
  }

  private end(): void {
    this.timer.stop();
    this.crossing.ended();
  }
}
