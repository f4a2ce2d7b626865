import { Command, CommanderError, Option } from 'commander';
import { errorMessage } from '../core/environment';
import { InputError, OperationError } from '../core/errors';
import { printableLines } from '../system/printable';
import { VERSION } from '../system/version';
import { commands } from './commands';

export function createProgram(): Command {
  const program = new Command('p4pim')
    .description('Turns a P4 switch into a complete multicast router.')
    .version(VERSION)
    .addOption(
      new Option('--log-level <level>', 'the least severe entries to log')
        .choices(['error', 'warn', 'info', 'debug'])
        .env('P4PIM_LOG_LEVEL'),
    )
    .addOption(
      new Option('--log-format <format>', 'how to write logs to standard error')
        .choices(['text', 'json'])
        .env('P4PIM_LOG_FORMAT'),
    )
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
    .exitOverride();
  for (const register of commands) register(program);
  return program;
}

/** Tells the user of an error, and returns the exit status for it. */
export function report(error: unknown, debug: boolean): number {
  // Commander has already written its message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  let text = errorMessage(error);
  if (!(error instanceof InputError || error instanceof OperationError)) {
    text =
      debug && error instanceof Error
        ? `${error.stack}`
        : `unexpected error: ${text}\nRun again with --log-level debug to see where.`;
  }
  process.stderr.write(`${printableLines(text)}\n`);
  return error instanceof InputError ? 2 : 1;
}
