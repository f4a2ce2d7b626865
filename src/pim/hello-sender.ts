import type { Timer } from '../core/clock';
import { BIDIR_CAPABLE } from './bidir/bidir';
import { holdtimeSeconds } from './holdtime';
import type { PimInterface } from './interface';
import { interfaceIdOption } from './interface-id';

/** At most one triggered Hello in this time goes out with no random delay. */
const PROMPT_GAP_MS = 1000;

/** RFC 7761 §4.3.1: when an interface sends Hellos, and what is in them. */
export class HelloSender {
  readonly generationId: number;
  readonly periodic: Timer;
  /** Whether a neighbour may not have heard us yet. */
  owed = true;
  private readonly triggered: Timer;
  private lastPrompt = -Infinity;
  private lastProbe = -Infinity;

  constructor(private readonly link: PimInterface) {
    const { clock, random } = link.pim.env;
    this.generationId = random.uint32();
    this.triggered = clock.timer(() => this.send());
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
    if (goodbye) this.send(0);
    this.periodic.stop();
    this.triggered.stop();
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

  /** A route points at a router that we have not heard. Our Hello should prompt its own. */
  probe(): void {
    const now = this.link.pim.env.clock.now();
    if (now - this.lastProbe < PROMPT_GAP_MS) return;
    this.lastProbe = now;
    this.triggered.start(0);
  }

  send(holdtime: number = this.holdtime): void {
    const { link } = this;
    const secondary = link.ip.addresses
      .map(({ address }) => address)
      .filter((address) => address !== link.address);
    const { hooks, recovery } = link.pim;
    const identified = hooks.sendsInterfaceId(false, link)
      ? [interfaceIdOption(link.interfaceId)]
      : [];
    this.owed = false;
    this.triggered.stop();
    link.send({
      type: 'hello',
      holdtime,
      lanPruneDelay: link.ownDelays,
      drPriority: link.drPriority,
      generationId: this.generationId,
      addressList: secondary.length > 0 ? secondary : undefined,
      options: hooks.helloOptions([BIDIR_CAPABLE, ...identified, ...recovery.helloOptions], link),
    });
  }
}
