// RFC 6754 §5.5.2

import type { Family } from '../../core/address';
import type { Reader, Writer } from '../bytes';
import {
  readEncodedGroup,
  readEncodedUnicast,
  writeEncodedGroup,
  writeEncodedUnicast,
} from './encoded';
import type { EcmpRedirect } from './messages';

export const readEcmpRedirect = (reader: Reader, family: Family): EcmpRedirect => ({
  type: 'ecmp-redirect',
  group: readEncodedGroup(reader, family),
  source: readEncodedUnicast(reader, family),
  neighbor: reader.address(family),
  routerId: reader.u32(),
  localId: reader.u32(),
  preference: reader.u8(),
  metric: reader.u64(),
});

export const writeEcmpRedirect = (writer: Writer, message: EcmpRedirect): Writer =>
  writeEncodedUnicast(writeEncodedGroup(writer, message.group), message.source)
    .address(message.neighbor)
    .u32(message.routerId)
    .u32(message.localId)
    .u8(message.preference)
    .u64(message.metric);
