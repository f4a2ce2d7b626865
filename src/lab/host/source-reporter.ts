import { type Address, isUnspecified } from '../../core/address';
import type { Timer } from '../../core/clock';
import type { GroupRecord, Query } from '../../wire/membership/messages';
import { NOT_JOINED, type SourceFilter, admits } from './filter';
import type { Reporter, ReporterContext } from './reporter';
import { packReports } from './reports';

const UNSOLICITED_REPORT_INTERVAL_MS = 1000;

/** How many more State-Change Reports must tell of a group's mode, and of each source. */
interface Retransmission {
  mode: number;
  readonly sources: Map<Address, number>;
}

/** A response that is due to a specific Query. With no sources, the whole group was asked for. */
interface Response {
  readonly timer: Timer;
  readonly sources: Set<Address>;
}

/** A host of IGMPv3 or MLDv2 (RFC 9776 §5, RFC 9777 §6). */
export class SourceReporter implements Reporter {
  readonly version = 3;
  private readonly retransmissions = new Map<Address, Retransmission>();
  /** The groups changed in this instant, which share their Reports. */
  private readonly fresh = new Set<Address>();
  private readonly responses = new Map<Address, Response>();
  private readonly changeTimer: Timer;
  private readonly retransmitTimer: Timer;
  private readonly interfaceTimer: Timer;

  constructor(private readonly context: ReporterContext) {
    const { clock, filters } = context;
    this.changeTimer = clock.timer(() => this.reportChanges([...this.fresh]));
    this.retransmitTimer = clock.timer(() => this.reportChanges([...this.retransmissions.keys()]));
    this.interfaceTimer = clock.timer(() =>
      this.send([...filters.keys()].flatMap((group) => this.currentState(group, []))),
    );
  }

  /** §5.1 */
  changed(group: Address, old: SourceFilter, now: SourceFilter): void {
    const robustness = this.context.robustness();
    const state = this.retransmissions.get(group) ?? { mode: 0, sources: new Map() };
    if (old.mode === now.mode) {
      const moved = [...old.sources, ...now.sources].filter(
        (s) => admits(old, s) !== admits(now, s),
      );
      if (moved.length === 0) return;
      for (const source of moved) state.sources.set(source, robustness);
    } else {
      state.mode = robustness;
      state.sources.clear();
    }
    this.retransmissions.set(group, state);
    this.fresh.add(group);
    this.changeTimer.lowerTo(0);
  }

  /** The five rules of §5.2. */
  queried({ group, sources, maxResponseMs }: Query): void {
    const { clock, filters, delayWithin } = this.context;
    if (isUnspecified(group) ? filters.size === 0 : !filters.has(group)) return;
    const delay = delayWithin(maxResponseMs);
    if (this.interfaceTimer.running && this.interfaceTimer.remaining < delay) return;
    if (isUnspecified(group)) return void this.interfaceTimer.start(delay);
    const pending = this.responses.get(group);
    if (!pending) {
      const timer = clock.after(delay, () => this.respond(group));
      return void this.responses.set(group, { timer, sources: new Set(sources) });
    }
    if (sources.length === 0) pending.sources.clear();
    if (pending.sources.size > 0) for (const source of sources) pending.sources.add(source);
    pending.timer.lowerTo(delay);
  }

  overheard(): void {}

  cancel(): void {
    for (const timer of [this.changeTimer, this.retransmitTimer, this.interfaceTimer]) timer.stop();
    for (const { timer } of this.responses.values()) timer.stop();
  }

  private respond(group: Address): void {
    this.send(this.currentState(group, [...this.responses.get(group)!.sources]));
    this.responses.delete(group);
  }

  /** Table 5, where sources were asked for. */
  private currentState(group: Address, asked: readonly Address[]): GroupRecord[] {
    const filter = this.context.filters.get(group);
    if (!filter) return [];
    if (asked.length === 0)
      return [{ type: `is-${filter.mode}`, group, sources: [...filter.sources] }];
    const sources = asked.filter((source) => admits(filter, source));
    return sources.length > 0 ? [{ type: 'is-include', group, sources }] : [];
  }

  private reportChanges(groups: readonly Address[]): void {
    this.fresh.clear();
    this.send(groups.flatMap((group) => this.stateChange(group)));
    if (this.retransmissions.size > 0 && !this.retransmitTimer.running) {
      this.retransmitTimer.start(this.context.delayWithin(UNSOLICITED_REPORT_INTERVAL_MS));
    }
  }

  /** Table 4. Counts one transmission off. */
  private stateChange(group: Address): GroupRecord[] {
    const state = this.retransmissions.get(group)!;
    const filter = this.context.filters.get(group) ?? NOT_JOINED;
    const moved = [...state.sources.keys()];
    const changes: GroupRecord[] = [
      { type: 'allow', group, sources: moved.filter((source) => admits(filter, source)) },
      { type: 'block', group, sources: moved.filter((source) => !admits(filter, source)) },
    ];
    const records: GroupRecord[] =
      state.mode > 0
        ? [{ type: `to-${filter.mode}`, group, sources: [...filter.sources] }]
        : changes.filter(({ sources }) => sources.length > 0);
    state.mode = Math.max(0, state.mode - 1);
    for (const [source, left] of state.sources) {
      if (left > 1) state.sources.set(source, left - 1);
      else state.sources.delete(source);
    }
    if (state.mode === 0 && state.sources.size === 0) this.retransmissions.delete(group);
    return records;
  }

  private send(records: readonly GroupRecord[]): void {
    const { family, mtu, send } = this.context;
    for (const report of packReports(records, family, mtu)) send(report);
  }
}
