import { type Address, addressBits, familyOf, isLinkLocal, isUnicast } from '../../core/address';
import type { EncodedGroup } from '../../wire/pim/messages';

export const isSingleGroup = ({ address, length }: EncodedGroup): boolean =>
  length === addressBits(familyOf(address));

/** Whether packets from this address may be routed. */
export const isSource = (address: Address): boolean => isUnicast(address) && !isLinkLocal(address);
