import type { MembershipInterfaceSettings } from '../../config/membership';

/** How a leave is confirmed: LMQI, LMQC and LMQT. */
export interface LastMember {
  readonly interval: number;
  readonly count: number;
  readonly time: number;
}

/** RFC 9776 §8 and RFC 9777 §9, in milliseconds. */
export interface Intervals {
  readonly robustness: number;
  readonly query: number;
  readonly queryResponse: number;
  readonly groupMembership: number;
  readonly otherQuerierPresent: number;
  readonly olderHostPresent: number;
  readonly startupQuery: number;
  readonly startupCount: number;
  readonly lastMember: LastMember;
  /** For a group whose every member is known. */
  readonly lastTrackedMember: LastMember;
}

/** `heard` is the QRV and QQI of the querier, where 0 means that it did not say. */
export function intervals(
  settings: MembershipInterfaceSettings,
  heard?: { robustness: number; queryIntervalMs: number },
): Intervals {
  const robustness = heard?.robustness || settings.robustness;
  const query = heard?.queryIntervalMs || settings.queryInterval;
  const queryResponse = settings.queryResponseInterval ?? Math.min(10_000, query / 2);
  const lastMember = (usualInterval: number, usualCount: number): LastMember => {
    const interval = settings.lastMemberQueryInterval ?? usualInterval;
    const count = settings.lastMemberQueryCount ?? usualCount;
    return { interval, count, time: interval * count };
  };
  return {
    robustness,
    query,
    queryResponse,
    groupMembership: robustness * query + 2 * queryResponse,
    otherQuerierPresent: robustness * query + queryResponse / 2,
    olderHostPresent: robustness * query + queryResponse,
    startupQuery: settings.startupQueryInterval ?? settings.queryInterval / 4,
    startupCount: settings.startupQueryCount ?? settings.robustness,
    lastMember: lastMember(1000, robustness),
    lastTrackedMember: lastMember(500, 1),
  };
}
