// RFC 7761 §4.9.6

import type { Family } from '../../core/address';
import type { Reader, Writer } from '../bytes';
import {
  flagged,
  readEncodedGroup,
  readEncodedUnicast,
  writeEncodedGroup,
  writeEncodedUnicast,
} from './encoded';
import type { Assert } from './messages';

export function readAssert(reader: Reader, family: Family): Assert {
  const group = readEncodedGroup(reader, family);
  const source = readEncodedUnicast(reader, family);
  const word = reader.u32();
  const rpt = word >>> 31 === 1;
  const preference = word & 0x7fffffff;
  return { type: 'assert', group, source, rpt, preference, metric: reader.u32() };
}

export function writeAssert(writer: Writer, message: Assert): Writer {
  writeEncodedUnicast(writeEncodedGroup(writer, message.group), message.source);
  return writer.u32(flagged(message.rpt, message.preference, 32)).u32(message.metric);
}
