import { valueAt } from './problem';
import type { SourceFile } from './source-file';

export type FileKind = 'router' | 'lab';

const KINDS = {
  router: { keys: ['interfaces'], command: 'p4pim run -c' },
  lab: {
    keys: ['links', 'routers', 'hosts', 'all-routers', 'events', 'expect'],
    command: 'p4pim lab',
  },
};

/** Whether the file has a key that only files of that kind have. */
export const looksLike = (file: SourceFile, kind: FileKind): boolean =>
  KINDS[kind].keys.some((key) => valueAt(file.value, [key]) !== undefined);

/** A file of the other kind is one mistake, though nearly all its keys would be refused. */
export function expectKind(file: SourceFile, kind: FileKind): SourceFile {
  const other = kind === 'lab' ? 'router' : 'lab';
  if (looksLike(file, kind) || !looksLike(file, other)) return file;
  throw file.refuse(
    0,
    `expected a ${kind} file, but this is a ${other} file, for "${KINDS[other].command}"`,
  );
}
