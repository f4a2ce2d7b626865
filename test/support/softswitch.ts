import { SimulatedClock } from '../../src/core/simulated-clock';
import type { RpcError } from '../../src/p4runtime';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import type { Init } from '../../src/p4runtime/protobuf';
import { batchOutcomes } from '../../src/p4runtime/status';
import { SoftSwitch, type SoftSwitchOptions } from '../../src/switches/builtin';
import { featuresPipeline } from './differential/features-scenario';

export const features = featuresPipeline();

export const idOf = (list: { preamble?: { id: number; alias: string } }[], alias: string) =>
  list.find(({ preamble }) => preamble!.alias === alias)!.preamble!.id;

/** The features program, after `change` has had its JSON. */
export function changedFeatures(change: (json: any) => unknown) {
  const json = JSON.parse(Buffer.from(features.p4DeviceConfig).toString());
  change(json);
  return { ...features, p4DeviceConfig: Buffer.from(JSON.stringify(json)) };
}

/** The gRPC code that `action` ends with; for a failed batch, that of its first update. */
export function codeOf(action: () => unknown): number {
  try {
    action();
    return 0;
  } catch (error) {
    return batchOutcomes(error as RpcError)[0]?.code ?? (error as RpcError).code;
  }
}

/** A built-in switch with a primary controller, spoken to in raw P4Runtime. */
export class Rig {
  readonly clock = new SimulatedClock();
  readonly sent: { port: number; frame: Buffer }[] = [];
  readonly device: SoftSwitch;
  readonly controller;

  constructor(options: Partial<SoftSwitchOptions> = {}) {
    const transmit = (port: number, frame: Uint8Array) =>
      this.sent.push({ port, frame: Buffer.from(frame) });
    this.device = new SoftSwitch({
      clock: this.clock,
      deviceId: 1,
      cpuPort: 510,
      transmit,
      ...options,
    });
    this.controller = this.connect(10n);
  }

  connect(low: bigint | undefined, deviceId = 1n) {
    const messages: p4.StreamMessageResponse[] = [];
    const ends: (number | undefined)[] = [];
    const stream = this.device.service.stream({
      send: (bytes) => messages.push(p4.StreamMessageResponse.decode(bytes)),
      close: (error) => ends.push(error?.code),
    });
    const send = (message: Init<p4.StreamMessageRequest>) =>
      stream.send(p4.StreamMessageRequest.encode(message));
    const bid = (low?: bigint) =>
      send({ arbitration: { deviceId, electionId: low === undefined ? undefined : { low } } });
    bid(low);
    const status = () => messages.findLast((each) => each.arbitration)?.arbitration?.status?.code;
    return { messages, ends, send, bid, status, close: () => stream.close() };
  }

  push(config: Init<p4.ForwardingPipelineConfig> = features, action = 3): this {
    const request = { deviceId: 1n, electionId: { low: 10n }, action, config };
    this.device.service.call(
      'SetForwardingPipelineConfig',
      p4.SetForwardingPipelineConfigRequest.encode(request),
    );
    return this;
  }

  write(type: number, entity: Init<p4.Entity>, changes: Init<p4.WriteRequest> = {}): number {
    const request = {
      deviceId: 1n,
      electionId: { low: 10n },
      updates: [{ type, entity }],
      ...changes,
    };
    return codeOf(() => this.device.service.call('Write', p4.WriteRequest.encode(request)));
  }

  read(entity: Init<p4.Entity>): p4.Entity[] {
    return this.device.service
      .read(p4.ReadRequest.encode({ deviceId: 1n, entities: [entity] }))
      .flatMap((bytes) => p4.ReadResponse.decode(bytes).entities);
  }

  /** Sends the features program a frame, and returns what comes out. */
  offer(kind: number, mode = 0, n = 0, body: Uint8Array = Buffer.alloc(100)) {
    this.device.receive(1, Buffer.concat([Buffer.of(0, kind, mode, n), body]));
    return this.sent.splice(0);
  }
}

export const group = (multicastGroupId: number, ...replicas: Init<p4.Replica>[]) => ({
  packetReplicationEngineEntry: { multicastGroupEntry: { multicastGroupId, replicas } },
});

/** An entry of the features program's `by_exact`, which holds three. */
export const exactEntry = (key: number, more: Init<p4.TableEntry> = {}) => {
  const params = [{ paramId: 1, value: Buffer.of(2) }];
  return {
    tableEntry: {
      tableId: idOf(features.p4info.tables, 'by_exact'),
      match: [{ fieldId: 1, exact: { value: Buffer.of(key) } }],
      action: { action: { actionId: idOf(features.p4info.actions, 'metered'), params } },
      ...more,
    },
  };
};
