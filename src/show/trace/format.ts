import { printable, printableLines } from '../../system/printable';
import { formatFields } from '../../wire/describe/text';
import type { Finding, Shortage, TraceRecord } from './records';

const SHORTAGES: Record<Shortage, string> = {
  undecoded: 'messages that came too fast to decode',
  rate: 'records over the rate limit',
  queue: 'records that were not fetched in time',
  flows: 'updates of flows beyond those followed',
};

const words = (...parts: (string | undefined | false)[]): string => parts.filter(Boolean).join(' ');

function line(record: Finding): string {
  switch (record.kind) {
    case 'received':
    case 'sent':
      return `${record.interface} ${record.from} > ${record.to} ${record.protocol.toUpperCase()} ${record.type}`;
    case 'refused': {
      const { interface: name, protocol, type, from, source, group, reason } = record;
      const what = group ? `(${source}, ${group})` : from && `from ${from}`;
      return `${words(name, protocol.toUpperCase(), type, what)}: ${reason}`;
    }
    case 'state': {
      const { source, group, machine, interface: name, from, to } = record;
      return `${words(`(${source}, ${group})`, machine, name && `on ${name}`)}: ${from ?? '?'} -> ${to}`;
    }
    case 'event':
      return record.message;
    case 'skipped':
      return Object.entries(record.counts)
        .map(([shortage, count]) => `${count} ${SHORTAGES[shortage as Shortage]}`)
        .join(', ');
  }
}

/** A line, and under a message an indented one for each of its groups, options or records. */
export function formatRecord(record: TraceRecord): string {
  const title = printable(`${record.time.slice(11, 23)} ${record.kind.padEnd(8)} ${line(record)}`);
  return 'fields' in record ? printableLines(formatFields(title, record.fields)) : title;
}
