import type { Address, Family } from '../../core/address';
import type { IpInterface } from '../../core/interface';
import type { FilterMode } from './group';
import type { Link } from './link';
import { ANY_SOURCE } from './tracking';

export interface QuerierView {
  readonly ip: IpInterface;
  readonly enabled: boolean;
  /** In the protocol's own numbering: IGMP 1 to 3, MLD 1 or 2. */
  readonly version: number;
  readonly querier: Address;
  readonly isQuerier: boolean;
  /** Until our next General Query, or until the other querier is given up. */
  readonly timerMs: number;
  readonly robustness: number;
  readonly queryIntervalMs: number;
  readonly explicitTracking: boolean;
  readonly groups: number;
}

export interface SourceView {
  readonly address: Address;
  /** False for a source that every host excludes. */
  readonly forward: boolean;
  readonly static: boolean;
  /** Undefined when no host keeps it. */
  readonly expiresInMs: number | undefined;
  readonly hosts: readonly Address[];
}

export interface GroupView {
  readonly ip: IpInterface;
  readonly group: Address;
  readonly mode: FilterMode;
  /** The compatibility mode, in the protocol's own numbering. */
  readonly version: number;
  /** Whether a static join asks for any source. */
  readonly static: boolean;
  /** The Group Timer, in EXCLUDE mode. */
  readonly expiresInMs: number | undefined;
  /** Whether explicit tracking is in force, and has not fallen back. */
  readonly tracked: boolean;
  /** The tracked hosts that take any source. */
  readonly hosts: readonly Address[];
  readonly sources: readonly SourceView[];
}

const ownNumbering = (version: number, family: Family): number =>
  family === 4 ? version : version - 1;

export function querierView({ ip, querier, settings, groups }: Link): QuerierView {
  return {
    ip,
    enabled: settings.membership,
    version: ownNumbering(querier.version, ip.family),
    querier: querier.address,
    isQuerier: settings.membership && querier.isSelf,
    timerMs: (querier.isSelf ? querier.queryTimer : querier.otherQuerierTimer).remaining,
    robustness: querier.intervals.robustness,
    queryIntervalMs: querier.intervals.query,
    explicitTracking: settings.explicitTracking,
    groups: groups.size,
  };
}

export function groupView(link: Link, address: Address): GroupView | undefined {
  const group = link.groups.get(address);
  const joins = link.interests.statics.get(address);
  if (!group && !joins) return undefined;

  const hosts = new Map<string, Address[]>();
  for (const [host, channels] of group?.receivers?.hosts ?? []) {
    for (const channel of channels.keys()) {
      if (!hosts.get(channel)?.push(host)) hosts.set(channel, [host]);
    }
  }
  const timers = new Map(group?.publishedSources().map((source) => [source.address, source.timer]));
  const sources = [...new Set([...timers.keys(), ...(joins?.sources ?? [])])].map((source) => {
    const timer = timers.get(source);
    const isStatic = joins?.sources.has(source) ?? false;
    return {
      address: source,
      forward: isStatic || joins?.anySource === true || timer?.running === true,
      static: isStatic,
      expiresInMs: timer?.running ? timer.remaining : undefined,
      hosts: hosts.get(source) ?? [],
    };
  });
  return {
    ip: link.ip,
    group: address,
    mode: joins?.anySource ? 'exclude' : (group?.mode ?? 'include'),
    version: ownNumbering(group?.version ?? link.querier.version, link.ip.family),
    static: joins?.anySource ?? false,
    expiresInMs: group?.timer?.remaining,
    tracked: group?.isTracked ?? false,
    hosts: hosts.get(ANY_SOURCE) ?? [],
    sources,
  };
}
