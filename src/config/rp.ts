import { z } from 'zod';
import { familyOf, isLinkLocal } from '../core/address';
import { filter } from './filter';
import {
  type Settings,
  durationBetween,
  flag,
  groupRange,
  integer,
  oneOrMany,
  section,
  unicastAddress,
} from './values';

const routableAddress = unicastAddress.refine(
  (address) => !isLinkLocal(address),
  'expected an address that is reachable across the domain, not a link-local one',
);

const addressOfEachFamily = oneOrMany(routableAddress).refine(
  (addresses) => new Set(addresses.map(familyOf)).size === addresses.length,
  'expected at most one address of each family',
);

const staticRp = section({
  address: routableAddress.describe('The address of the RP.'),
  groups: oneOrMany(groupRange)
    .optional()
    .describe('The groups that it serves. By default all those of its address family.'),
  bidir: flag.default(false).describe('The groups use BIDIR-PIM.'),
  'anycast-peers': oneOrMany(routableAddress)
    .default([])
    .describe('The own address of each router that shares this RP address (RFC 4610).'),
}).superRefine((rp, context) => {
  const refuse = (key: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [key], message });
  const foreign = (address: string): boolean => familyOf(address) !== familyOf(rp.address);
  if (rp.groups?.some((range) => foreign(range.address)))
    refuse('groups', 'expected groups in the address family of the RP');
  if (rp.anycastPeers.some(foreign))
    refuse('anycast-peers', 'expected peers in the address family of the RP');
  if (rp.anycastPeers.includes(rp.address))
    refuse('anycast-peers', "expected each peer's own address, not the shared one");
  if (rp.bidir && rp.anycastPeers.length > 0)
    refuse('anycast-peers', 'expected no peers: BIDIR-PIM has no Registers to share');
});

const scopeZone = groupRange.refine(
  (range) => familyOf(range.address) === 4 || range.length === 16,
  'expected an IPv6 scope as a /16, such as ff05::/16',
);

const candidateBsr = section({
  priority: integer(0, 255).default(64).describe('The highest priority wins the election.'),
  address: addressOfEachFamily
    .optional()
    .describe('Stands with these addresses only. By default the loopback of each family.'),
  global: flag.default(true).describe('Stands for the whole domain.'),
  zones: oneOrMany(scopeZone).default([]).describe('Stands for these admin-scope zones.'),
  'ipv4-hash-mask': integer(0, 32).default(30).describe('The hash mask length for IPv4 groups.'),
  'ipv6-hash-mask': integer(0, 128).default(126).describe('The hash mask length for IPv6 groups.'),
});

const candidateRp = section({
  groups: oneOrMany(groupRange).optional().describe('The groups to offer. By default all.'),
  priority: integer(0, 255).default(192).describe('The lowest number is preferred.'),
  address: addressOfEachFamily
    .optional()
    .describe('Offers these addresses only. By default the loopback of each family.'),
  bidir: flag.default(false).describe('Offers the groups for BIDIR-PIM.'),
}).refine(
  ({ address, groups }) =>
    !address ||
    !groups ||
    groups.every((range) => address.some((own) => familyOf(own) === familyOf(range.address))),
  { path: ['address'], error: 'expected an address in the family of each group range' },
);

const bsr = section({
  enabled: flag.default(true).describe('Takes part in the Bootstrap Router mechanism (RFC 5059).'),
  'candidate-bsr': candidateBsr.optional().describe('Stands for election as BSR.'),
  'candidate-rp': oneOrMany(candidateRp).default([]).describe('Offers this router as an RP.'),
  filter: filter.optional().describe('The BSR addresses whose messages are accepted.'),
  'rp-filter': filter.optional().describe('The candidate RPs that this router accepts as BSR.'),
  'accept-unicast': flag
    .default(true)
    .describe('Accepts a unicast Bootstrap message from a neighbour just after start-up.'),
  interval: durationBetween('1s', '7h')
    .prefault('60s')
    .describe('BS_Period: the time between Bootstrap messages.'),
  timeout: durationBetween('2s', '24h')
    .optional()
    .describe('BS_Timeout: when a silent BSR is given up. By default twice interval, plus 10s.'),
  'min-interval': durationBetween('100ms', '7h')
    .prefault('10s')
    .describe('BS_Min_Interval: the least time between Bootstrap messages, up to interval.'),
  'zone-timeout': durationBetween('1s', '240h')
    .optional()
    .describe('SZ_Timeout: when a silent scope zone is forgotten. By default ten times timeout.'),
  'advertisement-interval': durationBetween('1s', '7h')
    .prefault('60s')
    .describe("C_RP_Adv_Period: the time between a candidate RP's advertisements."),
  'advertisement-backoff': durationBetween('0s', '1m')
    .prefault('3s')
    .describe('C_RP_Adv_Backoff: the longest wait before advertising to a new BSR.'),
}).refine(({ timeout, interval }) => timeout === undefined || timeout > interval, {
  path: ['timeout'],
  error: 'expected a duration longer than interval',
});

export const rpShape = {
  rp: z.array(staticRp).default([]).describe('Static rendezvous points.'),
  bsr: bsr.prefault({}).describe('Learning and announcing RPs through a Bootstrap Router.'),
  'embedded-rp': flag
    .default(true)
    .describe('Takes the RP of a group in ff70::/12 from the group address (RFC 3956).'),
};

export const rpInterfaceShape = {
  'bsr-border': flag.default(false).describe('No Bootstrap message enters or leaves here.'),
};

export const rpLimitsShape = {
  'rp-mappings': integer(0, 1_000_000)
    .default(4096)
    .describe('The most pairs of group range and RP that BSR may bring in.'),
  'scope-zones': integer(0, 10_000)
    .default(32)
    .describe('The most admin-scope zones that Bootstrap messages may bring in.'),
};

export type RpSettings = Settings<typeof rpShape>;
export type RpInterfaceSettings = Settings<typeof rpInterfaceShape>;
export type RpLimits = Settings<typeof rpLimitsShape>;
export type BsrSettings = RpSettings['bsr'];
