import { Batch, BATCH_SIZE, SLOT_BYTES } from './batch';
import {
  SOL_SOCKET,
  checked,
  lastError,
  libc,
  serveDescriptor,
  SOCK_RAW,
  SOCKET_FLAGS,
} from './libc';
import { type LinkState, type LinkWatch, watchLink } from './links';
import { finishOffloads, OFFLOAD_HEADER } from './offload';

const AF_PACKET = 17;
const ETH_P_ALL = 3;
const SOL_PACKET = 263;
const Socket = { sendBuffer: 7, receiveBuffer: 8, forceSendBuffer: 32, forceReceiveBuffer: 33 };
const Packet = { addMembership: 1, statistics: 6, auxdata: 8, vnetHeader: 15, ignoreOutgoing: 23 };
const PACKET_MR_PROMISC = 1;
/** Holds a few thousand frames while the process is busy with something else. */
const BUFFER_BYTES = 8 << 20;
/** Batches read in one turn of the event loop, so that a flood starves no timer. */
const BATCHES_PER_TURN = 4;
const MAC_ADDRESSES = 12;

export interface PortListener {
  /** `frame` is valid only during the call. */
  receive(frame: Uint8Array): void;
  /** Told of each change, but not of the state at the start. */
  carrier?(up: boolean): void;
  /** The interface was made anew, and could not be opened. */
  failed?(error: unknown): void;
}

export interface PortCounts {
  received: number;
  sent: number;
  /** Lost because we did not read in time, or too large to read. */
  receiveDrops: number;
  /** Refused by Linux: the link was down or full, or the frame over its MTU. */
  sendDrops: number;
}

/** All ports share these, as only one is read or written at a time. */
let batches: { incoming: Batch; outgoing: Batch } | undefined;
const unflushed = new Set<Port>();

function flushAll(): void {
  for (const port of unflushed) port.flush();
}

function configure(fd: number, name: string, index: number): void {
  const set = (level: number, option: number, ...values: number[]): number => {
    const bytes = new Uint8Array(Int32Array.from(values).buffer);
    return libc().setsockopt(fd, level, option, bytes, bytes.length);
  };
  if (set(SOL_SOCKET, Socket.forceReceiveBuffer, BUFFER_BYTES) < 0) {
    set(SOL_SOCKET, Socket.receiveBuffer, BUFFER_BYTES);
  }
  if (set(SOL_SOCKET, Socket.forceSendBuffer, BUFFER_BYTES) < 0) {
    set(SOL_SOCKET, Socket.sendBuffer, BUFFER_BYTES);
  }
  checked(set(SOL_PACKET, Packet.auxdata, 1), `read VLAN tags on ${name}`);
  checked(set(SOL_PACKET, Packet.vnetHeader, 1), `read offload headers on ${name}`);
  checked(set(SOL_PACKET, Packet.ignoreOutgoing, 1), `open ${name}, which takes Linux 4.20`);
  const promiscuous = set(SOL_PACKET, Packet.addMembership, index, PACKET_MR_PROMISC, 0, 0);
  checked(promiscuous, `make ${name} promiscuous`);
  // The socket has no protocol until now, so it has heard no other interface.
  const address = Buffer.alloc(20);
  address.writeUInt16LE(AF_PACKET);
  address.writeUInt16BE(ETH_P_ALL, 2);
  address.writeInt32LE(index, 4);
  checked(libc().bind(fd, address, address.length), `bind to ${name}`);
}

/** A Linux interface as a switch port. It takes root or CAP_NET_RAW. */
export class Port {
  private readonly link: LinkWatch;
  private readonly tally: PortCounts = { received: 0, sent: 0, receiveDrops: 0, sendDrops: 0 };
  private socket: { fd: number; index: number; close(): void } | undefined;
  private queue: Uint8Array[] = [];
  private wasUp: boolean;

  constructor(
    readonly name: string,
    private readonly listener: PortListener,
  ) {
    this.link = watchLink(name, (state) => this.linkChanged(state));
    this.wasUp = this.up;
    try {
      this.open(this.link.state.index);
    } catch (error) {
      this.link.close();
      throw error;
    }
  }

  get up(): boolean {
    return this.link.state.up;
  }

  get counts(): PortCounts {
    this.collectKernelDrops();
    return { ...this.tally };
  }

  /** Keeps `frame` until the current task ends, and then sends all that wait in one call. */
  send(frame: Uint8Array): void {
    if (frame.length > SLOT_BYTES - OFFLOAD_HEADER) return void this.tally.sendDrops++;
    if (unflushed.size === 0) queueMicrotask(flushAll);
    unflushed.add(this);
    if (this.queue.push(frame) === BATCH_SIZE) this.flush();
  }

  flush(): void {
    const { queue, socket, tally } = this;
    this.queue = [];
    unflushed.delete(this);
    if (!socket) return void (tally.sendDrops += queue.length);
    const { outgoing } = batches!;
    queue.forEach((frame, index) => outgoing.put(index, OFFLOAD_HEADER, frame));
    for (let first = 0; first < queue.length;) {
      const sent = libc().sendmmsg(socket.fd, outgoing.from(first), queue.length - first, 0);
      if (sent > 0) tally.sent += sent;
      else tally.sendDrops++;
      first += Math.max(sent, 1);
    }
  }

  close(): void {
    this.flush();
    this.closeSocket();
    this.link.close();
  }

  private open(index: number): void {
    const type = SOCK_RAW | SOCKET_FLAGS;
    const fd = checked(libc().socket(AF_PACKET, type, 0), `open ${this.name}`);
    try {
      configure(fd, this.name, index);
    } catch (error) {
      libc().close(fd);
      throw error;
    }
    batches ??= { incoming: new Batch(true), outgoing: new Batch(false) };
    this.socket = { fd, index, close: serveDescriptor(fd, () => this.read()) };
  }

  private closeSocket(): void {
    this.collectKernelDrops();
    this.socket?.close();
    this.socket = undefined;
  }

  private linkChanged({ index, up }: LinkState): void {
    if (index !== this.socket?.index) {
      this.closeSocket();
      try {
        if (index !== 0) this.open(index);
      } catch (error) {
        this.listener.failed?.(error);
      }
    }
    if (up === this.wasUp) return;
    this.wasUp = up;
    this.listener.carrier?.(up);
  }

  private read(): void {
    const { incoming } = batches!;
    for (let round = 0; round < BATCHES_PER_TURN && this.socket; round++) {
      const count = libc().recvmmsg(this.socket.fd, incoming.from(0), BATCH_SIZE, 0, null);
      // Linux consumes a frame whose offloads it cannot describe, and says EINVAL.
      if (count < 0 && lastError() === 'EINVAL') this.tally.receiveDrops++;
      for (let index = 0; index < count; index++) this.deliver(incoming, index);
      flushAll();
      if (count < BATCH_SIZE) return;
    }
  }

  private deliver(incoming: Batch, index: number): void {
    const message = incoming.take(index);
    if (!message) return void this.tally.receiveDrops++;
    const tag = incoming.vlanTag(index);
    for (const frame of finishOffloads(message)) {
      this.tally.received++;
      this.listener.receive(
        tag
          ? Buffer.concat([frame.subarray(0, MAC_ADDRESSES), tag, frame.subarray(MAC_ADDRESSES)])
          : frame,
      );
    }
  }

  /** Reading the kernel's count resets it. */
  private collectKernelDrops(): void {
    if (!this.socket) return;
    const statistics = Buffer.alloc(8);
    const length = Int32Array.of(statistics.length);
    libc().getsockopt(this.socket.fd, SOL_PACKET, Packet.statistics, statistics, length);
    this.tally.receiveDrops += statistics.readUInt32LE(4);
  }
}

export const openPort = (name: string, listener: PortListener): Port => new Port(name, listener);
