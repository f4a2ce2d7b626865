// Sizes in bytes, for packing messages up to an MTU. None counts the IP header: see `ipHeaderSize`.

import { addressSize } from '../../core/address';
import type { Family } from '../../core/address';

export const PIM_HEADER_SIZE = 4;
export const REGISTER_HEADER_SIZE = 8;
/** The most group sets in a Join/Prune, RPs for one range in a Bootstrap, or ranges in a C-RP-Adv. */
export const MAX_COUNT = 255;

export const encodedUnicastSize = (family: Family): number => 2 + addressSize(family);
export const encodedGroupSize = (family: Family): number => 4 + addressSize(family);
export const encodedSourceSize = encodedGroupSize;

/** A Join/Prune with no group sets, its PIM header included. */
export const joinPruneHeaderSize = (family: Family): number =>
  PIM_HEADER_SIZE + encodedUnicastSize(family) + 4;
/** A group set with no sources. */
export const groupSetHeaderSize = (family: Family): number => encodedGroupSize(family) + 4;

/** A Bootstrap with no group ranges, its PIM header included. */
export const bootstrapHeaderSize = joinPruneHeaderSize;
/** A group range with no RPs. */
export const bootstrapGroupSize = groupSetHeaderSize;
export const bootstrapRpSize = (family: Family): number => encodedUnicastSize(family) + 4;

/** A C-RP-Adv with no group ranges, its PIM header included. */
export const candidateRpHeaderSize = joinPruneHeaderSize;

/** A PFM message with no TLVs, its PIM header included. */
export const pfmHeaderSize = (family: Family): number =>
  PIM_HEADER_SIZE + encodedUnicastSize(family);
/** A Group Source Holdtime TLV with no sources, its type and length included. */
export const gshHeaderSize = (family: Family): number => 4 + encodedGroupSize(family) + 4;
