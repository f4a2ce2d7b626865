// The encoded addresses of RFC 7761 §4.9.1. Each reader takes the family of the packet that
// carries the address, and refuses any other.

import { addressBits, familyOf } from '../../core/address';
import type { Address, Family } from '../../core/address';
import { fit } from '../bytes';
import type { Reader, Writer } from '../bytes';
import { WireError } from '../error';
import { checkGroup } from '../ip';
import type { EncodedGroup, EncodedSource } from './messages';

/** IANA's Address Family Numbers. */
export const ADDRESS_FAMILY = { 4: 1, 6: 2 } as const;

const NATIVE_ENCODING = 0;
const GROUP_FLAG = { bidir: 0x80, adminScope: 0x01 } as const;
const SOURCE_FLAG = { sparse: 4, wildcard: 2, rpt: 1 } as const;

function readEncoding(reader: Reader, family: Family): void {
  const number = reader.u8();
  const encoding = reader.u8();
  if (number !== ADDRESS_FAMILY[family]) {
    throw new WireError('bad-family', `address family ${number} where IPv${family} is expected`);
  }
  if (encoding !== NATIVE_ENCODING) {
    throw new WireError('bad-encoding', `address encoding type ${encoding} is not supported`);
  }
}

const writeEncoding = (writer: Writer, address: Address): Writer =>
  writer.u8(ADDRESS_FAMILY[familyOf(address)]).u8(NATIVE_ENCODING);

export function readEncodedUnicast(reader: Reader, family: Family): Address {
  readEncoding(reader, family);
  return reader.address(family);
}

export const writeEncodedUnicast = (writer: Writer, address: Address): Writer =>
  writeEncoding(writer, address).address(address);

export function readMaskLength(reader: Reader, family: Family): number {
  const length = reader.u8();
  if (length > addressBits(family)) {
    throw new WireError('bad-mask', `a mask of ${length} bits is too long for IPv${family}`);
  }
  return length;
}

/** A flag that is clear is left out. */
export function readEncodedGroup(reader: Reader, family: Family): EncodedGroup {
  readEncoding(reader, family);
  const flags = reader.u8();
  const length = readMaskLength(reader, family);
  let group: EncodedGroup = { address: checkGroup(reader.address(family)), length };
  if (flags & GROUP_FLAG.bidir) group = { ...group, bidir: true };
  if (flags & GROUP_FLAG.adminScope) group = { ...group, adminScope: true };
  return group;
}

export function writeEncodedGroup(writer: Writer, group: EncodedGroup): Writer {
  const flags =
    (group.bidir ? GROUP_FLAG.bidir : 0) | (group.adminScope ? GROUP_FLAG.adminScope : 0);
  return writeEncoding(writer, group.address).u8(flags).u8(group.length).address(group.address);
}

export function readEncodedSource(reader: Reader, family: Family): EncodedSource {
  readEncoding(reader, family);
  const flags = reader.u8();
  const length = reader.u8();
  const address = reader.address(family);
  if (length !== addressBits(family)) {
    throw new WireError('bad-mask', `source ${address} has a mask of ${length} bits`);
  }
  const wildcard = (flags & SOURCE_FLAG.wildcard) !== 0;
  const rpt = (flags & SOURCE_FLAG.rpt) !== 0;
  if (wildcard && !rpt) {
    throw new WireError('bad-flags', `source ${address} has the WC bit without the RPT bit`);
  }
  return { address, sparse: (flags & SOURCE_FLAG.sparse) !== 0, wildcard, rpt };
}

export function writeEncodedSource(writer: Writer, source: EncodedSource): Writer {
  const { address } = source;
  const flags =
    (source.sparse ? SOURCE_FLAG.sparse : 0) |
    (source.wildcard ? SOURCE_FLAG.wildcard : 0) |
    (source.rpt ? SOURCE_FLAG.rpt : 0);
  const length = addressBits(familyOf(address));
  return writeEncoding(writer, address).u8(flags).u8(length).address(address);
}

/** A field of `bits` whose top bit is a flag and whose other bits are `value`. */
export const flagged = (flag: boolean, value: number, bits: 16 | 32): number =>
  (flag ? 2 ** (bits - 1) : 0) + fit(value, bits - 1);
