import { isIP } from 'node:net';
import type { Call, ChannelCredentials, Client, ServiceError, StatusObject } from '@grpc/grpc-js';
import { InputError } from '../../core/errors';
import { Code } from '../status';
import { RpcError, type StreamEnd } from '../transport';
import { deserialize, DETAILS, grpc, MAX_BACKLOG, MAX_MESSAGE, serialize } from './common';
import { SendQueue } from './send-queue';
import { clientCredentials, type ClientTls } from './tls';

export interface GrpcOptions {
  /** Without it, the connection is not encrypted. */
  readonly tls?: ClientTls;
}

/** How long a stream that we ended may take to deliver what was already sent. */
const LINGER_MS = 1000;

/** With HTTP/2's 64 KB, a burst of Joins backs up in the switch: BFD waits, and BMv2 drops frames. */
const RECEIVE_WINDOW = 4 * 2 ** 20;

export function checkAddress(address: string): void {
  const port = /^(?:\[[0-9a-f:.]+\]|[\w.-]+):(\d+)$/i.exec(address)?.[1];
  if (port === undefined || Number(port) > 65535) {
    throw new InputError(`"${address}" is not an address such as 127.0.0.1:9559 or [::1]:9559`);
  }
}

/** Takes gRPC's padding off the cause of a failure to connect. */
const tidy = (details: string): string =>
  details
    .replace(/^No connection established\. Last error: (Error: )?/, '')
    .replace(/( \(\d{4}-[\d:.TZ-]+\))?\.? Resolution note: *$/, '')
    .trim();

/** A gRPC connection that carries encoded messages. It connects on first use. */
export class Channel {
  private readonly credentials: ChannelCredentials;
  private readonly serverName: string;
  private client: Client | undefined;
  /** The calls on `client` that await their answers. */
  private pending = new Set<Call>();

  constructor(
    private readonly address: string,
    private readonly options: GrpcOptions,
  ) {
    checkAddress(address);
    this.serverName = options.tls?.serverName ?? address.replace(/^\[|\]?:\d+$/g, '');
    this.credentials = clientCredentials(options.tls, this.serverName);
  }

  call(path: string, request: Uint8Array, deadlineMs: number): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const options = { deadline: Date.now() + deadlineMs };
      const done = (error: ServiceError | null, response?: Uint8Array): void =>
        error ? reject(this.rpcError(error)) : resolve(response!);
      this.track(
        this.open().makeUnaryRequest(path, serialize, deserialize, request, options, done),
      );
    });
  }

  /** A call that is answered with a stream. */
  collect(path: string, request: Uint8Array, deadlineMs: number): Promise<Uint8Array[]> {
    return new Promise((resolve, reject) => {
      const responses: Uint8Array[] = [];
      const options = { deadline: Date.now() + deadlineMs };
      const call = this.open().makeServerStreamRequest(
        path,
        serialize,
        deserialize,
        request,
        options,
      );
      this.track(call);
      call
        .on('data', (response: Uint8Array) => responses.push(response))
        .on('error', (error: ServiceError) => reject(this.rpcError(error)))
        .on('end', () => resolve(responses));
    });
  }

  stream(path: string, peer: StreamEnd): StreamEnd {
    const call = this.open().makeBidiStreamRequest(path, serialize, deserialize);
    const queue = new SendQueue(call);
    let open = true;
    const ended = (error?: RpcError): void => {
      if (!open) return;
      open = false;
      peer.close(error);
    };
    call.on('data', (message: Uint8Array) => open && peer.send(message));
    call.on('error', (error: ServiceError) => ended(this.rpcError(error)));
    call.on('end', () => ended());
    return {
      send: (message, urgent = false): void => {
        if (!open) return;
        queue.add(message, urgent);
        if (queue.length <= MAX_BACKLOG) return;
        ended(new RpcError(Code.RESOURCE_EXHAUSTED, 'the server has stopped reading'));
        call.cancel();
      },
      backlog: (): number => queue.length,
      close: (error): void => {
        if (!open) return;
        open = false;
        if (error) return call.cancel();
        queue.end();
        setTimeout(() => call.cancel(), LINGER_MS).unref();
      },
    };
  }

  /**
   * Lets go of the connection. Its calls are cancelled: at once if it has `failed`, and otherwise if
   * they are not answered soon. The next call makes a new connection.
   */
  disconnect({ failed = false } = {}): void {
    const { pending } = this;
    this.pending = new Set();
    const cancel = (): void => pending.forEach((call) => call.cancel());
    if (failed) cancel();
    else if (pending.size > 0) setTimeout(cancel, LINGER_MS).unref();
    this.client?.close();
    this.client = undefined;
  }

  private track(call: Call): void {
    const { pending } = this;
    pending.add(call);
    call.once('status', () => pending.delete(call));
  }

  private rpcError({ code, details, metadata }: StatusObject): RpcError {
    let cause = tidy(details);
    // All that gRPC tells of a server that accepted the connection and then hung up.
    if (cause.startsWith('Failed to connect')) {
      cause = this.options.tls
        ? 'the server hung up after the TLS handshake; it may have refused our client certificate, or want one'
        : 'the server hung up at once; it may require TLS';
    }
    return new RpcError(code, cause, metadata?.get(DETAILS)[0] as Buffer | undefined);
  }

  private open(): Client {
    // Node objects to an address as the name in a TLS hello. The certificate is checked apart.
    const helloName = isIP(this.serverName) ? 'switch.invalid' : this.serverName;
    return (this.client ??= new (grpc().Client)(`dns:${this.address}`, this.credentials, {
      ...MAX_MESSAGE,
      ...(this.options.tls && { 'grpc.ssl_target_name_override': helloName }),
      'grpc-node.flow_control_window': RECEIVE_WINDOW,
      'grpc.enable_http_proxy': 0,
      'grpc.enable_channelz': 0,
      'grpc.enable_retries': 0,
      // Even so, gRPC would take a megabyte of messages as sent, and make BFD wait behind them.
      'grpc.per_rpc_retry_buffer_size': 0,
      'grpc.service_config_disable_resolution': 1,
      // A shared pool would hand back the connection that has just been given up for dead.
      'grpc.use_local_subchannel_pool': 1,
    }));
  }
}
