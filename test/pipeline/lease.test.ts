import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { P4_DIRECTORY } from '../../scripts/p4-sources';
import type { TableEntry } from '../../src/p4runtime';
import { builtinDevice, controller, entry, FAMILY_CASES } from './bench';
import { type Faults, faultyTransport } from './inspect';

const directory = fs.mkdtempSync(join(tmpdir(), 'p4pim-test-'));
const settings = {
  pipeline: {
    p4info: join(directory, 'p4info.json'),
    'device-config': join(directory, 'bmv2.json'),
  },
};
const EXTRA_ID = 0x02abcdef;

/** The bundled program with one more table, a copy of `output_ports` that no packet reaches. */
beforeAll(() => {
  const [p4info, program] = ['p4info.json', 'bmv2.json'].map((name) =>
    JSON.parse(fs.readFileSync(join(P4_DIRECTORY, 'compiled', name), 'utf8')),
  );
  const info = p4info.tables.find((table: any) => table.preamble.alias === 'output_ports');
  p4info.tables.push({ ...info, preamble: { id: EXTRA_ID, name: 'mine.extra', alias: 'extra' } });
  const { tables } = program.pipelines[0];
  tables.push({
    ...tables.find((table: any) => table.name === info.preamble.name),
    name: 'mine.extra',
    id: 9999,
  });
  fs.writeFileSync(settings.pipeline.p4info, JSON.stringify(p4info));
  fs.writeFileSync(settings.pipeline['device-config'], JSON.stringify(program));
});
afterAll(() => fs.rmSync(directory, { recursive: true }));

const row = (oif: number, port = 1) => ({ match: { oif }, action: 'set_port', params: { port } });

async function leased(device = builtinDevice(), faults: Faults = {}) {
  const { pipeline } = controller(device, settings, faultyTransport(device, faults, 1));
  const settle = () => device.env.clock.run(1000);
  await settle();
  const lease = pipeline.lease({ tables: ['extra'] });
  const table = lease.table('extra');
  const held = async () => {
    let entries: readonly TableEntry[] = [];
    await settle();
    table.read((found) => (entries = found));
    await settle();
    return entries.map(({ match, params }) => `${match!.oif}:${params!.port}`).sort();
  };
  return { device, pipeline, lease, table, held, settle };
}

test('an owned table is reconciled, and held in a restart', async () => {
  const first = await leased();
  for (const oif of [1, 2, 3, 4]) first.table.set(row(oif));
  first.table.delete(row(4));
  expect(await first.held()).toEqual(['1:1', '2:1', '3:1']);
  first.pipeline.close();
  const { pipeline, table, held } = await leased(first.device);
  expect(table.inherited).toHaveLength(3);
  table.set(row(1, 9));
  table.delete(row(2));
  expect(await held()).toEqual(['1:9', '3:1']);
  pipeline.endRestart();
  expect(await held()).toEqual(['1:9']);
});

test('an urgent write does not wait for room behind other batches', async () => {
  const faults: Faults = {};
  const { device, pipeline, lease, table, settle } = await leased(undefined, faults);
  const { clock } = device.env;
  const [{ source, nthGroup }] = FAMILY_CASES;
  for (let n = 0; n < 4000; n++) pipeline.setEntry(entry(source, nthGroup(n)));
  await clock.run(4.5);
  const began = clock.now();
  const took: number[] = [];
  faults.applied = ({ entity }) =>
    entity!.tableEntry?.tableId === EXTRA_ID && took.push(clock.now() - began);
  table.set(row(1));
  table.set(row(2), { urgent: true });
  let installed = 0;
  lease.whenWritten(
    () =>
      (installed = pipeline
        .status()
        .tables.find(({ name }) => name === 'source_groups_v4')!.installed),
  );
  await settle();
  expect(took).toEqual([1, 2.5]);
  expect(installed).toBe(4000);
});

test('claims and rows that cannot be are refused by name, and a release frees the table', async () => {
  const { pipeline, lease, table, settle } = await leased();
  expect(() => pipeline.lease({ tables: ['mine.extra'] })).toThrow('mine.extra is not free');
  expect(() => pipeline.lease({ tables: ['routes_v4'] })).toThrow('routes_v4 is not free');
  expect(() => pipeline.lease({ tables: ['a', 'b'] })).toThrow('lacks: table a, table b');
  expect(() => pipeline.lease({ punts: [6] })).toThrow('from 128 to 255');
  expect(() => pipeline.lease({}).table('extra')).toThrow('has not been claimed');
  expect(() => table.set(row(1, 512))).toThrow('port has 9 bits');
  expect(() => table.set({ match: { oif: 1 } })).toThrow('needs an action');
  expect(() => lease.setMeter('nothing', 0, { rate: 1, burst: 1 })).toThrow('no meter "nothing"');
  const installed = async () => (
    await settle(),
    pipeline.status().tables.find(({ name }) => name === 'extra')!.installed
  );
  table.set(row(1));
  expect(await installed()).toBe(1);
  lease.release();
  table.set(row(2));
  expect(await installed()).toBe(0);
  expect(pipeline.lease({ tables: ['extra'] }).table('extra').capacity).toBe(4096);
});
