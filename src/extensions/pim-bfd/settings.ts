import {
  type BfdTiming,
  type ExtensionApi,
  type Settings,
  durationBetween,
  flag,
  integer,
  section,
  z,
} from '../api';

const timers = {
  interval: durationBetween('5ms', '60s').prefault('100ms').describe('The time between packets.'),
  multiplier: integer(1, 255)
    .default(3)
    .describe('How many intervals of silence make a neighbour give us up.'),
};

const shape = {
  mode: z
    .enum(['multipoint', 'single-hop'])
    .default('multipoint')
    .describe(
      'One stream from each router to all (RFC 9186), or a session with each neighbour (RFC 5881).',
    ),
  ...timers,
};

export type BfdSettings = Settings<typeof shape>;

const options = section(shape);

export const settings = {
  'bfd-session-limit': integer(1, 16_000)
    .default(1024)
    .describe('The most neighbours that BFD watches. Others are left to their Hello holdtime.'),
  'route-bfd': section(timers)
    .prefault({})
    .describe(
      'The timers for the next hops of routes with `bfd`, on interfaces that have no `bfd`.',
    ),
};

export const interfaceSettings = {
  bfd: z
    .union([flag.transform((on) => (on ? options.parse({}) : undefined)), options])
    .optional()
    .describe('Watches the PIM neighbours with BFD, and removes one as soon as it falls silent.'),
};

export type Api = ExtensionApi<typeof settings, typeof interfaceSettings>;

/** A reload reaches us before it takes a removed interface down. */
export const settingsOn = (api: Api, link: { readonly name: string }): BfdSettings | undefined =>
  api.config.interfaces[link.name]?.bfd;

/** All the clients on a link have the same timers, so a shared session has no choice to make. */
export const timingOn = (api: Api, link: { readonly name: string }): BfdTiming =>
  settingsOn(api, link) ?? api.config.routeBfd;

/** Enough to resolve the neighbour and shake hands at a packet a second, with some lost. */
const SHORTEST_STARTUP_MS = 5000;

/** How long a session is given to come Up. */
export const startupMs = ({ interval, multiplier }: BfdTiming): number =>
  Math.max(SHORTEST_STARTUP_MS, interval * multiplier);
