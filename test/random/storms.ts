import { addressValue, dataOf } from './evidence';
import type { Scenario } from './scenario';

/** Far more than a loop can make of one packet within its TTL, unless the copies multiply. */
const MOST_COPIES = 1000;
/** Several times what the busiest sound run sends. */
const MOST_MESSAGES = 100_000;

/** The lab's links have no speed limit, so a storm would never let time move on. This ends it. */
export class StormGuard {
  private readonly copies = new Map<string, number>();
  private messages = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly faults: string[],
  ) {}

  refuses({ link, timeMs, bytes }: { link: string; timeMs: number; bytes: Uint8Array }) {
    const data = dataOf(bytes);
    const where = () => `on ${link} at ${timeMs / 1000}s`;
    if (!data) {
      if (++this.messages === MOST_MESSAGES) this.faults.push(`storm: of messages ${where()}`);
      return this.messages >= MOST_MESSAGES;
    }
    const copies = (this.copies.get(data.id) ?? 0) + 1;
    this.copies.set(data.id, copies);
    if (copies === MOST_COPIES && !this.mayLoop(data.group))
      this.faults.push(`storm: of data ${where()}`);
    return copies >= MOST_COPIES;
  }

  /**
   * BIDIR has no RPF check. RFC 5015 §3.5: "loops may result if multiple routers end-up thinking
   * that they should be responsible for forwarding", as they do once enough election messages or
   * Bootstrap messages are lost. A loop that outlasts the settling is still found, as duplicates.
   */
  private mayLoop(group: bigint) {
    const { controlLoss, groups } = this.scenario;
    const { mode } = groups.find(({ address }) => addressValue(address) === group)!;
    return mode === 'bidir' && controlLoss > 0;
  }
}
