import type { Clock, Timer } from '../core/clock';
import type { Mac } from '../core/interface';
import type { Random } from '../core/random';
import { toHex } from '../wire/bytes';
import { Fifo } from '../core/fifo';
import { ETHERNET_HEADER_SIZE, type Flow, FlowMap, flowOf, isLaterFragment } from './flow';
import { Listeners, type Unsubscribe } from './listeners';
import type { LinkData } from './report';
import { type Attachment, DEFAULT_MTU, type LinkSpec } from './topology';

export type LinkState = 'up' | 'cut' | 'down';

export interface LinkFrame {
  readonly link: string;
  /** The member that sent it. */
  readonly from: string;
  /** When it was sent. */
  readonly timeMs: number;
  readonly bytes: Uint8Array;
  /** Present on native multicast data. */
  readonly flow: Flow | undefined;
}

/** A router's or a host's end of a link. */
export interface Station {
  receive(frame: LinkFrame): void;
  setCarrier(up: boolean): void;
}

/** One Ethernet segment. */
export interface LabLink {
  readonly spec: LinkSpec;
  readonly state: LinkState;
  /** The members whose frames are lost, while the link carries the others'. */
  readonly muted: ReadonlySet<string>;
  /** Puts a frame on the link, as if `from` had sent it. Every other member may hear it. */
  inject(bytes: Uint8Array, from?: string): void;
  /** Hears each frame that the link carries. */
  tap(listener: (frame: LinkFrame) => void): Unsubscribe;
  /** Loses each frame for which `test` is true. */
  dropIf(test: (frame: LinkFrame) => boolean): Unsubscribe;
}

export class Link implements LabLink {
  state: LinkState = 'up';
  readonly muted = new Set<string>();
  private mtu: number;
  private readonly stations = new Map<string, Station>();
  private readonly owners = new Map<Mac, string>();
  private readonly inFlight = new Fifo<LinkFrame>();
  private readonly timer: Timer;
  private readonly taps = new Listeners<LinkFrame>();
  private readonly filters = new Set<(frame: LinkFrame) => boolean>();
  private readonly packets = new Map<string, FlowMap<number>>();

  constructor(
    public spec: LinkSpec,
    private readonly clock: Clock,
    private readonly random: Random,
    /** The lab's time. */
    private readonly now: () => number,
  ) {
    this.mtu = spec.mtu ?? DEFAULT_MTU;
    this.timer = clock.timer(() => this.deliverDue());
  }

  attach({ member, mac }: Attachment, station: Station): void {
    this.stations.set(member, station);
    this.owners.set(mac, member);
  }

  /** A link with no `mtu` of its own carries whatever its members are set to send. */
  allowMtu(mtu: number): void {
    if (this.spec.mtu === undefined) this.mtu = Math.max(this.mtu, mtu);
  }

  /** Frames that are on their way keep their order. */
  change({ cost, delay, loss }: { cost?: number; delay?: number; loss?: number }): void {
    const { spec } = this;
    this.spec = {
      ...spec,
      cost: cost ?? spec.cost,
      delayMs: delay ?? spec.delayMs,
      loss: loss ?? spec.loss,
    };
    this.arm();
  }

  setState(state: LinkState): void {
    const hadCarrier = this.state !== 'down';
    this.state = state;
    if (state === 'up') this.muted.clear();
    else this.inFlight.clear();
    if (hadCarrier === (state !== 'down')) return;
    for (const station of this.stations.values()) station.setCarrier(!hadCarrier);
  }

  inject(bytes: Uint8Array, from = '(injected)'): void {
    const size = bytes.length - ETHERNET_HEADER_SIZE;
    if (this.state !== 'up' || size < 0 || size > this.mtu) return;
    if (this.spec.loss > 0 && this.random.between(0, 1) < this.spec.loss) return;
    const frame = { link: this.spec.name, from, timeMs: this.now(), bytes, flow: flowOf(bytes) };
    for (const drops of this.filters) if (drops(frame)) return;
    this.inFlight.push(frame);
    if (!this.timer.running) this.arm();
  }

  tap(listener: (frame: LinkFrame) => void): Unsubscribe {
    return this.taps.add(listener);
  }

  dropIf(test: (frame: LinkFrame) => boolean): Unsubscribe {
    this.filters.add(test);
    return () => void this.filters.delete(test);
  }

  data(): LinkData[] {
    return [...this.packets].flatMap(([from, flows]) =>
      Array.from(flows, ([source, group, packets]) => ({ source, group, from, packets })),
    );
  }

  private arm(): void {
    const next = this.inFlight.first;
    if (next) this.timer.start(next.timeMs + this.spec.delayMs - this.now());
  }

  private deliverDue(): void {
    // The margin covers rounding in the sum of a time and a delay.
    const sentBy = this.now() - this.spec.delayMs + 1e-6;
    const spent = this.clock.timeSlice();
    while (this.inFlight.first && this.inFlight.first.timeMs <= sentBy && !spent()) {
      this.deliver(this.inFlight.shift()!);
    }
    this.arm();
  }

  private deliver(frame: LinkFrame): void {
    const { bytes, from, flow } = frame;
    if (this.muted.has(from)) return;
    if (flow && !isLaterFragment(bytes)) this.count(from, flow);
    this.taps.tell(frame);
    // As a bridge does: unicast goes to its owner, and everything else to all.
    const owner = bytes[0]! & 1 ? undefined : this.owners.get(toHex(bytes, ':', 0, 6));
    if (owner === undefined) {
      for (const [member, station] of this.stations) if (member !== from) station.receive(frame);
    } else if (owner !== from) {
      this.stations.get(owner)!.receive(frame);
    }
  }

  private count(from: string, { source, group }: Flow): void {
    let flows = this.packets.get(from);
    if (!flows) this.packets.set(from, (flows = new FlowMap()));
    flows.set(source, group, (flows.get(source, group) ?? 0) + 1);
  }
}
