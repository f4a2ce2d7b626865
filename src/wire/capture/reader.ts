import { NO_BYTES, Writer } from '../bytes';
import { WireError } from '../error';
import type { CaptureFormat, CapturedFrame } from './format';
import { Pcap } from './pcap';
import { Pcapng } from './pcapng';

const MAGIC_SIZE = 4;

const notACapture = (): WireError => new WireError('not-a-capture', 'not a pcap or pcapng file');

/** Reads a pcap or pcapng file from chunks of any size, holding only what it has yet to read. */
export class CaptureReader {
  private pending = NO_BYTES;
  private format: CaptureFormat | undefined;

  /** The frames that `chunk` completes. They are views of it, so it must not be reused. */
  *push(chunk: Uint8Array): Generator<CapturedFrame> {
    const size = this.pending.length + chunk.length;
    this.pending =
      size === chunk.length ? chunk : new Writer(size).bytes(this.pending).bytes(chunk).finish();
    if (!this.format && size < MAGIC_SIZE) return;
    const format = (this.format ??= this.detect());
    while (this.pending.length >= format.prefixSize) {
      const blockSize = format.blockSize(this.view(format.prefixSize));
      if (this.pending.length < blockSize) return;
      const frame = format.read(this.view(blockSize));
      this.pending = this.pending.subarray(blockSize);
      if (frame) yield frame;
    }
  }

  /** Throws unless the file ended where a block does. */
  end(): void {
    if (!this.format) throw notACapture();
    if (this.pending.length > 0) throw new WireError('truncated', 'the file is cut off');
  }

  private detect(): CaptureFormat {
    const start = this.view(MAGIC_SIZE);
    const format = Pcap.detect(start) ?? Pcapng.detect(start);
    if (!format) throw notACapture();
    return format;
  }

  private view(size: number): DataView {
    return new DataView(this.pending.buffer, this.pending.byteOffset, size);
  }
}

/** The frames of a whole file that is already in memory. */
export function* readCapture(file: Uint8Array): Generator<CapturedFrame> {
  const reader = new CaptureReader();
  yield* reader.push(file);
  reader.end();
}
