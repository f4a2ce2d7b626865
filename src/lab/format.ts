import type { Address } from '../core/address';
import { type Cell, type Paint, formatTable, plain } from '../show/table';
import { printable, printableLines } from '../system/printable';
import { groupBy } from './group-by';
import type { LabPlan } from './plan/plan';
import type { ReceiverRow, Report } from './report';

/** Past this many rows, each host's groups from one source are added up. */
const MOST_ROWS = 40;
const MOST_FAILURES = 10;
const TITLES = [
  'Host',
  'Source',
  'Group',
  'Sent',
  'Received',
  'Lost',
  'Duplicates',
  'Max gap',
  'Outage',
];

export function formatMs(ms: number): string {
  if (ms >= 1000) return `${Number((ms / 1000).toFixed(2))} s`;
  return `${Number(ms.toFixed(ms < 100 ? 1 : 0))} ms`;
}

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

/** One line of the table, for one row of the report or the sum of several. */
function line(rows: readonly ReceiverRow[], names: ReadonlyMap<Address, string>): Cell[] {
  const { host, source, group } = rows[0]!;
  const sum = (key: 'sent' | 'received' | 'lost' | 'duplicates'): number =>
    rows.reduce((total, row) => total + row[key], 0);
  const most = (key: 'maxGapMs' | 'outageMs'): number =>
    rows.reduce((longest, row) => Math.max(longest, row[key]), 0);
  const fault = (count: number): Cell => (count > 0 ? { text: count, style: 'yellow' } : count);
  const flowing = sum('received') > 0;
  let outage: Cell = { text: flowing ? 'none' : 'no traffic', style: flowing ? 'green' : 'red' };
  if (flowing && sum('lost') > 0) outage = { text: formatMs(most('outageMs')), style: 'yellow' };
  return [
    host,
    names.get(source) ?? source,
    rows.length > 1 ? `${group} and ${rows.length - 1} more` : group,
    sum('sent'),
    sum('received'),
    fault(sum('lost')),
    fault(sum('duplicates')),
    flowing ? formatMs(most('maxGapMs')) : undefined,
    outage,
  ];
}

function batches(rows: readonly ReceiverRow[]): ReceiverRow[][] {
  if (rows.length <= MOST_ROWS) return rows.map((row) => [row]);
  return [...groupBy(rows, (row) => `${row.host} ${row.source} ${row.received > 0}`).values()];
}

function verdict({ failures }: Report, plan: LabPlan, paint: Paint): string {
  const total = plural(plan.expectations.length, 'expectation');
  if (failures.length === 0) return plan.expectations.length ? paint('green', `${total} met.`) : '';
  const failed = new Set(failures.map(({ expectation }) => expectation)).size;
  const lines = failures
    .slice(0, MOST_FAILURES)
    .map(({ host, source = '*', group, message }) => `  ${host} (${source}, ${group}): ${message}`);
  if (failures.length > MOST_FAILURES) lines.push(`  and ${failures.length - MOST_FAILURES} more`);
  return [paint('red', `${failed} of ${total} failed:`), ...lines].join('\n');
}

const errorLines = ({ errors }: Report, paint: Paint): string =>
  errors
    .slice(0, MOST_FAILURES)
    .map(({ router, timeMs, message }) =>
      paint('red', `${router} at ${formatMs(timeMs)}: ${printable(message)}`),
    )
    .join('\n');

/** The report as `p4pim lab` prints it. */
export function formatReport(report: Report, plan: LabPlan, paint: Paint = plain): string {
  const { routers, hosts, links } = plan.topology;
  const names = new Map<Address, string>();
  for (const { name, attachment } of hosts.values()) {
    for (const address of Object.values(attachment.addresses)) names.set(address, name);
  }
  const sizes = [
    plural(routers.size, 'router'),
    plural(hosts.size, 'host'),
    plural(links.size, 'link'),
  ];
  const lines = batches(report.receivers).map((rows) => line(rows, names));
  return [
    plan.title && paint('bold', printable(plan.title)),
    plan.description && printableLines(plan.description.trim()),
    paint('dim', `${sizes.join(', ')}, ${formatMs(plan.durationMs)}`),
    lines.length > 0 ? formatTable(TITLES, lines, paint) : 'No host joined a group.',
    verdict(report, plan, paint),
    errorLines(report, paint),
  ]
    .filter(Boolean)
    .join('\n\n');
}
