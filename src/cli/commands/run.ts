import type { Command } from 'commander';
import { exitAfter } from '../output';

export function register(program: Command): void {
  program
    .command('run')
    .description('run one router; SIGHUP reloads its file, and SIGTERM or SIGINT stops it')
    .requiredOption('-c, --config <file>', 'the router file')
    .action(async (_options: unknown, command: Command) => {
      const { runRouter } = await import('../../daemon/run.js');
      await exitAfter(runRouter(command.optsWithGlobals()));
    });
}
