import { Fifo } from '../../src/core/fifo';
import { LINKS, SOURCES, channelOf, dataFrame, range } from './frames';
import type { Arrival } from './reception';
import { sleep } from './time';
import { type SwitchKind, type Wired, wire } from './wired';

export const PATHS = ['red', 'blue'] as const;
export type PathName = (typeof PATHS)[number];

const UDP_CHECKSUM = 40;
const PAYLOAD = 42;
const RTP_START = 0x8060;
/** RTP's timestamp, which here is the packet's number. */
const NUMBER = PAYLOAD + 4;
/** For the secondary to be joined and the registers to be ready, and for stragglers. */
const SETTLE_MS = 1000;
const DRAIN_MS = 150;

export interface Traffic {
  /** The flows take turns, and send a packet each millisecond between them. */
  readonly flows: number;
  readonly rtp: boolean;
  /** How much later blue delivers than red. */
  readonly skewMs: number;
}

/** The edge router of a dual-plane network. The benchmark is both planes, and the viewer. */
export class TwoPaths {
  readonly arrivals: Arrival[] = [];
  /** When each packet was sent. */
  readonly sentAt: number[] = [];
  /** Says which packets a path loses. */
  loses: (path: PathName, seq: number) => boolean = () => false;
  private readonly templates: Record<PathName, Uint8Array[]>;

  private constructor(
    readonly wired: Wired,
    private readonly traffic: Traffic,
  ) {
    const frames = (path: PathName): Uint8Array[] =>
      range(traffic.flows).map((channel) => dataFrame(path, channel));
    this.templates = { red: frames('red'), blue: frames('blue') };
  }

  /** Red is the primary of every flow, and `rule` protects them all through blue. */
  static async start(kind: SwitchKind, rule: object, traffic: Traffic): Promise<TwoPaths> {
    const wired = await wire(kind, {
      mofrr: [{ groups: '232.1.0.0/20', secondary: LINKS.blue.neighbor, ...rule }],
      routes: PATHS.map((path, i) => ({ prefix: SOURCES, via: LINKS[path].neighbor, metric: i })),
    });
    await wired.testbed.prepare(traffic.flows)();
    await sleep(SETTLE_MS);
    const paths = new TwoPaths(wired, traffic);
    paths.listen();
    return paths;
  }

  /** Sends `count` more packets, and waits for them. `each` is called just before each. */
  async send(count: number, each: (index: number) => void = () => {}): Promise<void> {
    const late = new Fifo<number>();
    const [start, first] = [performance.now(), this.sentAt.length];
    for (let index = 0; index < count || late.length > 0; await sleep(1)) {
      for (const now = performance.now(); index < count && start + index <= now; index++) {
        each(index);
        this.sentAt.push(now);
        this.put('red', first + index);
        late.push(first + index);
      }
      const sentBy = performance.now() - this.traffic.skewMs;
      while (late.length > 0 && this.sentAt[late.first!]! <= sentBy)
        this.put('blue', late.shift()!);
    }
    await sleep(DRAIN_MS);
  }

  private put(path: PathName, seq: number): void {
    if (this.loses(path, seq)) return;
    const frame = Buffer.from(this.templates[path][seq % this.traffic.flows]!);
    frame.writeUInt16BE(0, UDP_CHECKSUM);
    if (this.traffic.rtp) frame.writeUInt32BE(RTP_START * 0x10000 + (seq & 0xffff), PAYLOAD);
    frame.writeUInt32BE(seq, NUMBER);
    this.wired.testbed.neighbors.send(path, frame);
  }

  private listen(): void {
    const seen = new Set<number>();
    this.wired.testbed.neighbors.listeners.add((link, frame) => {
      if (link !== 'lan' || (channelOf(frame, 'red') ?? channelOf(frame, 'blue')) === undefined)
        return;
      const seq = new DataView(frame.buffer, frame.byteOffset).getUint32(NUMBER);
      this.arrivals.push({ group: '', seq, timeMs: performance.now(), duplicate: seen.has(seq) });
      seen.add(seq);
    });
  }
}
