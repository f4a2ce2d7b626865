import { Argument, type Command } from 'commander';
import { printJson } from '../output';
import type { FileKind } from '../../tools/schemas';

export const kindArgument = (): Argument =>
  new Argument('[kind]', 'the kind of file').choices(['router', 'lab']).default('router');

export function register(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of router files or lab files, for editors')
    .addArgument(kindArgument())
    .option('--extension <module...>', 'include the keys of these extensions of your own')
    .action(async (kind: FileKind, { extension }: { extension?: string[] }) => {
      const { editorSchema } = await import('../../tools/schemas.js');
      const { loadExtensions } = await import('../../router/user-extensions.js');
      printJson(editorSchema(kind, loadExtensions(extension, '.', undefined, ['--extension'])));
    });
}
