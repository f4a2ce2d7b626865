import { familyOf, isUnspecified } from '../../core/address';
import type { Address, Family } from '../../core/address';
import type { Datagram } from '../../core/interface';
import { Reader, Writer } from '../bytes';
import { badChecksum, controlChecksum, seal } from '../checksum';
import { WireError } from '../error';
import { checkGroup, wholePayload } from '../ip';
import type { IpPacket } from '../ip';
import {
  ALL_REPORT_ROUTERS,
  ALL_ROUTERS,
  ALL_SYSTEMS,
  MEMBERSHIP_PROTOCOL,
  RECORD_TYPES,
} from './messages';
import type { GroupRecord, MembershipMessage, Query, Report } from './messages';
import { decodeTimeCode, encodeTimeCode } from './time-code';

/** All that differs between IGMP and MLD, apart from where the response time lies. */
const DIALECTS = {
  4: {
    name: 'IGMP',
    codes: { query: 0x11, report1: 0x12, report2: 0x16, leave: 0x17, report3: 0x22 },
    timeBits: 8,
    timeUnitMs: 100,
  },
  6: {
    name: 'MLD',
    codes: { query: 130, report1: undefined, report2: 131, leave: 132, report3: 143 },
    timeBits: 16,
    timeUnitMs: 1,
  },
} as const;

const V1_RESPONSE_MS = 10_000;
const SUPPRESS = 0x08;
const MAX_QRV = 7;

/** What a message with this first byte is, if it is one of ours. */
export function membershipTypeOf(
  family: Family,
  code: number,
): MembershipMessage['type'] | undefined {
  const { query, leave, report1, report2, report3 } = DIALECTS[family].codes;
  if (code === query) return 'query';
  if (code === leave) return 'leave';
  return code === report1 || code === report2 || code === report3 ? 'report' : undefined;
}

/** Tells IGMP and MLD from the other messages that share their protocol numbers. */
export const isMembership = ({
  family,
  protocol,
  payload,
}: Pick<IpPacket, 'family' | 'protocol' | 'payload'>): boolean =>
  protocol === MEMBERSHIP_PROTOCOL[family] &&
  membershipTypeOf(family, payload[0] ?? -1) !== undefined;

/** The TTL, the Router Alert and the sender's address are for the caller to check. */
export function decodeMembership(packet: IpPacket): MembershipMessage {
  const { family } = packet;
  const { name, codes } = DIALECTS[family];
  const reader = new Reader(wholePayload(packet), `the ${name} message`);
  const code = reader.u8();
  const igmpTime = reader.u8();
  reader.skip(2);
  if (controlChecksum(packet.payload, packet, MEMBERSHIP_PROTOCOL[family]) !== 0) {
    throw badChecksum(name);
  }
  if (!isMembership(packet)) throw new WireError('unknown-type', `${name} type ${code} is unknown`);
  if (code === codes.report3) return readReport(reader, family);
  const time = family === 4 ? igmpTime : reader.u32() >>> 16;
  const group = reader.address(family);
  if (code === codes.query) return readQuery(reader, family, group, time);
  checkGroup(group);
  if (code === codes.leave) return { type: 'leave', version: 2, group };
  return { type: 'report', version: code === codes.report1 ? 1 : 2, group };
}

/** The length tells the versions apart: RFC 9776 §7.1 and RFC 9777 §8.1. */
function readQuery(reader: Reader, family: Family, group: Address, time: number): Query {
  const { timeBits, timeUnitMs } = DIALECTS[family];
  if (reader.remaining === 0) {
    const older = { suppress: false, robustness: 0, queryIntervalMs: 0, sources: [] };
    if (family === 4 && time === 0) {
      // RFC 1112 Appendix I: the group field of a Query is ignored.
      const maxResponseMs = V1_RESPONSE_MS;
      return { type: 'query', version: 1, group: '0.0.0.0', maxResponseMs, ...older };
    }
    if (!isUnspecified(group)) checkGroup(group);
    return { type: 'query', version: 2, group, maxResponseMs: time * timeUnitMs, ...older };
  }
  const flags = reader.u8();
  const queryIntervalMs = decodeTimeCode(reader.u8(), 8) * 1000;
  const sources = reader.list(reader.u16(), () => reader.address(family));
  if (sources.length > 0 || !isUnspecified(group)) checkGroup(group);
  return {
    type: 'query',
    version: 3,
    group,
    maxResponseMs: decodeTimeCode(time, timeBits) * timeUnitMs,
    suppress: (flags & SUPPRESS) !== 0,
    robustness: flags & MAX_QRV,
    queryIntervalMs,
    sources,
  };
}

/** A record's group is not checked here, so that one bad record does not cost the others. */
function readReport(reader: Reader, family: Family): Report {
  const readSource = (): Address => reader.address(family);
  const records: GroupRecord[] = [];
  reader.skip(2);
  for (let left = reader.u16(); left > 0; left--) {
    const type = RECORD_TYPES[reader.u8() - 1];
    const auxiliaryWords = reader.u8();
    const sourceCount = reader.u16();
    const group = reader.address(family);
    const sources = reader.list(sourceCount, readSource);
    reader.skip(auxiliaryWords * 4);
    if (type) records.push({ type, group, sources });
  }
  return { type: 'report', version: 3, records };
}

function responseCode({ version, maxResponseMs }: Query, family: Family): number {
  const { timeBits, timeUnitMs } = DIALECTS[family];
  const time = Math.floor(maxResponseMs / timeUnitMs);
  if (version === 3) return encodeTimeCode(time, timeBits);
  if (version === 1) return 0;
  // Zero would turn an IGMPv2 Query into an IGMPv1 one.
  return Math.min(Math.max(time, family === 4 ? 1 : 0), 2 ** timeBits - 1);
}

function write(writer: Writer, message: MembershipMessage, family: Family): void {
  const { codes } = DIALECTS[family];
  if (family === 6 && message.version === 1) throw new RangeError('MLD has no match for IGMPv1');
  const start = (code: number, group: Address, time = 0): Writer =>
    (family === 4
      ? writer.u8(code).u8(time).u16(0)
      : writer.u8(code).zeros(3).u16(time).u16(0)
    ).address(group);

  if (message.type === 'query') {
    start(codes.query, message.group, responseCode(message, family));
    if (message.version < 3) return;
    const qrv = message.robustness > MAX_QRV ? 0 : message.robustness;
    writer.u8((message.suppress ? SUPPRESS : 0) | qrv);
    writer.u8(encodeTimeCode(message.queryIntervalMs / 1000, 8)).u16(message.sources.length);
    for (const source of message.sources) writer.address(source);
  } else if (message.type === 'leave') {
    start(codes.leave, message.group);
  } else if (message.version === 3) {
    writer.u8(codes.report3).zeros(5).u16(message.records.length);
    for (const { type, group, sources } of message.records) {
      writer.u8(RECORD_TYPES.indexOf(type) + 1).u8(0);
      writer.u16(sources.length).address(group);
      for (const source of sources) writer.address(source);
    }
  } else {
    start(message.version === 1 ? DIALECTS[4].codes.report1 : codes.report2, message.group);
  }
}

export function encodeMembership(
  message: MembershipMessage,
  source: Address,
  destination: Address,
): Uint8Array {
  const family = familyOf(source);
  const writer = new Writer();
  write(writer, message, family);
  return seal(writer.finish(), { source, destination }, MEMBERSHIP_PROTOCOL[family]);
}

function destinationOf(message: MembershipMessage, family: Family): Address {
  if (message.type === 'leave') return ALL_ROUTERS[family];
  if (!('group' in message)) return ALL_REPORT_ROUTERS[family];
  return isUnspecified(message.group) ? ALL_SYSTEMS[family] : message.group;
}

/** The message ready to send: to the RFC's destination, with TTL 1 and Router Alert. */
export function membershipDatagram(message: MembershipMessage, source: Address): Datagram {
  const family = familyOf(source);
  const destination = destinationOf(message, family);
  const payload = encodeMembership(message, source, destination);
  const protocol = MEMBERSHIP_PROTOCOL[family];
  return { source, destination, protocol, ttl: 1, routerAlert: true, payload };
}
