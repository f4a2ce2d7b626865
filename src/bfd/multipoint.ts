import type { Clock, Timer } from '../core/clock';
import { type Machine, fire } from '../core/machine';
import type { BfdControl, BfdState } from '../wire/bfd';
import { DetectionTimer } from './detection-timer';
import {
  type BfdChange,
  type BfdEvent,
  type BfdTiming,
  DIAGNOSTIC,
  FAREWELL_PACKETS,
  PLAIN_PACKET,
  SLOW_INTERVAL_MS,
  type SenderOptions,
  changeOf,
  jitter,
  toMicroseconds,
  toMilliseconds,
} from './session';

/** RFC 8562: the end that sends, and hears nothing. */
export class MultipointHead {
  state: BfdState = 'down';
  private timing: BfdTiming;
  /** §5.10: the packets still to be sent with the P bit, and no slower than before. */
  private notice = { packets: 0, interval: Infinity };
  private readonly transmit: Timer;
  private readonly rise: Timer;

  constructor(private readonly options: SenderOptions) {
    const { clock, timing } = options;
    this.timing = timing;
    this.transmit = clock.timer(() => this.sendPeriodic()).start(0);
    // §5.9
    this.rise = clock.after(timing.interval * timing.multiplier, () => {
      this.state = 'up';
      this.sendPeriodic();
    });
  }

  get discriminator(): number {
    return this.options.discriminator;
  }

  get transmitInterval(): number {
    return Math.min(this.desiredMinTx, this.notice.packets > 0 ? this.notice.interval : Infinity);
  }

  configure(timing: BfdTiming): void {
    const { interval, multiplier } = this.timing;
    if (timing.interval === interval && timing.multiplier === multiplier) return;
    const before = this.transmitInterval;
    this.timing = timing;
    if (this.state !== 'up') return;
    this.notice = { packets: multiplier, interval: before };
    this.sendPeriodic();
  }

  /** §5.9. The session then holds no timer. */
  close(): void {
    this.state = 'admin-down';
    this.transmit.stop();
    this.rise.stop();
    for (let i = 0; i < FAREWELL_PACKETS; i++) this.send(false);
  }

  private get desiredMinTx(): number {
    return Math.max(this.timing.interval, this.state === 'up' ? 0 : SLOW_INTERVAL_MS);
  }

  private sendPeriodic(): void {
    const poll = this.notice.packets > 0;
    this.transmit.start(
      this.transmitInterval * jitter(this.options.random, this.timing.multiplier),
    );
    if (poll) this.notice.packets--;
    this.send(poll);
  }

  /** §5.13.3 */
  private send(poll: boolean): void {
    this.options.send({
      ...PLAIN_PACKET,
      diagnostic: this.state === 'admin-down' ? DIAGNOSTIC.adminDown : DIAGNOSTIC.none,
      state: this.state,
      poll,
      demand: true,
      multipoint: true,
      detectMult: this.timing.multiplier,
      myDiscriminator: this.discriminator,
      yourDiscriminator: 0,
      desiredMinTx: toMicroseconds(this.desiredMinTx),
      requiredMinRx: 0,
    });
  }
}

/** RFC 8562 §5.5 */
const tailMachine: Machine<'down' | 'up', BfdEvent, undefined> = {
  down: { up: ['up'] },
  up: { down: ['down'], 'admin-down': ['down'], timeout: ['down'] },
};

/** RFC 8562: the end that listens to one head, and never sends. */
export class MultipointTail {
  state: 'down' | 'up' = 'down';
  readonly detection: DetectionTimer;

  constructor(
    clock: Clock,
    readonly remoteDiscriminator: number,
    private readonly changed: (change: BfdChange) => void,
  ) {
    this.detection = new DetectionTimer(clock, () => this.apply('timeout'));
  }

  /** For a packet that has passed its checks and is for this session. */
  receive(packet: BfdControl): void {
    // §5.11
    this.detection.restart(toMilliseconds(packet.desiredMinTx) * packet.detectMult);
    this.apply(packet.state);
  }

  close(): void {
    this.detection.stop();
  }

  private apply(event: BfdEvent): void {
    const from = this.state;
    fire(tailMachine, this, event, undefined);
    if (this.state !== from) this.changed(changeOf(from, this.state, event));
  }
}
