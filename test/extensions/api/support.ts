import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Lab } from '../../../src/lab';

export const EXAMPLE = join(__dirname, '../../../examples/extension');
export const EXAMPLE_PIPELINE = {
  p4info: join(EXAMPLE, 'compiled/p4info.json'),
  'device-config': join(EXAMPLE, 'compiled/bmv2.json'),
};

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** A temporary folder with these files. */
export function folderWith(files: Record<string, string>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'p4pim test ')));
  folders.push(folder);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const GROUP = '232.1.1.1';

/** 100 packets from camera to tv, between 10s and 20s. */
export const traffic = (group = GROUP) => [
  { at: '8s', join: group, host: 'tv', source: 'camera' },
  { at: '10s', send: group, host: 'camera', pps: 10, for: '10s' },
];

export const hostOf = (lab: Lab, router: string) => lab.router(router).controller!.extensions;

export const statusOf = (lab: Lab, router: string, name: string) =>
  hostOf(lab, router)
    .status()
    .find((status) => status.name === name);

/** What the switch holds, read back over P4Runtime. */
export async function tableOf(lab: Lab, router: string, table: string) {
  const entries = lab.router(router).controller!.pipeline.client.readTable(table);
  await lab.runFor('100ms');
  return entries;
}
