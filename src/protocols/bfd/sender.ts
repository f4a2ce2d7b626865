import type { Timer } from '../../core/clock';
import type { BfdControl, BfdState } from '../../wire/bfd';
import {
  type BfdTiming,
  DIAGNOSTIC,
  PLAIN_PACKET,
  type SenderOptions,
  toMicroseconds,
} from './session';

/** RFC 5880 §6.8.3: the least Desired Min TX Interval of a session that is not Up. */
const SLOW_INTERVAL_MS = 1000;
/** A session may not outlive its last word, so it says it more than once. */
const FAREWELL_PACKETS = 3;

/** What a multipoint head and a single-hop session have in common. */
export abstract class Sender {
  state: BfdState = 'down';
  diagnostic: number = DIAGNOSTIC.none;
  protected timing: BfdTiming;
  protected readonly transmit: Timer;

  constructor(protected readonly options: SenderOptions) {
    this.timing = options.timing;
    this.transmit = options.clock.timer(() => this.sendPeriodic()).start(0);
  }

  get discriminator(): number {
    return this.options.discriminator;
  }

  /** RFC 5880 §6.8.16, RFC 8562 §5.9. The session then holds no timer. */
  close(): void {
    this.state = 'admin-down';
    this.diagnostic = DIAGNOSTIC.adminDown;
    this.transmit.stop();
    this.closing();
    for (let i = 0; i < FAREWELL_PACKETS; i++) this.send(false);
  }

  protected abstract closing(): void;
  protected abstract sendPeriodic(): void;
  /** `flagged` sets a head's P bit, or a single-hop session's F bit. */
  protected abstract send(flagged: boolean): void;

  /** What the settings and the state call for, in milliseconds. */
  protected get desiredMinTx(): number {
    return Math.max(this.timing.interval, this.state === 'up' ? 0 : SLOW_INTERVAL_MS);
  }

  /** RFC 5880 §6.8.7: the share of the transmit interval to wait. */
  protected jitter(): number {
    return this.options.random.between(0.75, this.timing.multiplier === 1 ? 0.9 : 1);
  }

  /** Sends what both kinds say, with `fields` laid over it. */
  protected emit(fields: Partial<BfdControl>): void {
    this.options.send({
      ...PLAIN_PACKET,
      diagnostic: this.diagnostic,
      state: this.state,
      detectMult: this.timing.multiplier,
      myDiscriminator: this.discriminator,
      yourDiscriminator: 0,
      desiredMinTx: toMicroseconds(this.desiredMinTx),
      requiredMinRx: 0,
      ...fields,
    });
  }
}
