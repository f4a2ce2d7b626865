import type { Timer } from '../../core/clock';
import { type Machine, fire } from '../../core/machine';
import type { BfdControl } from '../../wire/bfd';
import { DetectionTimer } from './detection-timer';
import { DIAGNOSTIC, PLAIN_PACKET, type SenderOptions } from './session';

type State = 'down' | 'init' | 'up';

/** RFC 9747 §2: what both interval fields say, and the least time between packets until Up. */
const SLOW_INTERVAL_MS = 1000;
const DETECT_MULT = 3;

/** RFC 5880 §6.2, where the state received is our own of a moment ago. */
const machine: Machine<State, BfdControl['state'] | 'timeout', undefined> = {
  down: { down: ['init'], init: ['up'] },
  init: { init: ['up'], up: ['up'], timeout: ['down'] },
  up: { down: ['down'], timeout: ['down'] },
};

export interface EchoOptions extends Omit<SenderOptions, 'timing'> {
  /** In milliseconds. It is asked before each packet, and `retime` asks again. */
  interval(): number;
  /** The session has gone Down, or a packet has come back and it is Up. */
  report(up: boolean): void;
}

/** RFC 9747: packets to ourselves, which the neighbour's forwarding alone sends back. */
export class EchoSession {
  state: State = 'down';
  /** By the clock, when a packet last came back. */
  returnedAt = -Infinity;
  private diagnostic: number = DIAGNOSTIC.none;
  private interval = SLOW_INTERVAL_MS;
  private readonly transmit: Timer;
  private readonly detection: DetectionTimer;

  constructor(private readonly options: EchoOptions) {
    this.transmit = options.clock.after(0, () => this.send());
    this.detection = new DetectionTimer(options.clock, () => this.apply('timeout'));
  }

  get discriminator(): number {
    return this.options.discriminator;
  }

  /** Sends at once, if the interval has become shorter. */
  retime(): void {
    if (this.state === 'up' && this.options.interval() < this.interval) this.send();
  }

  /** For a packet that has passed its checks, and has our discriminator. */
  receive({ state }: BfdControl): void {
    this.returnedAt = this.options.clock.now();
    this.detection.restart(DETECT_MULT * this.interval);
    this.apply(state);
    if (this.state === 'up') this.options.report(true);
  }

  close(): void {
    this.transmit.stop();
    this.detection.stop();
  }

  private apply(event: BfdControl['state'] | 'timeout'): void {
    const from = this.state;
    fire(machine, this, event, undefined);
    const to = this.state;
    if (to === from) return;
    if (to !== 'init') this.diagnostic = to === 'up' ? DIAGNOSTIC.none : DIAGNOSTIC.echoFailed;
    this.send();
    if (from === 'up') this.options.report(false);
  }

  private send(): void {
    const { state, discriminator, options } = this;
    const interval = state === 'up' ? options.interval() : SLOW_INTERVAL_MS;
    if (interval !== this.interval && state !== 'down')
      this.detection.restart(DETECT_MULT * interval);
    this.interval = interval;
    this.transmit.start(state === 'up' ? interval * options.random.between(0.75, 1) : interval);
    options.send({
      ...PLAIN_PACKET,
      diagnostic: this.diagnostic,
      state,
      detectMult: DETECT_MULT,
      myDiscriminator: discriminator,
      yourDiscriminator: state === 'down' ? 0 : discriminator,
      desiredMinTx: SLOW_INTERVAL_MS * 1000,
      requiredMinRx: SLOW_INTERVAL_MS * 1000,
    });
  }
}
