import type { Timer } from '../../../../core/clock';
import { Reader, Writer } from '../../../../wire/bytes';
import type { HelloOption } from '../../../../wire/pim/messages';
import type { PimInterface } from '../../neighbors/interface';

/** A private Hello option, sent on an RPL: the Generation ID of each router heard there. */
const HEARD_OPTION = 65120;
const MOST_LISTED = 64;
/** Time for our Hello, and its repeat, to be answered. */
const PATIENCE_MS = 3000;

function lists(value: Uint8Array, generationId: number): boolean {
  const reader = new Reader(value, 'the heard option');
  return Array.from({ length: value.length >> 2 }, () => reader.u32()).includes(generationId);
}

/**
 * Whether our frames reach the other routers on an RPL. The route to it is connected, so no IGP
 * withdraws it, and there is no election there to go unanswered.
 */
export class Rpl {
  isMute = false;
  private readonly timer: Timer;

  constructor(
    private readonly link: PimInterface,
    private readonly onChange: () => void,
  ) {
    this.timer = link.pim.env.clock.timer(() => this.setMute(true));
    this.review();
  }

  get helloOptions(): HelloOption[] {
    const { neighbors } = this.link;
    if (neighbors.size > MOST_LISTED) return [];
    const writer = new Writer(16);
    for (const { hello } of neighbors.values()) writer.u32(hello.generationId ?? 0);
    return [{ type: HEARD_OPTION, value: writer.finish() }];
  }

  /** A neighbour has sent a Hello, or has gone. */
  review(): void {
    const { link, timer } = this;
    const said = [...link.neighbors.values()].flatMap((n) => n.option(HEARD_OPTION) ?? []);
    if (said.length === 0 || said.some((value) => lists(value, link.hellos.generationId))) {
      timer.stop();
      this.setMute(false);
    } else if (!this.isMute && !timer.running) {
      timer.start(PATIENCE_MS);
      link.hellos.probe();
    }
  }

  stop(): void {
    this.timer.stop();
  }

  private setMute(isMute: boolean): void {
    if (isMute === this.isMute) return;
    this.isMute = isMute;
    const { name, pim } = this.link;
    if (isMute)
      pim.warn('mute', `no router on ${name} hears us, so the others there are preferred as DF`);
    this.onChange();
  }
}
