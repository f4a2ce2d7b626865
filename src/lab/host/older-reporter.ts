import { type Address, isUnspecified } from '../../core/address';
import type { Timer } from '../../core/clock';
import type { Query } from '../../wire/membership/messages';
import { type SourceFilter, isJoined } from './filter';
import type { Reporter, ReporterContext } from './reporter';

const UNSOLICITED_REPORT_INTERVAL_MS = 10_000;
const V1_MAX_RESPONSE_MS = 10_000;

/** A host of IGMPv1, IGMPv2 or MLDv1 (RFC 2236 §6, RFC 2710 §5). */
export class OlderReporter implements Reporter {
  /** The groups in the Delaying Member state. */
  private readonly delaying = new Map<Address, Timer>();
  /** The groups that another host reported last, so that this one leaves them in silence. */
  private readonly suppressed = new Set<Address>();

  constructor(
    private readonly context: ReporterContext,
    readonly version: 1 | 2,
  ) {}

  changed(group: Address, old: SourceFilter, now: SourceFilter): void {
    if (isJoined(old) === isJoined(now)) return;
    if (isJoined(now)) {
      this.report(group);
      this.reportWithin(group, UNSOLICITED_REPORT_INTERVAL_MS);
      return;
    }
    this.stopTimer(group);
    if (!this.suppressed.delete(group) && this.version === 2) {
      this.context.send({ type: 'leave', version: 2, group });
    }
  }

  queried({ group, maxResponseMs }: Query): void {
    const { filters } = this.context;
    const within = this.version === 1 ? V1_MAX_RESPONSE_MS : maxResponseMs;
    for (const asked of isUnspecified(group) ? filters.keys() : [group]) {
      if (filters.has(asked)) this.reportWithin(asked, within);
    }
  }

  overheard(group: Address): void {
    if (this.stopTimer(group)) this.suppressed.add(group);
  }

  cancel(): void {
    for (const group of this.delaying.keys()) this.stopTimer(group);
  }

  private reportWithin(group: Address, ms: number): void {
    if ((this.delaying.get(group)?.remaining ?? Infinity) <= ms) return;
    this.stopTimer(group);
    const { clock, delayWithin } = this.context;
    this.delaying.set(
      group,
      clock.after(delayWithin(ms), () => this.report(group)),
    );
  }

  private report(group: Address): void {
    this.stopTimer(group);
    this.suppressed.delete(group);
    this.context.send({ type: 'report', version: this.version, group });
  }

  private stopTimer(group: Address): boolean {
    this.delaying.get(group)?.stop();
    return this.delaying.delete(group);
  }
}
