/** Packs fields into bytes, for the deparser and for hashes. Its buffer is reused. */
export class BitWriter {
  buffer = new Uint8Array(2048);
  /** Whole bytes written. */
  length = 0;
  private pending = 0;
  private pendingBits = 0;

  reset(): void {
    this.length = this.pendingBits = 0;
  }

  /** Appends a value of up to 32 bits, which must fit in `width`. */
  bits(value: number, width: number): void {
    if (this.length + 8 > this.buffer.length) this.reserve(8);
    if (width > 24) {
      this.put(value >>> 16, width - 16);
      this.put(value & 0xffff, 16);
    } else this.put(value, width);
  }

  /** Appends the varbit whose length is in `fields[at]`. */
  varbit(fields: Int32Array, at: number): void {
    for (let index = 1; index <= fields[at]!; index++) this.bits(fields[at + index]!, 8);
  }

  /** Pads with zeros to a whole byte. */
  align(): void {
    if (this.pendingBits > 0) this.bits(0, 8 - this.pendingBits);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** A new frame: what was written, then `frame` from `payload` on. */
  finish(frame: Uint8Array, payload: number): Uint8Array {
    this.align();
    this.append(frame.subarray(payload));
    return this.buffer.slice(0, this.length);
  }

  private put(value: number, width: number): void {
    const pending = (this.pending << width) | value;
    let bits = this.pendingBits + width;
    while (bits >= 8) this.buffer[this.length++] = pending >>> (bits -= 8);
    this.pending = pending & 0xff;
    this.pendingBits = bits;
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + bytes));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
