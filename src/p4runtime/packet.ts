import type { Packet, Values } from './entities';
import type * as p4 from './generated/p4runtime';
import type { P4Info } from './p4info';
import { checkNames } from './table-entry';
import { decodeValue, encodeValue, ZERO } from './values';

/** Fields that are not given are sent as zero, since Stratum wants every one. */
export function encodePacket(p4info: P4Info, payload: Uint8Array, given: Values): p4.PacketOut {
  if (!p4info.headers.find('packet_out') && !Object.keys(given).length) {
    return { payload, metadata: [] };
  }
  const { fields } = p4info.headers.get('packet_out');
  checkNames(given, fields);
  const metadata = fields.all.map((field) => {
    const value = given[field.name];
    return { metadataId: field.id, value: value === undefined ? ZERO : encodeValue(value, field) };
  });
  return { payload, metadata };
}

export function decodePacket(p4info: P4Info | undefined, packet: p4.PacketIn): Packet {
  const fields = p4info?.headers.find('packet_in')?.fields;
  const metadata: Record<string, number | bigint> = {};
  for (const { metadataId, value } of packet.metadata) {
    const field = fields?.find(metadataId);
    if (field) metadata[field.name] = decodeValue(value, field);
  }
  return { payload: packet.payload, metadata };
}
