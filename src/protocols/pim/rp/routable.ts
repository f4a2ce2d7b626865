import { type Address, isLinkLocal, isUnicast } from '../../../core/address';

/** Whether an RP or a BSR can have this address. */
export const isRoutable = (address: Address): boolean =>
  isUnicast(address) && !isLinkLocal(address);
