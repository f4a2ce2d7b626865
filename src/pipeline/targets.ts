import type { Pace } from './pacer';
import type { Target } from './types';

/** What differs between switches and is not in P4Info. */
export interface TargetProfile {
  readonly cpuPort: number;
  readonly maxGroupId: number;
  /** Updates in one Write. */
  readonly batchSize: number;
  /** Writes on their way at once. */
  readonly window: number;
  /** How fast packet-outs may go to one port. Absent where any burst is safe. */
  readonly pace?: Pace;
}

const software: TargetProfile = { cpuPort: 510, maxGroupId: 32_767, batchSize: 200, window: 4 };

export const TARGETS: Readonly<Record<Target, TargetProfile>> = {
  builtin: software,
  // Each of BMv2's port queues holds 64 packets, data included.
  bmv2: { ...software, pace: { burst: 24, perMs: 2 } },
  // Stratum holds packet-outs back during a Write, so long ones would delay BFD.
  tofino: { cpuPort: 320, maxGroupId: 65_535, batchSize: 100, window: 2 },
};
