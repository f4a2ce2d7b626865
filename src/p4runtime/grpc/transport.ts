import { Code } from '../status';
import { RpcError, type StreamEnd, type Transport } from '../transport';
import { Channel, type GrpcOptions } from './channel';
import { P4RUNTIME } from './common';

/** Reaches the P4Runtime server at `host:port`, never through a proxy. */
export function grpcTransport(address: string, options: GrpcOptions = {}): Transport {
  const channel = new Channel(address, options);
  const streams = new Set<StreamEnd>();
  let closed = false;
  const refuse = (): Promise<never> =>
    Promise.reject(new RpcError(Code.CANCELLED, 'the transport is closed'));
  return {
    description: address,
    call: (method, request, deadlineMs) =>
      closed ? refuse() : channel.call(P4RUNTIME + method, request, deadlineMs),
    read: (request, deadlineMs) =>
      closed ? refuse() : channel.collect(`${P4RUNTIME}Read`, request, deadlineMs),
    stream(client): StreamEnd {
      // A session that failed takes its connection with it, and gRPC's own back-off too.
      const forget = (error?: RpcError): void => {
        if (streams.delete(stream) && error && !streams.size) channel.disconnect({ failed: true });
      };
      const stream = channel.stream(`${P4RUNTIME}StreamChannel`, {
        send: (message) => client.send(message),
        close: (error) => {
          forget(error);
          client.close(error);
        },
      });
      streams.add(stream);
      return {
        ...stream,
        close: (error): void => {
          stream.close(error);
          forget(error);
        },
      };
    },
    close(): void {
      closed = true;
      for (const stream of streams) stream.close();
      streams.clear();
      channel.disconnect();
    },
  };
}
