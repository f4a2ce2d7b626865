// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';

export interface Frame {
  deviceId: bigint;
  port: number;
  packet: Uint8Array;
}
function writeFrame(m: pb.Init<Frame>, w: pb.Writer): void {
  if (m.deviceId) pb.writeUint64(w, 2, m.deviceId);
  if (m.port) w.writeUint32(3, m.port);
  if (m.packet?.length) pb.writeBytes(w, 4, m.packet);
}
function readFrame(m: Frame, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 2: m.deviceId = pb.readUint64(r); break;
      case 3: m.port = r.readUint32(); break;
      case 4: m.packet = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newFrame = (): Frame => ({ deviceId: 0n, port: 0, packet: pb.EMPTY });
export const Frame = pb.codec('p4.bm.Frame', newFrame, writeFrame, readFrame);
