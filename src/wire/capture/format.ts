/** libpcap's largest snapshot length. */
export const MAX_FRAME_SIZE = 262_144;

export interface CapturedFrame {
  /** Seconds since 1970, if the file records it. */
  readonly time: number | undefined;
  readonly linkType: number;
  /** The length on the link, of which `bytes` may be only the start. */
  readonly originalLength: number;
  readonly bytes: Uint8Array;
}

/** A capture file as a run of blocks, each of which gives its size near its start. */
export interface CaptureFormat {
  /** How much of a block `blockSize` needs. No block is shorter. */
  readonly prefixSize: number;
  blockSize(prefix: DataView): number;
  /** Takes in one whole block, and returns its frame if it holds one. */
  read(block: DataView): CapturedFrame | undefined;
}
