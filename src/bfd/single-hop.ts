import type { Timer } from '../core/clock';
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

/** In milliseconds. */
interface Intervals {
  readonly desiredMinTx: number;
  readonly requiredMinRx: number;
}

/** RFC 5880 in Asynchronous mode and the Active role, as RFC 5881 has it. */
export class SingleHopSession {
  state: BfdState = 'down';
  diagnostic: number = DIAGNOSTIC.none;
  remoteDiscriminator = 0;
  readonly detection: DetectionTimer;
  private remote = { state: 'down' as BfdState, demand: false, minRx: toMilliseconds(1) };
  private timing: BfdTiming;
  /** What our packets say. */
  private advertised: Intervals;
  /** What the other end is known to have heard. Present during a Poll Sequence. */
  private beforePoll: Intervals | undefined;
  /** §6.8.3: a Final may still be on its way, and would seem to answer a new Poll. */
  private settling = false;
  private readonly transmit: Timer;
  private sentAt = -Infinity;
  private share = 1;

  constructor(
    private readonly options: SenderOptions,
    private readonly changed: (change: BfdChange) => void,
  ) {
    this.timing = options.timing;
    this.advertised = this.wanted();
    this.detection = new DetectionTimer(options.clock, () => this.timeout());
    this.transmit = options.clock.timer(() => this.sendPeriodic()).start(0);
  }

  get discriminator(): number {
    return this.options.discriminator;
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
    // An end in Demand mode sends nothing but Finals, so there we cannot wait for another packet.
    this.settling = final && !demand;
    if (final) this.beforePoll = undefined;
    const required = Math.max(this.advertised.requiredMinRx, this.beforePoll?.requiredMinRx ?? 0);
    this.detection.restart(
      packet.detectMult * Math.max(required, toMilliseconds(packet.desiredMinTx)),
    );
    this.apply(state, packet.poll);
  }

  /** §6.8.16. The session then holds no timer. */
  close(): void {
    this.state = 'admin-down';
    this.diagnostic = DIAGNOSTIC.adminDown;
    this.renegotiate();
    this.detection.stop();
    this.transmit.stop();
    for (let i = 0; i < FAREWELL_PACKETS; i++) this.send(false);
  }

  private timeout(): void {
    // §6.8.1, §6.8.18: what the other end asked of us is forgotten with it.
    this.remoteDiscriminator = 0;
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

  private wanted(): Intervals {
    const { interval } = this.timing;
    const desiredMinTx = this.state === 'up' ? interval : Math.max(interval, SLOW_INTERVAL_MS);
    return { desiredMinTx, requiredMinRx: interval };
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
    if (same || this.beforePoll || this.settling) return;
    this.beforePoll = advertised;
    this.advertised = wanted;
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

  private sendPeriodic(): void {
    this.sentAt = this.options.clock.now();
    this.share = jitter(this.options.random, this.timing.multiplier);
    this.schedule();
    this.send(false);
  }

  private send(final: boolean): void {
    this.options.send({
      ...PLAIN_PACKET,
      diagnostic: this.diagnostic,
      state: this.state,
      poll: !final && this.beforePoll !== undefined,
      final,
      detectMult: this.timing.multiplier,
      myDiscriminator: this.discriminator,
      yourDiscriminator: this.remoteDiscriminator,
      desiredMinTx: toMicroseconds(this.advertised.desiredMinTx),
      requiredMinRx: toMicroseconds(this.advertised.requiredMinRx),
    });
  }
}
