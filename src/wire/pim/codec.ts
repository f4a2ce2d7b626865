import type { Address, Family } from '../../core/address';
import { Reader, Writer, fit } from '../bytes';
import { badChecksum, controlChecksum, seal } from '../checksum';
import { WireError } from '../error';
import { wholePayload } from '../ip';
import type { IpPacket } from '../ip';
import { readAssert, writeAssert } from './assert';
import { readBootstrap, readCandidateRp, writeBootstrap, writeCandidateRp } from './bootstrap';
import { dfElectionFlags, readDfElection, writeDfElection } from './df-election';
import { readEcmpRedirect, writeEcmpRedirect } from './ecmp-redirect';
import { readHello, writeHello } from './hello';
import { readJoinPrune, writeJoinPrune } from './join-prune';
import { PIM_PROTOCOL } from './messages';
import type { PimMessage } from './messages';
import { readPfm, writePfm } from './pfm';
import { readRegister, readRegisterStop, writeRegister, writeRegisterStop } from './register';
import { REGISTER_HEADER_SIZE } from './sizes';

/** RFC 9436 §7 */
export const PIM_CODE = {
  hello: 0,
  register: 1,
  'register-stop': 2,
  'join-prune': 3,
  bootstrap: 4,
  assert: 5,
  'candidate-rp': 8,
  'df-election': 10,
  'ecmp-redirect': 11,
  pfm: 12,
} as const;

const VERSION = 2;
const NO_FORWARD = 0x80;
const PACKED_ASSERT = 0x01;

/** Who may send a message, and to what address, is for the caller to check. */
export function decodePim(packet: IpPacket): PimMessage {
  const bytes = wholePayload(packet);
  const reader = new Reader(bytes, 'the PIM message');
  const first = reader.u8();
  const flags = reader.u8();
  reader.skip(2);
  if (first >> 4 !== VERSION) {
    throw new WireError('bad-version', `PIM version ${first >> 4} is not ${VERSION}`);
  }
  const code = first & 0xf;
  const sums = (part: Uint8Array): boolean => controlChecksum(part, packet, PIM_PROTOCOL) === 0;
  // RFC 7761 §4.9.3: a Register's checksum covers its header, or else the whole message.
  const headerSums = code === PIM_CODE.register && sums(bytes.subarray(0, REGISTER_HEADER_SIZE));
  if (!headerSums && !sums(bytes)) throw badChecksum('PIM');
  return readBody(reader, packet.family, code, flags);
}

function readBody(reader: Reader, family: Family, code: number, flags: number): PimMessage {
  switch (code) {
    case PIM_CODE.hello:
      return readHello(reader, family);
    case PIM_CODE.register:
      return readRegister(reader, family);
    case PIM_CODE['register-stop']:
      return readRegisterStop(reader, family);
    case PIM_CODE['join-prune']:
      return readJoinPrune(reader, family);
    case PIM_CODE.bootstrap:
      return readBootstrap(reader, family, (flags & NO_FORWARD) !== 0);
    case PIM_CODE.assert:
      // A PackedAssert (RFC 9466) shares the type but not the layout.
      if (flags & PACKED_ASSERT) break;
      return readAssert(reader, family);
    case PIM_CODE['candidate-rp']:
      return readCandidateRp(reader, family);
    case PIM_CODE['df-election']:
      return readDfElection(reader, family, flags);
    case PIM_CODE['ecmp-redirect']:
      return readEcmpRedirect(reader, family);
    case PIM_CODE.pfm:
      return readPfm(reader, family, (flags & NO_FORWARD) !== 0);
  }
  return { type: 'raw', code, flags, body: reader.rest() };
}

export function encodePim(message: PimMessage, source: Address, destination: Address): Uint8Array {
  const code = message.type === 'raw' ? fit(message.code, 4) : PIM_CODE[message.type];
  const writer = new Writer().u8((VERSION << 4) | code).u8(flagsOf(message));
  const bytes = writeBody(writer.u16(0), message).finish();
  const summed = code === PIM_CODE.register ? bytes.subarray(0, REGISTER_HEADER_SIZE) : bytes;
  seal(summed, { source, destination }, PIM_PROTOCOL);
  return bytes;
}

function flagsOf(message: PimMessage): number {
  if (message.type === 'raw') return message.flags;
  if (message.type === 'df-election') return dfElectionFlags(message);
  return 'noForward' in message && message.noForward ? NO_FORWARD : 0;
}

function writeBody(writer: Writer, message: PimMessage): Writer {
  switch (message.type) {
    case 'hello':
      return writeHello(writer, message);
    case 'register':
      return writeRegister(writer, message);
    case 'register-stop':
      return writeRegisterStop(writer, message);
    case 'join-prune':
      return writeJoinPrune(writer, message);
    case 'bootstrap':
      return writeBootstrap(writer, message);
    case 'assert':
      return writeAssert(writer, message);
    case 'candidate-rp':
      return writeCandidateRp(writer, message);
    case 'df-election':
      return writeDfElection(writer, message);
    case 'ecmp-redirect':
      return writeEcmpRedirect(writer, message);
    case 'pfm':
      return writePfm(writer, message);
    case 'raw':
      return writer.bytes(message.body);
  }
}
