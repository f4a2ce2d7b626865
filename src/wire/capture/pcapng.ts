import { WireError } from '../error';
import type { CaptureFormat, CapturedFrame } from './format';

const BLOCK = { section: 0x0a0d0d0a, interface: 1, packet: 2, simple: 3, enhanced: 6 } as const;
const OPTION = { end: 0, resolution: 9, offset: 14 } as const;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const MAX_BLOCK_SIZE = 16 * 1024 * 1024;

interface CaptureInterface {
  readonly linkType: number;
  readonly snapLength: number;
  ticksPerSecond: number;
  offsetSeconds: number;
}

function check(valid: boolean, fault: string): asserts valid {
  if (!valid) throw new WireError('bad-capture', fault);
}

export class Pcapng implements CaptureFormat {
  readonly prefixSize = 12;
  private littleEndian = true;
  private interfaces: CaptureInterface[] = [];

  /** A reader for the file that starts with these four bytes, if it is a pcapng file. */
  static detect(start: DataView): Pcapng | undefined {
    return start.getUint32(0) === BLOCK.section ? new Pcapng() : undefined;
  }

  blockSize(prefix: DataView): number {
    // Each section has its own byte order, which its length already follows.
    if (prefix.getUint32(0) === BLOCK.section) {
      this.littleEndian = prefix.getUint32(8) !== BYTE_ORDER_MAGIC;
      check(this.u32(prefix, 8) === BYTE_ORDER_MAGIC, 'a section has no byte-order mark');
    }
    const size = this.u32(prefix, 4);
    const valid = size >= this.prefixSize && size <= MAX_BLOCK_SIZE && size % 4 === 0;
    check(valid, `a block claims ${size} bytes`);
    return size;
  }

  read(block: DataView): CapturedFrame | undefined {
    const size = block.byteLength;
    check(this.u32(block, size - 4) === size, "a block's two lengths differ");
    const body = new DataView(block.buffer, block.byteOffset + 8, size - 12);
    const type = this.u32(block, 0);
    if (type === BLOCK.enhanced || type === BLOCK.packet) return this.readPacket(body, type);
    if (type === BLOCK.simple) return this.readSimplePacket(body);
    if (type === BLOCK.section) this.interfaces = [];
    if (type === BLOCK.interface) this.interfaces.push(this.readInterface(body));
    return undefined;
  }

  private readInterface(body: DataView): CaptureInterface {
    check(body.byteLength >= 8, 'an interface block is too short');
    const found = {
      linkType: this.u16(body, 0),
      snapLength: this.u32(body, 4) || Infinity,
      ticksPerSecond: 1e6,
      offsetSeconds: 0,
    };
    for (let at = 8; at < body.byteLength && this.u16(body, at) !== OPTION.end;) {
      const [code, length] = [this.u16(body, at), this.u16(body, at + 2)];
      at += 4;
      check(at + length <= body.byteLength, 'an option runs past its block');
      if (code === OPTION.resolution && length === 1) {
        const power = body.getUint8(at);
        found.ticksPerSecond = (power & 0x80 ? 2 : 10) ** (power & 0x7f);
      } else if (code === OPTION.offset && length === 8) {
        found.offsetSeconds = Number(body.getBigInt64(at, this.littleEndian));
      }
      at += (length + 3) & ~3;
    }
    return found;
  }

  private readPacket(body: DataView, type: number): CapturedFrame {
    check(body.byteLength >= 20, 'a packet block is too short');
    const id = type === BLOCK.enhanced ? this.u32(body, 0) : this.u16(body, 0);
    const { linkType, ticksPerSecond, offsetSeconds } = this.interfaceAt(id);
    const ticks = this.u32(body, 4) * 2 ** 32 + this.u32(body, 8);
    return {
      time: offsetSeconds + ticks / ticksPerSecond,
      linkType,
      originalLength: this.u32(body, 16),
      bytes: frameBytes(body, 20, this.u32(body, 12)),
    };
  }

  private readSimplePacket(body: DataView): CapturedFrame {
    check(body.byteLength >= 4, 'a packet block is too short');
    const { linkType, snapLength } = this.interfaceAt(0);
    const originalLength = this.u32(body, 0);
    const bytes = frameBytes(body, 4, Math.min(originalLength, snapLength));
    return { time: undefined, linkType, originalLength, bytes };
  }

  private interfaceAt(id: number): CaptureInterface {
    const found = this.interfaces[id];
    check(found !== undefined, `a packet names interface ${id}, which no block describes`);
    return found;
  }

  private u16(view: DataView, at: number): number {
    return view.getUint16(at, this.littleEndian);
  }

  private u32(view: DataView, at: number): number {
    return view.getUint32(at, this.littleEndian);
  }
}

function frameBytes(body: DataView, at: number, length: number): Uint8Array {
  check(at + length <= body.byteLength, 'a packet runs past its block');
  return new Uint8Array(body.buffer, body.byteOffset + at, length);
}
