import { type Command, InvalidArgumentError } from 'commander';
import { OperationError } from '../../core/errors';
import { printable } from '../../system/printable';
import { print, printJson } from '../output';

const LAST_PORT = 511;

interface Flags {
  readonly config: string;
  readonly loop?: [number, number];
  readonly force?: boolean;
  readonly json?: boolean;
}

function twoPorts(text: string): number[] {
  const ports = /^\d+,\d+$/.test(text) ? text.split(',').map(Number) : [];
  if (ports.length === 2 && ports.every((port) => port <= LAST_PORT)) return ports;
  throw new InvalidArgumentError(`expected two ports from 0 to ${LAST_PORT}, such as 1,2`);
}

async function selftest({ config, json, ...options }: Flags): Promise<void> {
  const { testSwitch } = await import('../../tools/selftest/run.js');
  const checks = [];
  for await (const check of testSwitch(config, options)) {
    checks.push(check);
    const { result, name, detail } = check;
    if (!json) print(printable(`${result.padEnd(8)}${name}${detail ? `: ${detail}` : ''}`));
  }
  const failed = checks.filter(({ result }) => result === 'failed').length;
  if (json) printJson({ ok: failed === 0, checks });
  if (failed > 0) throw new OperationError(`${failed} of ${checks.length} checks failed`);
}

export function register(program: Command): void {
  program
    .command('selftest')
    .description('load the pipeline into an idle switch, and check that it works')
    .requiredOption('-c, --config <file>', 'the router file')
    .option('--loop <from,to>', 'two ports joined by a cable, to test forwarding', twoPorts)
    .option('--force', 'go ahead on a switch that is in service, and wipe it')
    .option('--json', 'print the result as JSON')
    .action(selftest);
}
