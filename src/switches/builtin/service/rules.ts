import { Code } from '../../../p4runtime/status';
import { RpcError } from '../../../p4runtime/transport';

export type Restrictions = 'bmv2' | 'stratum';

export function refuse(code: number, message: string): never {
  throw new RpcError(code, message);
}

export function invalid(message: string): never {
  return refuse(Code.INVALID_ARGUMENT, message);
}

/** How the target that we imitate differs from the other. */
export interface Rules {
  readonly stratum: boolean;
  /** The code for a table, or the replication engine, being full. */
  readonly full: number;
  /** The code for whatever else gets past the server and fails in the target below it. */
  readonly targetError: number;
  readonly maxGroupId: number;
  readonly maxSessionId: number;
  readonly maxStreams: number;
}

export const RULES: Readonly<Record<Restrictions, Rules>> = {
  bmv2: {
    stratum: false,
    full: Code.UNKNOWN,
    targetError: Code.UNKNOWN,
    maxGroupId: 32767,
    maxSessionId: 32767,
    maxStreams: 16,
  },
  stratum: {
    stratum: true,
    full: Code.RESOURCE_EXHAUSTED,
    targetError: Code.INVALID_ARGUMENT,
    maxGroupId: 65535,
    maxSessionId: 1015,
    maxStreams: 5,
  },
};
