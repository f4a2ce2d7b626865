import { z } from 'zod';
import { parseAddress } from '../core/address';
import { duration, flag, integer, parsed, section } from './values';

/** Where a server listens. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

export function parseEndpoint(text: string): Endpoint | undefined {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+)):(\d{1,5})$/.exec(text) ?? [];
  const host = plain === 'localhost' ? '127.0.0.1' : parseAddress(bracketed ?? plain ?? '');
  return host !== undefined && Number(port) <= 65535 ? { host, port: Number(port) } : undefined;
}

export const formatEndpoint = ({ host, port }: Endpoint): string =>
  host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;

export const isLoopback = ({ host }: Endpoint): boolean => host === '::1' || /^127\./.test(host);

const endpoint: z.ZodType<Endpoint, string> = parsed(
  'an address and port, such as 127.0.0.1:8559 or [::1]:8559',
  parseEndpoint,
);

const preference = (protocol: string, value: number): z.ZodDefault<z.ZodNumber> =>
  integer(1, 255).default(value).describe(`For routes from ${protocol}.`);

const routeFeeds = section({
  fpm: endpoint.optional().describe("Listens here for FRR's zebra, usually 127.0.0.1:2620."),
  linux: flag.default(false).describe('Follows the Linux routing table.'),
  table: integer(1, 0xffff_ffff).default(254).describe('The table to follow; 254 is the main one.'),
  'stale-time': duration
    .prefault('30s')
    .describe('How long routes that zebra has not repeated are kept after it reconnects.'),
  preference: section({
    static: preference('static configuration', 1),
    bgp: preference('BGP', 20),
    ospf: preference('OSPF', 110),
    isis: preference('IS-IS', 115),
    rip: preference('RIP', 120),
    other: preference('anywhere else', 200),
  })
    .prefault({})
    .describe('Administrative distances, which neither feed carries.'),
});
export type RouteFeedSettings = z.output<typeof routeFeeds>;

/** What only `p4pim run` reads. */
export const processShape = {
  api: z
    .union([z.literal(false), endpoint], {
      error: 'expected an address and port, such as 127.0.0.1:8559, or false',
    })
    .optional()
    .describe('Where the API listens, or false. By default 127.0.0.1:8559, if that is free.'),
  'api-token-file': z
    .string({ error: 'expected a file name' })
    .optional()
    .describe('A file that holds the token which the API demands. Needed beyond loopback.'),
  log: section({
    level: z.enum(['error', 'warn', 'info', 'debug']).default('info').describe('How much to log.'),
    format: z.enum(['text', 'json']).default('text').describe('The form of each line.'),
  })
    .prefault({})
    .describe('The log, which goes to standard error.'),
  'on-stop': z
    .enum(['goodbye', 'keep-forwarding'])
    .default('goodbye')
    .describe(
      'On SIGTERM or SIGINT: tell the neighbours and empty the switch, or leave both as they are ' +
        'for the next controller.',
    ),
  'state-file': z
    .string({ error: 'expected a file name' })
    .min(1, 'expected a file name')
    .optional()
    .describe(
      'Where a drain is recorded. By default `router.state.json` for `router.yaml`, in ' +
        '`$STATE_DIRECTORY` or else beside this file.',
    ),
  'route-feeds': routeFeeds.prefault({}).describe('Where unicast routes come from.'),
};
