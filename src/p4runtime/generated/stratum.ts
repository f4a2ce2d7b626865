// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';

export interface BfPipelineConfig {
  p4Name: string;
  bfruntimeInfo: Uint8Array;
  profiles: BfPipelineConfigProfile[];
}
function writeBfPipelineConfig(m: pb.Init<BfPipelineConfig>, w: pb.Writer): void {
  if (m.p4Name) w.writeString(1, m.p4Name);
  if (m.bfruntimeInfo?.length) pb.writeBytes(w, 2, m.bfruntimeInfo);
  if (m.profiles) for (const v of m.profiles) { w.beginSubMessage(3); writeBfPipelineConfigProfile(v, w); w.endSubMessage(3); }
}
function readBfPipelineConfig(m: BfPipelineConfig, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.p4Name = r.readString(); break;
      case 2: m.bfruntimeInfo = r.readBytes(); break;
      case 3: { const v = newBfPipelineConfigProfile(); r.readMessage(v, readBfPipelineConfigProfile); m.profiles.push(v); } break;
      default: r.skipField();
    }
  }
}
const newBfPipelineConfig = (): BfPipelineConfig => ({ p4Name: '', bfruntimeInfo: pb.EMPTY, profiles: [] });
export const BfPipelineConfig = pb.codec('stratum.hal.BfPipelineConfig', newBfPipelineConfig, writeBfPipelineConfig, readBfPipelineConfig);

export interface BfPipelineConfigProfile {
  profileName: string;
  context: Uint8Array;
  binary: Uint8Array;
  pipeScope: number[];
}
function writeBfPipelineConfigProfile(m: pb.Init<BfPipelineConfigProfile>, w: pb.Writer): void {
  if (m.profileName) w.writeString(1, m.profileName);
  if (m.context?.length) pb.writeBytes(w, 2, m.context);
  if (m.binary?.length) pb.writeBytes(w, 3, m.binary);
  if (m.pipeScope) w.writePackedUint32(4, [...m.pipeScope]);
}
function readBfPipelineConfigProfile(m: BfPipelineConfigProfile, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.profileName = r.readString(); break;
      case 2: m.context = r.readBytes(); break;
      case 3: m.binary = r.readBytes(); break;
      case 4: if (r.isDelimited()) m.pipeScope = m.pipeScope.concat(r.readPackedUint32()); else m.pipeScope.push(r.readUint32()); break;
      default: r.skipField();
    }
  }
}
const newBfPipelineConfigProfile = (): BfPipelineConfigProfile => ({ profileName: '', context: pb.EMPTY, binary: pb.EMPTY, pipeScope: [] });
export const BfPipelineConfigProfile = pb.codec('stratum.hal.BfPipelineConfig.Profile', newBfPipelineConfigProfile, writeBfPipelineConfigProfile, readBfPipelineConfigProfile);
