import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { P4Info } from '../../../src/p4runtime';
import type * as info from '../../../src/p4runtime/generated/p4info';
import * as p4 from '../../../src/p4runtime/generated/p4runtime';
import type { Init } from '../../../src/p4runtime/protobuf';
import type { UnaryMethod } from '../../../src/p4runtime/transport';

export const DEVICE_ID = 1n;
export const CPU_PORT = 510;
export const ELECTION_ID = { high: 0n, low: 10n };

export type Step = { label: string; bytes: Uint8Array } & (
  | { kind: 'call'; method: UnaryMethod }
  | { kind: 'read' | 'packet-out' }
  | { kind: 'frame'; port: number }
  /** A message on a numbered stream; no bytes closes it. `replies` come on all streams together. */
  | { kind: 'stream'; stream: number; replies: number }
);

export interface Pipeline {
  p4info: info.P4Info;
  p4DeviceConfig: Uint8Array;
}

export const loadPipeline = (json: string, p4info: string): Pipeline => ({
  p4info: P4Info.parse(readFileSync(p4info)).message,
  p4DeviceConfig: readFileSync(json),
});

/** What is sent to both switches. It depends on nothing that they answer. */
export class Scenario {
  readonly steps: Step[] = [];

  constructor(
    readonly name: string,
    readonly pipeline: Pipeline,
    /** How many times a frame can come round to a queue again. */
    readonly loops: number,
  ) {}

  /** Changes when the program or the steps do, but not with comments or line numbers. */
  get fingerprint(): string {
    const json = Buffer.from(this.pipeline.p4DeviceConfig).toString();
    const program = JSON.parse(json, (key, value) => (key === 'source_info' ? undefined : value));
    const hash = createHash('sha256').update(JSON.stringify(program));
    for (const step of this.steps) {
      const pushes = step.kind === 'call' && step.method === 'SetForwardingPipelineConfig';
      hash.update(step.label).update(pushes ? '' : step.bytes);
    }
    return hash.digest('hex').slice(0, 16);
  }

  call(label: string, method: UnaryMethod, bytes: Uint8Array) {
    this.steps.push({ kind: 'call', label, method, bytes });
  }

  arbitrate(stream: number, low: bigint | undefined, replies: number, deviceId = DEVICE_ID) {
    const arbitration = { deviceId, electionId: { low } };
    const bytes =
      low === undefined ? Buffer.alloc(0) : p4.StreamMessageRequest.encode({ arbitration });
    this.steps.push({
      kind: 'stream',
      label: `stream ${stream} bids ${low}`,
      stream,
      replies,
      bytes,
    });
  }

  push(label: string, changes: Init<p4.SetForwardingPipelineConfigRequest> = {}) {
    const bytes = p4.SetForwardingPipelineConfigRequest.encode({
      deviceId: DEVICE_ID,
      electionId: ELECTION_ID,
      action: p4.SetForwardingPipelineConfigRequestAction.VERIFY_AND_COMMIT,
      config: { ...this.pipeline, cookie: { cookie: 2n ** 63n + 5n } },
      ...changes,
    });
    this.call(label, 'SetForwardingPipelineConfig', bytes);
  }

  getConfig(responseType: number, deviceId = DEVICE_ID) {
    const bytes = p4.GetForwardingPipelineConfigRequest.encode({ deviceId, responseType });
    this.call(`get config ${responseType}`, 'GetForwardingPipelineConfig', bytes);
  }

  write(label: string, updates: Init<p4.Update>[], changes: Init<p4.WriteRequest> = {}) {
    const request = { deviceId: DEVICE_ID, electionId: ELECTION_ID, updates, ...changes };
    this.call(`write ${label}`, 'Write', p4.WriteRequest.encode(request));
  }

  read(label: string, ...entities: Init<p4.Entity>[]) {
    const bytes = p4.ReadRequest.encode({ deviceId: DEVICE_ID, entities });
    this.steps.push({ kind: 'read', label: `read ${label}`, bytes });
  }

  frame(port: number, bytes: Uint8Array) {
    this.steps.push({ kind: 'frame', label: `frame on ${port}`, port, bytes });
  }

  packetOut(packet: Init<p4.PacketOut>) {
    const bytes = p4.StreamMessageRequest.encode({ packet });
    this.steps.push({ kind: 'packet-out', label: 'packet-out', bytes });
  }
}
