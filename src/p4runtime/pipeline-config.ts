import { createHash } from 'node:crypto';
import { P4Info as P4InfoMessage } from './generated/p4info';
import * as p4 from './generated/p4runtime';
import type { P4Info } from './p4info';
import { Code, toRpcError } from './status';
import type { Transport } from './transport';

/** A compiled P4 program. */
export interface PipelineConfig {
  readonly p4info: P4Info;
  /** For BMv2, p4c's JSON. */
  readonly deviceConfig: Uint8Array;
  /** Tells programs apart. By default a hash of the other two. */
  readonly cookie?: bigint;
}

/** What a switch tells of the program that it runs. It need not keep either part. */
export interface RunningProgram {
  readonly cookie?: bigint | undefined;
  readonly p4info?: P4Info | undefined;
}

interface Digest {
  readonly cookie: bigint;
  /** The last request that pushed it, which ends with the config. */
  request: Uint8Array;
  readonly configLength: number;
}

/** A lab gives one program to hundreds of switches. */
const digested = new WeakMap<PipelineConfig, Digest>();

function digest(pipeline: PipelineConfig): Digest {
  let known = digested.get(pipeline);
  if (!known) {
    const { p4info, deviceConfig: p4DeviceConfig } = pipeline;
    const hash = createHash('sha256').update(P4InfoMessage.encode(p4info.message));
    const cookie = pipeline.cookie ?? hash.update(p4DeviceConfig).digest().readBigUInt64BE();
    const config = { p4info: p4info.message, p4DeviceConfig, cookie: { cookie } };
    const request = p4.SetForwardingPipelineConfigRequest.encode({ config });
    known = { cookie, request, configLength: request.length };
    digested.set(pipeline, known);
  }
  return known;
}

export const cookieOf = (pipeline: PipelineConfig): bigint => digest(pipeline).cookie;

/** The request that makes a switch run `pipeline`. */
export function pushRequest(
  pipeline: PipelineConfig,
  deviceId: bigint,
  electionId: p4.Uint128,
): Uint8Array {
  const action = p4.SetForwardingPipelineConfigRequestAction.VERIFY_AND_COMMIT;
  const head = p4.SetForwardingPipelineConfigRequest.encode({ deviceId, electionId, action });
  const known = digest(pipeline);
  const { request, configLength } = known;
  if (Buffer.compare(head, request.subarray(0, -configLength)) === 0) return request;
  return (known.request = Buffer.concat([head, request.subarray(-configLength)]));
}

/** Parts of what the switch runs. Undefined when it has no program. */
export async function fetchPipeline(
  transport: Transport,
  request: p4.GetForwardingPipelineConfigRequest,
  deadlineMs: number,
): Promise<p4.ForwardingPipelineConfig | undefined> {
  try {
    const bytes = p4.GetForwardingPipelineConfigRequest.encode(request);
    const response = await transport.call('GetForwardingPipelineConfig', bytes, deadlineMs);
    return p4.GetForwardingPipelineConfigResponse.decode(response).config;
  } catch (error) {
    if (toRpcError(error).code === Code.FAILED_PRECONDITION) return undefined;
    throw error;
  }
}
