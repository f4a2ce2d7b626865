import { type Command, InvalidArgumentError } from 'commander';
import type { Logger } from '../core/environment';
import type { LogFormat, LogLevel } from '../system/logger';

interface LogOptions {
  readonly logLevel?: LogLevel;
  readonly logFormat?: LogFormat;
}

/** The logger that `--log-level` and `--log-format` ask for. */
export async function loggerFor(command: Command, usualLevel: LogLevel = 'info'): Promise<Logger> {
  const { logLevel = usualLevel, logFormat } = command.optsWithGlobals<LogOptions>();
  const { createLogger } = await import('../system/logger.js');
  return createLogger({ level: logLevel, format: logFormat });
}

/** Parses a flag's value, for commander. */
export const wholeNumber =
  (low: number, high: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= low && Number(text) <= high) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${low} to ${high}.`);
  };
