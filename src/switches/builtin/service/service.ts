import * as p4 from '../../../p4runtime/generated/p4runtime';
import { type Codec, DecodeError, detach, EMPTY, type Init } from '../../../p4runtime/protobuf';
import { batchError, Code, type Outcome, toRpcError } from '../../../p4runtime/status';
import {
  RpcError,
  type Service,
  type StreamEnd,
  type UnaryMethod,
} from '../../../p4runtime/transport';
import { ProgramError } from '../compiler/code';
import { Arbitration, ControllerStream } from './arbitration';
import { type CompiledPipeline, compiledPipeline } from './pipeline-cache';
import { invalid, refuse, type Rules } from './rules';
import type { SwitchEntities } from './store';

const Action = p4.SetForwardingPipelineConfigRequestAction;
const Wanted = p4.GetForwardingPipelineConfigRequestResponseType;
const ENTITIES_PER_RESPONSE = 1000;
/** In a SetForwardingPipelineConfigRequest. */
const CONFIG_FIELD = 5;

/** A pipeline with its own state, which forwards once it is committed. */
export interface LoadedPipeline {
  readonly store: SwitchEntities;
  commit(): void;
  /** Stops the timers of one that was never committed. */
  discard(): void;
  packetOut(packet: p4.PacketOut): void;
}

/** As in gRPC, a message that cannot be decoded is an internal error. */
function decoding<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DecodeError ? new RpcError(Code.INTERNAL, error.message) : error;
  }
}

const decode = <T>(codec: Codec<T>, bytes: Uint8Array): T => decoding(() => codec.decode(bytes));

/** The P4Runtime server, without its transport. */
export class SwitchService implements Service {
  private readonly arbitration: Arbitration;
  private readonly streams = new Set<ControllerStream>();
  private pipeline: { compiled: CompiledPipeline; loaded: LoadedPipeline } | undefined;
  private committed = false;
  private closed = false;

  constructor(
    private readonly deviceId: bigint,
    private readonly rules: Rules,
    private readonly load: (compiled: CompiledPipeline) => LoadedPipeline,
  ) {
    this.arbitration = new Arbitration(deviceId, rules);
  }

  call(method: UnaryMethod, request: Uint8Array): Uint8Array {
    this.checkOpen();
    switch (method) {
      case 'Write':
        this.write(decode(p4.WriteRequest, request));
        return EMPTY;
      case 'SetForwardingPipelineConfig':
        this.setPipeline(request);
        return EMPTY;
      case 'GetForwardingPipelineConfig': {
        const config = this.getPipeline(decode(p4.GetForwardingPipelineConfigRequest, request));
        return p4.GetForwardingPipelineConfigResponse.encode({ config });
      }
      case 'Capabilities':
        return p4.CapabilitiesResponse.encode({ p4runtimeApiVersion: '1.3.0' });
    }
  }

  read(bytes: Uint8Array): Uint8Array[] {
    return [...this.readInParts(bytes)];
  }

  *readInParts(bytes: Uint8Array): Generator<Uint8Array> {
    this.checkOpen();
    const request = decode(p4.ReadRequest, bytes);
    const { store } = this.current(request.deviceId).loaded;
    const entities: Init<p4.Entity>[] = [];
    const response = (): Uint8Array => p4.ReadResponse.encode({ entities: entities.splice(0) });
    for (const wanted of request.entities) {
      for (const entity of store.read(wanted)) {
        if (entities.push(entity) === ENTITIES_PER_RESPONSE) yield response();
      }
    }
    yield response();
  }

  stream(client: StreamEnd): StreamEnd {
    const connection = new ControllerStream(client);
    this.streams.add(connection);
    return {
      send: (message) => {
        if (!this.streams.has(connection)) return;
        try {
          this.checkOpen();
          this.handle(connection, decode(p4.StreamMessageRequest, message));
        } catch (error) {
          this.end(connection, toRpcError(error));
        }
      },
      close: () => this.end(connection),
    };
  }

  /** Sends to the primary. Says whether there is one. */
  notify(message: Init<p4.StreamMessageResponse>): boolean {
    const { primary } = this.arbitration;
    primary?.send(message);
    return primary !== undefined;
  }

  close(): void {
    this.closed = true;
    this.pipeline?.loaded.discard();
    const streams = [...this.streams];
    this.streams.clear();
    for (const { client } of streams)
      client.close(new RpcError(Code.UNAVAILABLE, 'Switch stopped'));
  }

  private checkOpen(): void {
    if (this.closed) refuse(Code.UNAVAILABLE, 'Switch stopped');
  }

  private end(connection: ControllerStream, error?: RpcError): void {
    if (!this.streams.delete(connection)) return;
    this.arbitration.leave(connection);
    connection.client.close(error);
  }

  private handle(connection: ControllerStream, message: p4.StreamMessageRequest): void {
    const { arbitration, packet, digestAck } = message;
    if (arbitration) return this.arbitration.update(connection, arbitration);
    if (connection !== this.arbitration.primary) return;
    const loaded = this.pipeline?.loaded;
    if (packet) loaded?.packetOut(packet);
    if (digestAck) loaded?.store.digests.get(digestAck.digestId)?.acknowledge(digestAck.listId);
  }

  private current(deviceId: bigint): NonNullable<SwitchService['pipeline']> {
    this.arbitration.checkDevice(deviceId);
    if (this.pipeline && deviceId === this.deviceId) return this.pipeline;
    return refuse(Code.FAILED_PRECONDITION, 'No forwarding pipeline config set for this device');
  }

  private write(request: p4.WriteRequest): void {
    this.arbitration.authorize(request);
    const { store } = this.current(request.deviceId).loaded;
    if (request.atomicity !== p4.WriteRequestAtomicity.CONTINUE_ON_ERROR) {
      const code = this.rules.stratum ? Code.INVALID_ARGUMENT : Code.UNIMPLEMENTED;
      refuse(code, 'The only atomicity is CONTINUE_ON_ERROR');
    }
    const outcomes = request.updates.map(({ type, entity }): Outcome | undefined => {
      try {
        return void store.write(type, entity ?? p4.Entity.create());
      } catch (error) {
        return toRpcError(error);
      }
    });
    if (outcomes.some(Boolean)) throw batchError(outcomes);
  }

  private setPipeline(bytes: Uint8Array): void {
    const { part: config, rest } = decoding(() => detach(bytes, CONFIG_FIELD));
    const request = decode(p4.SetForwardingPipelineConfigRequest, rest);
    const { action } = request;
    this.arbitration.authorize(request);
    if (action === Action.RECONCILE_AND_COMMIT) {
      refuse(Code.UNIMPLEMENTED, 'RECONCILE_AND_COMMIT is not supported');
    }
    if (action < Action.VERIFY || action > Action.COMMIT) invalid('The action is not valid');
    if (request.deviceId !== this.deviceId) refuse(Code.UNKNOWN, `This is device ${this.deviceId}`);
    if (action !== Action.COMMIT) {
      const compiled = this.compile(config);
      const loaded = this.load(compiled);
      if (action === Action.VERIFY) return;
      if (!this.committed) this.pipeline?.loaded.discard();
      this.pipeline = { compiled, loaded };
      this.committed = false;
    }
    if (action === Action.VERIFY_AND_SAVE) return;
    if (!this.pipeline || this.committed) refuse(this.rules.targetError, 'No pipeline was saved');
    this.pipeline.loaded.commit();
    this.committed = true;
  }

  private compile(config: Uint8Array): CompiledPipeline {
    try {
      const compiled = decoding(() => compiledPipeline(config));
      return compiled ?? refuse(this.rules.targetError, 'The config has no P4Info');
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      return refuse(this.rules.targetError, `Cannot load the pipeline: ${error.message}`);
    }
  }

  private getPipeline({
    deviceId,
    responseType: wanted,
  }: p4.GetForwardingPipelineConfigRequest): Init<p4.ForwardingPipelineConfig> {
    const { compiled } = this.current(deviceId);
    if (!Object.values<number>(Wanted).includes(wanted)) invalid('The response type is not valid');
    const has = (part: number): boolean => wanted === Wanted.ALL || wanted === part;
    return {
      cookie: compiled.cookie,
      p4info: has(Wanted.P4INFO_AND_COOKIE) ? compiled.p4info : undefined,
      p4DeviceConfig: has(Wanted.DEVICE_CONFIG_AND_COOKIE) ? compiled.deviceConfig : undefined,
    };
  }
}
