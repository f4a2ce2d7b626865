import type { BsrSettings, RpLimits } from '../../../../config/rp';
import { type Address, type Family, familyOf } from '../../../../core/address';
import type { Environment } from '../../../../core/environment';
import type { Mrib } from '../../../../core/route';
import type { RpNetwork } from '../network';
import type { RpTable } from '../rp-table';

export interface BsrDependencies {
  readonly env: Environment;
  readonly mrib: Mrib;
  readonly network: RpNetwork;
  readonly table: RpTable;
}

/** What all zones share. */
export interface BsrContext extends BsrDependencies {
  settings: BsrSettings;
  limits: RpLimits;
  /** Mappings held over all zones. Each kind may reach the `rp-mappings` limit. */
  readonly held: { learnt: number; offered: number; partial: number };
}

/** The address to stand with: one that the settings name, if it is ours, or else the router's. */
export const ownAddress = (
  mrib: Mrib,
  named: readonly Address[] | undefined,
  family: Family,
): Address | undefined =>
  named
    ? named.find((address) => familyOf(address) === family && mrib.isLocal(address))
    : mrib.routerAddress(family);
