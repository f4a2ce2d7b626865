import type { Clock } from '../../core/clock';
import type { Random } from '../../core/random';
import type { BfdControl, BfdState } from '../../wire/bfd';

/** RFC 5880 §4.1 */
export const DIAGNOSTIC = {
  none: 0,
  timeExpired: 1,
  echoFailed: 2,
  neighborDown: 3,
  adminDown: 7,
} as const;

export interface BfdTiming {
  /** In milliseconds. */
  readonly interval: number;
  readonly multiplier: number;
}

/** Why a session has changed state: what the other end said, or its silence. */
export type BfdEvent = BfdState | 'timeout';

export interface BfdChange {
  readonly from: BfdState;
  readonly to: BfdState;
  readonly event: BfdEvent;
  /** RFC 5882 §4.2: the session was Up, and nobody has switched it off. */
  readonly failed: boolean;
}

export interface SenderOptions {
  readonly clock: Clock;
  readonly random: Random;
  readonly discriminator: number;
  readonly timing: BfdTiming;
  send(packet: BfdControl): void;
}

export const changeOf = (from: BfdState, to: BfdState, event: BfdEvent): BfdChange => ({
  from,
  to,
  event,
  failed: from === 'up' && event !== 'admin-down',
});

export const toMicroseconds = (ms: number): number => Math.round(ms * 1000);
export const toMilliseconds = (microseconds: number): number => microseconds / 1000;

/** Our sessions end with the controller, and our Echo packets (RFC 9747) need no invitation. */
export const PLAIN_PACKET = {
  poll: false,
  final: false,
  controlPlaneIndependent: false,
  demand: false,
  multipoint: false,
  requiredMinEchoRx: 0,
} as const;
