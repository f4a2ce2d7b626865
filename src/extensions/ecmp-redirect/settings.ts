import {
  type ExtensionApi,
  type ExtensionConfig,
  type Refuse,
  type Settings,
  flag,
  integer,
  section,
  z,
} from '../api';

const preference = integer(0, 255);
const metric = integer(0, Number.MAX_SAFE_INTEGER);

const bundleShape = {
  interfaces: z
    .array(z.string())
    .min(2, 'expected at least two interfaces')
    .describe('Parallel links to the same routers.'),
  preference: preference
    .default(100)
    .describe('In our Redirects; lower wins. With 15, the metric is when forwarding began.'),
  metric: metric.default(0).describe('Decides between equal preferences; lower wins.'),
};

export const redirectShape = {
  'ecmp-bundles': z
    .array(section(bundleShape))
    .default([])
    .describe('Sets of parallel links, of which each flow is to use only one (RFC 6754).'),
  'ecmp-redirect': flag
    .default(true)
    .describe('With `false`, Redirects are neither advertised, obeyed nor sent.'),
  'ecmp-redirect-rate': integer(1, 100_000)
    .default(200)
    .describe(
      'The most Redirects a second on one interface, in each family. More wait their turn.',
    ),
};

export const redirectInterfaceShape = {
  'ecmp-preference': preference.optional().describe("Replaces the bundle's preference."),
  'ecmp-metric': metric.optional().describe("Replaces the bundle's metric."),
};

export type Bundle = Settings<typeof bundleShape>;
export type RedirectApi = ExtensionApi<typeof redirectShape, typeof redirectInterfaceShape>;

export function checkBundles(
  config: ExtensionConfig<typeof redirectShape, typeof redirectInterfaceShape>,
  refuse: Refuse,
): void {
  const taken = new Set<string>();
  for (const [i, { interfaces }] of config.ecmpBundles.entries()) {
    for (const [j, name] of interfaces.entries()) {
      const path = ['ecmp-bundles', i, 'interfaces', j];
      if (!Object.hasOwn(config.interfaces, name)) {
        const names = Object.keys(config.interfaces).join(', ');
        refuse(path, `there is no interface ${name}; the router has ${names}`);
      } else if (taken.has(name)) {
        refuse(path, `${name} is in a bundle already`);
      }
      taken.add(name);
    }
  }
}
