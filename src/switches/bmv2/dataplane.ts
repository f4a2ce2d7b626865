import { Frame } from '../../p4runtime/generated/dataplane';
import { Channel } from '../../p4runtime/grpc/channel';
import { Code } from '../../p4runtime/status';
import { RpcError, type StreamEnd } from '../../p4runtime/transport';

const PACKET_STREAM = '/p4.bm.DataplaneInterface/PacketStream';
const RETRY_MS = 25;

/**
 * BMv2's ports as a gRPC stream of frames. BMv2 refuses the stream until it has a program, and
 * accepts it without a word. It serves only one, so we offer two: when one is refused as being the
 * second, the other is known to be up.
 */
export class Dataplane {
  private readonly channel: Channel;
  private readonly offers = new Set<StreamEnd>();
  private readonly retries = new Set<NodeJS.Timeout>();
  private stream: StreamEnd | undefined;
  private ready = Promise.resolve();
  private settle = (): void => {};

  constructor(
    address: string,
    private readonly deviceId: bigint,
    private readonly transmit: (port: number, frame: Uint8Array) => void,
  ) {
    this.channel = new Channel(address, {});
    this.open();
  }

  /** Resolves once frames flow, or the switch has stopped. */
  whenReady(): Promise<void> {
    return this.ready;
  }

  receive(port: number, packet: Uint8Array): void {
    this.stream?.send(Frame.encode({ deviceId: this.deviceId, port, packet }));
  }

  close(): void {
    for (const retry of this.retries) clearTimeout(retry);
    for (const offer of this.offers) offer.close(new RpcError(Code.CANCELLED, 'stopped'));
    this.stream = undefined;
    this.channel.disconnect();
    this.settle();
  }

  private open(): void {
    this.stream = undefined;
    this.ready = new Promise((resolve) => (this.settle = resolve));
    this.offer();
    this.offer();
  }

  private offer(): void {
    const stream = this.channel.stream(PACKET_STREAM, {
      send: (bytes) => {
        const { port, packet } = Frame.decode(bytes);
        this.transmit(port, packet);
      },
      close: (error) => {
        this.offers.delete(stream);
        if (stream === this.stream) return this.open();
        if (error?.code === Code.RESOURCE_EXHAUSTED && this.offers.size) {
          [this.stream] = this.offers;
          return this.settle();
        }
        const retry = setTimeout(() => this.retries.delete(retry) && this.offer(), RETRY_MS);
        this.retries.add(retry);
      },
    });
    this.offers.add(stream);
  }
}
