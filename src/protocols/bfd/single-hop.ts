import { type Machine, fire } from '../../core/machine';
import type { BfdControl, BfdState } from '../../wire/bfd';
import { DetectionTimer } from './detection-timer';
import { Sender } from './sender';
import {
  type BfdChange,
  type BfdEvent,
  type BfdTiming,
  DIAGNOSTIC,
  type SenderOptions,
  changeOf,
  toMicroseconds,
  toMilliseconds,
} from './session';

const because =
  (diagnostic: number) =>
  (session: SingleHopSession): void =>
    void (session.diagnostic = diagnostic);
const healthy = because(DIAGNOSTIC.none);
const silent = because(DIAGNOSTIC.timeExpired);
const told = because(DIAGNOSTIC.neighborDown);

/** RFC 5880 §6.2, §6.8.6 */
const machine: Machine<BfdState, BfdEvent, SingleHopSession> = {
  'admin-down': {},
  down: { down: ['init'], init: ['up', healthy] },
  init: {
    init: ['up', healthy],
    up: ['up', healthy],
    'admin-down': ['down', told],
    timeout: ['down', silent],
  },
  up: { down: ['down', told], 'admin-down': ['down', told], timeout: ['down', silent] },
};

/** What a Poll Sequence tells the other end. Intervals are in milliseconds. */
interface Parameters {
  readonly desiredMinTx: number;
  readonly requiredMinRx: number;
  readonly multiplier: number;
}

/** RFC 5880 in Asynchronous mode and the Active role, as RFC 5881 has it. */
export class SingleHopSession extends Sender {
  remoteDiscriminator = 0;
  readonly detection: DetectionTimer;
  private remote = { state: 'down' as BfdState, demand: false, minRx: toMilliseconds(1) };
  /** Its last Desired Min TX Interval and Detect Mult. Absent while it is not heard. */
  private heard: BfdTiming | undefined;
  /** What our packets say. */
  private advertised: Parameters;
  /** What the other end is known to have heard. Present during a Poll Sequence. */
  private beforePoll: Parameters | undefined;
  /** §6.8.3: a Final may still be on its way, and would seem to answer a new Poll. */
  private settling = false;
  private sentAt = -Infinity;
  private share = 1;

  constructor(
    options: SenderOptions,
    private readonly changed: (change: BfdChange) => void,
  ) {
    super(options);
    this.advertised = this.wanted();
    this.detection = new DetectionTimer(options.clock, () => this.timeout());
  }

  /** §6.8.3: we slow down only once the other end knows. */
  get transmitInterval(): number {
    const own = Math.min(this.advertised.desiredMinTx, this.beforePoll?.desiredMinTx ?? Infinity);
    return Math.max(own, this.remote.minRx);
  }

  configure(timing: BfdTiming): void {
    this.timing = timing;
    this.renegotiate();
    this.schedule();
  }

  /** §6.8.6, for a packet that has passed its checks and is for this session. */
  receive(packet: BfdControl): void {
    if (this.state === 'admin-down') return;
    const { state, demand, final } = packet;
    this.remoteDiscriminator = packet.myDiscriminator;
    this.remote = { state, demand, minRx: toMilliseconds(packet.requiredMinRx) };
    this.heard = { interval: toMilliseconds(packet.desiredMinTx), multiplier: packet.detectMult };
    this.settling = final;
    if (final) this.beforePoll = undefined;
    this.detection.restart(this.detectionTime(this.heard));
    this.apply(state, packet.poll);
  }

  protected closing(): void {
    this.renegotiate();
    this.detection.stop();
  }

  /** §6.8.4. By §6.8.3, we expect packets sooner only once the other end knows. */
  private detectionTime({ interval, multiplier }: BfdTiming): number {
    const { advertised, beforePoll } = this;
    return (
      multiplier * Math.max(interval, advertised.requiredMinRx, beforePoll?.requiredMinRx ?? 0)
    );
  }

  private timeout(): void {
    // §6.8.1, §6.8.18: what the other end asked of us is forgotten with it.
    this.remoteDiscriminator = 0;
    this.heard = undefined;
    this.remote = { state: 'down', demand: false, minRx: toMilliseconds(1) };
    this.apply('timeout', false);
  }

  private apply(event: BfdEvent, polled: boolean): void {
    const from = this.state;
    fire(machine, this, event, this);
    const to = this.state;
    if (polled) this.send(true);
    this.renegotiate();
    if (to === from) return this.schedule();
    this.sendPeriodic();
    this.changed(changeOf(from, to, event));
  }

  private wanted(): Parameters {
    const { interval, multiplier } = this.timing;
    return { desiredMinTx: this.desiredMinTx, requiredMinRx: interval, multiplier };
  }

  /** §6.8.3. One Poll Sequence runs at a time, and a later change waits for it. */
  private renegotiate(): void {
    const wanted = this.wanted();
    const { advertised } = this;
    if (this.state !== 'up') {
      this.advertised = wanted;
      this.beforePoll = undefined;
      this.settling = false;
      return;
    }
    const same =
      wanted.desiredMinTx === advertised.desiredMinTx &&
      wanted.requiredMinRx === advertised.requiredMinRx;
    if (this.beforePoll || this.settling) return;
    // §6.6, §6.8.12: only an end in Demand mode needs a Poll to hear of a new multiplier.
    if (same && (!this.remote.demand || wanted.multiplier === advertised.multiplier)) return;
    this.beforePoll = advertised;
    this.advertised = wanted;
    // The other end slows down on hearing the Poll, and its Final may be lost.
    if (this.heard && wanted.requiredMinRx > advertised.requiredMinRx)
      this.detection.restart(this.detectionTime(this.heard));
  }

  /** §6.8.7 */
  private schedule(): void {
    const { remote } = this;
    const onDemand = remote.demand && this.state === 'up' && remote.state === 'up';
    if (this.state === 'admin-down' || remote.minRx === 0 || (onDemand && !this.beforePoll))
      return void this.transmit.stop();
    const due = this.sentAt + this.transmitInterval * this.share;
    this.transmit.start(Math.max(0, due - this.options.clock.now()));
  }

  protected sendPeriodic(): void {
    this.sentAt = this.options.clock.now();
    this.share = this.jitter();
    this.schedule();
    this.send(false);
  }

  protected send(final: boolean): void {
    const { desiredMinTx, requiredMinRx } = this.advertised;
    this.emit({
      poll: !final && this.beforePoll !== undefined,
      final,
      yourDiscriminator: this.remoteDiscriminator,
      desiredMinTx: toMicroseconds(desiredMinTx),
      requiredMinRx: toMicroseconds(requiredMinRx),
    });
  }
}
