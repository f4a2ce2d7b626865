import type { Clock } from '../core/clock';
import type { Random } from '../core/random';
import type { BfdControl, BfdState } from '../wire/bfd';

/** RFC 5880 §4.1 */
export const DIAGNOSTIC = { none: 0, timeExpired: 1, neighborDown: 3, adminDown: 7 } as const;

/** RFC 5880 §6.8.3: the least Desired Min TX Interval of a session that is not Up. */
export const SLOW_INTERVAL_MS = 1000;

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

/** RFC 5880 §6.8.7: the share of the transmit interval to wait. */
export const jitter = (random: Random, multiplier: number): number =>
  random.between(0.75, multiplier === 1 ? 0.9 : 1);

/** We have no Echo function, and our sessions end with the controller. */
export const PLAIN_PACKET = {
  poll: false,
  final: false,
  controlPlaneIndependent: false,
  demand: false,
  multipoint: false,
  requiredMinEchoRx: 0,
} as const;

/** A session may not outlive its last word, so it says it more than once. */
export const FAREWELL_PACKETS = 3;
