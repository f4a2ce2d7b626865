import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';

export const P4_DIRECTORY = join(__dirname, '..', 'p4');

/** A hash of every source of one top level, the same on every platform. */
export function sourcesHash(architecture: 'v1model' | 'tna' = 'v1model'): string {
  const hash = createHash('sha256');
  for (const folder of ['hooks', 'shared', architecture]) {
    for (const name of fs.readdirSync(join(P4_DIRECTORY, folder)).sort()) {
      if (!name.endsWith('.p4')) continue;
      const text = fs.readFileSync(join(P4_DIRECTORY, folder, name), 'utf8');
      hash.update(`${folder}/${name}\0${text.replaceAll('\r\n', '\n')}\0`);
    }
  }
  return hash.digest('hex');
}
