import type { Address } from '../../core/address';
import type { RecordType } from '../../wire/membership/messages';
import type { FilterMode, Group } from './group';
import { queryGroup, querySources } from './specific-queries';

type Action = (group: Group, reported: readonly Address[]) => void;

// The router's sources are (A) in INCLUDE mode and (X,Y) in EXCLUDE mode. R is the record's.

/** (R)=GMI */
const request: Action = (group, reported) => group.request(reported);
/** (R-A)=0 */
const newAreExcluded: Action = (group, reported) => group.addMissing(reported, 0);
/** (R-X-Y)=GMI */
const newGetGmi: Action = (group, reported) =>
  group.addMissing(reported, group.link.querier.intervals.groupMembership);
/** (R-X-Y)=Group Timer */
const newGetGroupTimer: Action = (group, reported) =>
  group.addMissing(reported, group.timer!.remaining);
/** Delete (A-R), or Delete (X-R) and Delete (Y-R) */
const deleteOthers: Action = (group, reported) => group.deleteExcept(reported);
/** Group Timer=GMI */
const exclude: Action = (group) => group.refreshExclude();
/** Send Q(G,A*R), or Send Q(G,R-Y) */
const queryReported: Action = (group, reported) =>
  querySources(group, group.sourcesAmong(reported));
/** Send Q(G,A-R), or Send Q(G,X-R) */
const queryOthers: Action = (group, reported) => {
  if (group.link.querier.isSelf) querySources(group, group.sourcesToQuery(reported));
};

/** RFC 9776 §6.4.1 and §6.4.2, which RFC 9777 §7.4 repeats. */
const actions: Record<FilterMode, Record<RecordType, readonly Action[]>> = {
  include: {
    'is-include': [request],
    'is-exclude': [exclude, deleteOthers, newAreExcluded],
    allow: [request],
    block: [queryReported],
    'to-exclude': [exclude, deleteOthers, newAreExcluded, queryReported],
    'to-include': [request, queryOthers],
  },
  exclude: {
    'is-include': [request],
    'is-exclude': [deleteOthers, newGetGmi, exclude],
    allow: [request],
    block: [newGetGroupTimer, queryReported],
    'to-exclude': [deleteOthers, newGetGroupTimer, queryReported, exclude],
    'to-include': [request, queryOthers, queryGroup],
  },
};

/** Applies one record, as the group's compatibility mode has it (RFC 9776 §7.3.2). */
export function applyRecord(group: Group, type: RecordType, sources: readonly Address[]): void {
  const { version } = group;
  if ((type === 'block' && version < 3) || (type === 'to-include' && version === 1)) return;
  const reported = type === 'to-exclude' && version < 3 ? [] : sources;
  for (const action of actions[group.mode][type]) action(group, reported);
}
