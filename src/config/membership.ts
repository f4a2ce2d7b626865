import { z } from 'zod';
import { familyOf } from '../core/address';
import { groupFilter } from './filter';
import { ssmShape } from './ssm';
import {
  type Settings,
  durationBetween,
  flag,
  groupAddress,
  groupRange,
  integer,
  oneOrMany,
  section,
  unicastAddress,
} from './values';

const ssmMapping = section({
  groups: oneOrMany(groupRange).describe('The groups that this entry maps.'),
  sources: oneOrMany(unicastAddress).describe('The sources that their older hosts get.'),
}).refine(
  ({ groups, sources }) =>
    groups.every((range) => sources.some((s) => familyOf(s) === familyOf(range.address))),
  { path: ['sources'], error: 'expected a source in the address family of each group range' },
);

const staticJoin = section({
  group: groupAddress.describe('The group to join.'),
  source: unicastAddress.optional().describe('The source. Without it, any source.'),
}).refine(({ group, source }) => source === undefined || familyOf(source) === familyOf(group), {
  path: ['source'],
  error: 'expected a source in the address family of the group',
});

export const membershipShape = {
  ...ssmShape,
  'ssm-map': z
    .array(ssmMapping)
    .default([])
    .describe('Turns IGMPv1, IGMPv2 and MLDv1 reports into joins of these sources.'),
};

export const membershipInterfaceShape = {
  membership: flag.default(true).describe('Runs IGMP and MLD. Static joins work without it.'),
  'igmp-version': integer(1, 3).default(3).describe('The IGMP version of queries.'),
  'mld-version': integer(1, 2).default(2).describe('The MLD version of queries.'),
  robustness: integer(1, 7)
    .default(2)
    .describe('One more than the number of IGMP or MLD messages that may be lost in a row.'),
  'query-interval': durationBetween('1s', '31744s')
    .prefault('125s')
    .describe('The time between General Queries.'),
  'query-response-interval': durationBetween('100ms', '3174s')
    .optional()
    .describe(
      'How long hosts have to answer a General Query. By default 10s, or half of query-interval if that is less.',
    ),
  'startup-query-interval': durationBetween('100ms', '31744s')
    .optional()
    .describe('The time between the first queries. By default a quarter of query-interval.'),
  'startup-query-count': integer(1, 255)
    .optional()
    .describe('How many start-up queries are sent. By default the robustness.'),
  'startup-response-interval': durationBetween('100ms', '3174s')
    .prefault('1s')
    .describe('How long hosts have to answer the very first query, which relearns the members.'),
  'last-member-query-interval': durationBetween('100ms', '25s')
    .optional()
    .describe(
      'The time between the queries that follow a leave. By default 1s, or 500ms with explicit-tracking.',
    ),
  'last-member-query-count': integer(1, 255)
    .optional()
    .describe(
      'How many queries follow a leave. By default the robustness, or 1 with explicit-tracking.',
    ),
  'explicit-tracking': flag
    .default(false)
    .describe('Records each host, and queries only when the last member of a channel leaves.'),
  'older-hosts': flag.default(true).describe('Accepts IGMPv1, IGMPv2 and MLDv1 reports.'),
  'require-router-alert': flag
    .default(false)
    .describe('Refuses IGMPv2 and IGMPv3 messages without Router Alert. MLD always needs it.'),
  'static-joins': z
    .array(staticJoin)
    .default([])
    .describe('Groups and channels that are forwarded here as if a host had joined them.'),
  'group-filter': groupFilter.optional().describe('The groups that hosts may join.'),
  'max-groups': integer(0, 100_000_000)
    .optional()
    .describe('The most groups that hosts may join here, in each address family.'),
};

const limit = integer(0, 100_000_000).default(250_000);

export const membershipLimitsShape = {
  'member-groups': limit.describe('The most IGMP and MLD group records, over all interfaces.'),
  'member-sources': limit.describe('The most IGMP and MLD source records, over all interfaces.'),
  'tracked-hosts': limit.describe('The most explicit-tracking records: one a host and channel.'),
};

export type MembershipSettings = Settings<typeof membershipShape>;
export type MembershipInterfaceSettings = Settings<typeof membershipInterfaceShape>;
export type MembershipLimits = Settings<typeof membershipLimitsShape>;

/** The rules that span several keys of an interface. For `superRefine`. */
export function checkMembershipInterface(
  settings: MembershipInterfaceSettings,
  context: z.RefinementCtx,
): void {
  if ((settings.queryResponseInterval ?? 0) >= settings.queryInterval) {
    context.addIssue({
      code: 'custom',
      path: ['query-response-interval'],
      message: 'expected a duration shorter than query-interval',
    });
  }
}
