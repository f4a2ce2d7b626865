import type { CapturedFrame } from '../../wire/capture/format';
import { ipOfFrame } from '../../wire/capture/link';
import { describeMessage } from '../../wire/describe/message';
import { WireError } from '../../wire/error';
import { decodeIp } from '../../wire/ip';
import { classify } from './classify';
import type { Description } from '../../wire/describe/fields';
import { FragmentPool } from './fragment-pool';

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
