import type { Writable } from 'node:stream';
import winston from 'winston';
import type { LogFields, Logger } from '../core/environment';
import { printable } from './printable';

export type LogLevel = keyof Logger;
export type LogFormat = 'text' | 'json';

export interface LoggerOptions {
  readonly level?: LogLevel | undefined;
  readonly format?: LogFormat | undefined;
  /** Standard error, unless given. */
  readonly stream?: Writable;
}

const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) => {
    if (item instanceof Error) return item.message;
    return typeof item === 'bigint' ? item.toString() : item;
  }) ?? 'null';

const formats: Record<LogFormat, (level: string, message: string, fields: LogFields) => string> = {
  json(level, message, fields) {
    const fixed = { time: new Date().toISOString(), level, message };
    // Spread twice: these keys come first, and no field can replace them.
    return toJson({ ...fixed, ...fields, ...fixed });
  },
  text(level, message, fields) {
    const pairs = Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${toJson(value).replace(/^"([^\s"\\=]+)"$/, '$1')}`);
    return [new Date().toISOString(), level.padEnd(5), message, ...pairs].join(' ');
  },
};

/** What may wait for a reader that has stalled. */
const MAX_BACKLOG_BYTES = 1024 * 1024;

/** The entries lost since each stream filled. A reload makes a new logger for the same stream. */
const dropped = new WeakMap<Writable, number>();

/** A log of one line for each entry, whatever the entry holds. It never waits for its reader. */
export function createLogger(options: LoggerOptions = {}): Logger {
  const { level = 'info', format = 'text', stream = process.stderr } = options;
  const logger = winston.createLogger({
    level,
    format: winston.format.printf((entry) =>
      printable(formats[format](entry.level, entry.message as string, entry.fields as LogFields)),
    ),
    transports: [new winston.transports.Stream({ stream, eol: '\n' })],
  });
  const write = (name: LogLevel, message: string, fields: LogFields = {}): void => {
    const lost = dropped.get(stream) ?? 0;
    if (lost === 0 && stream.writableLength < MAX_BACKLOG_BYTES)
      return void logger.log({ level: name, message, fields });
    dropped.set(stream, lost + 1);
    if (lost > 0) return;
    stream.once('drain', () => {
      const count = dropped.get(stream)!;
      dropped.delete(stream);
      write('error', `${count} log entries were dropped, because the log was not being read`);
    });
  };
  // winston formats an entry before it looks at the level, which is too slow for debug lines.
  const at = (name: LogLevel): Logger[LogLevel] =>
    logger.isLevelEnabled(name) ? (message, fields) => write(name, message, fields) : () => {};
  return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
}
