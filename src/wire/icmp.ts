import { familyOf } from '../core/address';
import type { Address, Family } from '../core/address';
import type { Datagram } from '../core/interface';
import { Reader, Writer } from './bytes';
import { badChecksum, controlChecksum, seal } from './checksum';
import { IP_PROTOCOL, wholePayload } from './ip';
import type { IpPacket } from './ip';
import { ND_HOP_LIMIT, ND_TYPE, readNeighborMessage, writeNeighborMessage } from './nd';
import type { NeighborMessage } from './nd';

export const ICMP_PROTOCOL = { 4: IP_PROTOCOL.icmp, 6: IP_PROTOCOL.icmpv6 } as const;

export interface Echo {
  readonly type: 'echo-request' | 'echo-reply';
  readonly id: number;
  readonly sequence: number;
  readonly data: Uint8Array;
}

/** Fragmentation Needed (RFC 1191 §4), or Packet Too Big (RFC 4443 §3.2). */
export interface TooBig {
  readonly type: 'too-big';
  readonly mtu: number;
  /** The packet that did not fit. Encoding quotes as much of it as an error may hold. */
  readonly packet: Uint8Array;
}

/** Any other message with a good checksum, MLD included. */
export interface OtherIcmp {
  readonly type: 'other';
  readonly icmpType: number;
  readonly code: number;
  readonly body: Uint8Array;
}

export type IcmpMessage = Echo | TooBig | NeighborMessage | OtherIcmp;

const ECHO = {
  4: { 'echo-request': 8, 'echo-reply': 0 },
  6: { 'echo-request': 128, 'echo-reply': 129 },
} as const;

/** `quote` keeps the error within 576 bytes (RFC 1812 §4.3.2.3) or 1280 (RFC 4443 §2.4). */
const TOO_BIG = {
  4: { type: 3, code: 4, quote: 576 - 28 },
  6: { type: 2, code: 0, quote: 1280 - 48 },
} as const;

export function decodeIcmp(packet: IpPacket): IcmpMessage {
  const { family } = packet;
  const reader = new Reader(wholePayload(packet), 'the ICMP message');
  const icmpType = reader.u8();
  const code = reader.u8();
  reader.skip(2);
  if (controlChecksum(packet.payload, packet, ICMP_PROTOCOL[family]) !== 0) {
    throw badChecksum('ICMP');
  }
  for (const type of ['echo-request', 'echo-reply'] as const) {
    if (icmpType !== ECHO[family][type]) continue;
    return { type, id: reader.u16(), sequence: reader.u16(), data: reader.rest() };
  }
  if (icmpType === TOO_BIG[family].type && (family === 6 || code === TOO_BIG[4].code)) {
    const word = reader.u32();
    return { type: 'too-big', mtu: family === 4 ? word & 0xffff : word, packet: reader.rest() };
  }
  if (family === 6 && (icmpType === ND_TYPE.solicitation || icmpType === ND_TYPE.advertisement)) {
    return readNeighborMessage(reader, icmpType, code, packet);
  }
  return { type: 'other', icmpType, code, body: reader.rest() };
}

function write(writer: Writer, message: IcmpMessage, family: Family): Writer {
  const header = (type: number, code = 0): Writer => writer.u8(type).u8(code).u16(0);
  switch (message.type) {
    case 'echo-request':
    case 'echo-reply':
      header(ECHO[family][message.type]);
      return writer.u16(message.id).u16(message.sequence).bytes(message.data);
    case 'too-big': {
      const { type, code, quote } = TOO_BIG[family];
      return header(type, code).u32(message.mtu).bytes(message.packet.subarray(0, quote));
    }
    case 'neighbor-solicitation':
      return writeNeighborMessage(header(ND_TYPE.solicitation), message);
    case 'neighbor-advertisement':
      return writeNeighborMessage(header(ND_TYPE.advertisement), message);
    case 'other':
      return header(message.icmpType, message.code).bytes(message.body);
  }
}

function encodeIcmp(message: IcmpMessage, source: Address, destination: Address): Uint8Array {
  const family = familyOf(source);
  const bytes = write(new Writer(), message, family).finish();
  return seal(bytes, { source, destination }, ICMP_PROTOCOL[family]);
}

/** The message ready to send, with the TTL that its type calls for. */
export function icmpDatagram(
  message: IcmpMessage,
  source: Address,
  destination: Address,
): Datagram {
  return {
    source,
    destination,
    protocol: ICMP_PROTOCOL[familyOf(source)],
    ttl: 'target' in message ? ND_HOP_LIMIT : 64,
    payload: encodeIcmp(message, source, destination),
  };
}
