import type { Address } from '../../core/address';
import type { Timer } from '../../core/clock';
import type { SourceInterest } from '../../core/local-members';
import type { MembershipVersion } from '../../wire/membership/messages';
import type { Link } from './link';
import { Source, SourceTable } from './source';
import type { SpecificQueries } from './specific-queries';
import type { LastMember } from './timers';
import { ANY_SOURCE, type Channel, type Receivers } from './tracking';

export type FilterMode = 'include' | 'exclude';

/** A host that explicit tracking cannot follow: by its version, or for another reason. */
export type UntrackedHost = 1 | 2 | 'unknown';

/** A group record (RFC 9776 §6.2), with the actions that the report tables name. */
export class Group extends SourceTable {
  /** The Group Timer, which exists only in EXCLUDE mode. */
  timer: Timer | undefined;
  receivers: Receivers | undefined;
  queries: SpecificQueries | undefined;
  /** When each Host Present timer ends. Nothing happens then, so a deadline will do. */
  private presentUntil: Partial<Record<UntrackedHost, number>> | undefined;
  /**
   * Sources asked for by name, which the tables delete at each EXCLUDE report. PIM keeps them
   * until their timers end, or a link with both kinds of host would change trees at every query.
   */
  private lingering: Map<Address, Source> | undefined;
  /** The sources that have changed since `sourcesToQuery` last ran, and how it then judged. */
  private sweep: { readonly tracked: boolean; readonly changed: Set<Source> } | undefined;

  constructor(
    readonly link: Link,
    readonly address: Address,
  ) {
    super();
  }

  get mode(): FilterMode {
    return this.timer ? 'exclude' : 'include';
  }

  /** The Group Compatibility Mode (RFC 9776 §7.3.2). */
  get version(): MembershipVersion {
    const oldestHost = this.isPresent(1) ? 1 : this.isPresent(2) ? 2 : 3;
    return Math.min(oldestHost, this.link.querier.version) as MembershipVersion;
  }

  /** Whether `receivers` is believed to hold every member. */
  get isTracked(): boolean {
    return this.link.settings.explicitTracking && this.version === 3 && !this.isPresent('unknown');
  }

  get lastMember(): LastMember {
    const { lastMember, lastTrackedMember } = this.link.querier.intervals;
    // An any-source host may want the source that another blocks, so one answer must not decide.
    const shared = this.receivers?.has(ANY_SOURCE) && this.receivers.hasOthers;
    return this.isTracked && !shared ? lastTrackedMember : lastMember;
  }

  notePresent(host: UntrackedHost): void {
    const { clock, querier } = this.link;
    (this.presentUntil ??= {})[host] = clock.now() + querier.intervals.olderHostPresent;
  }

  /** The records that PIM knows of. */
  publishedSources(): Source[] {
    return [...this.sources(), ...(this.lingering?.values() ?? [])];
  }

  /** (A)=GMI */
  request(addresses: readonly Address[]): void {
    for (const address of addresses) {
      const source = this.source(address) ?? this.create(address);
      if (!source) continue;
      source.requested = true;
      source.requestEnds = undefined;
      source.timer.start(this.link.querier.intervals.groupMembership);
      this.publish(source);
    }
  }

  /** Sets the timers of those sources that have no record yet, as in (A-X-Y)=`ms`. */
  addMissing(addresses: readonly Address[], ms: number): void {
    for (const address of addresses) {
      const source = this.source(address) ? undefined : this.create(address);
      if (!source) continue;
      // A lingering source comes back as a record, but nobody has asked for it again.
      if (source.requested) source.requestEnds = this.link.clock.now() + source.timer.remaining;
      if (ms > 0) source.timer.start(ms);
      else source.timer.stop();
      this.publish(source);
    }
  }

  /**
   * (A-B), less those that an earlier call has dealt with. Otherwise every leave from a group with
   * many sources would visit them all.
   */
  sourcesToQuery(addresses: readonly Address[]): Source[] {
    if (!this.hasSources) return [];
    const { sweep, isTracked: tracked } = this;
    const changed = new Set(this.sourcesAmong(addresses));
    const candidates = sweep?.tracked === tracked ? [...sweep.changed] : this.sources();
    this.sweep = { tracked, changed };
    return candidates.filter((source) => !changed.has(source));
  }

  /** The last tracked host of a channel has gone. */
  noteUnwanted(channel: Channel): void {
    const source = this.source(channel);
    if (source) this.sweep?.changed.add(source);
  }

  /** The records that `addresses` does not name, as in (A-B). */
  private sourcesExcept(addresses: readonly Address[]): Source[] {
    if (!this.hasSources) return [];
    const named = new Set(addresses);
    return this.sources().filter((source) => !named.has(source.address));
  }

  /** The records that `addresses` names, as in (A*B). */
  sourcesAmong(addresses: readonly Address[]): Source[] {
    return addresses.flatMap((address) => this.source(address) ?? []);
  }

  /** Delete (A-B) */
  deleteExcept(addresses: readonly Address[]): void {
    for (const source of this.sourcesExcept(addresses)) {
      const left = (source.requestEnds ?? Infinity) - this.link.clock.now();
      if (!source.requested || left <= 0) {
        this.discard(source);
        continue;
      }
      if (left < Infinity) source.timer.lowerTo(left);
      this.extract(source);
      (this.lingering ??= new Map()).set(source.address, source);
    }
  }

  /** Group Timer=GMI, which also enters EXCLUDE mode. */
  refreshExclude(): void {
    const entering = !this.timer;
    this.timer ??= this.link.clock.timer(this.expire.bind(this));
    this.timer.start(this.link.querier.intervals.groupMembership);
    if (entering) this.link.interests.anySource(this.address, true);
  }

  /** RFC 9776 §6.3 */
  sourceExpired(source: Source): void {
    source.requested = false;
    this.queries?.cancel(source);
    if (this.timer && this.source(source.address)) this.publish(source);
    else this.discard(source);
    this.deleteIfEmpty();
  }

  deleteIfEmpty(): void {
    if (!this.timer && !this.hasSources) this.delete();
  }

  delete(): void {
    this.leaveExclude();
    for (const source of this.publishedSources()) this.discard(source);
    this.queries?.stop();
    this.receivers?.clear();
    this.link.forget(this);
  }

  protected override extract(source: Source): void {
    super.extract(source);
    this.queries?.cancel(source);
    this.sweep?.changed.delete(source);
  }

  /** RFC 9776 §6.5 */
  private expire(): void {
    // A tracked host's channel must not depend on its answer to a single query.
    for (const address of this.lingering?.keys() ?? [])
      if (this.receivers?.has(address)) this.create(address);
    for (const source of this.sources()) {
      source.requested = source.timer.remaining > 0;
      source.requestEnds = undefined;
      if (source.requested) this.publish(source);
    }
    this.leaveExclude();
    for (const source of this.publishedSources())
      if (!source.requested || this.lingering?.has(source.address)) this.discard(source);
    this.lingering = undefined;
    this.deleteIfEmpty();
  }

  private leaveExclude(): void {
    if (!this.timer) return;
    this.timer.stop();
    this.timer = undefined;
    this.link.interests.anySource(this.address, false);
  }

  private isPresent(host: UntrackedHost): boolean {
    return (
      this.presentUntil !== undefined && (this.presentUntil[host] ?? 0) > this.link.clock.now()
    );
  }

  private create(address: Address): Source | undefined {
    let source = this.lingering?.get(address);
    if (source) this.lingering!.delete(address);
    else if (this.link.claim('memberSources')) source = new Source(this, address);
    if (source) this.insert(source);
    return source;
  }

  private discard(source: Source): void {
    if (!this.lingering?.delete(source.address)) this.extract(source);
    source.timer.stop();
    this.link.release('memberSources');
    this.tell(source, 'none');
  }

  private publish(source: Source): void {
    this.sweep?.changed.add(source);
    this.tell(source, !source.timer.running ? 'exclude' : source.requested ? 'include' : 'none');
  }

  private tell(source: Source, interest: SourceInterest): void {
    const before = source.interest;
    source.interest = interest;
    if (before !== interest) this.link.interests.source(this.address, source, before);
  }
}
