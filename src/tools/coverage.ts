import { type Address, FAMILIES, familyOf } from '../core/address';
import { InputError } from '../core/errors';
import type { Adjacency } from '../core/link-state';
import {
  type CoverageRoot,
  type CoverageRow,
  type Failures,
  coverageOf,
} from '../extensions/mofrr/coverage';
import type { Config } from '../extensions/mofrr/settings';
import { didYouMean } from '../system/files';
import { IgpView } from '../lab/igp';
import type { LabPlan } from '../lab/plan/plan';
import { addressOf } from '../lab/topology';
import { type Cell, type Paint, formatTable } from '../show/table';
import { modeOfRp } from '../protocols/pim/modes/modes';

export interface Coverage {
  readonly rows: readonly CoverageRow[];
  /** Counts of rows, and of their failures. */
  readonly summary: {
    readonly paths: number;
    readonly protected: number;
    readonly failures: number;
    readonly survived: number;
  };
}

function rootsOf(
  { topology, events, routers }: LabPlan,
  names?: readonly string[],
): CoverageRoot[] {
  const roots = new Map<Address, CoverageRoot>();
  const add = (name: string, address: Address | undefined, rp = false): void => {
    if (address !== undefined && !roots.has(address)) roots.set(address, { name, address, rp });
  };
  for (const event of names ? [] : events) {
    if (event.kind === 'send')
      add(event.host, addressOf(topology, event.host, familyOf(event.send)));
  }
  for (const name of names ?? (roots.size === 0 ? topology.hosts.keys() : [])) {
    if (!topology.hosts.has(name))
      throw new InputError(`no host "${name}"${didYouMean(name, [...topology.hosts.keys()])}`);
    for (const family of FAMILIES) add(name, addressOf(topology, name, family));
  }
  const configs = names ? [] : [...routers.values()].map(({ config }) => config);
  for (const { address } of configs.flatMap(({ rp }) =>
    rp.filter((each) => modeOfRp(each).choosesUpstream),
  )) {
    add(configs.find(({ loopback }) => loopback.includes(address))?.name ?? address, address, true);
  }
  return [...roots.values()];
}

const size = ({ links, routers }: Failures): number => links.length + routers.length;

/** The protection that every router has, or could have, while nothing has failed. */
export function coverage(plan: LabPlan, sources?: readonly string[]): Coverage {
  const view = new IgpView(plan.topology, {
    isPowered: () => true,
    linkState: () => 'up',
    loopbacks: (name) => plan.routers.get(name)!.config.loopback,
  });
  const addressesOf = ({ interface: link, router, gateway }: Adjacency): Address[] => {
    const { members } = plan.topology.links.get(link)!;
    return [gateway, ...Object.values(members.find(({ member }) => member === router)!.addresses)];
  };
  const roots = rootsOf(plan, sources);
  const rows = [...plan.routers.values()].flatMap(({ config }) =>
    roots.flatMap((root) => coverageOf(view, config as unknown as Config, root, addressesOf)),
  );
  const sum = (count: (row: CoverageRow) => number): number =>
    rows.reduce((total, row) => total + count(row), 0);
  return {
    rows,
    summary: {
      paths: rows.length,
      protected: sum(({ secondary }) => (secondary ? 1 : 0)),
      failures: sum(({ survives, exposed }) => size(survives) + size(exposed)),
      survived: sum(({ survives }) => size(survives)),
    },
  };
}

const TITLES = [
  'Router',
  'Source',
  'Address',
  'MoFRR',
  'Primary',
  'Secondary',
  'Survives',
  'Exposed to',
];

const listed = ({ links, routers }: Failures): string =>
  Object.entries({ link: links, router: routers })
    .filter(([, names]) => names.length > 0)
    .map(([noun, names]) => `${noun}${names.length > 1 ? 's' : ''} ${names.join(', ')}`)
    .join('; ');

function cells(row: CoverageRow): Cell[] {
  const { secondary } = row;
  return [
    row.router,
    row.rp ? `RP ${row.source}` : row.source,
    row.address,
    row.detect ?? 'off',
    row.primary?.interface,
    secondary ? `${secondary.interface} (${secondary.kind})` : { text: 'none', style: 'yellow' },
    { text: listed(row.survives), style: 'green' },
    listed(row.exposed),
  ];
}

export function formatCoverage({ rows, summary }: Coverage, paint: Paint): string {
  if (rows.length === 0) return 'No router is more than one link from a source or an RP.';
  const reasons = new Map<string, Set<string>>();
  for (const { reason, router } of rows)
    if (reason) reasons.set(reason, (reasons.get(reason) ?? new Set()).add(router));
  return [
    formatTable(TITLES, rows.map(cells), paint),
    '',
    ...[...reasons].map(
      ([reason, routers]) => `No secondary at ${[...routers].join(', ')}: ${reason}.`,
    ),
    `${summary.protected} of ${summary.paths} paths have a secondary, ` +
      `which avoids ${summary.survived} of the ${summary.failures} single failures on them.`,
  ].join('\n');
}
