import type { Address } from '../core/address';
import type { Mac } from '../core/interface';
import { Reader, Writer } from './bytes';
import { WireError } from './error';
import { ETHER_TYPE, readMac, writeMac } from './ethernet';

/** RFC 826, for IPv4 on Ethernet. */
export interface Arp {
  readonly operation: 'request' | 'reply';
  readonly senderMac: Mac;
  readonly senderAddress: Address;
  readonly targetMac: Mac;
  readonly targetAddress: Address;
}

const OPERATIONS = ['request', 'reply'] as const;
const ETHERNET = 1;
const ADDRESS_SIZES = 0x0604;

export function decodeArp(bytes: Uint8Array): Arp {
  const reader = new Reader(bytes, 'the ARP packet');
  const [hardware, protocol, sizes] = [reader.u16(), reader.u16(), reader.u16()];
  if (hardware !== ETHERNET || protocol !== ETHER_TYPE.ipv4 || sizes !== ADDRESS_SIZES) {
    throw new WireError('bad-family', 'the ARP packet is not for IPv4 on Ethernet');
  }
  const code = reader.u16();
  const operation = OPERATIONS[code - 1];
  if (!operation) throw new WireError('unknown-type', `ARP operation ${code} is unknown`);
  return {
    operation,
    senderMac: readMac(reader),
    senderAddress: reader.address(4),
    targetMac: readMac(reader),
    targetAddress: reader.address(4),
  };
}

export function encodeArp(arp: Arp): Uint8Array {
  const writer = new Writer(28).u16(ETHERNET).u16(ETHER_TYPE.ipv4).u16(ADDRESS_SIZES);
  writer.u16(OPERATIONS.indexOf(arp.operation) + 1);
  writeMac(writer, arp.senderMac);
  writer.address(arp.senderAddress);
  writeMac(writer, arp.targetMac);
  return writer.address(arp.targetAddress).finish();
}
