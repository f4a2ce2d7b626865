import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Namespace, Service } from './netns';
import type { Attachment } from './plan';
import { until } from './wait';

export interface Channel {
  readonly source: string;
  readonly group: string;
}

/** UDP packets numbered from 0. */
export interface Stream extends Channel {
  sent(): Promise<number>;
  /** Gives the number sent in all. */
  stop(): Promise<number>;
}

export interface SendOptions {
  /** By default the host's own address. */
  readonly source?: string;
  readonly pps?: number;
  readonly size?: number;
  /** By default the stream ends with the test. */
  readonly count?: number;
}

export interface Tally {
  readonly missing: number[];
  readonly duplicates: number[];
}

export const PERFECT: Tally = { missing: [], duplicates: [] };

const MOST_PACKETS = 30_000;

/** A socket that has joined a group. */
export class Receiver {
  constructor(
    private readonly host: string,
    readonly received: (channel: Channel) => Promise<number[]>,
    readonly leave: () => Promise<void>,
  ) {}

  /** Waits for a packet numbered `least` or higher, and gives its number. */
  async reached(stream: Stream, least = 0): Promise<number> {
    const what = `${this.host} to get packet ${least} of (${stream.source}, ${stream.group})`;
    const [first] = await until(what, async () => {
      const later = (await this.received(stream)).filter((n) => n >= least);
      return later.length > 0 && later;
    });
    return first!;
  }

  /** Which of the packets from `first` up to `end` did not arrive exactly once. */
  async tally(stream: Stream, first: number, end: number): Promise<Tally> {
    await this.reached(stream, end - 1);
    const copies = new Map<number, number>();
    for (const n of await this.received(stream)) copies.set(n, (copies.get(n) ?? 0) + 1);
    const numbers = Array.from({ length: end - first }, (_, i) => first + i);
    return {
      missing: numbers.filter((n) => !copies.has(n)),
      duplicates: numbers.filter((n) => copies.get(n)! > 1),
    };
  }

  /** The tally from packet `first` until `count` more have been sent. */
  async since(stream: Stream, first: number, count = 100): Promise<Tally> {
    return this.tally(stream, first, (await stream.sent()) + count);
  }

  /** The tally of the next `count` packets to be sent, once the stream is arriving. */
  async next(stream: Stream, count = 100): Promise<Tally> {
    await this.reached(stream);
    return this.since(stream, await stream.sent(), count);
  }
}

/** A Linux host with one interface. Its kernel speaks IGMP and MLD. */
export class Host {
  private readonly agent: Service;
  private readonly answers: AsyncIterator<string>;
  private readonly open = new Set<() => Promise<unknown>>();
  private lastId = 0;

  constructor(
    readonly namespace: Namespace,
    readonly attachment: Attachment,
  ) {
    const command = [process.execPath, join(__dirname, 'agent.js'), attachment.link];
    this.agent = namespace.spawn('agent', command, { piped: true });
    this.answers = createInterface({ input: this.agent.child.stdout! })[Symbol.asyncIterator]();
  }

  /** Our address in the family of `group`. */
  addressFor(group: string): string {
    return this.attachment.address[group.includes(':') ? 6 : 4];
  }

  async join(group: string, source?: string): Promise<Receiver> {
    const id = ++this.lastId;
    await this.ask({ command: 'join', id, group, source });
    const leave = async (): Promise<void> => {
      if (this.open.delete(leave)) await this.ask({ command: 'leave', id });
    };
    this.open.add(leave);
    const received = ({ source }: Channel): Promise<number[]> =>
      this.ask({ command: 'received', id, source });
    return new Receiver(this.namespace.name, received, leave);
  }

  async send(group: string, options: SendOptions = {}): Promise<Stream> {
    const { source = this.addressFor(group), pps = 100, size = 200 } = options;
    const { count = MOST_PACKETS } = options;
    const id = ++this.lastId;
    await this.ask({ command: 'send', id, group, source, pps, size, count });
    const stop = (): Promise<number> => this.ask({ command: 'stop', id });
    this.open.add(stop);
    return { source, group, sent: () => this.ask({ command: 'sent', id }), stop };
  }

  /** Stops every stream and leaves every group. */
  async reset(): Promise<void> {
    await Promise.all([...this.open].map((close) => close()));
    this.open.clear();
  }

  private async ask<T>(request: object): Promise<T> {
    this.agent.child.stdin!.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await this.answers.next();
    if (done) throw new Error(`The agent on ${this.namespace.name} died:\n${this.agent.log}`);
    return JSON.parse(value) as T;
  }
}
