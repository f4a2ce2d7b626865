const VARINT = 0;
const DELIMITED = 2;
/** Room for any one field but its bytes. */
const MARGIN = 32;

/** Protobuf fields, written straight into one buffer that is used again. Field numbers are below 16. */
export class WireBuffer {
  /** May be lowered, to take back what was written since. */
  length = 0;
  private buffer = new Uint8Array(4096);

  /** A whole number up to 2^53. Like any default, 0 is left out. */
  number(field: number, value: number): void {
    if (value === 0) return;
    this.tag(field, VARINT);
    this.length = this.varint(this.length, value);
  }

  bytes(field: number, value: Uint8Array): void {
    const start = this.open(field);
    this.append(value);
    this.close(start);
  }

  /** A 32-bit number as a field of bytes: big-endian, with no leading zero unless it is 0. */
  shortest(field: number, value: number): void {
    this.tag(field, DELIMITED);
    const size = (39 - Math.clz32(value | 1)) >> 3;
    this.buffer[this.length++] = size;
    for (let i = size - 1; i >= 0; i--) this.buffer[this.length++] = value >>> (8 * i);
  }

  /** Fields that are encoded already. */
  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Begins a message within the message. Give the result to `close`. */
  open(field: number): number {
    this.tag(field, DELIMITED);
    return ++this.length;
  }

  close(start: number): void {
    const size = this.length - start;
    if (size >= 128) {
      // One byte was left for the size, which is seldom too little.
      const more = Math.floor((31 - Math.clz32(size)) / 7);
      this.reserve(more);
      this.buffer.copyWithin(start + more, start, this.length);
      this.length += more;
    }
    this.varint(start - 1, size);
  }

  /** A copy of what was written, which leaves the buffer empty. */
  take(): Uint8Array {
    const bytes = this.buffer.slice(0, this.length);
    this.length = 0;
    return bytes;
  }

  private tag(field: number, type: number): void {
    if (this.length + MARGIN > this.buffer.length) this.reserve(MARGIN);
    this.buffer[this.length++] = (field << 3) | type;
  }

  private varint(at: number, value: number): number {
    for (; value >= 128; value = Math.floor(value / 128)) this.buffer[at++] = (value & 127) | 128;
    this.buffer[at] = value;
    return at + 1;
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + size));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
