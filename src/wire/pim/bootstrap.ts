// RFC 5059 §4

import type { Family } from '../../core/address';
import type { Reader, Writer } from '../bytes';
import { WireError } from '../error';
import {
  readEncodedGroup,
  readEncodedUnicast,
  readMaskLength,
  writeEncodedGroup,
  writeEncodedUnicast,
} from './encoded';
import type { Bootstrap, BootstrapGroup, CandidateRp } from './messages';

function readBootstrapGroup(reader: Reader, family: Family): BootstrapGroup {
  const group = readEncodedGroup(reader, family);
  const rpCount = reader.u8();
  const fragmentCount = reader.u8();
  reader.skip(2);
  if (fragmentCount > rpCount) {
    throw new WireError('bad-count', `a Bootstrap fragment has ${fragmentCount} of ${rpCount} RPs`);
  }
  const rps = reader.list(fragmentCount, () => ({
    address: readEncodedUnicast(reader, family),
    holdtime: reader.u16(),
    priority: reader.u16() >> 8,
  }));
  return { group, rpCount, rps };
}

export const readBootstrap = (reader: Reader, family: Family, noForward: boolean): Bootstrap => ({
  type: 'bootstrap',
  noForward,
  fragmentTag: reader.u16(),
  hashMaskLength: readMaskLength(reader, family),
  priority: reader.u8(),
  bsr: readEncodedUnicast(reader, family),
  groups: reader.untilEnd(() => readBootstrapGroup(reader, family)),
});

export function writeBootstrap(writer: Writer, message: Bootstrap): Writer {
  writer.u16(message.fragmentTag).u8(message.hashMaskLength).u8(message.priority);
  writeEncodedUnicast(writer, message.bsr);
  for (const { group, rpCount, rps } of message.groups) {
    writeEncodedGroup(writer, group).u8(rpCount).u8(rps.length).u16(0);
    for (const rp of rps) {
      writeEncodedUnicast(writer, rp.address).u16(rp.holdtime).u8(rp.priority).u8(0);
    }
  }
  return writer;
}

export function readCandidateRp(reader: Reader, family: Family): CandidateRp {
  const prefixCount = reader.u8();
  return {
    type: 'candidate-rp',
    priority: reader.u8(),
    holdtime: reader.u16(),
    rp: readEncodedUnicast(reader, family),
    groups: reader.list(prefixCount, () => readEncodedGroup(reader, family)),
  };
}

export function writeCandidateRp(writer: Writer, message: CandidateRp): Writer {
  writer.u8(message.groups.length).u8(message.priority).u16(message.holdtime);
  return message.groups.reduce(writeEncodedGroup, writeEncodedUnicast(writer, message.rp));
}
