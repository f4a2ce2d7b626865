import { Argument, type Command } from 'commander';
import { printJson } from '../output';
import type { FileKind } from '../schemas';

export const kindArgument = (): Argument =>
  new Argument('[kind]', 'the kind of file').choices(['router', 'lab']).default('router');

export function register(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of router files or lab files, for editors')
    .addArgument(kindArgument())
    .action(async (kind: FileKind) =>
      printJson((await import('../schemas.js')).editorSchema(kind)),
    );
}
