// Other projects' captures cannot be committed, so this adds to tshark.test.ts where they are at hand.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readCapture } from '../../src/wire/capture/reader';
import { hasTshark, runTshark } from '../support/tshark';
import { linesOf } from './support';
import { FIELDS, differences, isControl } from './tshark-compare';

const CAPTURES = join(__dirname, '../../../shared/captures');
const withCaptures = hasTshark && existsSync(CAPTURES) ? test : test.skip;

withCaptures('decode agrees with tshark on public captures (skipped without either)', () => {
  const names = readdirSync(CAPTURES).filter((name) => /\.pcap(ng)?$/.test(name));
  const errors: string[] = [];
  let compared = 0;
  for (const name of names.sort()) {
    const theirs = runTshark(join(CAPTURES, name), [...FIELDS, 'frame.time_epoch']);
    const file = readFileSync(join(CAPTURES, name));
    const lines = linesOf(file);
    expect([...readCapture(file)]).toHaveLength(theirs.length);
    expect(lines.map((line) => line.frame)).toEqual(
      theirs.flatMap((frame, i) => (isControl(frame) ? i + 1 : [])),
    );
    expect(lines.flatMap((line) => differences(line, theirs[line.frame - 1]!))).toEqual([]);
    for (const { frame, time, error } of lines) {
      expect(time).toBeCloseTo(Number(theirs[frame - 1]!['frame.time_epoch']), 5);
      if (error) errors.push(`${name} ${frame} ${error}`);
    }
    compared += lines.length;
  }
  expect(compared).toBe(366);
  expect(errors).toEqual([
    'tcpdump-mtrace.pcap 1 unknown-type',
    'tcpdump-mtrace.pcap 2 unknown-type',
    'tcpdump-pim-packet-assortment.pcap 110 unknown-type',
    'tcpdump-pim-packet-assortment.pcap 151 bad-checksum',
    'tcpdump-pim-packet-assortment.pcap 196 bad-checksum',
    'tcpdump-pim-packet-assortment.pcap 206 bad-checksum',
    'tcpdump-pim-packet-assortment.pcap 228 unknown-type',
  ]);
});
