import { type Address, familyOf } from '../../core/address';
import type { Clock } from '../../core/clock';
import type { Random } from '../../core/random';
import { IP_PROTOCOL } from '../../wire/ip';
import { encodeUdp } from '../../wire/udp';
import { consecutive } from '../addresses';
import type { LabEvent } from '../plan/events';
import { DATA_PORT, numberedPayload } from '../payload';
import type { Stack } from './stack';

export const ROUNDING_MS = 1e-4;

/** Evenly spaced packets. Times are by the clock. */
export interface Run {
  /** The number of the first. */
  readonly first: number;
  readonly at: number;
  readonly intervalMs: number;
  count: number;
}

export interface SentFlow {
  readonly source: Address;
  readonly group: Address;
  /** Also the number of the next packet. */
  sent: number;
  /** When each packet was due, in order. */
  readonly runs: Run[];
  /** What to add to a packet's number for its RTP sequence number. */
  rtpOffset: number;
  ssrc: number;
}

/** A host's outgoing flows. */
export class TrafficSender {
  readonly flows = new Map<Address, SentFlow>();
  private pausedUntil = -Infinity;

  constructor(
    private readonly stack: Stack,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {}

  /** The groups take turns, so that packets leave evenly spaced however many groups there are. */
  start(event: LabEvent<'send'>): void {
    const flows = consecutive(event.send, event.count).map((group) => this.flow(group, event));
    const total = Math.ceil((event.pps * event.for) / 1000 - 1e-9) * flows.length;
    const start = this.clock.now();
    const dueAt = (index: number): number => start + (index * 1000) / (event.pps * flows.length);
    let next = 0;
    const timer = this.clock.timer(() => {
      const [now, spent] = [this.clock.now(), this.clock.timeSlice()];
      while (next < total && dueAt(next) <= now && !spent()) {
        const at = dueAt(next);
        const flow = flows[next++ % flows.length]!;
        if (at >= this.pausedUntil) this.send(flow, event, at);
      }
      if (next < total) timer.startAt(dueAt(next));
    });
    timer.startAt(start);
  }

  pause(ms: number): void {
    this.pausedUntil = Math.max(this.pausedUntil, this.clock.now() + ms);
  }

  private flow(group: Address, { rtp }: LabEvent<'send'>): SentFlow {
    let flow = this.flows.get(group);
    if (!flow) {
      const source = this.stack.attachment.addresses[familyOf(group)]!;
      const ssrc = this.random.uint32();
      flow = { source, group, sent: 0, runs: [], rtpOffset: 0, ssrc };
      this.flows.set(group, flow);
    }
    if (typeof rtp === 'object') {
      flow.ssrc = rtp.ssrc ?? flow.ssrc;
      if (rtp.firstSequence !== undefined) flow.rtpOffset = rtp.firstSequence - flow.sent;
    }
    return flow;
  }

  private send(flow: SentFlow, event: LabEvent<'send'>, at: number): void {
    const { source, group: destination, ssrc } = flow;
    const number = flow.sent++;
    const intervalMs = 1000 / event.pps;
    const run = flow.runs.at(-1);
    const inStep = run && Math.abs(run.at + run.count * run.intervalMs - at) < ROUNDING_MS;
    if (inStep && run.intervalMs === intervalMs) run.count++;
    else flow.runs.push({ first: number, at, intervalMs, count: 1 });
    const rtp = event.rtp ? { sequence: (number + flow.rtpOffset) & 0xffff, ssrc } : undefined;
    const data = numberedPayload(number, event.size, rtp);
    const udp = { sourcePort: DATA_PORT, destinationPort: DATA_PORT, payload: data };
    const payload = encodeUdp(udp, source, destination);
    this.stack.send(
      { source, destination, protocol: IP_PROTOCOL.udp, ttl: event.ttl, payload },
      event.dontFragment,
    );
  }
}
