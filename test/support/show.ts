import type { AnyExtension } from '../../src/extensions/api';
import type { Lab } from '../../src/lab';
import type { Table } from '../../src/show/show';
import { newLab } from './lab';

const visitors: AnyExtension = {
  name: 'visitors',
  views: [
    {
      name: 'visitors',
      description: 'A test',
      columns: [{ key: 'interface', title: 'Interface' }],
    },
  ],
  start: () => ({
    rows: () => [{ interface: 'trunk' }, { interface: 'lounge' }],
    metrics: () => [
      {
        name: 'seen-total',
        help: 'A test.',
        type: 'counter',
        value: 7,
        labels: { who: 'a"\n\\b' },
      },
    ],
  }),
};

/** Two routers with a little of everything, after ten packets have flowed. */
export async function showLab() {
  const lab = newLab(
    `
all-routers:
  rp:
    - { address: head, groups: 239.0.0.0/8 }
    - { address: head, groups: 238.0.0.0/8, bidir: true }
routers: { head: { bsr: { candidate-bsr: {} } }, edge: {} }
hosts: [camera, tv]
links:
  studio: { members: [camera, head], subnet: 198.18.1.0/24 }
  trunk: { members: [head, edge], subnet: 198.18.2.0/24 }
  lounge: { members: [edge, tv], subnet: 198.18.3.0/24 }
events:
  - { at: 6s, join: 232.1.1.1, host: tv, source: camera }
  - { at: 6s, join: 232.2.2.2, host: tv }
  - { at: 6s, join: 239.1.1.1, host: tv }
  - { at: 8s, send: 232.1.1.1, host: camera, pps: 10, for: 1s }
`,
    { extensions: [visitors] },
  );
  await lab.runUntil('15s');
  return lab;
}

/** Lets the lab's time pass until `work` is done. */
export async function during<T>(lab: Lab, work: Promise<T>) {
  let done = false;
  const ended = () => (done = true);
  work.then(ended, ended);
  while (!done) {
    await lab.runFor(1);
    await new Promise(setImmediate);
  }
  return work;
}

export function rowsOf(lab: Lab, table: Table) {
  const read = async () => {
    const rows = [];
    for await (const row of table.rows) rows.push(row);
    return rows;
  };
  return during(lab, read());
}
