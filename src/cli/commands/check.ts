import type { Command } from 'commander';
import { InputError } from '../../core/errors';
import { type Problem, SettingsError, formatPath } from '../../system/files/problem';
import { printable } from '../../system/printable';
import { print, printJson } from '../output';

const asJson = ({ line, column, path, message }: Problem): object => ({
  line: line ?? null,
  column: column ?? null,
  key: formatPath(path),
  message,
});

async function check(file: string, { json }: { json?: boolean }): Promise<void> {
  const { checkFile } = await import('../../tools/check.js');
  try {
    const { kind, counts } = checkFile(file);
    if (json) return printJson({ ok: true, file, kind, ...counts, problems: [] });
    const sizes = Object.entries(counts).map(
      ([what, n]) => `${n} ${n === 1 ? what.slice(0, -1) : what}`,
    );
    print(`${printable(file)}: a valid ${kind} file, with ${sizes.join(', ')}`);
  } catch (error) {
    if (json && error instanceof InputError) {
      const problems =
        error instanceof SettingsError ? error.problems : [{ path: [], message: error.message }];
      printJson({ ok: false, file, problems: problems.map(asJson) });
    }
    throw error;
  }
}

export function register(program: Command): void {
  program
    .command('check')
    .description('validate a router file or a lab file')
    .argument('<file>', 'YAML or JSON')
    .option('--json', 'print the result as JSON')
    .action(check);
}
