import {
  type ExtensionApi,
  type InterfaceView,
  type Settings,
  address,
  familyOf,
  flag,
  integer,
  oneOrMany,
  prefix,
  section,
  z,
} from '../api';

/** So many IPv6 candidates leave room for the other options in a Hello of 1,280 bytes. */
const MOST_CANDIDATES = 48;

const mask = oneOrMany(address)
  .refine(
    (masks) => new Set(masks.map(familyOf)).size === masks.length,
    'expected at most one mask of each family',
  )
  .optional();

const shape = {
  'group-mask': mask.describe(
    'The bits of the group that are hashed: one mask, or one of each family. By default all.',
  ),
  'source-mask': mask.describe('The same for the source of an SSM channel. By default all.'),
  'rp-mask': mask.describe(
    'The same for the RP. If any bit is set, any-source groups are shared out by RP. By default none.',
  ),
  candidates: oneOrMany(prefix)
    .optional()
    .describe('As DR, lists only the neighbours with an address or a Router ID in these prefixes.'),
  'max-candidates': integer(1, MOST_CANDIDATES)
    .default(16)
    .describe('As DR, lists at most this many routers: itself, then the highest.'),
  'include-self': flag
    .default(true)
    .describe('As DR, takes a share. If false, it forwards only while it has no candidate.'),
};

export type DrlbSettings = Settings<typeof shape>;

const options = section(shape);

export const interfaceSettings = {
  drlb: z
    .union([flag.transform((on) => (on ? options.parse({}) : undefined)), options])
    .optional()
    .describe(
      "Shares the forwarding for the link's hosts among its routers (RFC 8775). The DR's masks and policy apply.",
    ),
};

export type Api = ExtensionApi<Record<never, never>, typeof interfaceSettings>;

/** A reload reaches us before it takes a removed interface down. */
export const settingsOn = (api: Api, link: InterfaceView): DrlbSettings | undefined =>
  api.config.interfaces[link.name]?.drlb;
