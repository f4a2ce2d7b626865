import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../core/errors';
import { fileFailure } from '../../system/files/text';
import { printable } from '../../system/printable';
import { print } from '../output';
import type { FileKind } from '../../tools/schemas';
import { STARTERS } from '../../tools/starters';
import { kindArgument } from './schema';

function write(path: string, text: string, flag: 'w' | 'wx'): void {
  try {
    writeFileSync(path, text, { flag });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const why = code === 'ENOENT' ? 'no such folder' : fileFailure(error);
    throw new InputError(`${path}: ${why}${code === 'EEXIST' ? '; --force replaces it' : ''}`);
  }
}

async function init(kind: FileKind, flags: { output?: string; force?: boolean }): Promise<void> {
  const { output = `${kind}.yaml`, force } = flags;
  if (output === '-') return print(STARTERS[kind].trimEnd());
  const { editorSchema } = await import('../../tools/schemas.js');
  const schema = `p4pim-${kind}.schema.json`;
  write(
    output,
    `# yaml-language-server: $schema=./${schema}\n${STARTERS[kind]}`,
    force ? 'w' : 'wx',
  );
  write(
    join(dirname(output), schema),
    `${JSON.stringify(editorSchema(kind), undefined, 2)}\n`,
    'w',
  );
  const shown = printable(/^[\w./-]+$/.test(output) ? output : JSON.stringify(output));
  print(`Wrote ${shown}, and ${schema} for your editor.`);
  print(kind === 'lab' ? `Next: p4pim lab ${shown}` : `Edit it, then: p4pim run -c ${shown}`);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a router file or a lab file to start from')
    .addArgument(kindArgument())
    .option('-o, --output <file>', 'where to write it, or - to print it (default: KIND.yaml)')
    .option('--force', 'replace the file if it exists')
    .action(init);
}
