import { dirname } from 'node:path';
import { SourceFile } from '../system/files';
import { looksLike } from '../system/files/kind';
import { planSource } from '../lab/plan/plan';
import { loadRouterFile } from '../daemon/load';
import type { FileKind } from './schemas';

export interface Checked {
  readonly kind: FileKind;
  readonly counts: Readonly<Record<string, number>>;
}

/** Reads a file of either kind just as `run` or `lab` would, and throws what they would. */
export function checkFile(path: string): Checked {
  const file = SourceFile.read(path);
  if (looksLike(file, 'router') || !looksLike(file, 'lab')) {
    const { interfaces } = loadRouterFile(path, file);
    return { kind: 'router', counts: { interfaces: Object.keys(interfaces).length } };
  }
  const { routers, hosts, links } = planSource(file, { directory: dirname(path) }).topology;
  return { kind: 'lab', counts: { routers: routers.size, hosts: hosts.size, links: links.size } };
}
