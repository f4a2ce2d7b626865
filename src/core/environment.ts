import type { Clock } from './clock';
import type { Random } from './random';

export type LogFields = Record<string, unknown>;

/** The part of a winston logger that we use. */
export interface Logger {
  error(message: string, fields?: LogFields): void;
  warn(message: string, fields?: LogFields): void;
  info(message: string, fields?: LogFields): void;
  debug(message: string, fields?: LogFields): void;
}

export const silentLogger: Logger = { error() {}, warn() {}, info() {}, debug() {} };

/** Something that an operator would put on a timeline. */
export interface ProtocolEvent {
  /** Kebab-case, such as `neighbor-up`. */
  readonly type: string;
  readonly message: string;
  readonly interface?: string;
  readonly group?: string;
  readonly source?: string;
}

/** All that protocol code gets from the outside world. */
export interface Environment {
  readonly clock: Clock;
  readonly random: Random;
  readonly log: Logger;
  /** Counts something dropped or refused. Both names come from our code, never from a packet. */
  drop(protocol: string, reason: string): void;
  /** Logs an event and publishes it. For what changes rarely, not for each channel. */
  emit(event: ProtocolEvent): void;
}

export const errorMessage = (error: unknown): string =>
  typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
