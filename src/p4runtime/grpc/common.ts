import type * as Grpc from '@grpc/grpc-js';

export const P4RUNTIME = '/p4.v1.P4Runtime/';
export const DETAILS = 'grpc-status-details-bin';

/** Loaded on first use, as a simulated network needs none of it. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const grpc = (): typeof Grpc => require('@grpc/grpc-js') as typeof Grpc;

/** A whole table comes in one message, and so does a program. This is Stratum's limit too. */
export const MAX_MESSAGE = { 'grpc.max_receive_message_length': 256 * 2 ** 20 };

/** Messages cross gRPC already encoded. */
export const serialize = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
export const deserialize = (buffer: Buffer): Uint8Array =>
  new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);

/** Messages that may wait for a peer that has stopped reading, before its stream is ended. */
export const MAX_BACKLOG = 100_000;
