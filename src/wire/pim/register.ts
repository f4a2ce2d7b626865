// RFC 7761 §4.9.3 and §4.9.4

import { familyOf, readAddress } from '../../core/address';
import type { Address, Family } from '../../core/address';
import { NO_BYTES, Reader, getU16 } from '../bytes';
import type { Writer } from '../bytes';
import { badChecksum, checksum, controlChecksum, seal } from '../checksum';
import type { Endpoints } from '../checksum';
import { WireError } from '../error';
import { checkGroup, encodeIp, ipHeaderSize } from '../ip';
import {
  readEncodedGroup,
  readEncodedUnicast,
  writeEncodedGroup,
  writeEncodedUnicast,
} from './encoded';
import { PIM_PROTOCOL } from './messages';
import type { Register, RegisterStop } from './messages';
import { PIM_HEADER_SIZE } from './sizes';

const FLAG = { border: 0x80, nullRegister: 0x40 } as const;

/** No field of a dummy header is checked, but for a checksum that the sender filled in. */
function checkDummyHeader(packet: Uint8Array, family: Family, ends: Endpoints): void {
  const dummyPim = packet.subarray(40, 40 + PIM_HEADER_SIZE);
  const good =
    family === 4
      ? getU16(packet, 10) === 0 || checksum(packet.subarray(0, 20)) === 0
      : dummyPim.length < PIM_HEADER_SIZE || controlChecksum(dummyPim, ends, PIM_PROTOCOL) === 0;
  if (!good) throw badChecksum("Null-Register's dummy header");
}

function checkDataPacket(packet: Uint8Array, family: Family): void {
  const length = family === 4 ? getU16(packet, 2) : 40 + getU16(packet, 4);
  new Reader(packet, 'the registered packet').skip(length);
}

export function readRegister(reader: Reader, family: Family): Register {
  const flags = reader.u32() >>> 24;
  const nullRegister = (flags & FLAG.nullRegister) !== 0;
  const packet = reader.rest();
  if (!nullRegister && packet.length > 0 && packet[0]! >> 4 !== family) {
    throw new WireError('bad-family', `the registered packet is not IPv${family}`);
  }
  new Reader(packet, 'the registered packet').skip(ipHeaderSize(family));
  const innerSource = readAddress(packet, family === 4 ? 12 : 8, family);
  const group = checkGroup(readAddress(packet, family === 4 ? 16 : 24, family));
  if (nullRegister) checkDummyHeader(packet, family, { source: innerSource, destination: group });
  else checkDataPacket(packet, family);
  const border = (flags & FLAG.border) !== 0;
  return { type: 'register', border, nullRegister, innerSource, group, packet };
}

function dummyHeader(source: Address, destination: Address): Uint8Array {
  const ends = { source, destination };
  const payload =
    familyOf(source) === 4 ? NO_BYTES : seal(new Uint8Array(PIM_HEADER_SIZE), ends, PIM_PROTOCOL);
  return encodeIp({ ...ends, protocol: PIM_PROTOCOL, ttl: 1, payload });
}

export function writeRegister(writer: Writer, register: Register): Writer {
  const { border, nullRegister, packet } = register;
  writer.u8((border ? FLAG.border : 0) | (nullRegister ? FLAG.nullRegister : 0)).zeros(3);
  const needsDummy = nullRegister && packet.length === 0;
  return writer.bytes(needsDummy ? dummyHeader(register.innerSource, register.group) : packet);
}

export const readRegisterStop = (reader: Reader, family: Family): RegisterStop => ({
  type: 'register-stop',
  group: readEncodedGroup(reader, family),
  source: readEncodedUnicast(reader, family),
});

export const writeRegisterStop = (writer: Writer, { group, source }: RegisterStop): Writer =>
  writeEncodedUnicast(writeEncodedGroup(writer, group), source);
