import type { Address } from '../../core/address';
import type { Timer } from '../../core/clock';
import type { RecordType } from '../../wire/membership/messages';
import type { Group } from './group';

/** A source address, or ANY_SOURCE for a host in EXCLUDE mode, whatever it excludes. */
export type Channel = string;
export const ANY_SOURCE: Channel = '*';

/** Which hosts receive which channels of one group (draft-ietf-pim-explicit-tracking-00 §4). */
export class Receivers {
  private lastHost: Address = '';
  /** Each record has its own timer, since a long source list is refreshed over several reports. */
  readonly hosts = new Map<Address, Map<Channel, Timer>>();
  private readonly counts = new Map<Channel, number>();

  constructor(private readonly group: Group) {}

  has(channel: Channel): boolean {
    return this.counts.has(channel);
  }

  /** Whether a host other than the last to report is known. */
  get hasOthers(): boolean {
    return this.hosts.size > Number(this.hosts.has(this.lastHost));
  }

  update(host: Address, type: RecordType, sources: readonly Address[]): void {
    this.lastHost = host;
    if (type === 'is-exclude' || type === 'to-exclude') return this.replace(host, [ANY_SOURCE]);
    if (type === 'to-include') return this.replace(host, sources);
    if (type === 'block') return sources.forEach((source) => this.remove(host, source));
    // A host in EXCLUDE mode also sends these: to unblock a source, or to answer a query for one.
    if (this.hosts.get(host)?.has(ANY_SOURCE)) return;
    for (const source of sources) this.add(host, source);
  }

  clear(): void {
    for (const host of this.hosts.keys()) this.replace(host, []);
  }

  private replace(host: Address, channels: readonly Channel[]): void {
    const kept = new Set(channels);
    for (const channel of this.hosts.get(host)?.keys() ?? [])
      if (!kept.has(channel)) this.remove(host, channel);
    for (const channel of kept) this.add(host, channel);
  }

  private add(host: Address, channel: Channel): void {
    const { link } = this.group;
    const channels = this.hosts.get(host) ?? new Map<Channel, Timer>();
    let timer = channels.get(channel);
    if (!timer) {
      if (!link.claim('trackedHosts')) return this.group.notePresent('unknown');
      timer = link.clock.timer(() => this.remove(host, channel));
      this.hosts.set(host, channels.set(channel, timer));
      this.counts.set(channel, (this.counts.get(channel) ?? 0) + 1);
    }
    timer.start(link.querier.intervals.groupMembership);
  }

  private remove(host: Address, channel: Channel): void {
    const channels = this.hosts.get(host);
    const timer = channels?.get(channel);
    if (!channels || !timer) return;
    timer.stop();
    channels.delete(channel);
    if (channels.size === 0) this.hosts.delete(host);
    const left = this.counts.get(channel)! - 1;
    if (left > 0) this.counts.set(channel, left);
    else if (this.counts.delete(channel)) this.group.noteUnwanted(channel);
    this.group.link.release('trackedHosts');
  }
}
