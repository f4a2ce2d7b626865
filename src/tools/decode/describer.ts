import { decodeBfd } from '../../wire/bfd';
import type { CapturedFrame } from '../../wire/capture/format';
import { ipOfFrame } from '../../wire/capture/link';
import { WireError } from '../../wire/error';
import { decodeIp } from '../../wire/ip';
import type { IpPacket } from '../../wire/ip';
import { decodeMembership } from '../../wire/membership/codec';
import { decodePim } from '../../wire/pim/codec';
import { decodeUdp } from '../../wire/udp';
import { classify } from './classify';
import type { Description, Fields, Protocol } from './fields';
import { FragmentPool } from './fragment-pool';
import { describePim } from './pim';

function describeMembership(packet: IpPacket): Fields {
  const message = decodeMembership(packet);
  // Users know MLD by its own numbers.
  const version = packet.family === 4 ? message.version : message.version - 1;
  const common = { type: message.type, version, routerAlert: packet.routerAlert };
  if ('records' in message) {
    return { ...common, records: message.records.map((record) => ({ ...record })) };
  }
  if (message.type !== 'query' || message.version === 1) return { ...common, group: message.group };
  if (message.version === 3) return { ...common, ...message, version };
  return { ...common, group: message.group, maxResponseMs: message.maxResponseMs };
}

function describeBfd(packet: IpPacket): Fields {
  const { payload, ...ports } = decodeUdp(packet);
  const { authentication, ...control } = decodeBfd(payload);
  // The section's first byte is its type. The rest may be a password.
  return { ...ports, ...control, authenticationType: authentication?.[0] };
}

function describeMessage(protocol: Protocol, packet: IpPacket): Fields {
  if (protocol === 'pim') return describePim(decodePim(packet), packet.family);
  return protocol === 'bfd' ? describeBfd(packet) : describeMembership(packet);
}

/** Turns a capture's frames, in order, into the lines of `p4pim decode`. */
export class Describer {
  /** How many frames it has been given. */
  frames = 0;
  private readonly fragments = new FragmentPool();

  /** Undefined for a frame with no control message. Throws only for an unknown link type. */
  next(frame: CapturedFrame): Description | undefined {
    this.frames++;
    const link = ipOfFrame(frame.linkType, frame.bytes);
    const kind = link && classify(link.ip);
    if (!kind) return undefined;
    const time = frame.time === undefined ? undefined : Number(frame.time.toFixed(6));
    let line: Description = { frame: this.frames, ...kind, time, vlan: link.vlan };
    try {
      let packet = decodeIp(link.ip);
      line = { ...line, ttl: packet.ttl };
      if (packet.fragment && kind.protocol === 'pim') {
        const whole = this.fragments.add(packet, packet.fragment);
        if (!whole) return { ...line, type: 'fragment', ...packet.fragment };
        packet = whole;
        line = { ...line, ...classify(whole.bytes), reassembled: true };
      }
      return { ...line, ...describeMessage(kind.protocol, packet) };
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      const cut = error.reason === 'truncated' && frame.bytes.length < frame.originalLength;
      const detail = cut
        ? `only ${frame.bytes.length} of the frame's ${frame.originalLength} bytes were captured`
        : error.message;
      return { ...line, error: error.reason, detail };
    }
  }
}
