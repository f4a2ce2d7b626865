/**
 * Finishes what Linux left for a network card to do. A host on a veth hands over UDP and TCP
 * packets with half a checksum, and TCP in pieces of up to 64 KB.
 */

/** `struct virtio_net_hdr`, which PACKET_VNET_HDR puts before each frame. */
export const OFFLOAD_HEADER = 10;
const NEEDS_CHECKSUM = 1;
const GSO_UDP = 5;
const GSO_ECN = 0x80;
const UDP_CHECKSUM = 6;
const TCP_CHECKSUM = 16;
const TCP_FIN_PSH = 0x09;
const TCP_CWR = 0x80;

/** RFC 1071's sum, not yet complemented. */
function sum(bytes: Uint8Array, start: number, end: number, total = 0): number {
  let at = start;
  for (; at + 1 < end; at += 2) total += (bytes[at]! << 8) | bytes[at + 1]!;
  if (at < end) total += bytes[at]! << 8;
  while (total > 0xffff) total = (total % 0x10000) + Math.floor(total / 0x10000);
  return total;
}

/** The checksum field holds the pseudo-header's sum, to which `adjustment` is added. */
function finishChecksum(frame: Buffer, start: number, offset: number, adjustment = 0): void {
  frame.writeUInt16BE(
    sum(frame, start, frame.length, adjustment) ^ 0xffff || 0xffff,
    start + offset,
  );
}

function networkStart(frame: Buffer): number {
  let at = 12;
  while (at + 6 < frame.length && [0x8100, 0x88a8].includes(frame.readUInt16BE(at))) at += 4;
  return at + 2;
}

function segment(frame: Buffer, transport: number, size: number, isUdp: boolean): Buffer[] {
  const ip = networkStart(frame);
  const isIpv4 = frame[ip]! >> 4 === 4;
  const body = transport + (isUdp ? 8 : 4 * (frame[transport + 12]! >> 4));
  // A tunnel's inner packet would need its outer headers mended too.
  if (transport < ip + 20 || (isIpv4 && transport !== ip + 4 * (frame[ip]! & 15))) return [frame];
  const pieces: Buffer[] = [];
  for (let at = body; at < frame.length; at += size) {
    const piece = Buffer.concat([frame.subarray(0, body), frame.subarray(at, at + size)]);
    if (isIpv4) {
      piece.writeUInt16BE(piece.length - ip, ip + 2);
      piece.writeUInt16BE((frame.readUInt16BE(ip + 4) + pieces.length) & 0xffff, ip + 4);
      piece.writeUInt16BE(0, ip + 10);
      piece.writeUInt16BE(sum(piece, ip, transport) ^ 0xffff, ip + 10);
    } else piece.writeUInt16BE(piece.length - ip - 40, ip + 4);
    if (isUdp) piece.writeUInt16BE(piece.length - transport, transport + 4);
    else {
      piece.writeUInt32BE((frame.readUInt32BE(transport + 4) + at - body) >>> 0, transport + 4);
      if (at + size < frame.length) piece[transport + 13]! &= ~TCP_FIN_PSH;
      if (at > body) piece[transport + 13]! &= ~TCP_CWR;
    }
    // The pseudo-header's sum was made with the length of the whole.
    const shorter = 0xffff - (frame.length - piece.length);
    finishChecksum(piece, transport, isUdp ? UDP_CHECKSUM : TCP_CHECKSUM, shorter);
    pieces.push(piece);
  }
  return pieces;
}

/** The frames that a card would have sent for an offload header and the frame after it. */
export function finishOffloads(message: Buffer): Buffer[] {
  const frame = message.subarray(OFFLOAD_HEADER);
  if ((message[0]! & NEEDS_CHECKSUM) === 0) return [frame];
  const kind = message[1]! & ~GSO_ECN;
  const size = message.readUInt16LE(4);
  const start = message.readUInt16LE(6);
  const offset = message.readUInt16LE(8);
  const known = offset === UDP_CHECKSUM || offset === TCP_CHECKSUM;
  if (!known || start + offset + 2 > frame.length) return [frame];
  if (kind !== 0 && size > 0 && (kind === GSO_UDP) === (offset === UDP_CHECKSUM)) {
    return segment(frame, start, size, kind === GSO_UDP);
  }
  finishChecksum(frame, start, offset);
  return [frame];
}
