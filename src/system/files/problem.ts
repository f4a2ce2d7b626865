import { InputError } from '../../core/errors';
import { printable } from '../printable';

/** Keys and list indexes, from the top of a file. */
export type Path = readonly PropertyKey[];

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** One thing wrong with a file, or with settings that came from none. */
export interface Problem extends Partial<Position> {
  readonly path: Path;
  readonly message: string;
}

/** As in `interfaces.red.address[1]`. */
export const formatPath = (path: Path): string =>
  path
    .map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i ? '.' : ''}${String(key)}`))
    .join('');

export const shorten = (text: string, most = 60): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

function formatProblem({ line, column, path, message }: Problem, file?: string): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return printable([place, shorten(formatPath(path), 200), message].filter(Boolean).join(': '));
}

const MOST_SHOWN = 20;

/** Wrong settings. `SourceFile.parse` adds the file and the lines to one that has only paths. */
export class SettingsError extends InputError {
  constructor(
    readonly problems: readonly Problem[],
    readonly file?: string,
  ) {
    const lines = problems.slice(0, MOST_SHOWN).map((problem) => formatProblem(problem, file));
    if (problems.length > MOST_SHOWN) lines.push(`and ${problems.length - MOST_SHOWN} more`);
    super(lines.join('\n'));
  }
}

const child = (value: unknown, key: PropertyKey): unknown =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, key)
    ? (value as Record<PropertyKey, unknown>)[key]
    : undefined;

export const valueAt = (root: unknown, path: Path): unknown => path.reduce(child, root);

/** How many keys of `path` exist in `root`. */
export function depthIn(root: unknown, path: Path): number {
  let depth = 0;
  for (let value = root; depth < path.length; depth++) {
    value = child(value, path[depth]!);
    if (value === undefined) break;
  }
  return depth;
}
