import {
  type ExtensionApi,
  type Settings,
  durationBetween,
  flag,
  integer,
  section,
  z,
} from '../api';

const subtype = (usual: number, name: string): z.ZodDefault<z.ZodNumber> =>
  integer(0, 15).default(usual).describe(`The subtype of ${name}.`);

const shape = {
  type: integer(13, 15)
    .default(15)
    .describe('The extended PIM type (RFC 9436) of the four messages. None is assigned.'),
  subtypes: section({
    prune: subtype(1, 'RP-Prune'),
    graft: subtype(2, 'RP-Graft'),
    keep: subtype(3, 'RP-Prune-Keep'),
    cancel: subtype(4, 'RP-Prune-Cancel'),
  })
    .refine((all) => new Set(Object.values(all)).size === 4, 'expected four different subtypes')
    .prefault({})
    .describe('The subtype of each message.'),
  'hello-option': integer(17, 65535)
    .default(65115)
    .describe('The Hello option that shows support. The default is for private use.'),
  'refresh-interval': durationBetween('1s', '5h')
    .prefault('60s')
    .describe('The time between refreshes. State lasts 3.5 times as long.'),
  'graft-retry': durationBetween('10ms', '60s')
    .prefault('250ms')
    .describe('When an unanswered RP-Graft is first repeated. Each wait is twice the last.'),
  'group-limit': integer(1, 1_000_000)
    .default(4096)
    .describe('The most groups with prune state. Others are forwarded as in plain BIDIR-PIM.'),
};

export type RpPruneSettings = Settings<typeof shape>;

const options = section(shape);

export const settings = {
  'rp-prune': z
    .union([flag.transform((on) => (on ? options.parse({}) : undefined)), options])
    .optional()
    .describe('Stops BIDIR-PIM traffic that would travel towards the RP for no receiver.'),
};

export type Api = ExtensionApi<typeof settings>;

/** In whole seconds, as messages carry it. */
export const holdtimeOf = ({ refreshInterval }: RpPruneSettings): number =>
  Math.ceil((3.5 * refreshInterval) / 1000);
