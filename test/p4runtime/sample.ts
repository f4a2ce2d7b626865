import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { P4Info, TableEntry } from '../../src/p4runtime';

export const SAMPLE = join(__dirname, 'sample');
export const sampleFile = (name: string) => readFileSync(join(SAMPLE, name));
export const p4info = P4Info.parse(sampleFile('sample.p4info.json'));
export const pipeline = { p4info, deviceConfig: sampleFile('sample.json') };

export const bridged = (mac: number, port = 1): TableEntry => ({
  table: 'bridge',
  match: { mac },
  action: 'forward',
  params: { port },
});

export const inserts = (count: number) =>
  Array.from({ length: count }, (_, mac) => ({ type: 'insert' as const, entity: bridged(mac) }));

/** Waits, in real time, for something that should happen soon. */
export async function until(condition: () => unknown, ms = 20_000): Promise<void> {
  for (const end = Date.now() + ms; !(await condition());) {
    if (Date.now() > end) throw new Error(`Still not so: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
