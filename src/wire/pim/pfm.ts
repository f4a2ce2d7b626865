// RFC 8364 §3.1 and §4.1

import type { Address, Family } from '../../core/address';
import { Reader, Writer } from '../bytes';
import { WireError } from '../error';
import {
  flagged,
  readEncodedGroup,
  readEncodedUnicast,
  writeEncodedGroup,
  writeEncodedUnicast,
} from './encoded';
import type { EncodedGroup, Pfm, PfmTlv } from './messages';

export const GSH_TLV = 1;

/** The value of a Group Source Holdtime TLV. */
export interface GroupSourceHoldtime {
  readonly group: EncodedGroup;
  readonly holdtime: number;
  readonly sources: readonly Address[];
}

export function readPfm(reader: Reader, family: Family, noForward: boolean): Pfm {
  const originator = readEncodedUnicast(reader, family);
  const tlvs = reader.untilEnd(() => {
    const word = reader.u16();
    return { transitive: word >> 15 === 1, type: word & 0x7fff, value: reader.bytes(reader.u16()) };
  });
  if (tlvs.length === 0) throw new WireError('truncated', 'the PFM message has no TLV');
  return { type: 'pfm', noForward, originator, tlvs };
}

export function writePfm(writer: Writer, message: Pfm): Writer {
  writeEncodedUnicast(writer, message.originator);
  for (const { transitive, type, value } of message.tlvs) {
    writer.u16(flagged(transitive, type, 16));
    writer.u16(value.length).bytes(value);
  }
  return writer;
}

export function decodeGsh(value: Uint8Array, family: Family): GroupSourceHoldtime {
  const reader = new Reader(value, 'the Group Source Holdtime TLV');
  const group = readEncodedGroup(reader, family);
  const count = reader.u16();
  const holdtime = reader.u16();
  return { group, holdtime, sources: reader.list(count, () => readEncodedUnicast(reader, family)) };
}

export function encodeGsh({ group, holdtime, sources }: GroupSourceHoldtime): PfmTlv {
  const writer = writeEncodedGroup(new Writer(), group).u16(sources.length).u16(holdtime);
  const value = sources.reduce(writeEncodedUnicast, writer).finish();
  return { transitive: true, type: GSH_TLV, value };
}
