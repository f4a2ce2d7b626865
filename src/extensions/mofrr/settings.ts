import {
  type ExtensionApi,
  type ExtensionConfig,
  type Family,
  type Flow,
  type Refuse,
  covers,
  durationBetween,
  familyOf,
  groupRange,
  inAny,
  integer,
  oneOrMany,
  prefix,
  section,
  unicastAddress,
  z,
} from '../api';
import { RulesByRange } from './rules-by-range';

/** Windows are handed out in blocks of this many cells. */
export const SMALLEST_WINDOW = 64;
const DEFAULT_WINDOW = 1024;
const DEFAULT_AFTER_MS = { silence: 30, rtp: 100 } as const;

const rule = section({
  groups: oneOrMany(groupRange).optional().describe('The groups to protect. By default all.'),
  sources: oneOrMany(prefix)
    .optional()
    .describe('Protects only the trees of these sources, and no shared tree.'),
  detect: z
    .enum(['link', 'route', 'silence', 'rtp'], { error: 'expected link, route, silence or rtp' })
    .default('link')
    .describe('How a failure of the primary path is noticed.'),
  after: durationBetween('1ms', '10s')
    .optional()
    .describe(
      "How long a path is quiet before the other is accepted. It must exceed the paths' skew. By default 30ms, and with `rtp` 100ms.",
    ),
  window: integer(SMALLEST_WINDOW, 32_768)
    .refine((size) => (size & (size - 1)) === 0, 'expected a power of two, such as 1024')
    .optional()
    .describe(
      'With `rtp`, how many packets are remembered. It must exceed packet rate times the sum of `after` and the skew. By default 1024.',
    ),
  alternates: z
    .enum(['ecmp', 'closer', 'loop-free'], { error: 'expected ecmp, closer or loop-free' })
    .default('loop-free')
    .describe(
      'Who may be the secondary: equal-cost next hops, also neighbours closer to the source, or any loop-free alternate.',
    ),
  secondary: oneOrMany(unicastAddress)
    .optional()
    .describe('Neighbours to prefer as the secondary. They are taken to be loop-free.'),
  revert: z
    .union([z.literal('never'), durationBetween('1s', '1h')], {
      error: 'expected never, or a duration from 1s to 1h',
    })
    .optional()
    .describe(
      'How long the old path must be sound before a flow returns to it. By default a flow stays on an equal-cost path, and leaves a longer one after 10s.',
    ),
});

const distance = section({
  neighbor: unicastAddress.describe('An address of the neighbour.'),
  prefix: prefix.describe('The sources or RPs concerned.'),
  distance: integer(0, 0xffff_ffff).describe("The neighbour's metric to them."),
  cost: integer(1, 0xffff_ffff).describe('The metric between the neighbour and this router.'),
});

export const mofrrShape = {
  mofrr: z
    .array(rule)
    .default([])
    .describe('Multicast-only fast reroute. The first entry that matches a flow applies.'),
  'mofrr-distances': z
    .array(distance)
    .default([])
    .describe("Neighbours' metrics, by which MoFRR finds secondaries that are not equal-cost."),
};

export type Api = ExtensionApi<typeof mofrrShape>;
export type Config = ExtensionConfig<typeof mofrrShape>;
export type Rule = Config['mofrr'][number];

/** An entry with no `groups` is for the families of its `secondary`, or else for both. */
export function familiesOf({ groups, secondary }: Rule): Family[] {
  return (groups?.map(({ address }) => address) ?? secondary)?.map(familyOf) ?? [4, 6];
}

export const ruleFor = (rules: readonly Rule[], { source, group }: Flow): Rule | undefined =>
  rules.find(
    (rule) =>
      (rule.groups ? inAny(rule.groups, group) : familiesOf(rule).includes(familyOf(group))) &&
      (!rule.sources || (source !== undefined && inAny(rule.sources, source))),
  );

/** Whether the pipeline judges the paths by their traffic, and so needs registers. */
export const isStateful = ({ detect }: Rule): boolean => detect === 'silence' || detect === 'rtp';

/** How the pipeline is to judge two paths by their traffic. */
export interface Merging {
  readonly afterMs: number;
  /** 0 if it goes by silence alone. */
  readonly windowSize: number;
}

/** No route tells that a path which routing did not choose has failed, so its traffic must. */
const DETOUR_MERGING: Merging = { afterMs: 200, windowSize: 0 };

export function mergingOf({ detect, after, window }: Rule, detour: boolean): Merging | undefined {
  if (detect !== 'silence' && detect !== 'rtp') return detour ? DETOUR_MERGING : undefined;
  const windowSize = detect === 'rtp' ? (window ?? DEFAULT_WINDOW) : 0;
  return { afterMs: after ?? DEFAULT_AFTER_MS[detect], windowSize };
}

function shadows({ sources, groups, ...earlier }: Rule, rule: Rule): boolean {
  if (sources) return false;
  if (!groups) return familiesOf(rule).every((family) => familiesOf(earlier).includes(family));
  return rule.groups?.every((range) => groups.some((wider) => covers(wider, range))) ?? false;
}

function checkRule(rule: Rule, refuse: (key: string, message: string) => void): void {
  if (rule.after !== undefined && !isStateful(rule))
    refuse('after', `applies only to detect: silence or rtp, and this is ${rule.detect}`);
  if (rule.window !== undefined && rule.detect !== 'rtp')
    refuse('window', `applies only to detect: rtp, and this is ${rule.detect}`);
  if (rule.groups?.length === 0) return refuse('groups', 'is empty, so nothing would be protected');
  const families = familiesOf(rule);
  const addresses = {
    sources: rule.sources?.map(({ address }) => address),
    secondary: rule.secondary,
  };
  for (const [key, list] of Object.entries(addresses)) {
    if (list && !list.some((address) => families.includes(familyOf(address))))
      refuse(key, "has no address of the groups' family");
  }
}

export function checkSettings({ mofrr, mofrrDistances }: Config, refuse: Refuse): void {
  const earlier = new RulesByRange();
  mofrr.forEach((rule, index) => {
    checkRule(rule, (key, message) => refuse(['mofrr', index, key], message));
    const first = earlier.near(rule).find((other) => shadows(mofrr[other]!, rule));
    earlier.add(rule, index);
    if (first !== undefined && rule.groups?.length !== 0)
      refuse(['mofrr', index], `can never apply: entry ${first + 1} takes all of its groups`);
  });
  mofrrDistances.forEach(({ neighbor, prefix }, index) => {
    if (familyOf(neighbor) !== familyOf(prefix.address))
      refuse(['mofrr-distances', index, 'neighbor'], "is not of the prefix's family");
  });
}
