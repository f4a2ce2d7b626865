import type { Clock, Timer } from '../../core/clock';
import { type Machine, fire } from '../../core/machine';
import type { BfdControl } from '../../wire/bfd';
import { DetectionTimer } from './detection-timer';
import { Sender } from './sender';
import type { BfdChange, BfdEvent, BfdTiming, SenderOptions } from './session';
import { changeOf, toMilliseconds } from './session';

/** RFC 8562: the end that sends, and hears nothing. */
export class MultipointHead extends Sender {
  /** §5.10: the packets still to be sent with the P bit, and no slower than before. */
  private notice = { packets: 0, interval: Infinity };
  private readonly rise: Timer;

  constructor(options: SenderOptions) {
    super(options);
    const { interval, multiplier } = options.timing;
    // §5.9
    this.rise = options.clock.after(interval * multiplier, () => {
      const slow = this.desiredMinTx;
      this.state = 'up';
      if (this.desiredMinTx !== slow)
        this.notice = { packets: this.timing.multiplier, interval: slow };
      this.sendPeriodic();
    });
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

  protected closing(): void {
    this.rise.stop();
  }

  protected sendPeriodic(): void {
    const poll = this.notice.packets > 0;
    this.transmit.start(this.transmitInterval * this.jitter());
    if (poll) this.notice.packets--;
    this.send(poll);
  }

  /** §5.13.3 */
  protected send(poll: boolean): void {
    this.emit({ poll, demand: true, multipoint: true });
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
