// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';

export interface Any {
  typeUrl: string;
  value: Uint8Array;
}
function writeAny(m: pb.Init<Any>, w: pb.Writer): void {
  if (m.typeUrl) w.writeString(1, m.typeUrl);
  if (m.value?.length) pb.writeBytes(w, 2, m.value);
}
function readAny(m: Any, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.typeUrl = r.readString(); break;
      case 2: m.value = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newAny = (): Any => ({ typeUrl: '', value: pb.EMPTY });
export const Any = pb.codec('google.protobuf.Any', newAny, writeAny, readAny);
