import {
  type ExtensionApi,
  type ExtensionConfig,
  type Flow,
  type Refuse,
  covers,
  familyOf,
  flag,
  groupRange,
  inAny,
  oneOrMany,
  parsed,
  prefix,
  section,
  z,
} from '../api';

/** So many packets or bits a second. */
export interface Rate {
  readonly value: number;
  readonly unit: 'pps' | 'bps';
}

const MULTIPLES: Readonly<Record<string, number>> = { '': 1, k: 1e3, M: 1e6, G: 1e9 };
const A_RATE = 'a rate above 0, such as 500pps or 2.5Mbps';

function parseRate(text: string): Rate | undefined {
  const [, digits, multiple, unit] = /^(\d+(?:\.\d+)?) ?([kMG]?)(pps|bps)$/.exec(text) ?? [];
  const value = Number(digits) * MULTIPLES[multiple!]!;
  return value > 0 && value < Infinity ? { value, unit: unit as Rate['unit'] } : undefined;
}

export function formatRate({ value, unit }: Rate): string {
  const [name, size] = Object.entries(MULTIPLES).findLast(([, each]) => each <= value) ?? ['', 1];
  return `${Number((value / size).toPrecision(3))}${name}${unit}`;
}

const rule = section({
  groups: oneOrMany(groupRange).optional().describe('The groups to watch. By default all.'),
  sources: oneOrMany(prefix).optional().describe('Watches only these sources, and no (*,G) entry.'),
  'min-rate': parsed(A_RATE, parseRate)
    .optional()
    .describe('A flow below this is slow. In packets or bits a second, such as 500pps or 2.5Mbps.'),
  rtp: flag.default(false).describe('Counts the gaps in RTP sequence numbers, for each leg.'),
});

export const watchShape = {
  watch: z
    .array(rule)
    .default([])
    .describe('Flows to measure and to raise alarms for. The first entry that matches applies.'),
};

export type Api = ExtensionApi<typeof watchShape>;
type Config = ExtensionConfig<typeof watchShape>;
export type Rule = Config['watch'][number];

export const ruleFor = (rules: readonly Rule[], { source, group }: Flow): Rule | undefined =>
  rules.find(
    ({ groups, sources }) =>
      (!groups || inAny(groups, group)) &&
      (!sources || (source !== undefined && inAny(sources, source))),
  );

/** Whether every prefix of `inner` is within `outer`. No list at all stands for every address. */
const includes = (outer: Rule['groups'], inner: Rule['groups']): boolean =>
  !outer || !!inner?.every((range) => outer.some((wider) => covers(wider, range)));

export function checkSettings({ watch }: Config, refuse: Refuse): void {
  watch.forEach(({ groups, sources }, index) => {
    const empty = groups?.length === 0 ? 'groups' : sources?.length === 0 ? 'sources' : undefined;
    if (empty) return refuse(['watch', index, empty], 'is empty, so nothing would be watched');
    const families = groups?.map(({ address }) => familyOf(address));
    if (families && sources?.every(({ address }) => !families.includes(familyOf(address))))
      refuse(['watch', index, 'sources'], "has no address of the groups' family");
    const first = watch.findIndex(
      (other) => includes(other.groups, groups) && includes(other.sources, sources),
    );
    if (first < index)
      refuse(['watch', index], `can never apply: entry ${first + 1} takes all of its flows`);
  });
}
