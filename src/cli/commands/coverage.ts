import type { Command } from 'commander';
import { print, printJson } from '../output';

async function run(file: string, flags: { json?: boolean; source?: string[] }): Promise<void> {
  const { loadLab } = await import('../../lab/plan/plan.js');
  const { coverage, formatCoverage } = await import('../../tools/coverage.js');
  const { paintFor } = await import('../../show/table.js');
  const report = coverage(loadLab(file), flags.source);
  if (flags.json) printJson(report);
  else print(formatCoverage(report, paintFor(process.stdout)));
}

export function register(program: Command): void {
  program
    .command('coverage')
    .description("say which single failures MoFRR can survive in a lab file's network")
    .argument('<file>', 'a lab file')
    .option('--source <host...>', 'these hosts; by default those that send, and every RP')
    .option('--json', 'print the report as JSON')
    .action(run);
}
