import { z } from 'zod';
import { type Settings, durationBetween, integer, parsed, section } from './values';

export interface Rate {
  readonly rate: number;
  readonly burst: number;
}

const rate = (
  perSecond: number,
  burst: number,
  what: string,
): z.ZodPrefault<z.ZodType<Rate, Partial<Rate>>> =>
  section({
    rate: integer(1, 10_000_000).default(perSecond).describe('Packets a second.'),
    burst: integer(1, 10_000_000).default(burst).describe('Packets that may come at once.'),
  })
    .prefault({})
    .describe(what);

const puntRatesShape = {
  hello: rate(200, 1000, 'PIM Hellos, for each interface.'),
  pim: rate(5000, 131_072, 'Other link-local PIM messages, for each interface.'),
  bfd: rate(5000, 1000, 'BFD, for each interface.'),
  membership: rate(5000, 131_072, 'IGMP and MLD, for each interface.'),
  neighbor: rate(500, 2000, 'ARP and Neighbor Discovery, for each interface.'),
  register: rate(5000, 16_384, 'Unicast PIM that is not decapsulated, for each interface.'),
  local: rate(5000, 5000, 'Other packets to the router or a link-local group, for each interface.'),
  exception: rate(100, 500, 'Unicast packets that the switch cannot route, for each interface.'),
  flow: rate(20, 64, 'Data reports and copies of Registers, for each hash bucket of flows.'),
  data: rate(5000, 16_384, 'Data reports and copies of Registers, for each reason in all.'),
  'too-big': rate(2000, 2000, 'Packets to fragment or refuse, for each outgoing interface.'),
};

const path = z.string({ error: 'expected the path of a file' }).min(1, 'expected a path');

const hostAndPort = parsed('a host and port, such as 127.0.0.1:9559', (text) => {
  const port = Number(/^(?:\[[0-9a-f:.]+\]|[\w.-]+):(\d{1,5})$/i.exec(text)?.[1]);
  return port >= 1 && port <= 65_535 ? text : undefined;
});

const tls = section({
  ca: path.optional().describe("PEM file of the authority that signed the switch's certificate."),
  cert: path.optional().describe('PEM file of our certificate, for mutual TLS.'),
  key: path.optional().describe('PEM file of our private key, for mutual TLS.'),
  'server-name': z
    .string({ error: 'expected a host name' })
    .optional()
    .describe("The name in the switch's certificate, if it is not the host in `address`."),
}).refine(
  ({ cert, key }) => (cert === undefined) === (key === undefined),
  'expected both cert and key, or neither',
);

/** The keys under `switch:`. */
export const switchSettingsShape = {
  target: z
    .enum(['builtin', 'bmv2', 'tofino'], { error: 'expected builtin, bmv2 or tofino' })
    .default('builtin')
    .describe('The kind of switch.'),
  address: hostAndPort
    .optional()
    .describe('The P4Runtime server. Without it, the built-in switch runs inside the router.'),
  'device-id': integer(0, Number.MAX_SAFE_INTEGER).default(1).describe('The P4Runtime device id.'),
  'cpu-port': integer(1, 0xffff_ffff)
    .optional()
    .describe("The switch's CPU port. By default 510, or 320 on Tofino."),
  pipeline: section({
    p4info: path.describe('Its P4Info, as JSON.'),
    'device-config': path.describe(
      "BMv2 JSON. For Tofino, Stratum's device config or the compiler's output folder.",
    ),
  })
    .optional()
    .describe('A compiled pipeline of your own, in place of the bundled one.'),
  tls: tls.optional().describe('Connect with TLS. `{}` trusts the usual authorities.'),
  role: z
    .enum(['active', 'standby'], { error: 'expected active or standby' })
    .default('active')
    .describe('An active controller takes the switch over. A standby waits until it is free.'),
  'restart-hold': durationBetween('0s', '1h')
    .prefault('90s')
    .describe('How long a new controller keeps the entries that it finds in the switch.'),
  'punt-rates': section(puntRatesShape)
    .prefault({})
    .describe('Limits on what the switch sends to the controller.'),
};

export type SwitchSettings = Settings<typeof switchSettingsShape>;

export const switchShape = {
  switch: section(switchSettingsShape)
    .refine((settings) => settings.target === 'builtin' || settings.address !== undefined, {
      path: ['address'],
      message: 'expected the address of the P4Runtime server, such as 127.0.0.1:9559',
    })
    .prefault({})
    .describe('The switch that this router controls.'),
};
