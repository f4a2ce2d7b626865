/** The unary calls of `p4.v1.P4Runtime`. */
export type UnaryMethod =
  'Write' | 'SetForwardingPipelineConfig' | 'GetForwardingPipelineConfig' | 'Capabilities';

/** A call that failed, with its gRPC status code. */
export class RpcError extends Error {
  override readonly name = 'RpcError';

  constructor(
    readonly code: number,
    message: string,
    /** The encoded `google.rpc.Status` of the `grpc-status-details-bin` trailer. */
    readonly details?: Uint8Array,
  ) {
    super(message);
  }
}

/** One end of a StreamChannel, as the other end sees it. */
export interface StreamEnd {
  /** An `urgent` message may overtake those that are waiting to leave. */
  send(message: Uint8Array, urgent?: boolean): void;
  close(error?: RpcError): void;
  /** How many messages have been sent and are still waiting to leave, if any can wait. */
  backlog?(): number;
}

/** The client's way to a switch: gRPC, or calls within the process. Messages are encoded. */
export interface Transport {
  /** Where the switch is, for messages. */
  readonly description: string;
  call(method: UnaryMethod, request: Uint8Array, deadlineMs: number): Promise<Uint8Array>;
  read(request: Uint8Array, deadlineMs: number): Promise<Uint8Array[]>;
  /** Opens a StreamChannel. Failure to connect closes `client`. */
  stream(client: StreamEnd): StreamEnd;
  close(): void;
}

/** The switch's side. Methods answer at once, or throw an `RpcError`. */
export interface Service {
  call(method: UnaryMethod, request: Uint8Array): Uint8Array;
  read(request: Uint8Array): Uint8Array[];
  /** As `read`, but each response is made when it is asked for, so packets can pass in between. */
  readInParts?(request: Uint8Array): Iterable<Uint8Array>;
  stream(client: StreamEnd): StreamEnd;
}
