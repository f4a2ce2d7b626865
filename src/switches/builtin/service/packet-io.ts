import type { P4Info } from '../../../p4runtime/generated/p4info';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import { BitWriter } from '../runtime/bit-writer';
import { fitsIn, limbOf, limbsFor, toBytes } from '../runtime/limbs';
import type { Rules } from './rules';

type Fields = readonly { id: number; bitwidth: number }[];

const writer = new BitWriter();

/** Puts the `packet_out` header on, and takes the `packet_in` header off. */
export class PacketIo {
  private readonly inFields: Fields;
  private readonly outFields: Fields;

  constructor(
    { controllerPacketMetadata: headers }: P4Info,
    private readonly rules: Rules,
  ) {
    const fieldsOf = (name: string): Fields =>
      headers.find(({ preamble }) => preamble?.name === name)?.metadata ?? [];
    this.inFields = fieldsOf('packet_in');
    this.outFields = fieldsOf('packet_out');
  }

  /** Nothing if the frame is shorter than the header. */
  packetIn(frame: Uint8Array): p4.PacketIn | undefined {
    let at = 0;
    const metadata = this.inFields.map(({ id, bitwidth }) => {
      const limbs = Array<number>(limbsFor(bitwidth)).fill(0);
      for (let bit = bitwidth - 1; bit >= 0; bit--, at++) {
        limbs[bit >> 5]! |= ((frame[at >> 3]! >> (7 - (at & 7))) & 1) << bit;
      }
      return { metadataId: id, value: toBytes(limbs) };
    });
    const length = Math.ceil(at / 8);
    return frame.length < length ? undefined : { metadata, payload: frame.subarray(length) };
  }

  /** Nothing if the metadata is wrong. */
  frame({ metadata, payload }: p4.PacketOut): Uint8Array | undefined {
    const { outFields } = this;
    if (!metadata.every(({ metadataId }) => outFields.some(({ id }) => id === metadataId))) {
      return undefined;
    }
    writer.reset();
    for (const { id, bitwidth } of outFields) {
      const given = metadata.findLast(({ metadataId }) => metadataId === id);
      if (given ? !fitsIn(given.value, bitwidth) : this.rules.stratum) return undefined;
      for (let index = limbsFor(bitwidth) - 1; index >= 0; index--) {
        writer.bits(given ? limbOf(given.value, index) : 0, Math.min(32, bitwidth - 32 * index));
      }
    }
    return writer.finish(payload, 0);
  }
}
