import { Writer } from '../bytes';
import { WireError } from '../error';
import { LINK_TYPE } from './link';
import { MAX_FRAME_SIZE } from './format';
import type { CaptureFormat, CapturedFrame } from './format';

const MAGIC = { microseconds: 0xa1b2c3d4, nanoseconds: 0xa1b23c4d } as const;
const FILE_HEADER_SIZE = 24;
const RECORD_HEADER_SIZE = 16;

/** The start of a pcap file. Records follow it directly. */
export function pcapHeader(linkType: number = LINK_TYPE.ethernet): Uint8Array {
  const writer = new Writer(FILE_HEADER_SIZE).u32(MAGIC.microseconds).u16(2).u16(4).zeros(8);
  return writer.u32(MAX_FRAME_SIZE).u32(linkType).finish();
}

export function pcapRecord(timeMs: number, frame: Uint8Array): Uint8Array {
  const microseconds = Math.round(timeMs * 1000);
  return new Writer(RECORD_HEADER_SIZE + frame.length)
    .u32(Math.floor(microseconds / 1e6))
    .u32(microseconds % 1e6)
    .u32(frame.length)
    .u32(frame.length)
    .bytes(frame)
    .finish();
}

export class Pcap implements CaptureFormat {
  readonly prefixSize = RECORD_HEADER_SIZE;
  private linkType: number | undefined;

  private constructor(
    private readonly littleEndian: boolean,
    private readonly ticksPerSecond: number,
  ) {}

  /** A reader for the file that starts with these four bytes, if it is a pcap file. */
  static detect(start: DataView): Pcap | undefined {
    for (const littleEndian of [true, false]) {
      const magic = start.getUint32(0, littleEndian);
      if (magic === MAGIC.microseconds) return new Pcap(littleEndian, 1e6);
      if (magic === MAGIC.nanoseconds) return new Pcap(littleEndian, 1e9);
    }
    return undefined;
  }

  blockSize(prefix: DataView): number {
    if (this.linkType === undefined) return FILE_HEADER_SIZE;
    const size = prefix.getUint32(8, this.littleEndian);
    if (size > MAX_FRAME_SIZE) throw new WireError('bad-capture', `a frame claims ${size} bytes`);
    return RECORD_HEADER_SIZE + size;
  }

  read(block: DataView): CapturedFrame | undefined {
    const u32 = (at: number): number => block.getUint32(at, this.littleEndian);
    if (this.linkType === undefined) {
      // The upper half describes the frame check sequence, which reads as padding.
      this.linkType = u32(20) & 0xffff;
      return undefined;
    }
    return {
      time: u32(0) + u32(4) / this.ticksPerSecond,
      linkType: this.linkType,
      originalLength: u32(12),
      bytes: new Uint8Array(block.buffer, block.byteOffset + RECORD_HEADER_SIZE, u32(8)),
    };
  }
}
