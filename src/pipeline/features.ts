import type { Named, P4Info } from '../p4runtime/p4info';

/** Something that a P4 program may lack and still be driven. */
export interface Feature {
  /** Users see it, and script against it. */
  readonly name: string;
  /** A program has the feature if its P4Info has all of these, worded as `partsOf` words them. */
  readonly parts: readonly string[];
  /** The setting that is refused without it. One that worked on an earlier release never is. */
  readonly neededBy?: { readonly key: string; isSet(settings: FeatureSettings): boolean };
}

/** The router's settings, as far as the table looks at them. */
export interface FeatureSettings {
  readonly name: string;
  readonly mofrr?: readonly unknown[];
  readonly rpPrune?: unknown;
  readonly watch?: readonly { readonly rtp?: boolean }[];
}

const inBothFamilies = (...tables: string[]): string[] =>
  tables.flatMap((table) => [`table ${table}_v4`, `table ${table}_v6`]);

/** It came with three changes, two of which leave no trace of their own in P4Info. */
const SPARE_CELLS = 'register mofrr_spares';

/** Whatever a change adds to the program needs a row here, or earlier programs would be refused. */
export const FEATURES: readonly Feature[] = [
  {
    name: 'mofrr',
    parts: [
      ...inBothFamilies('mofrr_sources', 'mofrr_groups'),
      ...['table mofrr_failed_neighbors', 'table mofrr_failed_routes'],
      ...['action mofrr_select', 'action mofrr_merge', 'action mofrr_fail'],
      ...['register mofrr_activity', 'register mofrr_windows'],
    ],
    neededBy: { key: 'mofrr', isSet: ({ mofrr = [] }) => mofrr.length > 0 },
  },
  {
    name: 'rp-prune',
    parts: [
      ...inBothFamilies('rp_prune_groups', 'rp_prune_ranges'),
      ...['action rp_prune_resolve', 'action rp_prune_pass'],
    ],
    neededBy: { key: 'rp-prune', isSet: ({ rpPrune }) => rpPrune !== undefined },
  },
  { name: 'rtp-single-copy', parts: [SPARE_CELLS] },
  { name: 'bidir-mark', parts: [SPARE_CELLS] },
  { name: 'bfd-echo-meter', parts: [SPARE_CELLS] },
  { name: 'leg-counters', parts: ['counter flow_legs'] },
  {
    name: 'rtp-gaps',
    parts: [
      ...inBothFamilies('watch_legs'),
      ...['action watch_leg', 'counter watch_events', 'counter watch_totals'],
      'register watch_debts',
    ],
    neededBy: { key: 'watch', isSet: ({ watch = [] }) => watch.some(({ rtp }) => rtp) },
  },
];

const shortName = ({ name, alias }: Named): string => alias || name;

/** The size of each register, by the last word of its name. */
export const registersOf = ({ message }: P4Info): Map<string, number> =>
  new Map(message.registers.map(({ preamble, size }) => [preamble!.name.split('.').pop()!, size]));

/** A phrase for each thing in a program, such as `parameter iif of action set_flow`. */
export function partsOf(p4info: P4Info): Set<string> {
  const each = <T extends Named>(
    kind: string,
    all: readonly T[],
    inner: (item: T) => string[] = () => [],
  ): string[] =>
    all.flatMap((item) => {
      const whole = `${kind} ${shortName(item)}`;
      return [whole, ...inner(item).map((part) => `${part} of ${whole}`)];
    });
  return new Set([
    ...each('table', p4info.tables.all, ({ fields, actions }) => [
      ...fields.all.map(({ kind, name }) => `${kind} key ${name}`),
      ...each('action', actions.all),
    ]),
    ...each('action', p4info.actions.all, ({ params }) => each('parameter', params.all)),
    ...each('counter', p4info.counters.all),
    ...each('meter', p4info.meters.all),
    ...each('header', p4info.headers.all, ({ fields }) => each('field', fields.all)),
    ...[...registersOf(p4info).keys()].map((name) => `register ${name}`),
  ]);
}

const lacked = new WeakMap<P4Info, readonly Feature[]>();

export function featuresLackedBy(p4info: P4Info): readonly Feature[] {
  if (!lacked.has(p4info)) {
    const present = partsOf(p4info);
    lacked.set(
      p4info,
      FEATURES.filter(({ parts }) => !parts.every((part) => present.has(part))),
    );
  }
  return lacked.get(p4info)!;
}
