import type { Address } from '../core/address';
import type { Timer } from '../core/clock';
import type { Environment } from '../core/environment';
import { Fifo } from '../core/fifo';
import type { Packet } from '../p4runtime/entities';
import { PIM_PROTOCOL, ipInFrame, trafficOf } from './frames';
import { PUNT } from './generated/names';

const MAX_BYTES = 64 * 2 ** 20;
/** Roughly what a waiting packet takes besides its bytes. */
const OVERHEAD_BYTES = 400;

/** Packet-outs that may wait before they get the event loop to themselves, for `DRAIN_MS`. */
const MAX_OUTGOING = 64;
const DRAIN_MS = 1;

const sizeOf = ({ payload }: Packet): number => payload.length + OVERHEAD_BYTES;

interface Arrival {
  readonly packet: Packet;
  /** Of a Hello or a goodbye. */
  readonly sender: Address | undefined;
}

interface Queue {
  readonly waiting: Fifo<Arrival>;
  bytes: number;
  /** The last goodbye, or Hello after one, that waits here from each sender. */
  readonly greeters: Map<Address | undefined, Arrival>;
}

/**
 * The meters admit more than a busy controller can handle. What it cannot handle at once waits
 * here, in a queue for each interface and kind of traffic, and the queues take turns. So a flood
 * delays only its own kind, and Hellos and BFD never wait.
 */
export class Inbox {
  /** In the order of their turns. None is empty. */
  private readonly queues = new Map<string, Queue>();
  private readonly timer: Timer;
  private bytes = 0;
  /** The time that may go on packets before other work has its turn. */
  private spent: (() => boolean) | undefined;

  constructor(
    private readonly env: Environment,
    private readonly handle: (packet: Packet) => void,
    /** Our answers that have yet to leave. More input would only add to them. */
    private readonly outgoing: () => number,
    private readonly maxBytes = MAX_BYTES,
  ) {
    this.timer = env.clock.timer(() => this.serve());
  }

  add(packet: Packet): void {
    if (this.queues.size === 0 && !this.spent?.() && !this.congested) {
      this.slice();
      return this.handle(packet);
    }
    const { reason, iif } = packet.metadata;
    const kind = Number(reason) === PUNT.CONTROL ? trafficOf(packet.payload) : reason;
    const greets = kind === 'hello' || kind === 'goodbye';
    const key = `${iif} ${greets ? PIM_PROTOCOL : kind}`;
    const sender = greets ? ipInFrame(packet.payload)?.source : undefined;
    if (kind === 'bfd' || (kind === 'hello' && !this.queues.get(key)?.greeters.has(sender)))
      return this.handle(packet);
    // The payload is a view, which would keep all that was read with it.
    this.enqueue(key, { packet: { ...packet, payload: new Uint8Array(packet.payload) }, sender });
    while (this.bytes > this.maxBytes) this.shed();
    if (!this.timer.running) this.timer.start(0);
  }

  clear(): void {
    this.queues.clear();
    this.bytes = 0;
    this.spent = undefined;
    this.timer.stop();
  }

  private get congested(): boolean {
    return this.outgoing() > MAX_OUTGOING;
  }

  private slice(): () => boolean {
    if (!this.timer.running) this.timer.start(0);
    return (this.spent ??= this.env.clock.timeSlice());
  }

  private enqueue(key: string, arrival: Arrival): void {
    let queue = this.queues.get(key);
    if (!queue)
      this.queues.set(key, (queue = { waiting: new Fifo(), bytes: 0, greeters: new Map() }));
    queue.waiting.push(arrival);
    if (arrival.sender) queue.greeters.set(arrival.sender, arrival);
    queue.bytes += sizeOf(arrival.packet);
    this.bytes += sizeOf(arrival.packet);
  }

  /** Takes a queue's oldest packet, and sends the queue to the back. */
  private take(key: string, queue: Queue): Packet {
    const arrival = queue.waiting.shift()!;
    const { packet, sender } = arrival;
    if (queue.greeters.get(sender) === arrival) queue.greeters.delete(sender);
    this.bytes -= sizeOf(packet);
    queue.bytes -= sizeOf(packet);
    this.queues.delete(key);
    if (queue.waiting.length > 0) this.queues.set(key, queue);
    return packet;
  }

  private shed(): void {
    const longest = [...this.queues].reduce((a, b) => (b[1].bytes > a[1].bytes ? b : a));
    this.take(...longest);
    this.env.drop('switch', 'backlog-limit');
  }

  private serve(): void {
    this.spent = undefined;
    if (this.queues.size === 0) return;
    if (this.congested) return void this.timer.start(DRAIN_MS);
    const spent = this.slice();
    for (const [key, queue] of this.queues) {
      this.handle(this.take(key, queue));
      if (spent()) return;
    }
  }
}
