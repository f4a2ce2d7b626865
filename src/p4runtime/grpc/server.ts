import { setImmediate as nextTurn } from 'node:timers/promises';
import type {
  Server,
  ServerDuplexStream,
  ServerUnaryCall,
  ServerWritableStream,
  StatusObject,
  sendUnaryData,
} from '@grpc/grpc-js';
import { OperationError } from '../../core/errors';
import { Fifo } from '../../core/fifo';
import { batchError, batchOutcomes, Code, toRpcError } from '../status';
import { RpcError, type Service, type StreamEnd, type UnaryMethod } from '../transport';
import { checkAddress } from './channel';
import {
  deserialize,
  DETAILS,
  grpc,
  MAX_BACKLOG,
  MAX_MESSAGE,
  P4RUNTIME,
  serialize,
} from './common';
import { serverCredentials, type ServerTls } from './tls';

export interface ServeOptions {
  readonly tls?: ServerTls;
}

export interface GrpcServer {
  /** With the port that was chosen, if 0 was asked for. */
  readonly address: string;
  /** Drops every connection, and resolves when the port is free. */
  close(): Promise<void>;
}

type Bytes = Uint8Array;

const UNARY: UnaryMethod[] = [
  'Write',
  'SetForwardingPipelineConfig',
  'GetForwardingPipelineConfig',
  'Capabilities',
];

/** Frees the place of a controller that vanished, so that a standby can have it. */
const KEEPALIVE = { 'grpc.keepalive_time_ms': 10_000, 'grpc.keepalive_timeout_ms': 10_000 };

/** A trailer of over 64 KB in base64 never arrives, so a large batch gets its codes alone. */
function fitted(error: RpcError): RpcError {
  if (!error.details || error.details.length < 45_000) return error;
  return batchError(batchOutcomes(error).map(({ code }) => ({ code, message: '' })));
}

function statusOf(thrown: unknown): StatusObject {
  const error = fitted(toRpcError(thrown));
  const metadata = new (grpc().Metadata)();
  if (error.details) metadata.set(DETAILS, serialize(error.details));
  return { code: error.code, details: error.message, metadata };
}

/** Left alone, gRPC writes one message for each turn of the event loop, which a busy port outruns. */
function writeInBatches(call: ServerDuplexStream<Bytes, Bytes>): void {
  call._writev = (chunks, done): void =>
    chunks.forEach(({ chunk, encoding }, i) =>
      call._write(chunk, encoding, i === chunks.length - 1 ? done : (): void => {}),
    );
}

function serveStream(service: Service, call: ServerDuplexStream<Bytes, Bytes>): void {
  writeInBatches(call);
  let open = true;
  let server: StreamEnd | undefined;
  const finish = (error?: RpcError): void => {
    if (!open) return;
    open = false;
    if (error) call.emit('error', statusOf(error));
    else call.end();
  };
  const hangUp = (error?: RpcError): void => {
    if (!open) return;
    finish(error);
    server?.close(error);
  };
  const guarded = (work: () => void): void => {
    try {
      if (open) work();
    } catch (error) {
      hangUp(toRpcError(error));
    }
  };
  const send = (message: Bytes): void => {
    if (!open) return;
    if (call.writableLength < MAX_BACKLOG) call.write(message);
    else hangUp(new RpcError(Code.RESOURCE_EXHAUSTED, 'the client has stopped reading'));
  };
  guarded(() => (server = service.stream({ send, close: finish })));
  call.on('data', (message: Bytes) => guarded(() => server!.send(message)));
  call.on('end', () => hangUp());
  call.on('cancelled', () => hangUp(new RpcError(Code.CANCELLED, 'the client went away')));
}

async function serveRead(
  service: Service,
  call: ServerWritableStream<Bytes, Bytes>,
): Promise<void> {
  try {
    for (const response of service.readInParts?.(call.request) ?? service.read(call.request)) {
      call.write(response);
      await nextTurn();
      if (call.cancelled) return;
    }
    call.end();
  } catch (error) {
    call.emit('error', statusOf(error));
  }
}

/** Writes arrive several at once, and a switch in this process must forward packets between them. */
function oneEachTurn(): (work: () => void) => void {
  const waiting = new Fifo<() => void>();
  let busy = false;
  const next = (): void => {
    const work = waiting.shift();
    busy = work !== undefined;
    if (!work) return;
    // The first ends this turn, and the second lets the ports that it finds readable go first.
    setImmediate(() => setImmediate(next));
    work();
  };
  return (work) => {
    waiting.push(work);
    if (!busy) next();
  };
}

function register(server: Server, service: Service): void {
  const add = (method: string, type: string, handler: Parameters<Server['register']>[1]): boolean =>
    server.register<Bytes, Bytes>(
      P4RUNTIME + method,
      handler as never,
      serialize,
      deserialize,
      type,
    );
  const inTurn = oneEachTurn();
  for (const method of UNARY) {
    add(method, 'unary', (call: ServerUnaryCall<unknown, unknown>, done: sendUnaryData<Bytes>) =>
      inTurn(() => {
        try {
          done(null, service.call(method, call.request as Bytes));
        } catch (error) {
          done(statusOf(error));
        }
      }),
    );
  }
  add(
    'Read',
    'serverStream',
    (call: ServerWritableStream<unknown, unknown>) =>
      void serveRead(service, call as ServerWritableStream<Bytes, Bytes>),
  );
  add('StreamChannel', 'bidi', (call: ServerDuplexStream<unknown, unknown>) =>
    serveStream(service, call as ServerDuplexStream<Bytes, Bytes>),
  );
}

/** Offers `service` as a P4Runtime server at `host:port`. */
export async function serveGrpc(
  service: Service,
  address: string,
  { tls }: ServeOptions = {},
): Promise<GrpcServer> {
  checkAddress(address);
  const credentials = serverCredentials(tls);
  // Channelz stays on: without it, `forceShutdown` leaves connections open.
  const server = new (grpc().Server)({ ...MAX_MESSAGE, ...KEEPALIVE });
  register(server, service);
  const port = await new Promise<number>((resolve, reject) =>
    server.bindAsync(address, credentials, (cause, bound) => {
      if (!cause) return resolve(bound);
      server.forceShutdown();
      const reason = /errors: \[(.*)\]/.exec(cause.message)?.[1] ?? cause.message;
      reject(new OperationError(`Cannot listen on ${address}: ${reason}`, { cause }));
    }),
  );
  return {
    address: address.replace(/\d+$/, String(port)),
    close(): Promise<void> {
      server.forceShutdown();
      return new Promise((resolve) => setImmediate(resolve));
    },
  };
}
