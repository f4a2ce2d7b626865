import * as p4 from './generated/p4runtime';
import { Status } from './generated/status';
import { EMPTY } from './protobuf';
import { RpcError } from './transport';

/** gRPC's status codes. */
export const Code = {
  OK: 0,
  CANCELLED: 1,
  UNKNOWN: 2,
  INVALID_ARGUMENT: 3,
  DEADLINE_EXCEEDED: 4,
  NOT_FOUND: 5,
  ALREADY_EXISTS: 6,
  PERMISSION_DENIED: 7,
  RESOURCE_EXHAUSTED: 8,
  FAILED_PRECONDITION: 9,
  ABORTED: 10,
  OUT_OF_RANGE: 11,
  UNIMPLEMENTED: 12,
  INTERNAL: 13,
  UNAVAILABLE: 14,
  DATA_LOSS: 15,
  UNAUTHENTICATED: 16,
} as const;

export const codeName = (code: number): string => Object.keys(Code)[code] ?? `code ${code}`;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

export const toRpcError = (error: unknown): RpcError =>
  error instanceof RpcError ? error : new RpcError(Code.INTERNAL, messageOf(error));

/** Whether a call that failed in this way may or may not have reached the switch. */
export const isUnanswered = ({ code }: RpcError): boolean =>
  code === Code.UNAVAILABLE || code === Code.DEADLINE_EXCEEDED || code === Code.CANCELLED;

/** How one update of a batch ended. */
export interface Outcome {
  readonly code: number;
  readonly message: string;
}

/** For a server: the error of a Write in which some updates failed. `undefined` is a success. */
export function batchError(outcomes: readonly (Outcome | undefined)[]): RpcError {
  const details = outcomes.map((outcome) => ({
    typeUrl: 'type.googleapis.com/p4.v1.Error',
    value: p4.Error.encode({ canonicalCode: outcome?.code, message: outcome?.message }),
  }));
  const status = { code: Code.UNKNOWN, message: 'Error(s) during Write', details };
  return new RpcError(status.code, status.message, Status.encode(status));
}

/** The outcome of each update of a failed Write. Empty when the switch gave no readable list. */
export function batchOutcomes(error: RpcError): Outcome[] {
  try {
    return Status.decode(error.details ?? EMPTY).details.map(({ value }) => {
      const { canonicalCode, message } = p4.Error.decode(value);
      return { code: canonicalCode, message };
    });
  } catch {
    return [];
  }
}
