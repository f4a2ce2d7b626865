import { WireError } from '../../wire/error';
import { joinFragments } from '../../wire/fragment';
import { decodeIp } from '../../wire/ip';
import type { Fragment, IpPacket } from '../../wire/ip';

const MAX_PACKETS = 64;
const MAX_FRAGMENTS = 256;

/** Reassembles the packets in a capture. It keeps no time: the oldest unfinished one makes room. */
export class FragmentPool {
  private readonly packets = new Map<string, Map<number, IpPacket>>();

  /** The whole packet, if this fragment completes it. */
  add(packet: IpPacket, { id, offset }: Fragment): IpPacket | undefined {
    const key = `${packet.source} ${packet.destination} ${id}`;
    const byOffset = this.packets.get(key) ?? new Map<number, IpPacket>();
    // A copy, which lets go of the chunk of the file around it.
    this.packets.set(key, byOffset.set(offset, decodeIp(new Uint8Array(packet.bytes))));
    if (this.packets.size > MAX_PACKETS) this.packets.delete(this.packets.keys().next().value!);
    if (byOffset.size > MAX_FRAGMENTS) {
      this.packets.delete(key);
      throw new WireError('bad-fragment', `a packet has over ${MAX_FRAGMENTS} fragments`);
    }

    const payloads: Uint8Array[] = [];
    for (let at = 0; ;) {
      const part = byOffset.get(at);
      if (!part?.payload.length) return undefined;
      payloads.push(part.payload);
      at += part.payload.length;
      if (!part.fragment?.more) break;
    }
    this.packets.delete(key);
    return joinFragments(byOffset.get(0)!, payloads);
  }
}
