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

export function cookieOf({ p4info, deviceConfig, cookie }: PipelineConfig): bigint {
  if (cookie !== undefined) return cookie;
  const hash = createHash('sha256').update(P4InfoMessage.encode(p4info.message));
  return hash.update(deviceConfig).digest().readBigUInt64BE();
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
