// RFC 7761 §4.9.5

import type { Family } from '../../core/address';
import { Reader, Writer } from '../bytes';
import { WireError } from '../error';
import {
  readEncodedGroup,
  readEncodedSource,
  readEncodedUnicast,
  writeEncodedGroup,
  writeEncodedSource,
  writeEncodedUnicast,
} from './encoded';
import type { EncodedSource, JoinPrune } from './messages';

export type JoinPruneBody = Omit<JoinPrune, 'type'>;

export function readJoinPrune(reader: Reader, family: Family): JoinPrune {
  const readSource = (): EncodedSource => readEncodedSource(reader, family);
  const upstreamNeighbor = readEncodedUnicast(reader, family);
  reader.skip(1);
  const groupCount = reader.u8();
  const holdtime = reader.u16();
  const groups = reader.list(groupCount, () => {
    const group = readEncodedGroup(reader, family);
    const joinCount = reader.u16();
    const pruneCount = reader.u16();
    const joins = reader.list(joinCount, readSource);
    return { group, joins, prunes: reader.list(pruneCount, readSource) };
  });
  // Counts that are too low would leave half a message, such as a Join(*,G) without its Prunes.
  if (reader.rest().some((byte) => byte !== 0)) {
    throw new WireError('oversized', 'the Join/Prune message goes on after its last group');
  }
  return { type: 'join-prune', upstreamNeighbor, holdtime, groups };
}

export function writeJoinPrune(writer: Writer, message: JoinPruneBody): Writer {
  writeEncodedUnicast(writer, message.upstreamNeighbor);
  writer.u8(0).u8(message.groups.length).u16(message.holdtime);
  for (const { group, joins, prunes } of message.groups) {
    writeEncodedGroup(writer, group).u16(joins.length).u16(prunes.length);
    for (const source of joins) writeEncodedSource(writer, source);
    for (const source of prunes) writeEncodedSource(writer, source);
  }
  return writer;
}

/** For the body of a `RawMessage` that borrows the Join/Prune layout. */
export const decodeJoinPruneBody = (body: Uint8Array, family: Family): JoinPrune =>
  readJoinPrune(new Reader(body, 'the Join/Prune body'), family);

export const encodeJoinPruneBody = (message: JoinPruneBody): Uint8Array =>
  writeJoinPrune(new Writer(), message).finish();
