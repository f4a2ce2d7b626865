import type { Timer } from '../../../core/clock';
import { encodePim } from '../../../wire/pim/codec';
import type { Hello } from '../../../wire/pim/messages';
import { holdtimeSeconds } from './holdtime';
import type { PimInterface } from './interface';
import { interfaceIdOption } from './interface-id';
import { CONTROLLER_LEAVING, FORWARDING_KEPT } from './restart-options';

/** At most one triggered Hello in this time goes out with no random delay. */
const PROMPT_GAP_MS = 1000;
/** A Hello with news is sent again after this long: if it was lost, a LAN may have two forwarders. */
const REPEAT_MS = 1000;

/** RFC 7761 §4.3.1: when an interface sends Hellos, and what is in them. */
export class HelloSender {
  readonly generationId: number;
  readonly periodic: Timer;
  /** Whether a neighbour may not have heard us yet. */
  owed = true;
  private readonly triggered: Timer;
  private readonly repeat: Timer;
  private leaving = false;
  private lastSaid = '';
  private lastPrompt = -Infinity;
  private lastProbe = -Infinity;

  constructor(private readonly link: PimInterface) {
    const { clock, random } = link.pim.env;
    this.generationId = random.uint32();
    this.triggered = clock.timer(() => this.send());
    this.repeat = clock.timer(() => this.send());
    this.periodic = clock.timer(() => {
      this.send();
      this.periodic.start(link.settings.helloInterval);
    });
  }

  get holdtime(): number {
    return holdtimeSeconds(this.link.settings.helloHoldtime, this.link.settings.helloInterval);
  }

  /** The first Hello does not wait: until it is answered we may wrongly act as the DR. */
  start(): void {
    this.periodic.start(0);
  }

  stop(goodbye: boolean): void {
    if (goodbye) this.sendLast(0);
    for (const timer of [this.periodic, this.triggered, this.repeat]) timer.stop();
  }

  /** The controller is ending, and the switch forwards on. */
  leave(): void {
    this.leaving = true;
    this.sendLast(this.holdtime);
  }

  /** Sends a Hello once the present event is over, as something in it has changed. */
  soon(): void {
    this.triggered.start(0);
  }

  /** Answers a new or restarted neighbour: at once, unless several come together. */
  answer(): void {
    const { clock, random } = this.link.pim.env;
    this.owed = true;
    if (clock.now() - this.lastPrompt >= PROMPT_GAP_MS) {
      this.lastPrompt = clock.now();
      this.triggered.start(0);
    } else if (!this.triggered.running) {
      this.triggered.start(random.between(0, this.link.settings.triggeredHelloDelay));
    }
  }

  /** There is a router that we have not heard, or that has not heard us. One Hello mends both. */
  probe(): void {
    const now = this.link.pim.env.clock.now();
    if (now - this.lastProbe < PROMPT_GAP_MS) return;
    this.lastProbe = now;
    this.triggered.start(0);
  }

  send(): void {
    const hello = this.compose(this.holdtime);
    const said = encodePim(hello, this.link.address, this.link.address).join();
    if (this.owed || said !== this.lastSaid) this.repeat.start(REPEAT_MS);
    this.lastSaid = said;
    this.owed = false;
    this.triggered.stop();
    this.link.send(hello);
  }

  /** There is no later time at which to repeat it. */
  private sendLast(holdtime: number): void {
    const hello = this.compose(holdtime);
    this.link.send(hello);
    this.link.send(hello);
  }

  private compose(holdtime: number): Hello {
    const { link } = this;
    const secondary = link.ip.addresses
      .map(({ address }) => address)
      .filter((address) => address !== link.address);
    const { modes, hooks, inheritance } = link.pim;
    const own = modes.helloOptions(link);
    if (hooks.sendsInterfaceId(false, link)) own.push(interfaceIdOption(link.interfaceId));
    if (inheritance.running) own.push(FORWARDING_KEPT);
    own.push(...link.maintenance.helloOptions);
    if (this.leaving) own.push(CONTROLLER_LEAVING);
    return {
      type: 'hello',
      holdtime,
      lanPruneDelay: link.ownDelays,
      drPriority: link.drPriority,
      generationId: this.generationId,
      addressList: secondary.length > 0 ? secondary : undefined,
      options: hooks.helloOptions(own, link),
    };
  }
}
