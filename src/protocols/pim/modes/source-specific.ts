import type { Pim } from '../pim';
import type { Mode } from './mode';
import { sparse } from './sparse';

/** PIM-SSM, RFC 7761 §4.8: sparse mode with no RP, and so with no shared tree and no Registers. */
export const sourceSpecific = (pim: Pim): Mode => ({
  ...sparse,
  name: 'ssm',
  sharedTree: false,
  registers: false,

  covers: (group) => pim.isSsm(group),
  joinFault: ({ rpt }) => (rpt ? 'shared-tree-in-ssm-range' : undefined),
});
