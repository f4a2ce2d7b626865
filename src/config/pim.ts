import { z } from 'zod';
import { familyOf, parseAddress } from '../core/address';
import { filter, groupFilter } from './filter';
import {
  type Settings,
  durationBetween,
  flag,
  groupRange,
  integer,
  oneOrMany,
  parsed,
  section,
} from './values';

const switchover = z.enum(['immediate', 'never']).default('immediate');

/** The longest period whose 3.5-fold still fits a 16-bit holdtime. */
const period = durationBetween('100ms', '18000s');
const holdtime = durationBetween('1s', '65535s');

const timers = section({
  'join-prune-interval': period
    .prefault('60s')
    .describe('t_periodic: how often Joins are refreshed.'),
  'join-prune-holdtime': holdtime
    .optional()
    .describe('The holdtime in Join/Prune messages. By default 3.5 × the interval.'),
  'keepalive-period': holdtime
    .prefault('210s')
    .describe('How long the state of a silent source is kept.'),
  'rp-keepalive-period': holdtime
    .optional()
    .describe(
      'The same at an RP that sent a Register-Stop. By default 3 × suppression time + probe time.',
    ),
  'register-suppression-time': holdtime
    .prefault('60s')
    .describe('How long a Register-Stop holds, on average.'),
  'register-probe-time': period
    .prefault('5s')
    .describe('How long before suppression ends that a Null-Register is sent.'),
  'assert-time': holdtime.prefault('180s').describe('How long an Assert loser stays one.'),
  'assert-override-interval': period
    .prefault('3s')
    .describe('How much sooner than that the winner repeats its Assert.'),
  'make-before-break': durationBetween('0s', '60s')
    .prefault('5s')
    .describe('How long a flow whose route has changed may wait on its old path for the new one.'),
  'df-offer-period': durationBetween('1ms', '60s')
    .prefault('100ms')
    .describe('Offer_Period, in the DF election of BIDIR-PIM.'),
  'df-backoff-period': durationBetween('1ms', '65535ms')
    .prefault('1s')
    .describe('Backoff_Period: how long a DF waits before it passes to a better one.'),
  'df-election-robustness': integer(1, 100)
    .default(3)
    .describe('How many Offers must go unanswered before a router becomes the DF.'),
}).superRefine((value, context) => {
  const refuse = (key: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [key], message });
  if (value.registerProbeTime >= value.registerSuppressionTime / 2) {
    refuse('register-probe-time', 'expected less than half of register-suppression-time');
  }
  if (value.assertOverrideInterval >= value.assertTime) {
    refuse('assert-override-interval', 'expected less than assert-time');
  }
  if ((value.joinPruneHoldtime ?? Infinity) <= value.joinPruneInterval) {
    refuse('join-prune-holdtime', 'expected more than join-prune-interval');
  }
});

const routerId = parsed('an IPv4 address', (text) => {
  const id = parseAddress(text);
  return id !== undefined && familyOf(id) === 4 ? id : undefined;
});

export const pimShape = {
  'router-id': routerId
    .optional()
    .describe(
      'Names the router in Hellos (RFC 6395). By default its IPv4 address. 0.0.0.0 means none.',
    ),
  'spt-switchover': switchover.describe(
    "Whether a last hop moves to a source's own tree on its first packet.",
  ),
  'rp-spt-switchover': switchover.describe(
    'Whether an RP joins a source and stops its Registers. An Anycast-RP always does.',
  ),
  'pim-timers': timers
    .prefault({})
    .describe('The timers of RFC 7761 and RFC 5015 that belong to no interface.'),
  'register-filter': filter
    .optional()
    .describe('The routers whose Registers this RP accepts, by the outer source address.'),
};

export const pimInterfaceShape = {
  pim: flag.default(true).describe('Whether multicast is routed on this interface.'),
  passive: flag
    .default(false)
    .describe('Serves hosts and sources, but neither sends nor accepts PIM link messages.'),
  boundary: oneOrMany(groupRange)
    .default([])
    .describe('Groups whose data and joins do not cross this interface.'),
  'dr-priority': integer(0, 0xffffffff)
    .default(1)
    .describe('The highest becomes the Designated Router.'),
  'hello-interval': period.prefault('30s').describe('Hello_Period.'),
  'hello-holdtime': holdtime
    .optional()
    .describe('The holdtime in Hellos. By default 3.5 × the interval.'),
  'triggered-hello-delay': durationBetween('0s', '60s')
    .prefault('5s')
    .describe('The longest wait before answering a new neighbour, when several appear together.'),
  'propagation-delay': durationBetween('10ms', '32767ms')
    .prefault('500ms')
    .describe('Propagation_Delay, in the LAN Prune Delay option.'),
  'override-interval': durationBetween('0ms', '65535ms')
    .prefault('2500ms')
    .describe('Override_Interval, in the LAN Prune Delay option.'),
  'join-suppression': flag
    .default(true)
    .describe('False sets the T bit. Suppression ends once every router on the link sets it.'),
  'require-hello': flag
    .default(true)
    .describe('False accepts Join/Prune messages from old routers that send no Hello.'),
  'neighbor-filter': filter.optional().describe('The routers that may become neighbours.'),
  'join-filter': section({
    groups: groupFilter.optional().describe('The groups that neighbours may join.'),
    sources: filter.optional().describe('The sources that neighbours may join.'),
  })
    .optional()
    .describe('The Joins that are accepted.'),
};

export function checkPimInterface(value: PimInterfaceSettings, context: z.RefinementCtx): void {
  if ((value.helloHoldtime ?? Infinity) > value.helloInterval) return;
  context.addIssue({
    code: 'custom',
    path: ['hello-holdtime'],
    message: 'expected more than hello-interval',
  });
}

const limit = integer(1, 100_000_000);

export const pimLimitsShape = {
  channels: limit
    .default(250_000)
    .describe('(S,G) and (*,G) states together. Further ones are refused and counted.'),
  'unjoined-flows': limit
    .default(20_000)
    .describe('Those of them that only data or a Register created, and that nobody wants.'),
  'interface-states': limit
    .default(1_000_000)
    .describe('Join, (S,G,rpt) Prune and Assert states: one for each channel and interface.'),
  neighbors: limit.default(256).describe('PIM neighbours on one interface, in each family.'),
  'secondary-addresses': limit
    .default(64)
    .describe('Addresses kept from the Address List of one neighbour.'),
};

export type PimSettings = Settings<typeof pimShape>;
export type PimInterfaceSettings = Settings<typeof pimInterfaceShape>;
export type PimLimits = Settings<typeof pimLimitsShape>;
