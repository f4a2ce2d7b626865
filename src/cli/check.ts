import { dirname } from 'node:path';
import { SourceFile } from '../files';
import { valueAt } from '../files/problem';
import { planSource } from '../lab/plan/plan';
import { loadRouterFile } from '../router/daemon/load';
import type { FileKind } from './schemas';

const LAB_KEYS = ['links', 'routers', 'hosts', 'all-routers', 'events', 'expect'];

export interface Checked {
  readonly kind: FileKind;
  readonly counts: Readonly<Record<string, number>>;
}

/** Reads a file of either kind just as `run` or `lab` would, and throws what they would. */
export function checkFile(path: string): Checked {
  const file = SourceFile.read(path);
  const has = (key: string): boolean => valueAt(file.value, [key]) !== undefined;
  if (has('interfaces') || !LAB_KEYS.some(has)) {
    const { interfaces } = loadRouterFile(path, file);
    return { kind: 'router', counts: { interfaces: Object.keys(interfaces).length } };
  }
  const { routers, hosts, links } = planSource(file, { directory: dirname(path) }).topology;
  return { kind: 'lab', counts: { routers: routers.size, hosts: hosts.size, links: links.size } };
}
