import { Writer } from '../wire/bytes';

/** RTP's registered port, which the lab's flows use with or without an RTP header. */
export const DATA_PORT = 5004;
export const RTP_HEADER_SIZE = 12;
const RTP_VERSION_2 = 0x80;
const DYNAMIC_PAYLOAD_TYPE = 96;

export interface RtpFields {
  readonly sequence: number;
  readonly ssrc: number;
}

/**
 * A UDP payload that carries its packet's number: in the first four bytes, or with RTP as the
 * timestamp, which outlasts the 16 bits of the sequence number.
 */
export function numberedPayload(number: number, size: number, rtp?: RtpFields): Uint8Array {
  const writer = new Writer(size);
  if (rtp) writer.u8(RTP_VERSION_2).u8(DYNAMIC_PAYLOAD_TYPE).u16(rtp.sequence);
  writer.u32(number);
  if (rtp) writer.u32(rtp.ssrc);
  return writer.zeros(size - writer.length).finish();
}

export function numberOf(payload: Uint8Array): number | undefined {
  const at = payload[0] === RTP_VERSION_2 ? 4 : 0;
  if (payload.length < at + 4) return undefined;
  return (
    ((payload[at]! << 24) |
      (payload[at + 1]! << 16) |
      (payload[at + 2]! << 8) |
      payload[at + 3]!) >>>
    0
  );
}
