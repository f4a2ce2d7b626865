import { formatDuration } from '../format';
import { type DrainReport, type FlowList, REASONS } from './report';

const NAMED_PER_REASON = 20;

const flows = (count: number): string => `${count} ${count === 1 ? 'flow' : 'flows'}`;

function byReason({ count, flows: listed }: FlowList): string[] {
  const groups = new Map<string, string[]>();
  for (const { source, group, reason, interface: name } of listed) {
    const title = `  ${name === null ? '' : `On ${name}, `}${REASONS[reason]}:`;
    if (!groups.has(title)) groups.set(title, []);
    groups.get(title)!.push(`    (${source}, ${group})`);
  }
  const lines = [...groups].flatMap(([title, names]) => {
    const more = names.length - NAMED_PER_REASON;
    return [
      title,
      ...names.slice(0, NAMED_PER_REASON),
      ...(more > 0 ? [`    and ${more} more`] : []),
    ];
  });
  return count > listed.length ? [...lines, `  and ${flows(count - listed.length)} more`] : lines;
}

export function formatDrain(report: DrainReport): string {
  const { outcome, stranded, flowing, restartHoldMs, waitedMs } = report;
  const what = report.interface === null ? 'The router' : `Interface ${report.interface}`;
  const waited = formatDuration(waitedMs);
  if (outcome === 'refused') {
    const last = 'Nothing was changed. Use --force to drain all the same.';
    return [
      `There is no other path for ${flows(stranded.count)}.`,
      ...byReason(stranded),
      last,
    ].join('\n');
  }
  const lines = [
    outcome === 'timeout'
      ? `${what} is drained, but its traffic has not gone after ${waited}.`
      : `${what} is drained, and ${flowing.count > 0 ? 'what could move' : 'its traffic'} has gone after ${waited}.`,
  ];
  if (flowing.count > 0)
    lines.push(`It still carries ${flows(flowing.count)}.`, ...byReason(flowing));
  else if (stranded.count > 0)
    lines.push(
      `There is no other path for ${flows(stranded.count)}, idle for now.`,
      ...byReason(stranded),
    );
  if (restartHoldMs > 0)
    lines.push(`The restart hold may keep other flows for ${formatDuration(restartHoldMs)} more.`);
  return lines.join('\n');
}
