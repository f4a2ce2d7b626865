import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { P4_DIRECTORY } from './p4-sources';

/** Runs one of p4c's programs in p4/. `variable` may give its path. Says whether it succeeded. */
export function runCompiler(name: string, variable: string, args: readonly string[]): boolean {
  const compiler = process.env[variable] ?? name;
  const { status, error } = spawnSync(compiler, args, { cwd: P4_DIRECTORY, stdio: 'inherit' });
  if (error) {
    console.error(
      `Cannot run ${compiler}: ${error.message}\n` +
        `Install p4c (https://github.com/p4lang/p4c), or set ${variable} to the path of ${name}.`,
    );
  }
  return status === 0;
}

export function inScratch<T>(work: (directory: string) => T): T {
  const scratch = fs.mkdtempSync(join(tmpdir(), 'p4pim-'));
  try {
    return work(scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Drops whatever tells where or by which build the program was compiled. */
export const readStripped = (path: string): Record<string, unknown> =>
  JSON.parse(fs.readFileSync(path, 'utf8'), (key, value) =>
    key === 'source_info' || key === 'annotationLocations' ? undefined : value,
  );

/** One line for each table, action and so on, which keeps the file small and its diffs readable. */
export function layOut(value: unknown, depth: number): string {
  if (depth === 0 || typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[\n${value.map((v) => layOut(v, depth - 1)).join(',\n')}\n]`;
  const members = Object.entries(value).map(([key, v]) => `"${key}": ${layOut(v, depth - 1)}`);
  return `{\n${members.join(',\n')}\n}`;
}
