import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { chain, newLab } from '../support/lab';
import { KINDS, join, leave, send, tally } from './traffic';

test('one router serves 200 interfaces, with receivers on all of them', async () => {
  const hosts = Array.from({ length: 200 }, (_, i) => `h${i}`);
  const links = Object.fromEntries(hosts.map((host) => [`to-${host}`, { members: ['hub', host] }]));
  const lab = newLab({
    routers: { hub: { rp: [{ address: 'hub' }] } },
    hosts: ['camera', ...hosts],
    links: { studio: { members: ['hub', 'camera'] }, ...links },
  });
  await lab.runUntil('2s');
  for (const host of hosts) join(lab, host, 1);
  await lab.runFor('1s');
  send(lab, 1, 1, 5);
  await lab.runFor('1500ms');
  lab.apply({ 'stop-controller': 'hub' });
  lab.apply({ 'start-controller': 'hub' });
  await lab.runFor('4s');
  expect(tally(lab.report())).toEqual({ flows: 200 * KINDS.length, missing: 0, duplicates: 0 });
});

test('a full switch table is reported, its flows stay, and the rest go in when there is room', async () => {
  // The bundled program, with a P4Info that allows four (S,G) entries in each family.
  const compiled = joinPath(__dirname, '../../p4/compiled');
  const folder = mkdtempSync(joinPath(tmpdir(), 'p4pim-test-'));
  const p4info = JSON.parse(readFileSync(joinPath(compiled, 'p4info.json'), 'utf8'));
  for (const table of p4info.tables)
    if (/^source_groups/.test(table.preamble.alias)) table.size = 4;
  const pipeline = {
    p4info: joinPath(folder, 'small.json'),
    'device-config': joinPath(compiled, 'bmv2.json'),
  };
  writeFileSync(pipeline.p4info, JSON.stringify(p4info));
  const lab = newLab({ ...chain(1), 'all-routers': { switch: { pipeline } } });
  const refusals: string[] = [];
  lab.onEvent(({ type, message }) => type === 'switch-refused' && refusals.push(message));
  await lab.runUntil('2s').finally(() => rmSync(folder, { recursive: true }));

  const kinds = KINDS.slice(0, 1);
  const arriving = async () => {
    const groups = new Set<string>();
    const stop = lab.onArrival(({ group }) => groups.add(group));
    send(lab, 6, 1, 1, kinds);
    await lab.runFor('3s');
    stop();
    return [...groups].map((group) => Number(group.split('.')[3]));
  };
  join(lab, 'tv', 4, kinds);
  await lab.runFor('1s');
  join(lab, 'tv', 6, kinds);
  expect(await arriving()).toEqual([1, 2, 3, 4]);
  expect(refusals).toEqual([expect.stringMatching(/source_groups_v4: the table is full/)]);
  leave(lab, 'tv', 2, kinds);
  await lab.runFor('3s');
  expect(await arriving()).toEqual([3, 4, 5, 6]);
});
