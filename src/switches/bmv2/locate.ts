import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { OperationError } from '../../core/errors';

const PROGRAM = 'simple_switch_grpc';
const UPSTREAM = 'https://github.com/p4lang/behavioral-model';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The program that `P4PIM_BMV2` names, or else `simple_switch_grpc` on PATH. */
export function findBmv2(env = process.env): string | undefined {
  const onPath = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const places = env.P4PIM_BMV2 ? [env.P4PIM_BMV2] : onPath.map((folder) => join(folder, PROGRAM));
  return places.find(isExecutable);
}

export function requireBmv2(env = process.env): string {
  const path = findBmv2(env);
  if (path) return path;
  const problem = env.P4PIM_BMV2
    ? `P4PIM_BMV2 is ${env.P4PIM_BMV2}, which is not a program`
    : `${PROGRAM} is not on PATH`;
  throw new OperationError(
    `BMv2 was not found: ${problem}. Install it with gRPC support as ${UPSTREAM} describes, then ` +
      `put ${PROGRAM} on PATH or its full path in P4PIM_BMV2. The built-in switch needs no install.`,
  );
}
