import { isSsm } from '../../config/ssm';
import {
  type Address,
  isMulticast,
  isRoutableGroup,
  isUnicast,
  isUnspecified,
} from '../../core/address';
import type {
  GroupRecord,
  Leave,
  MembershipMessage,
  OlderReport,
  Query,
} from '../../wire/membership/messages';
import type { Link } from './link';
import { groupRefusal, mappedSources } from './policy';
import { applyRecord } from './reports';
import { querySources } from './specific-queries';
import { Receivers } from './tracking';

/** Acts on a message that has passed the checks. */
export function receiveMessage(link: Link, sender: Address, message: MembershipMessage): void {
  if (message.type === 'query') receiveQuery(link, sender, message);
  else if (message.version === 3)
    for (const item of message.records) receiveRecord(link, sender, item);
  else if (admits(link, message.group)) receiveOlder(link, message);
}

function admits(link: Link, group: Address): boolean {
  if (!isRoutableGroup(group)) {
    // Hosts report their link-local groups too, which is no fault.
    if (!isMulticast(group)) link.drop('bad-group');
    return false;
  }
  const reason = groupRefusal(link.settings, group);
  if (reason) link.drop(reason);
  return !reason;
}

function receiveRecord(link: Link, host: Address, record: GroupRecord): void {
  const { type, group: address } = record;
  if (!admits(link, address)) return;
  const excludes = type === 'is-exclude' || type === 'to-exclude';
  if (excludes && isSsm(link.context.settings, address)) return link.drop('ssm-needs-source');
  const sources = record.sources.filter(isUnicast);
  if (sources.length < record.sources.length) link.drop('bad-source');

  const joins = excludes || (type !== 'block' && sources.length > 0);
  const group = link.groups.get(address) ?? (joins ? link.create(address) : undefined);
  if (!group) return;
  if (link.settings.explicitTracking) {
    if (isUnspecified(host)) group.notePresent('unknown');
    else (group.receivers ??= new Receivers(group)).update(host, type, sources);
  }
  applyRecord(group, type, sources);
  group.deleteIfEmpty();
}

/** RFC 9776 §7.3.2 */
function receiveOlder(link: Link, { type, version, group: address }: OlderReport | Leave): void {
  const { settings } = link.context;
  const mapped = mappedSources(settings, address);
  if (mapped.length === 0 && isSsm(settings, address)) return link.drop('ssm-needs-source');
  const group = link.groups.get(address) ?? (type === 'report' ? link.create(address) : undefined);
  if (!group) return;

  if (type === 'report') {
    // A mapped version 2 host answers source queries, so newer hosts may go on blocking sources.
    group.notePresent(mapped.length > 0 && version === 2 ? 'unknown' : version);
    applyRecord(group, mapped.length > 0 ? 'is-include' : 'is-exclude', mapped);
    group.deleteIfEmpty();
  } else if (mapped.length === 0) {
    applyRecord(group, 'to-include', []);
  } else if (group.version > 1) {
    querySources(group, group.sourcesAmong(mapped));
  }
}

/** RFC 9776 §6.6.1 */
function receiveQuery(link: Link, sender: Address, query: Query): void {
  if (isUnspecified(query.group)) {
    // A snooping switch queries from 0.0.0.0, and does not stand for election (RFC 4541 §2.1.1).
    if (!isUnspecified(sender)) link.querier.receiveGeneralQuery(sender, query);
    return;
  }
  const group = link.groups.get(query.group);
  if (!group || query.suppress) return;
  // Hosts take as long as the query allows them, whatever our own interval is (RFC 2236 §3).
  // The querier may not track hosts as we do, so all of its usual repeats are waited for.
  const { count, interval } = link.querier.intervals.lastMember;
  const time = count * (query.maxResponseMs || interval);
  if (query.sources.length === 0) group.timer?.lowerTo(time);
  const named =
    query.version === 3 ? query.sources : mappedSources(link.context.settings, query.group);
  for (const { timer } of group.sourcesAmong(named)) if (timer.running) timer.lowerTo(time);
}
