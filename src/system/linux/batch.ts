import { pinnedMemory } from './libc';

export const BATCH_SIZE = 64;
/** Room for the largest frame that Linux offloads by default. Pages cost nothing until touched. */
export const SLOT_BYTES = 68 * 1024;

/** Each `struct mmsghdr` has, in a second array, its `iovec` and then its ancillary data. */
const HEADER_BYTES = 64;
const SIDE_BYTES = 64;
const IOVEC_BYTES = 16;
const SIDES = BATCH_SIZE * HEADER_BYTES;
const SLOTS = SIDES + BATCH_SIZE * SIDE_BYTES;
const Header = { iov: 16, iovLength: 24, control: 32, controlLength: 40, flags: 48, length: 56 };
const MSG_TRUNC = 0x20;

/** `struct tpacket_auxdata`, after its `cmsghdr`. */
const Auxdata = { status: 16, vlanTci: 32, vlanTpid: 34 };
const TP_STATUS_VLAN_VALID = 0x10;
const TP_STATUS_VLAN_TPID_VALID = 0x40;

/** The messages of one `recvmmsg` or `sendmmsg` call. */
export class Batch {
  private readonly bytes: Buffer;
  private readonly address: bigint;

  constructor(private readonly receiving: boolean) {
    ({ bytes: this.bytes, address: this.address } = pinnedMemory(SLOTS + BATCH_SIZE * SLOT_BYTES));
    const point = (at: number, to: number): number =>
      this.bytes.writeBigUInt64LE(this.address + BigInt(to), at);
    for (let index = 0; index < BATCH_SIZE; index++) {
      const [header, side] = [index * HEADER_BYTES, SIDES + index * SIDE_BYTES];
      point(header + Header.iov, side);
      this.bytes.writeUInt32LE(1, header + Header.iovLength);
      point(side, SLOTS + index * SLOT_BYTES);
      this.bytes.writeUInt32LE(SLOT_BYTES, side + 8);
      if (receiving) point(header + Header.control, side + IOVEC_BYTES);
      this.rearm(index);
    }
  }

  /** The address of the messages from `first` on. */
  from(first: number): bigint {
    return this.address + BigInt(first * HEADER_BYTES);
  }

  /** Sets a message to `gap` zeros and then `data`. */
  put(index: number, gap: number, data: Uint8Array): void {
    this.bytes.set(data, SLOTS + index * SLOT_BYTES + gap);
    this.bytes.writeUInt32LE(gap + data.length, SIDES + index * SIDE_BYTES + 8);
  }

  /** A view of a received message; nothing if it did not fit. */
  take(index: number): Buffer | undefined {
    const header = index * HEADER_BYTES;
    const start = SLOTS + index * SLOT_BYTES;
    this.rearm(index);
    if (this.bytes.readInt32LE(header + Header.flags) & MSG_TRUNC) return undefined;
    return this.bytes.subarray(start, start + this.bytes.readUInt32LE(header + Header.length));
  }

  /** The four bytes of the VLAN tag that Linux took off a received frame. */
  vlanTag(index: number): Buffer | undefined {
    const control = SIDES + index * SIDE_BYTES + IOVEC_BYTES;
    const status = this.bytes.readUInt32LE(control + Auxdata.status);
    if ((status & TP_STATUS_VLAN_VALID) === 0) return undefined;
    const tag = Buffer.alloc(4);
    const tpid = this.bytes.readUInt16LE(control + Auxdata.vlanTpid);
    tag.writeUInt16BE(status & TP_STATUS_VLAN_TPID_VALID ? tpid : 0x8100);
    tag.writeUInt16BE(this.bytes.readUInt16LE(control + Auxdata.vlanTci), 2);
    return tag;
  }

  /** The kernel overwrites the ancillary length with what it used. */
  private rearm(index: number): void {
    const room = this.receiving ? SIDE_BYTES - IOVEC_BYTES : 0;
    this.bytes.writeUInt32LE(room, index * HEADER_BYTES + Header.controlLength);
  }
}
