import { z } from 'zod';
import { isLinkLocal, isUnicast } from '../core/address';
import { extensionNames } from './router';
import {
  type Settings,
  duration,
  flag,
  groupAddress,
  integer,
  oneOrMany,
  parsed,
  prefix,
  section,
} from './values';

const MAX_GROUP_COUNT = 1_000_000;

/** Names become interface names and file names, so they hold no separators. */
export const isName = (text: string): boolean => /^[a-z\d][\w.-]{0,62}$/i.test(text);

/** Checked against the topology later, where a wrong one can get a suggestion. */
const reference = (what: string): z.ZodString => z.string({ error: `expected ${what}` });
const hostName = reference("a host's name");
const routerName = reference("a router's name");
const linkName = reference("a link's name");
const member = reference("a router's or a host's name");
const source = reference("a host's name or an address");

/** Checked against the router's own schema once the lab has added its part. */
const routerSettings = z.record(z.string(), z.unknown(), { error: 'expected router settings' });

/** A map from names to `value`, where a list of names, or a name alone, takes the defaults. */
function named<T>(value: z.ZodType<T>): z.ZodType<Record<string, T>> {
  const map = z.record(
    z.string(),
    z.preprocess((given) => given ?? {}, value),
    { error: 'expected a list of names, or a map from names to settings' },
  );
  return z.preprocess((given, context) => {
    if (!Array.isArray(given)) return given;
    const seen = new Set<unknown>();
    given.forEach((item: unknown, index) => {
      const message =
        typeof item !== 'string' ? 'expected a name' : seen.has(item) && `${item} is listed twice`;
      if (message) context.addIssue({ code: 'custom', message, path: [index], input: item });
      seen.add(item);
    });
    return Object.fromEntries(given.map((item: unknown) => [item, {}]));
  }, map);
}

const percentage = parsed('a percentage from 0% to 100%, such as 1%', (text) => {
  const value = Number(/^(\d+(?:\.\d+)?) ?%$/.exec(text)?.[1]);
  return value <= 100 ? value / 100 : undefined;
});

const subnet = prefix.refine(
  ({ address }) => isUnicast(address) && !isLinkLocal(address),
  'expected a unicast subnet that is not link-local',
);

export const hostShape = {
  'igmp-version': integer(1, 3)
    .default(3)
    .describe('The newest IGMP version that the host speaks.'),
  'mld-version': integer(1, 2).default(2).describe('The newest MLD version that the host speaks.'),
};

const cost = integer(1, 0xffff);

const linkShape = {
  members: z
    .array(member, { error: 'expected a list of names' })
    .min(1, 'expected at least one member')
    .describe('Routers and hosts. The nth member gets the nth address of each subnet.'),
  subnet: oneOrMany(subnet)
    .optional()
    .describe('One subnet, or one for each family. Left out, the lab picks one of each.'),
  cost: cost.default(10).describe('The cost of the link to unicast routing.'),
  delay: duration.prefault('0ms').describe('The time that a frame takes to cross.'),
  loss: percentage.prefault('0%').describe('The share of frames lost, at random.'),
  mtu: integer(576, 9216).optional().describe('The largest IP packet. Left out, 1500.'),
};

const count = integer(1, MAX_GROUP_COUNT).default(1).describe('This many consecutive groups.');

const membership = {
  host: hostName.describe('The receiving host.'),
  source: oneOrMany(source).optional().describe('Only these sources. Left out, every source.'),
  count,
};

const rtpShape = {
  'first-sequence': integer(0, 0xffff)
    .optional()
    .describe('The RTP sequence number to start from. Left out, the flow goes on numbering.'),
  ssrc: integer(0, 0xffffffff).optional().describe('The RTP synchronization source.'),
};

const rate = 'expected packets a second, above 0 and up to 1000000';

export const MESSAGE_KINDS = [
  'hello',
  'join-prune',
  'assert',
  'register',
  'register-stop',
  'bootstrap',
  'candidate-rp',
  'df-election',
  'ecmp-redirect',
  'pfm',
  'other-pim',
  'query',
  'report',
  'bfd',
] as const;
export type MessageKind = (typeof MESSAGE_KINDS)[number];

const lasting = duration.refine((ms) => ms > 0, 'expected a duration above 0');

/** The keys of each kind of event, beside `at`. The first key names the kind. */
export const eventShapes = {
  join: {
    join: groupAddress.describe('A host joins this group, by IGMP or MLD.'),
    ...membership,
    exclude: oneOrMany(source).optional().describe('Every source but these.'),
  },
  leave: { leave: groupAddress.describe('A host leaves this group.'), ...membership },
  send: {
    send: groupAddress.describe('A host sends numbered UDP packets to this group.'),
    host: hostName.describe('The sending host.'),
    pps: z
      .number({ error: rate })
      .positive(rate)
      .max(1e6, rate)
      .describe('Packets a second, for each group.'),
    for: lasting.describe('How long for.'),
    size: integer(4, 65_507).default(64).describe('The UDP payload, in bytes.'),
    rtp: z
      .union([flag, section(rtpShape)])
      .default(false)
      .describe('Starts each payload with an RTP header.'),
    count,
    ttl: integer(1, 255).default(64).describe('The TTL or hop limit.'),
    'dont-fragment': flag.default(false).describe('Never fragments, and sets DF on IPv4.'),
  },
  pause: {
    pause: hostName.describe('This host sends no data for a while, and then goes on numbering.'),
    for: lasting.describe('How long for.'),
  },
  cut: {
    cut: linkName.describe('This link loses every frame, with carrier still up.'),
    from: member.optional().describe("Loses only this member's frames."),
  },
  lose: {
    lose: z
      .enum(MESSAGE_KINDS, { error: `expected one of ${MESSAGE_KINDS.join(', ')}` })
      .describe('The next control message of this kind is lost.'),
    link: linkName.describe('The link on which it is sent.'),
    from: member.optional().describe('The member that sends it. Left out, any.'),
    family: z
      .literal([4, 6], { error: 'expected 4 or 6' })
      .optional()
      .describe('Its address family. Left out, either.'),
  },
  down: { down: linkName.describe('This link loses carrier.') },
  restore: { restore: linkName.describe('Undoes `cut` and `down` on this link.') },
  'stop-controller': {
    'stop-controller': routerName.describe("This router's controller ends; its switch goes on."),
    planned: flag.default(false).describe('Stops in good order, leaving forwarding in place.'),
    goodbye: flag.default(false).describe('Stops in good order, and tells the neighbours.'),
  },
  'start-controller': {
    'start-controller': routerName.describe('This router gets a new controller, with no memory.'),
  },
  'power-off': { 'power-off': routerName.describe('Controller and switch stop together.') },
  'power-on': { 'power-on': routerName.describe('Controller and switch start again, empty.') },
  drain: {
    drain: routerName.describe('This router hands its flows over, and its unicast metric rises.'),
    link: linkName.optional().describe('Only its interface on this link.'),
  },
  undrain: {
    undrain: routerName.describe('Undoes `drain`.'),
    link: linkName.optional().describe('Only its interface on this link.'),
  },
  'set-link': {
    'set-link': linkName.describe('Changes this link while the network runs.'),
    set: section({
      cost: cost.optional().describe('The cost of the link to unicast routing.'),
      delay: duration.optional().describe('The time that a frame takes to cross.'),
      loss: percentage.optional().describe('The share of frames lost, at random.'),
    }).describe('What changes.'),
  },
  configure: {
    configure: routerName.describe("Changes this router's settings while it runs."),
    set: routerSettings.describe('Laid over the current settings. `null` removes a key.'),
  },
};

export type EventKind = keyof typeof eventShapes;
export type EventSettings<Kind extends EventKind> = Settings<(typeof eventShapes)[Kind]>;
export const eventTime = duration.describe('When the event happens.');

const packets = integer(0, Number.MAX_SAFE_INTEGER);

const expectationShape = {
  host: hostName.describe('The receiving host.'),
  group: groupAddress.describe('The group.'),
  source: source.optional().describe('Only the flow from this source.'),
  count: count.describe('This many consecutive groups, each of which must pass.'),
  received: packets.optional().describe('Exactly this many distinct packets; 0 for no traffic.'),
  lost: packets.optional().describe('At most this many packets lost.'),
  duplicates: packets.optional().describe('At most this many duplicates.'),
  'max-gap': duration.optional().describe('At most this long between two packets.'),
  'max-outage': duration.optional().describe('At most this long in which packets were lost.'),
};

/** The keys that a lab's router takes beside those of a router file. */
export const labRouterShape = {
  standby: flag.default(false).describe('Runs a second controller, ready to take over.'),
  stratum: flag.default(false).describe("Holds the built-in switch to Stratum's restrictions."),
};

export const labShape = {
  version: z.literal(1, { error: 'expected 1' }).default(1).describe('The version of the format.'),
  title: z.string().optional().describe('A heading for the report.'),
  description: z.string().optional().describe('Text to print under the heading.'),
  duration: duration
    .optional()
    .describe('How long the lab runs. Left out, until 5s after the last event has ended.'),
  seed: integer(0, 0xffffffff).default(1).describe('Seeds every random choice of the run.'),
  extensions: extensionNames.describe('Extensions of your own that every router runs.'),
  'all-routers': routerSettings.nullish().describe('Settings for every router.'),
  routers: named(routerSettings).describe('Each router, with settings laid over `all-routers`.'),
  hosts: named(section(hostShape)).prefault([]).describe('Each host.'),
  links: z
    .record(z.string(), section(linkShape), { error: 'expected a map from names to links' })
    .describe('Each Ethernet segment.'),
  'igp-delay': duration.prefault('1s').describe('How long after a change unicast routes follow.'),
  topology: z
    .enum(['shown', 'hidden'], { error: 'expected shown or hidden' })
    .default('shown')
    .describe('With `hidden`, routers get their routes and no view of the whole network.'),
  forbid: oneOrMany(z.enum(['loop', 'leftover'], { error: 'expected loop or leftover' }))
    .default([])
    .describe(
      "Fails the run if a packet loops, or if a router still has a group's state at the end.",
    ),
  events: z
    .array(z.record(z.string(), z.unknown(), { error: 'expected an event' }))
    .default([])
    .describe('What happens, and when.'),
  expect: z
    .array(section(expectationShape))
    .default([])
    .describe('What the receivers must have got for the run to pass.'),
};

export const labFile = section(labShape);
export type LabFile = Settings<typeof labShape>;
export type HostSettings = Settings<typeof hostShape>;
export type LabRouterSettings = Settings<typeof labRouterShape>;
