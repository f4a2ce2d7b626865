import { type Address, type Family, isUnspecified } from '../../core/address';
import type { Clock, Timer } from '../../core/clock';
import type { Random } from '../../core/random';
import type { MembershipMessage, MembershipVersion, Query } from '../../wire/membership/messages';
import { BurstQueue } from '../burst-queue';
import { NOT_JOINED, type SourceFilter, isJoined } from './filter';
import { OlderReporter } from './older-reporter';
import type { Reporter, ReporterContext } from './reporter';
import { SourceReporter } from './source-reporter';

/** A host with many groups spreads its reports, as RFC 9776 §5.2 recommends. */
const REPORTS_AT_ONCE = 8;
const REPORT_INTERVAL_MS = 10;

export interface ListenerOptions {
  readonly family: Family;
  /** The newest version that the host speaks, in IGMP's numbering. */
  readonly version: MembershipVersion;
  readonly mtu: number;
  readonly clock: Clock;
  readonly random: Random;
  send(message: MembershipMessage): void;
}

/** The host side of IGMP or MLD. Picks the version to speak by RFC 9776 §7.2.1. */
export class Listener {
  private readonly filters = new Map<Address, SourceFilter>();
  private readonly olderQuerier: Record<1 | 2, Timer>;
  private readonly output: BurstQueue<MembershipMessage>;
  private readonly context: ReporterContext;
  private robustness = 2;
  private queryIntervalMs = 125_000;
  private reporter: Reporter;

  constructor(private readonly options: ListenerOptions) {
    const { clock, random } = options;
    const expired = (): void => this.chooseVersion();
    this.olderQuerier = { 1: clock.timer(expired), 2: clock.timer(expired) };
    this.output = new BurstQueue(clock, REPORTS_AT_ONCE, REPORT_INTERVAL_MS, options.send);
    this.context = {
      ...options,
      filters: this.filters,
      robustness: () => this.robustness,
      // Never 0, which would answer a Query at once.
      delayWithin: (ms) => ms - random.between(0, ms),
      send: (message) => this.output.push(message),
    };
    this.reporter = this.reporterFor(options.version);
  }

  setFilter(group: Address, filter: SourceFilter): void {
    const old = this.filters.get(group) ?? NOT_JOINED;
    if (isJoined(filter)) this.filters.set(group, filter);
    else this.filters.delete(group);
    this.reporter.changed(group, old, filter);
  }

  /** Reports every group afresh, as a host does when its carrier returns. */
  rejoin(): void {
    for (const [group, filter] of this.filters) this.reporter.changed(group, NOT_JOINED, filter);
  }

  receive(message: MembershipMessage): void {
    if (message.type === 'query') this.queried(message);
    else if (message.type === 'report' && message.version < 3 && 'group' in message) {
      this.reporter.overheard(message.group);
    }
  }

  private queried(query: Query): void {
    if (query.version === 3) {
      this.robustness = query.robustness || this.robustness;
      this.queryIntervalMs = query.queryIntervalMs || this.queryIntervalMs;
    } else if (isUnspecified(query.group)) {
      const present = this.robustness * this.queryIntervalMs + query.maxResponseMs;
      this.olderQuerier[query.version].start(present);
      this.chooseVersion();
    }
    this.reporter.queried(query);
  }

  private chooseVersion(): void {
    const heard = this.olderQuerier[1].running ? 1 : this.olderQuerier[2].running ? 2 : 3;
    const version = Math.min(heard, this.options.version) as MembershipVersion;
    if (version === this.reporter.version) return;
    this.reporter.cancel();
    this.output.clear();
    this.reporter = this.reporterFor(version);
  }

  private reporterFor(version: MembershipVersion): Reporter {
    return version === 3
      ? new SourceReporter(this.context)
      : new OlderReporter(this.context, version);
  }
}
