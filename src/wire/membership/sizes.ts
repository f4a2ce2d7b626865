import { addressSize } from '../../core/address';
import type { Family } from '../../core/address';

// Sizes of version 3 messages, without the IP header. Each source adds `addressSize(family)`.

export const REPORT_HEADER_SIZE = 8;
export const recordHeaderSize = (family: Family): number => 4 + addressSize(family);
export const queryHeaderSize = (family: Family): number => (family === 4 ? 12 : 28);
