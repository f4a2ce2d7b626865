import type { FlowProtection, FlowTraffic, FlowView, InterfaceView } from '../api';
import type { Leg } from './legs';
import { type Rate, type Rule, formatRate } from './settings';

export const ALARMS = ['silent', 'slow', 'losing', 'unprotected'] as const;
export type Alarm = (typeof ALARMS)[number];

export const POLL_MS = 500;
/** Two readings, one of which may come a little early. */
const TWO_POLLS_MS = 1.8 * POLL_MS;
/** So that loss which comes and goes is one alarm. */
const LOSS_HOLD_MS = 5000;

/** One flow that is watched and wanted, and what is wrong with it. */
export class Health {
  /** The reason for each alarm that is raised. */
  readonly alarms = new Map<Alarm, string>();
  protection: FlowProtection | undefined;
  /** The primary's interface, then the secondary's. */
  links: readonly InterfaceView[] = [];
  legs: readonly Leg[] = [];
  /** Since the flow was last silent, and enough of them to span one window. */
  private readings: FlowTraffic[] = [];
  latest: FlowTraffic | undefined;
  private heardAt: number;
  /** For the primary, then the secondary. */
  private legsHeardAt: [number, number];
  private protectedAt: number;
  /** How many readings in a row have spoken against the present state of `slow`. */
  private doubts = 0;

  constructor(
    readonly flow: FlowView,
    public rule: Rule,
    now: number,
  ) {
    this.heardAt = this.protectedAt = now;
    this.legsHeardAt = [now, now];
  }

  /** Packets or bits a second, over the last window. */
  rate(unit: Rate['unit']): number | undefined {
    if (this.alarms.has('silent')) return 0;
    const [first, last] = [this.readings[0], this.readings.at(-1)];
    if (!first || !last || first.at === last.at) return undefined;
    const grown = unit === 'pps' ? last.packets - first.packets : 8 * (last.bytes - first.bytes);
    return (1000 * grown) / (last.at - first.at);
  }

  setLinks(links: readonly InterfaceView[], now: number): void {
    this.links = links;
    this.legsHeardAt = [now, now];
  }

  /** Undefined `traffic` says that the flow has no entry. A group may leave silence to its sources. */
  judge(traffic: FlowTraffic | undefined, now: number, leftToSources: boolean): void {
    const moved = this.take(traffic, now);
    if (leftToSources) this.heardAt = now;
    const silent = now - this.heardAt >= this.windowMs;
    if (silent) this.readings = [];
    this.set('silent', silent && `nothing is accepted from ${this.links[0]?.name ?? 'any path'}`);
    this.set('slow', !silent && !leftToSources && this.slowness(moved));
    this.set('losing', this.loss(now));
    this.set('unprotected', this.exposure(now));
  }

  /** A flow that may be slower than two packets a second is given time for two. */
  private get windowMs(): number {
    const { minRate } = this.rule;
    return Math.max(TWO_POLLS_MS, minRate?.unit === 'pps' ? 1800 / minRate.value : 0);
  }

  /** Says whether packets have come since the last reading. */
  private take(traffic: FlowTraffic | undefined, now: number): boolean {
    const { latest } = this;
    this.latest = traffic;
    if (!traffic) return false;
    const same = latest?.since === traffic.since && latest.packets <= traffic.packets;
    const before = same ? latest : undefined;
    if (!same) this.readings = [];
    if (traffic.legs?.primary !== before?.legs?.primary) this.legsHeardAt[0] = now;
    if (traffic.legs?.secondary !== before?.legs?.secondary) this.legsHeardAt[1] = now;
    const moved = traffic.packets > (before?.packets ?? 0);
    if (moved) this.heardAt = now;
    // A window begins only after a packet, or a flow that starts would be slow.
    const { readings } = this;
    if (readings.length > 0 || (moved && before)) readings.push(traffic);
    while (readings.length > 2 && traffic.at - readings[1]!.at >= this.windowMs) readings.shift();
    return moved;
  }

  /** It takes two readings to change, so that a flow which stops is silent without being slow. */
  private slowness(moved: boolean): string | false {
    const { minRate } = this.rule;
    if (!minRate) return false;
    const raised = this.alarms.get('slow') ?? false;
    const rate = this.rate(minRate.unit);
    if (rate === undefined || !moved) return raised;
    const slow =
      rate < minRate.value &&
      `it brings ${formatRate({ ...minRate, value: rate })}, less than ${formatRate(minRate)}`;
    this.doubts = !slow === !raised ? 0 : this.doubts + 1;
    if (this.doubts === 1) return raised;
    this.doubts = 0;
    return slow;
  }

  private loss(now: number): string | false {
    if (this.legs.every(({ lostAt }) => now - lostAt >= LOSS_HOLD_MS)) return false;
    const losing = this.legs.filter(({ lostAt }) => now - lostAt < LOSS_HOLD_MS);
    return `packets are missing on ${losing.map(({ link }) => link.name).join(' and ')}`;
  }

  private exposure(now: number): string | false {
    const { protection, legsHeardAt, links } = this;
    if (protection && !protection.secondary) {
      // A secondary that is being replaced is back within moments.
      const lasting = now - this.protectedAt >= TWO_POLLS_MS || this.alarms.has('unprotected');
      return lasting && (protection.reason || 'it has no secondary');
    }
    this.protectedAt = now;
    if (!protection || !this.latest?.legs) return false;
    // Where both legs fall silent, one may seem to outlast the other by a reading.
    const quiet = legsHeardAt.findIndex((at) => now - at >= this.windowMs);
    if (quiet >= 0 && legsHeardAt[1 - quiet] === now)
      return `nothing comes by its ${quiet ? 'secondary' : 'primary'}, ${links[quiet]?.name}`;
    // New paths, or a pause, prove nothing.
    const bothDeliver = legsHeardAt.every((at) => at === now);
    return !bothDeliver && (this.alarms.get('unprotected') ?? false);
  }

  private set(alarm: Alarm, reason: string | false): void {
    if (reason) this.alarms.set(alarm, reason);
    else this.alarms.delete(alarm);
  }
}
