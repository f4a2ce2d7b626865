import {
  ALL_PIM_ROUTERS,
  type HelloOption,
  type InterfaceView,
  MultipointHead,
  Writer,
  drlbOptions,
} from '../api';
import type { Endpoints } from './endpoints';
import { type Api, settingsOn } from './settings';

/** RFC 9186 §2 */
export const DISCRIMINATOR_OPTION = 39;

/** Our multipoint heads, and the Hello option that announces each. */
export class Heads {
  readonly sessions = new Map<InterfaceView, MultipointHead>();
  /** The links on which our Hellos offer DR load balancing. */
  private readonly balancing = new Set<InterfaceView>();

  constructor(
    private readonly api: Api,
    private readonly endpoints: Endpoints,
    /** Asks for another `review` of the link. */
    private readonly stale: (link: InterfaceView) => void,
  ) {}

  /** Starts, retimes or stops the link's head. Says whether our Hello has changed. */
  review(link: InterfaceView): boolean {
    const settings = settingsOn(this.api, link);
    const head = this.sessions.get(link);
    if (settings?.mode !== 'multipoint' || this.isLeftOut(link)) {
      this.withdraw(link);
      return false;
    }
    head?.configure(settings);
    if (head) return false;
    const options = this.endpoints.open(link, ALL_PIM_ROUTERS[link.family], settings);
    this.sessions.set(link, new MultipointHead(options));
    return true;
  }

  /** §2.1. The Hello goes first, as a tail may take even AdminDown for a failure. */
  withdraw(link: InterfaceView): void {
    const head = this.sessions.get(link);
    if (!head) return;
    this.sessions.delete(link);
    link.sendHello();
    head.close();
  }

  interfaceDown(link: InterfaceView): void {
    this.withdraw(link);
    this.balancing.delete(link);
  }

  helloOptions(options: readonly HelloOption[], link: InterfaceView): readonly HelloOption[] {
    const balancing = options.some(({ type }) => type === drlbOptions.CAPABILITY_OPTION);
    // Not at once: a review may send a Hello, which would overtake this one.
    if (balancing !== this.balancing.has(link)) this.api.clock.after(0, () => this.stale(link));
    if (balancing) this.balancing.add(link);
    else this.balancing.delete(link);
    const head = this.sessions.get(link);
    if (!head) return options;
    const value = new Writer(4).u32(head.discriminator).finish();
    return [...options, { type: DISCRIMINATOR_OPTION, value }];
  }

  /** §2.2: under load balancing, only the DR and the GDR Candidates are heads. */
  private isLeftOut(link: InterfaceView): boolean {
    const list = this.balancing.has(link) ? drlbOptions.receivedList(link) : undefined;
    return (
      list !== undefined &&
      !list.candidates.includes(drlbOptions.candidateAddress(link, link.family))
    );
  }
}
