import { addressBytes, isMulticast, isUnspecified, readAddress } from '../core/address';
import type { Address } from '../core/address';
import type { Mac } from '../core/interface';
import { Reader } from './bytes';
import type { Writer } from './bytes';
import { WireError } from './error';
import { readMac, writeMac } from './ethernet';
import type { IpPacket } from './ip';

export const ND_TYPE = { solicitation: 135, advertisement: 136 } as const;
export const ND_HOP_LIMIT = 255;

/** RFC 4861 §4.3 */
export interface NeighborSolicitation {
  readonly type: 'neighbor-solicitation';
  readonly target: Address;
  /** The sender's. */
  readonly mac?: Mac;
}

/** RFC 4861 §4.4 */
export interface NeighborAdvertisement {
  readonly type: 'neighbor-advertisement';
  readonly target: Address;
  readonly router: boolean;
  readonly solicited: boolean;
  readonly override: boolean;
  /** The target's. */
  readonly mac?: Mac;
}

export type NeighborMessage = NeighborSolicitation | NeighborAdvertisement;

const OPTION = { sourceMac: 1, targetMac: 2 } as const;
const FLAG = { router: 0x80, solicited: 0x40, override: 0x20 } as const;

/** RFC 4291 §2.7.1 */
export function solicitedNodeGroup(address: Address): Address {
  const group = addressBytes('ff02::1:ff00:0');
  group.set(addressBytes(address).subarray(13), 13);
  return readAddress(group, 0, 6);
}

function check(valid: boolean, fault: string): void {
  if (!valid) throw new WireError('bad-nd', `the Neighbor Discovery message ${fault}`);
}

function readMacOption(reader: Reader, wanted: number): Mac | undefined {
  let mac: Mac | undefined;
  while (reader.remaining > 0) {
    const type = reader.u8();
    const length = reader.u8() * 8;
    check(length > 0, 'has an option of length 0');
    const value = reader.bytes(length - 2);
    if (type === wanted) mac = readMac(new Reader(value, 'the link-layer address'));
  }
  return mac;
}

/** Reads what follows the ICMPv6 header, with the checks of RFC 4861 §7.1. */
export function readNeighborMessage(
  reader: Reader,
  icmpType: number,
  code: number,
  packet: IpPacket,
): NeighborMessage {
  check(packet.ttl === ND_HOP_LIMIT, `has a Hop Limit of ${packet.ttl}`);
  check(code === 0, `has code ${code}`);
  const flags = reader.u32() >>> 24;
  const target = reader.address(6);
  check(!isMulticast(target), 'has a multicast target');
  if (icmpType === ND_TYPE.solicitation) {
    const mac = readMacOption(reader, OPTION.sourceMac);
    if (isUnspecified(packet.source)) {
      const toSolicitedNode = packet.destination === solicitedNodeGroup(packet.destination);
      check(toSolicitedNode && !mac, 'is from :: but is no duplicate address probe');
    }
    return { type: 'neighbor-solicitation', target, mac };
  }
  const solicited = (flags & FLAG.solicited) !== 0;
  check(!solicited || !isMulticast(packet.destination), 'is solicited but sent to a group');
  return {
    type: 'neighbor-advertisement',
    target,
    router: (flags & FLAG.router) !== 0,
    solicited,
    override: (flags & FLAG.override) !== 0,
    mac: readMacOption(reader, OPTION.targetMac),
  };
}

export function writeNeighborMessage(writer: Writer, message: NeighborMessage): Writer {
  const advertises = message.type === 'neighbor-advertisement';
  const flags = advertises
    ? (message.router ? FLAG.router : 0) |
      (message.solicited ? FLAG.solicited : 0) |
      (message.override ? FLAG.override : 0)
    : 0;
  writer.u8(flags).zeros(3).address(message.target);
  if (message.mac) {
    writeMac(writer.u8(advertises ? OPTION.targetMac : OPTION.sourceMac).u8(1), message.mac);
  }
  return writer;
}
