import { setImmediate as turn } from 'node:timers/promises';
import { decodeArp, encodeArp } from '../../src/wire/arp';
import { ETHER_TYPE, decodeFrame, encodeFrame } from '../../src/wire/ethernet';
import { PIM_PROTOCOL } from '../../src/wire/pim/messages';
import {
  LINKS,
  LINK_NAMES,
  type LinkName,
  channelOf,
  dataFrame,
  groupOf,
  helloFrame,
  joinFrame,
  neighborMac,
  range,
} from './frames';
import { poll, sleep } from './time';

export type Listener = (link: LinkName, frame: Uint8Array) => void;

const SPARE = 1_000_000;
const PROBE_INTERVAL_MS = 5;
const SENTINELS = 100;
/** BMv2's queues hold 64. */
const SWEEP_WINDOW = 48;
const SWEEP_PATIENCE_MS = 500;

const HELLO = 0;
export const JOIN_PRUNE = 3;

export const pimType = (frame: Uint8Array): number | undefined =>
  frame[12] === 8 && frame[13] === 0 && frame[23] === PIM_PROTOCOL
    ? frame[14 + (frame[14]! & 15) * 4]! & 15
    : undefined;

/** All that surrounds the router under test. It knows the router only by its frames. */
export class Neighbors {
  readonly listeners = new Set<Listener>();
  private readonly heard = new Set<LinkName>();

  constructor(readonly send: Listener) {}

  receive(link: LinkName, frame: Uint8Array): void {
    if (frame[13] === (ETHER_TYPE.arp & 255)) this.answerArp(link, frame);
    else if (pimType(frame) === HELLO) this.heard.add(link);
    for (const listener of this.listeners) listener(link, frame);
  }

  /** Becomes a PIM neighbour on these links. */
  async greet(links = LINK_NAMES, pause = (): Promise<unknown> => sleep(100)): Promise<void> {
    const hello = (): Promise<unknown> => {
      for (const link of links) this.send(link, helloFrame(link));
      return pause();
    };
    await poll("the router's Hellos", () => links.every((link) => this.heard.has(link)), hello);
    await hello();
  }

  /** Waits until a spare channel is forwarded, so that no figure includes the router's start. */
  async untilRouting(): Promise<void> {
    let forwarded = false;
    const listener: Listener = (_, frame) => void (forwarded ||= channelOf(frame, 'red') === SPARE);
    this.listeners.add(listener);
    const ask = (): Promise<void> => {
      this.send('lan', joinFrame([groupOf(SPARE)]));
      this.send('red', dataFrame('red', SPARE));
      return sleep(100);
    };
    await poll('the router to forward', () => forwarded, ask);
    this.listeners.delete(listener);
  }

  /**
   * Prepares to find when the last of `count` channels is forwarded from `via`, and gives the
   * function that does so. Probing them all would swamp the router, so it watches a sample that
   * includes the last, and then checks every one. One that fails the check moves the time on.
   */
  watch(count: number, via: LinkName): (atSample?: () => void) => Promise<number> {
    const arrivals = new Float64Array(count);
    const lastFirst = range(count).reverse();
    const sample = lastFirst.filter((_, i) => i % Math.ceil(count / SENTINELS) === 0);
    const pending = (channels: number[]): number[] => channels.filter((each) => !arrivals[each]);
    const probe = (channel: number): void => this.send(via, dataFrame(via, channel));
    let woken = (): void => {};
    const listener: Listener = (link, frame) => {
      const channel = link === 'lan' ? channelOf(frame, via) : undefined;
      if (channel !== undefined) arrivals[channel] ||= performance.now();
      woken();
    };

    const untilAll = async (channels: number[]): Promise<number> => {
      let [left, lead] = [channels, channels[0]];
      await poll(
        `${count} channels to be forwarded`,
        () => {
          left = pending(left);
          // While the first is not in place, one probe is enough.
          left.slice(0, left[0] === lead ? 1 : SENTINELS).forEach(probe);
          lead = left[0];
          return pending(left).length === 0;
        },
        () => sleep(PROBE_INTERVAL_MS),
      );
      return channels.reduce((latest, each) => Math.max(latest, arrivals[each]!), 0);
    };

    const sweep = async (channels: number[]): Promise<void> => {
      for (let i = 0; i < channels.length; i += SWEEP_WINDOW) {
        const window = channels.slice(i, i + SWEEP_WINDOW);
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, SWEEP_PATIENCE_MS);
          woken = (): void => {
            if (!window.every((each) => arrivals[each])) return;
            clearTimeout(timer);
            resolve();
          };
          window.forEach(probe);
        });
        await turn();
      }
    };

    return async (atSample) => {
      this.listeners.add(listener);
      const sampled = await untilAll(sample);
      atSample?.();
      await sweep(pending(lastFirst));
      const stragglers = await untilAll(pending(lastFirst));
      this.listeners.delete(listener);
      return Math.max(sampled, stragglers);
    };
  }

  private answerArp(link: LinkName, frame: Uint8Array): void {
    const asked = decodeArp(decodeFrame(frame).payload);
    if (asked.operation !== 'request' || asked.targetAddress !== LINKS[link].neighbor) return;
    const [source, destination] = [neighborMac(link), asked.senderMac];
    const payload = encodeArp({
      operation: 'reply',
      senderMac: source,
      senderAddress: asked.targetAddress,
      targetMac: destination,
      targetAddress: asked.senderAddress,
    });
    this.send(link, encodeFrame({ source, destination, etherType: ETHER_TYPE.arp, payload }));
  }
}
