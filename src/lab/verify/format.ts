import { type Cell, type Paint, formatTable, plain } from '../../show/table';
import { printable } from '../../system/printable';
import { formatMs, plural } from '../format';
import type { VerifyReport, Violation } from './report';

const MOST_LINES = 20;

export const describeFaults = (faults: readonly string[]): string =>
  faults.join(', then ') || 'no fault';

export const describeViolation = ({ kind, host, group, faults, message }: Violation): string =>
  `${kind}: ${host} ${group} under ${describeFaults(faults)}: ${message}`;

function some(lines: readonly string[]): string[] {
  const more = lines.length - MOST_LINES;
  const shown = lines.slice(0, MOST_LINES).map((line) => `  ${printable(line)}`);
  return more > 0 ? [...shown, `  and ${more} more`] : shown;
}

/** How much was run, and what was not. */
export function describeCoverage({ scenarios, stopped, notRun, notes }: VerifyReport): string[] {
  if (!stopped) return [`Ran all ${plural(scenarios.total, 'scenario')}.`, ...notes];
  const why = {
    budget: 'The budget ran out',
    limit: 'The limit on pairs was reached',
    interrupted: 'Interrupted',
  }[stopped];
  const { faults, pairs } = notRun;
  const named = faults.length > MOST_LINES ? [...faults.slice(0, MOST_LINES), '…'] : faults;
  const missed = [
    faults.length > 0 && `${plural(faults.length, 'single fault')} (${named.join(', ')})`,
    pairs > 0 && plural(pairs, 'pair'),
  ];
  return [
    `${why} after ${scenarios.run} of ${scenarios.total} scenarios, which were evenly spread.`,
    `Not run: ${missed.filter(Boolean).join(' and ')}.`,
    ...notes,
  ];
}

/** The report as `p4pim verify` prints it. */
export function formatVerifyReport(report: VerifyReport, paint: Paint = plain): string {
  const { receivers, violations, errors, matrix } = report;
  const rows = receivers.map(({ host, source, group, worstOutageMs, faults }, index): Cell[] => [
    host,
    source,
    group,
    worstOutageMs > 0 ? formatMs(worstOutageMs) : { text: 'none', style: 'green' },
    worstOutageMs > 0 ? describeFaults(faults) : undefined,
    matrix.filter(({ cells }) => cells[index]!.cutOff).length,
  ]);
  const titles = ['Host', 'Source', 'Group', 'Worst outage', 'Under', 'Faults with no path'];
  const found = violations.map(
    (each) => describeViolation(each) + (each.file ? ` (${each.file})` : ''),
  );
  const logged = errors.map((e) => `${e.router} under ${describeFaults(e.faults)}: ${e.message}`);
  return [
    rows.length > 0 ? [formatTable(titles, rows, paint)] : [],
    describeCoverage(report),
    found.length > 0
      ? [paint('red', `${plural(found.length, 'violation')}:`), ...some(found)]
      : [paint('green', 'No violation.')],
    logged.length > 0 ? [paint('red', 'Routers logged errors:'), ...some(logged)] : [],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
