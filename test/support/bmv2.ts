import { findBmv2 } from '../../src/switches/bmv2';

export const hasBmv2 = findBmv2() !== undefined;

/** A suite that needs the real `simple_switch_grpc`. Without it, the suite says that it is skipped. */
export function describeBmv2(name: string, body: () => void): void {
  if (hasBmv2) return describe(name, body);
  process.stderr.write(`SKIPPED "${name}": no simple_switch_grpc on PATH or in P4PIM_BMV2\n`);
  describe.skip(name, body);
}
