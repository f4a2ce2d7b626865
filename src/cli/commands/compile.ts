import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { OperationError } from '../../core/errors';
import { printable } from '../../system/printable';
import { print } from '../output';

async function compile(file: string, flags: { out?: string; check?: boolean }): Promise<void> {
  const { compilePipeline, isCompiled } = await import('../../tools/compile.js');
  const { out = join(dirname(file), 'compiled') } = flags;
  if (!flags.check) {
    const { p4info, bmv2 } = compilePipeline(file, out);
    return print(printable(`wrote ${p4info} and ${bmv2}`));
  }
  if (!isCompiled(file, out)) throw new OperationError(`${out} is stale: compile ${file} again`);
  print(printable(`${out} is up to date`));
}

export function register(program: Command): void {
  program
    .command('compile')
    .description('compile a P4 top level of your own, for BMv2 and the built-in switch (needs p4c)')
    .argument('<file>', 'a P4 file that includes "v1model/p4pim.p4"')
    .option('--out <dir>', 'where to write; by default "compiled", beside the file')
    .option('--check', 'only say whether the output is up to date, which needs no p4c')
    .action(compile);
}
