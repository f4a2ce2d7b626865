import {
  type ExtensionApi,
  type Settings,
  durationBetween,
  flag,
  groupRange,
  integer,
  isLinkLocal,
  oneOrMany,
  section,
  unicastAddress,
  z,
} from '../api';

const floodShape = {
  groups: oneOrMany(groupRange)
    .default([])
    .describe('Groups that have no RP here. Their sources are flooded instead of registered.'),
  originator: oneOrMany(
    unicastAddress.refine((address) => !isLinkLocal(address), 'expected a routable address'),
  )
    .default([])
    .describe("Our address in the messages, one for each family. By default the router's own."),
  period: durationBetween('1s', '5h')
    .prefault('60s')
    .describe('How often an active source is announced: Group_Source_Holdtime_Period.'),
  holdtime: durationBetween('2s', '65535s')
    .optional()
    .describe(
      'How long others keep a source: Group_Source_Holdtime_Holdtime. By default 3.5 periods.',
    ),
  'max-message-rate': integer(1, 60_000)
    .default(6)
    .describe('The most messages originated in any minute, in each family: Max_PFM_Message_Rate.'),
  'min-message-gap': durationBetween('1ms', '1m')
    .prefault('1s')
    .describe('The least time between two originated messages: Min_PFM_Message_Gap.'),
  'max-sources': integer(0, 10_000_000)
    .default(10_000)
    .describe('The most (source, group) pairs learnt from other routers. More are refused.'),
};

export const pfmShape = {
  pfm: z
    .union([section(floodShape), z.literal(false)])
    .prefault({})
    .describe('Source discovery with no RP (RFC 8364). `false` ignores its messages.'),
};

export const pfmInterfaceShape = {
  'pfm-boundary': z
    .union([
      flag,
      section({
        direction: z
          .enum(['both', 'in', 'out'])
          .default('both')
          .describe('The way in which messages are stopped.'),
        tlvs: oneOrMany(integer(0, 32_767))
          .optional()
          .describe('The TLV types that are stopped. By default all.'),
      }),
    ])
    .default(false)
    .describe('Stops flooded messages at this interface.'),
};

export type PfmApi = ExtensionApi<typeof pfmShape, typeof pfmInterfaceShape>;
export type FloodSettings = Settings<typeof floodShape>;

/** In seconds, as on the wire. */
export const holdtimeOf = ({ holdtime, period }: FloodSettings): number =>
  Math.ceil((holdtime ?? 3.5 * period) / 1000);
