import { type Address, addressSize, addressToBigInt, unspecified } from '../../core/address';
import type { Timer } from '../../core/clock';
import type { Environment } from '../../core/environment';
import type { IpInterface } from '../../core/interface';
import { ipHeaderSize } from '../../wire/ip';
import { membershipDatagram } from '../../wire/membership/codec';
import type { MembershipVersion, Query } from '../../wire/membership/messages';
import { queryHeaderSize } from '../../wire/membership/sizes';
import { decodeTimeCode, encodeTimeCode } from '../../wire/membership/time-code';
import { type LinkSettings, PROTOCOL_NAME } from './context';
import { type Intervals, intervals } from './timers';

const WARNING_INTERVAL = 300_000;
const LEAST_ANSWER_INTERVAL = 1000;

/** MLD compares interface identifiers only (RFC 9777 §7.6.2). */
const isLower = (a: Address, b: Address): boolean =>
  BigInt.asUintN(64, addressToBigInt(a)) < BigInt.asUintN(64, addressToBigInt(b));

/** The QQI to announce. QQIC is coarse, and if it said too little the others would take over. */
function roundUpToQqi(ms: number): number {
  const code = encodeTimeCode(ms / 1000, 8);
  const below = decodeTimeCode(code, 8) * 1000;
  return below < ms ? decodeTimeCode(code + 1, 8) * 1000 : below;
}

/** The querier election (RFC 9776 §6.6.2), and the sending of queries, on one link. */
export class Querier {
  intervals: Intervals;
  readonly queryTimer: Timer;
  readonly otherQuerierTimer: Timer;
  private other: { address: Address; query: Query; heardAt: number } | undefined;
  private startupQueriesLeft = 0;
  private relearning = false;
  private queriedAt = -Infinity;
  private warnedAt = -Infinity;

  constructor(
    private readonly env: Environment,
    private readonly ip: IpInterface,
    private settings: LinkSettings,
  ) {
    this.intervals = intervals(settings);
    this.queryTimer = env.clock.timer(() => this.queryOnSchedule());
    this.otherQuerierTimer = env.clock.timer(() => this.takeOver());
  }

  get isSelf(): boolean {
    return this.other === undefined;
  }

  get address(): Address {
    return this.other?.address ?? this.ip.address;
  }

  get version(): MembershipVersion {
    const { igmpVersion, mldVersion } = this.settings;
    return (this.ip.family === 4 ? igmpVersion : mldVersion + 1) as MembershipVersion;
  }

  configure(settings: LinkSettings): void {
    this.settings = settings;
    this.intervals = intervals(settings, this.other?.query);
  }

  /** Sends the start-up queries. They go out even if another router is the querier. */
  relearn(): void {
    this.startupQueriesLeft = this.intervals.startupCount;
    this.relearning = true;
    this.queryTimer.start(0);
  }

  stop(): void {
    this.other = undefined;
    this.queryTimer.stop();
    this.otherQuerierTimer.stop();
  }

  receiveGeneralQuery(address: Address, query: Query): void {
    const now = this.env.clock.now();
    this.checkVersion(address, query, now);
    if (!isLower(address, this.ip.address)) {
      // A newcomer would otherwise act as a second querier until our next query.
      if (this.isSelf && now - this.queriedAt >= LEAST_ANSWER_INTERVAL) this.sendGeneralQuery();
      return;
    }
    const before = this.other;
    const overdue = !before || now - before.heardAt > this.intervals.query;
    if (overdue || !isLower(before.address, address)) {
      this.other = { address, query, heardAt: now };
      this.intervals = intervals(this.settings, query);
      if (before?.address !== address) this.announce();
    }
    this.otherQuerierTimer.start(this.intervals.otherQuerierPresent);
    if (this.startupQueriesLeft === 0) this.queryTimer.stop();
  }

  /** Sends one query, or as many as the sources need. */
  send(group: Address, maxResponseMs: number, suppress = false, sources: Address[] = []): void {
    const { ip, version } = this;
    const room = ip.mtu - ipHeaderSize(ip.family, true) - queryHeaderSize(ip.family);
    const most = version === 3 ? Math.max(1, Math.floor(room / addressSize(ip.family))) : Infinity;
    const { robustness, query: interval } = this.intervals;
    const queryIntervalMs = roundUpToQqi(interval);
    const common = { version, group, maxResponseMs, suppress, robustness, queryIntervalMs };
    for (let first = 0; first === 0 || first < sources.length; first += most) {
      const query: Query = {
        type: 'query',
        ...common,
        sources: sources.slice(first, first + most),
      };
      ip.send(membershipDatagram(query, ip.address));
    }
  }

  private queryOnSchedule(): void {
    const { queryResponse, startupQuery, query } = this.intervals;
    const hurried = Math.min(this.settings.startupResponseInterval, queryResponse);
    const maxResponseMs = this.relearning ? hurried : queryResponse;
    this.relearning = false;
    if (this.startupQueriesLeft > 0) this.startupQueriesLeft--;
    if (this.startupQueriesLeft > 0) this.queryTimer.start(startupQuery);
    else if (this.isSelf) this.queryTimer.start(query);
    this.sendGeneralQuery(maxResponseMs);
  }

  private sendGeneralQuery(maxResponseMs = this.intervals.queryResponse): void {
    this.queriedAt = this.env.clock.now();
    this.send(unspecified(this.ip.family), maxResponseMs);
  }

  private takeOver(): void {
    this.other = undefined;
    this.intervals = intervals(this.settings);
    this.announce();
    this.queryOnSchedule();
  }

  private announce(): void {
    const { name, family } = this.ip;
    const message = `${this.address} is the ${PROTOCOL_NAME[family].toUpperCase()} querier on ${name}`;
    this.env.emit({ type: 'querier-changed', message, interface: name });
  }

  /** RFC 9776 §7.3.1 */
  private checkVersion(address: Address, query: Query, now: number): void {
    if (query.version === this.version || now - this.warnedAt < WARNING_INTERVAL) return;
    this.warnedAt = now;
    const { name, family } = this.ip;
    const theirs = family === 4 ? query.version : query.version - 1;
    this.env.log.warn(
      `${address} queries with version ${theirs} on ${name}: give every router there the same ${PROTOCOL_NAME[family]}-version`,
      { interface: name },
    );
  }
}
