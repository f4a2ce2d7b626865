// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';
import * as any from './any';

export interface Status {
  code: number;
  message: string;
  details: any.Any[];
}
function writeStatus(m: pb.Init<Status>, w: pb.Writer): void {
  if (m.code) w.writeInt32(1, m.code);
  if (m.message) w.writeString(2, m.message);
  if (m.details) for (const v of m.details) { w.beginSubMessage(3); any.Any.write(v, w); w.endSubMessage(3); }
}
function readStatus(m: Status, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.code = r.readInt32(); break;
      case 2: m.message = r.readString(); break;
      case 3: { const v = any.Any.create(); r.readMessage(v, any.Any.read); m.details.push(v); } break;
      default: r.skipField();
    }
  }
}
const newStatus = (): Status => ({ code: 0, message: '', details: [] });
export const Status = pb.codec('google.rpc.Status', newStatus, writeStatus, readStatus);
