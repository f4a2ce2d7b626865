import { type Family, addressSize } from '../../core/address';
import { ipHeaderSize } from '../../wire/ip';
import type { GroupRecord, Report } from '../../wire/membership/messages';
import { REPORT_HEADER_SIZE, recordHeaderSize } from '../../wire/membership/sizes';

/** RFC 9776 §4.2.17: a list of exclusions is cut short, and any other list is split. */
function pieces(record: GroupRecord, most: number): GroupRecord[] {
  if (record.sources.length <= most) return [record];
  const count = record.type.endsWith('exclude') ? 1 : Math.ceil(record.sources.length / most);
  return Array.from({ length: count }, (_, i) => ({
    ...record,
    sources: record.sources.slice(i * most, (i + 1) * most),
  }));
}

/** Packs records, in order, into as few Reports as the MTU allows. */
export function packReports(all: readonly GroupRecord[], family: Family, mtu: number): Report[] {
  const room = mtu - ipHeaderSize(family, true) - REPORT_HEADER_SIZE;
  const most = Math.floor((room - recordHeaderSize(family)) / addressSize(family));
  const packed: GroupRecord[][] = [];
  let left = 0;
  for (const record of all.flatMap((whole) => pieces(whole, most))) {
    const size = recordHeaderSize(family) + record.sources.length * addressSize(family);
    if (size > left) {
      packed.push([]);
      left = room;
    }
    packed.at(-1)!.push(record);
    left -= size;
  }
  return packed.map((records) => ({ type: 'report', version: 3, records }));
}
