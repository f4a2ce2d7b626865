import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { familyOf } from '../../src/core/address';
import type { Datagram } from '../../src/core/interface';
import { encodeBfd } from '../../src/wire/bfd';
import type { BfdControl } from '../../src/wire/bfd';
import { pcapHeader, pcapRecord } from '../../src/wire/capture/pcap';
import { readCapture } from '../../src/wire/capture/reader';
import { seal } from '../../src/wire/checksum';
import { Describer } from '../../src/tools/decode/describer';
import { WireError } from '../../src/wire/error';
import { IP_ETHER_TYPE, encodeFrame } from '../../src/wire/ethernet';
import { decodeIp, encodeIp } from '../../src/wire/ip';
import { encodePim } from '../../src/wire/pim/codec';
import { ALL_PIM_ROUTERS } from '../../src/wire/pim/messages';
import type { PimMessage } from '../../src/wire/pim/messages';
import { encodeUdp } from '../../src/wire/udp';

export { tshark } from '../support/tshark';

export const SENDER = { 4: '192.0.2.1', 6: 'fe80::1' } as const;
export const MAC = '02:00:00:00:00:01';

export const bytes = (hex: string) => new Uint8Array(Buffer.from(hex.replace(/\s/g, ''), 'hex'));
export const hex = (data: Uint8Array) => Buffer.from(data).toString('hex');

/** What a receiver makes of a datagram. */
export const received = (datagram: Datagram) => decodeIp(encodeIp(datagram));

export function pimDatagram(message: PimMessage, family: 4 | 6): Datagram {
  const [source, destination] = [SENDER[family], ALL_PIM_ROUTERS[family]];
  const payload = encodePim(message, source, destination);
  return { source, destination, protocol: 103, ttl: 1, payload };
}

export function bfdDatagram(control: BfdControl, family: 4 | 6): Datagram {
  const [source, destination] = [SENDER[family], ALL_PIM_ROUTERS[family]];
  const udp = { sourcePort: 50000, destinationPort: 3784, payload: encodeBfd(control) };
  const payload = encodeUdp(udp, source, destination);
  return { source, destination, protocol: 17, ttl: 255, payload };
}

export const frameOfIp = (payload: Uint8Array, family: 4 | 6, vlan?: number) =>
  encodeFrame({ destination: MAC, source: MAC, vlan, etherType: IP_ETHER_TYPE[family], payload });

export const frameOf = (datagram: Datagram, vlan?: number) =>
  frameOfIp(encodeIp(datagram), familyOf(datagram.source), vlan);

export const pcapOf = (frames: Uint8Array[], linkType?: number) =>
  Buffer.concat([pcapHeader(linkType), ...frames.map((frame, i) => pcapRecord(i * 1.5, frame))]);

export function linesOf(file: Uint8Array): any[] {
  const describer = new Describer();
  return [...readCapture(file)].flatMap((frame) => describer.next(frame) ?? []);
}

/** The reason that `action` is refused for, or undefined. Any other error is thrown on. */
export function reasonOf(action: () => unknown): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof WireError) return error.reason;
    throw error;
  }
}

/** Returns a function that writes a file, which is removed after the suite. */
export function scratchFiles() {
  let directory: string;
  beforeAll(() => void (directory = mkdtempSync(join(tmpdir(), 'p4pim-wire-'))));
  afterAll(() => rmSync(directory, { recursive: true }));
  return (name: string, content: Uint8Array) => {
    writeFileSync(join(directory, name), content);
    return join(directory, name);
  };
}

/** A datagram around a message in hexadecimal, whose checksum is filled in. */
export function sealed(message: string, protocol = 103, family: 4 | 6 = 4, ttl = 1): Datagram {
  const ends = { source: SENDER[family], destination: ALL_PIM_ROUTERS[family] };
  return { ...ends, protocol, ttl, payload: seal(bytes(message).fill(0, 2, 4), ends, protocol) };
}
