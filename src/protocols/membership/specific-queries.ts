import type { Timer } from '../../core/clock';
import type { Group } from './group';
import type { Source } from './source';
import { ANY_SOURCE, type Channel } from './tracking';

/** The margin keeps a timer just set to `ms` from passing by a rounding error. */
const outlasts = (timer: Timer | undefined, ms: number): boolean =>
  timer !== undefined && timer.remaining > ms + 0.001;

const hasKnownMember = (group: Group, channel: Channel): boolean =>
  group.isTracked && group.receivers?.has(channel) === true;

/** Send Q(G): RFC 9776 §6.6.3.1 */
export function queryGroup(group: Group): void {
  const { time } = group.lastMember;
  if (!group.link.querier.isSelf || hasKnownMember(group, ANY_SOURCE)) return;
  // Hosts repeat their leaves. The queries for the first one are still under way.
  if (group.queries && !outlasts(group.timer, time)) return;
  group.timer!.lowerTo(time);
  (group.queries ??= new SpecificQueries(group)).startGroup();
}

/** Send Q(G,X): RFC 9776 §6.6.3.2 */
export function querySources(group: Group, candidates: readonly Source[]): void {
  if (!group.link.querier.isSelf) return;
  const { time } = group.lastMember;
  const sources = candidates.filter(
    (source) => outlasts(source.timer, time) && !hasKnownMember(group, source.address),
  );
  if (sources.length === 0) return;
  for (const source of sources) source.timer.start(time);
  (group.queries ??= new SpecificQueries(group)).startSources(sources);
}

/** The specific queries of one group that are still to be repeated. */
export class SpecificQueries {
  private groupRepeats = 0;
  private readonly sourceRepeats = new Map<Source, number>();
  private readonly timer: Timer;

  constructor(private readonly group: Group) {
    this.timer = group.link.clock.timer(() => this.repeat());
  }

  startGroup(): void {
    this.groupRepeats = this.group.lastMember.count - 1;
    this.sendGroup(false);
    this.schedule();
  }

  /** Only the new sources go out now, so that many small leaves cost no more than one big one. */
  startSources(sources: readonly Source[]): void {
    const repeats = this.group.lastMember.count - 1;
    if (repeats > 0) for (const source of sources) this.sourceRepeats.set(source, repeats);
    this.sendSources(sources, false);
    this.schedule();
  }

  cancel(source: Source): void {
    this.sourceRepeats.delete(source);
  }

  stop(): void {
    this.timer.stop();
    this.group.queries = undefined;
  }

  private repeat(): void {
    const { group } = this;
    const { time } = group.lastMember;
    // With explicit tracking, or in a version with no S flag, an answer ends the queries.
    const repeatAnswered = !group.isTracked && group.link.querier.version === 3;
    if (this.groupRepeats > 0) {
      this.groupRepeats--;
      const answered = outlasts(group.timer, time);
      if (group.timer && (repeatAnswered || !answered)) this.sendGroup(answered);
    }
    const answered: Source[] = [];
    const silent: Source[] = [];
    for (const [source, repeats] of this.sourceRepeats) {
      (outlasts(source.timer, time) ? answered : silent).push(source);
      if (repeats > 1) this.sourceRepeats.set(source, repeats - 1);
      else this.sourceRepeats.delete(source);
    }
    if (repeatAnswered) this.sendSources(answered, true);
    this.sendSources(silent, false);
    this.schedule();
  }

  private schedule(): void {
    if (this.groupRepeats === 0 && this.sourceRepeats.size === 0) this.stop();
    else this.timer.lowerTo(this.group.lastMember.interval);
  }

  private sendGroup(suppress: boolean): void {
    const { link, address, lastMember } = this.group;
    link.querier.send(address, lastMember.interval, suppress);
  }

  private sendSources(sources: readonly Source[], suppress: boolean): void {
    if (sources.length === 0) return;
    const { link, address, lastMember } = this.group;
    const addresses = sources.map((source) => source.address);
    link.querier.send(address, lastMember.interval, suppress, addresses);
  }
}
