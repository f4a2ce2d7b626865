import type { ProtocolEvent } from '../../core/environment';
import type { Datagram, InterfaceId } from '../../core/interface';
import { isoTime } from '../../core/iso-time';
import { RateLimit } from '../../core/rate-limit';
import type { Flow } from '../../forwarding/entry';
import type { Tree } from '../../protocols/pim/state/tree';
import { kindOf } from '../../router/counters';
import type { Router } from '../../router/router';
import type { Tap } from '../../router/taps';
import { toHex } from '../../wire/bytes';
import type { Fields, Protocol } from '../../wire/describe/fields';
import { describeMessage } from '../../wire/describe/message';
import { WireError } from '../../wire/error';
import { type IpPacket, decodeIp, encodeIp } from '../../wire/ip';
import { UDP_HEADER_SIZE } from '../../wire/udp';
import { type Selection, interfaceName } from '../view';
import { narrowed, selectsFlow } from './narrow';
import type { Finding, Shortage, TraceRecord } from './records';
import { StateChanges } from './states';

const DECODED_PER_SECOND = 1000;
const RECORDS_PER_SECOND = 200;
const RECORD_BURST = 1000;
const MOST_QUEUED = 1000;
/** A message may hold hundreds of groups. It counts once for each this many bytes, or part. */
const BYTES_PER_TURN = 500;
const MOST_QUEUED_BYTES = 256 * 1024;
const MOST_BFD_PEERS = 4096;

const PROTOCOLS = ['pim', 'igmp', 'mld', 'bfd'];

/** The frame or the report that the router is handling. */
interface Cause {
  readonly interface: string | undefined;
  readonly flow: Flow | undefined;
  message?: { readonly from: string; readonly type: string };
  /** Whether it concerns the selected group and source. */
  selected: boolean;
}

/** One operator's view of a running router, from now until `close`. */
export class Trace implements Partial<Tap> {
  readonly close: () => void;
  private queue: TraceRecord[] = [];
  private queuedBytes = 0;
  private skipped: Partial<Record<Shortage, number>> = {};
  private cause: Cause | undefined;
  /** The last state that each BFD sender told each receiver. */
  private readonly bfdStates = new Map<string, string>();
  private readonly states: StateChanges;
  private readonly decoding: RateLimit;
  private readonly rate: RateLimit;

  constructor(
    private readonly router: Router,
    private readonly selection: Selection,
  ) {
    this.decoding = new RateLimit(router.clock, () => DECODED_PER_SECOND);
    this.rate = new RateLimit(router.clock, () => RECORDS_PER_SECOND, RECORD_BURST);
    this.states = new StateChanges(router, selection);
    this.close = router.taps.add(this);
  }

  /** What has happened since the last call, and then what was left out. */
  take(): TraceRecord[] {
    const { queue, skipped: counts } = this;
    [this.queue, this.queuedBytes, this.skipped] = [[], 0, {}];
    if (Object.keys(counts).length > 0) queue.push(this.stamped({ kind: 'skipped', counts }));
    return queue;
  }

  begin(id: InterfaceId, flow: Flow | undefined): void {
    const name = interfaceName(this.router, id) ?? undefined;
    this.cause = { interface: name, flow, selected: selectsFlow(this.selection, flow ?? {}) };
  }

  end(): void {
    this.cause = undefined;
  }

  received(name: string, packet: IpPacket): void {
    const shown = this.message('received', name, packet, () => packet);
    if (!this.cause) return;
    this.cause.message = { from: packet.source, type: kindOf(packet)[1] };
    this.cause.selected ||= shown;
  }

  sent(name: string, datagram: Datagram): void {
    this.message('sent', name, datagram, () => decodeIp(encodeIp(datagram)));
  }

  dropped(protocol: string, reason: string): void {
    const { cause, selection } = this;
    if (!(cause?.selected ?? selectsFlow(selection, {})) || !this.isOn(cause?.interface)) return;
    const flow = cause?.flow && { source: cause.flow.source, group: cause.flow.group };
    this.add({
      kind: 'refused',
      interface: cause?.interface,
      protocol,
      ...cause?.message,
      ...flow,
      reason,
    });
  }

  derived(tree: Tree): void {
    const changes = this.states.changes(tree);
    if (!changes) return this.skip('flows');
    for (const change of changes) this.add(change);
  }

  event(event: ProtocolEvent): void {
    if (selectsFlow(this.selection, event) && this.isOn(event.interface))
      this.add({ kind: 'event', ...event });
  }

  private isOn(name: string | undefined): boolean {
    return this.selection.interface === undefined || this.selection.interface === name;
  }

  /** Says whether the message was found to be a selected one. */
  private message(
    kind: 'received' | 'sent',
    name: string,
    datagram: Datagram,
    packet: () => IpPacket,
  ): boolean {
    const [protocol, claimed] = kindOf(datagram);
    if (!this.isOn(name) || !PROTOCOLS.includes(protocol)) return false;
    const byFlow = !selectsFlow(this.selection, {});
    if (byFlow && (protocol === 'bfd' || claimed === 'hello')) return false;
    if (protocol === 'bfd' && (claimed === 'echo' || !this.isBfdNews(name, datagram))) return false;
    const { source: from, destination: to, payload } = datagram;
    for (let left = Math.max(1, payload.length); left > 0; left -= BYTES_PER_TURN) {
      if (this.decoding.take()) continue;
      this.skip('undecoded');
      return false;
    }
    const shown = narrowed(describe(protocol as Protocol, packet()), this.selection);
    if (!shown) return false;
    const { type = claimed, ...fields } = shown;
    this.add(
      { kind, interface: name, protocol, type: String(type), from, to, fields },
      payload.length,
    );
    return true;
  }

  /** Most BFD packets repeat the last. The diagnostic, state and discriminator are what matter. */
  private isBfdNews(name: string, { source, destination, payload }: Datagram): boolean {
    const control = payload.subarray(UDP_HEADER_SIZE);
    const state = `${control[0]} ${(control[1] ?? 0) >> 6} ${toHex(control.subarray(4, 8))}`;
    const key = `${name} ${source} ${destination}`;
    if (this.bfdStates.get(key) === state) return false;
    if (this.bfdStates.size >= MOST_BFD_PEERS) this.bfdStates.clear();
    this.bfdStates.set(key, state);
    return true;
  }

  private add(finding: Finding, bytes = 0): void {
    if (this.queue.length >= MOST_QUEUED || this.queuedBytes >= MOST_QUEUED_BYTES)
      return this.skip('queue');
    if (!this.rate.take()) return this.skip('rate');
    this.queuedBytes += bytes;
    this.queue.push(this.stamped(finding));
  }

  private skip(shortage: Shortage): void {
    this.skipped[shortage] = (this.skipped[shortage] ?? 0) + 1;
  }

  private stamped(finding: Finding): TraceRecord {
    return { time: isoTime(this.router.clock.wallTime()), ...finding };
  }
}

function describe(protocol: Protocol, packet: IpPacket): Fields {
  try {
    return describeMessage(protocol, packet);
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    return { error: error.reason };
  }
}
