// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';
import * as any from './any';
import * as status from './status';
import * as p4info from './p4info';

export interface P4Data {
  bitstring?: Uint8Array;
  bool?: boolean;
  tuple?: P4StructLike;
  struct?: P4StructLike;
  enum?: string;
  error?: string;
  enumValue?: Uint8Array;
}
function writeP4Data(m: pb.Init<P4Data>, w: pb.Writer): void {
  if (m.bitstring !== undefined) pb.writeBytes(w, 1, m.bitstring);
  if (m.bool !== undefined) w.writeBool(3, m.bool);
  if (m.tuple !== undefined) { w.beginSubMessage(4); writeP4StructLike(m.tuple, w); w.endSubMessage(4); }
  if (m.struct !== undefined) { w.beginSubMessage(5); writeP4StructLike(m.struct, w); w.endSubMessage(5); }
  if (m.enum !== undefined) w.writeString(10, m.enum);
  if (m.error !== undefined) w.writeString(11, m.error);
  if (m.enumValue !== undefined) pb.writeBytes(w, 12, m.enumValue);
}
function readP4Data(m: P4Data, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.bool = m.tuple = m.struct = m.enum = m.error = m.enumValue = undefined; m.bitstring = r.readBytes(); break;
      case 3: m.bitstring = m.tuple = m.struct = m.enum = m.error = m.enumValue = undefined; m.bool = r.readBool(); break;
      case 4: m.bitstring = m.bool = m.struct = m.enum = m.error = m.enumValue = undefined; r.readMessage((m.tuple ??= newP4StructLike()), readP4StructLike); break;
      case 5: m.bitstring = m.bool = m.tuple = m.enum = m.error = m.enumValue = undefined; r.readMessage((m.struct ??= newP4StructLike()), readP4StructLike); break;
      case 10: m.bitstring = m.bool = m.tuple = m.struct = m.error = m.enumValue = undefined; m.enum = r.readString(); break;
      case 11: m.bitstring = m.bool = m.tuple = m.struct = m.enum = m.enumValue = undefined; m.error = r.readString(); break;
      case 12: m.bitstring = m.bool = m.tuple = m.struct = m.enum = m.error = undefined; m.enumValue = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newP4Data = (): P4Data => ({ bitstring: undefined, bool: undefined, tuple: undefined, struct: undefined, enum: undefined, error: undefined, enumValue: undefined });
export const P4Data = pb.codec('p4.v1.P4Data', newP4Data, writeP4Data, readP4Data);

export interface P4StructLike {
  members: P4Data[];
}
function writeP4StructLike(m: pb.Init<P4StructLike>, w: pb.Writer): void {
  if (m.members) for (const v of m.members) { w.beginSubMessage(1); writeP4Data(v, w); w.endSubMessage(1); }
}
function readP4StructLike(m: P4StructLike, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newP4Data(); r.readMessage(v, readP4Data); m.members.push(v); } break;
      default: r.skipField();
    }
  }
}
const newP4StructLike = (): P4StructLike => ({ members: [] });
export const P4StructLike = pb.codec('p4.v1.P4StructLike', newP4StructLike, writeP4StructLike, readP4StructLike);

export interface WriteRequest {
  deviceId: bigint;
  roleId: bigint;
  electionId?: Uint128;
  updates: Update[];
  atomicity: number;
  role: string;
}
function writeWriteRequest(m: pb.Init<WriteRequest>, w: pb.Writer): void {
  if (m.deviceId) pb.writeUint64(w, 1, m.deviceId);
  if (m.roleId) pb.writeUint64(w, 2, m.roleId);
  if (m.electionId) { w.beginSubMessage(3); writeUint128(m.electionId, w); w.endSubMessage(3); }
  if (m.updates) for (const v of m.updates) { w.beginSubMessage(4); writeUpdate(v, w); w.endSubMessage(4); }
  if (m.atomicity) w.writeEnum(5, m.atomicity);
  if (m.role) w.writeString(6, m.role);
}
function readWriteRequest(m: WriteRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.deviceId = pb.readUint64(r); break;
      case 2: m.roleId = pb.readUint64(r); break;
      case 3: r.readMessage((m.electionId ??= newUint128()), readUint128); break;
      case 4: { const v = newUpdate(); r.readMessage(v, readUpdate); m.updates.push(v); } break;
      case 5: m.atomicity = r.readEnum(); break;
      case 6: m.role = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newWriteRequest = (): WriteRequest => ({ deviceId: 0n, roleId: 0n, electionId: undefined, updates: [], atomicity: 0, role: '' });
export const WriteRequest = pb.codec('p4.v1.WriteRequest', newWriteRequest, writeWriteRequest, readWriteRequest);

export const WriteRequestAtomicity = { CONTINUE_ON_ERROR: 0, ROLLBACK_ON_ERROR: 1, DATAPLANE_ATOMIC: 2 } as const;

export interface WriteResponse {
}
function writeWriteResponse(m: pb.Init<WriteResponse>, w: pb.Writer): void {
}
function readWriteResponse(m: WriteResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      default: r.skipField();
    }
  }
}
const newWriteResponse = (): WriteResponse => ({  });
export const WriteResponse = pb.codec('p4.v1.WriteResponse', newWriteResponse, writeWriteResponse, readWriteResponse);

export interface ReadRequest {
  deviceId: bigint;
  entities: Entity[];
  role: string;
}
function writeReadRequest(m: pb.Init<ReadRequest>, w: pb.Writer): void {
  if (m.deviceId) pb.writeUint64(w, 1, m.deviceId);
  if (m.entities) for (const v of m.entities) { w.beginSubMessage(2); writeEntity(v, w); w.endSubMessage(2); }
  if (m.role) w.writeString(3, m.role);
}
function readReadRequest(m: ReadRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.deviceId = pb.readUint64(r); break;
      case 2: { const v = newEntity(); r.readMessage(v, readEntity); m.entities.push(v); } break;
      case 3: m.role = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newReadRequest = (): ReadRequest => ({ deviceId: 0n, entities: [], role: '' });
export const ReadRequest = pb.codec('p4.v1.ReadRequest', newReadRequest, writeReadRequest, readReadRequest);

export interface ReadResponse {
  entities: Entity[];
}
function writeReadResponse(m: pb.Init<ReadResponse>, w: pb.Writer): void {
  if (m.entities) for (const v of m.entities) { w.beginSubMessage(1); writeEntity(v, w); w.endSubMessage(1); }
}
function readReadResponse(m: ReadResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newEntity(); r.readMessage(v, readEntity); m.entities.push(v); } break;
      default: r.skipField();
    }
  }
}
const newReadResponse = (): ReadResponse => ({ entities: [] });
export const ReadResponse = pb.codec('p4.v1.ReadResponse', newReadResponse, writeReadResponse, readReadResponse);

export interface Update {
  type: number;
  entity?: Entity;
}
function writeUpdate(m: pb.Init<Update>, w: pb.Writer): void {
  if (m.type) w.writeEnum(1, m.type);
  if (m.entity) { w.beginSubMessage(2); writeEntity(m.entity, w); w.endSubMessage(2); }
}
function readUpdate(m: Update, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.type = r.readEnum(); break;
      case 2: r.readMessage((m.entity ??= newEntity()), readEntity); break;
      default: r.skipField();
    }
  }
}
const newUpdate = (): Update => ({ type: 0, entity: undefined });
export const Update = pb.codec('p4.v1.Update', newUpdate, writeUpdate, readUpdate);

export const UpdateType = { UNSPECIFIED: 0, INSERT: 1, MODIFY: 2, DELETE: 3 } as const;

export interface Entity {
  externEntry?: ExternEntry;
  tableEntry?: TableEntry;
  actionProfileMember?: ActionProfileMember;
  actionProfileGroup?: ActionProfileGroup;
  meterEntry?: MeterEntry;
  directMeterEntry?: DirectMeterEntry;
  counterEntry?: CounterEntry;
  directCounterEntry?: DirectCounterEntry;
  packetReplicationEngineEntry?: PacketReplicationEngineEntry;
  valueSetEntry?: ValueSetEntry;
  registerEntry?: RegisterEntry;
  digestEntry?: DigestEntry;
}
function writeEntity(m: pb.Init<Entity>, w: pb.Writer): void {
  if (m.externEntry !== undefined) { w.beginSubMessage(1); writeExternEntry(m.externEntry, w); w.endSubMessage(1); }
  if (m.tableEntry !== undefined) { w.beginSubMessage(2); writeTableEntry(m.tableEntry, w); w.endSubMessage(2); }
  if (m.actionProfileMember !== undefined) { w.beginSubMessage(3); writeActionProfileMember(m.actionProfileMember, w); w.endSubMessage(3); }
  if (m.actionProfileGroup !== undefined) { w.beginSubMessage(4); writeActionProfileGroup(m.actionProfileGroup, w); w.endSubMessage(4); }
  if (m.meterEntry !== undefined) { w.beginSubMessage(5); writeMeterEntry(m.meterEntry, w); w.endSubMessage(5); }
  if (m.directMeterEntry !== undefined) { w.beginSubMessage(6); writeDirectMeterEntry(m.directMeterEntry, w); w.endSubMessage(6); }
  if (m.counterEntry !== undefined) { w.beginSubMessage(7); writeCounterEntry(m.counterEntry, w); w.endSubMessage(7); }
  if (m.directCounterEntry !== undefined) { w.beginSubMessage(8); writeDirectCounterEntry(m.directCounterEntry, w); w.endSubMessage(8); }
  if (m.packetReplicationEngineEntry !== undefined) { w.beginSubMessage(9); writePacketReplicationEngineEntry(m.packetReplicationEngineEntry, w); w.endSubMessage(9); }
  if (m.valueSetEntry !== undefined) { w.beginSubMessage(10); writeValueSetEntry(m.valueSetEntry, w); w.endSubMessage(10); }
  if (m.registerEntry !== undefined) { w.beginSubMessage(11); writeRegisterEntry(m.registerEntry, w); w.endSubMessage(11); }
  if (m.digestEntry !== undefined) { w.beginSubMessage(12); writeDigestEntry(m.digestEntry, w); w.endSubMessage(12); }
}
function readEntity(m: Entity, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.externEntry ??= newExternEntry()), readExternEntry); break;
      case 2: m.externEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.tableEntry ??= newTableEntry()), readTableEntry); break;
      case 3: m.externEntry = m.tableEntry = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.actionProfileMember ??= newActionProfileMember()), readActionProfileMember); break;
      case 4: m.externEntry = m.tableEntry = m.actionProfileMember = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.actionProfileGroup ??= newActionProfileGroup()), readActionProfileGroup); break;
      case 5: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.meterEntry ??= newMeterEntry()), readMeterEntry); break;
      case 6: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.directMeterEntry ??= newDirectMeterEntry()), readDirectMeterEntry); break;
      case 7: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.counterEntry ??= newCounterEntry()), readCounterEntry); break;
      case 8: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.directCounterEntry ??= newDirectCounterEntry()), readDirectCounterEntry); break;
      case 9: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.valueSetEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.packetReplicationEngineEntry ??= newPacketReplicationEngineEntry()), readPacketReplicationEngineEntry); break;
      case 10: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.registerEntry = m.digestEntry = undefined; r.readMessage((m.valueSetEntry ??= newValueSetEntry()), readValueSetEntry); break;
      case 11: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.digestEntry = undefined; r.readMessage((m.registerEntry ??= newRegisterEntry()), readRegisterEntry); break;
      case 12: m.externEntry = m.tableEntry = m.actionProfileMember = m.actionProfileGroup = m.meterEntry = m.directMeterEntry = m.counterEntry = m.directCounterEntry = m.packetReplicationEngineEntry = m.valueSetEntry = m.registerEntry = undefined; r.readMessage((m.digestEntry ??= newDigestEntry()), readDigestEntry); break;
      default: r.skipField();
    }
  }
}
const newEntity = (): Entity => ({ externEntry: undefined, tableEntry: undefined, actionProfileMember: undefined, actionProfileGroup: undefined, meterEntry: undefined, directMeterEntry: undefined, counterEntry: undefined, directCounterEntry: undefined, packetReplicationEngineEntry: undefined, valueSetEntry: undefined, registerEntry: undefined, digestEntry: undefined });
export const Entity = pb.codec('p4.v1.Entity', newEntity, writeEntity, readEntity);

export interface ExternEntry {
  externTypeId: number;
  externId: number;
  entry?: any.Any;
}
function writeExternEntry(m: pb.Init<ExternEntry>, w: pb.Writer): void {
  if (m.externTypeId) w.writeUint32(1, m.externTypeId);
  if (m.externId) w.writeUint32(2, m.externId);
  if (m.entry) { w.beginSubMessage(3); any.Any.write(m.entry, w); w.endSubMessage(3); }
}
function readExternEntry(m: ExternEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.externTypeId = r.readUint32(); break;
      case 2: m.externId = r.readUint32(); break;
      case 3: r.readMessage((m.entry ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newExternEntry = (): ExternEntry => ({ externTypeId: 0, externId: 0, entry: undefined });
export const ExternEntry = pb.codec('p4.v1.ExternEntry', newExternEntry, writeExternEntry, readExternEntry);

export interface TableEntry {
  tableId: number;
  match: FieldMatch[];
  action?: TableAction;
  priority: number;
  controllerMetadata: bigint;
  meterConfig?: MeterConfig;
  counterData?: CounterData;
  isDefaultAction: boolean;
  idleTimeoutNs: number;
  timeSinceLastHit?: TableEntryIdleTimeout;
  metadata: Uint8Array;
  meterCounterData?: MeterCounterData;
  isConst: boolean;
}
function writeTableEntry(m: pb.Init<TableEntry>, w: pb.Writer): void {
  if (m.tableId) w.writeUint32(1, m.tableId);
  if (m.match) for (const v of m.match) { w.beginSubMessage(2); writeFieldMatch(v, w); w.endSubMessage(2); }
  if (m.action) { w.beginSubMessage(3); writeTableAction(m.action, w); w.endSubMessage(3); }
  if (m.priority) w.writeInt32(4, m.priority);
  if (m.controllerMetadata) pb.writeUint64(w, 5, m.controllerMetadata);
  if (m.meterConfig) { w.beginSubMessage(6); writeMeterConfig(m.meterConfig, w); w.endSubMessage(6); }
  if (m.counterData) { w.beginSubMessage(7); writeCounterData(m.counterData, w); w.endSubMessage(7); }
  if (m.isDefaultAction) w.writeBool(8, m.isDefaultAction);
  if (m.idleTimeoutNs) w.writeInt64(9, m.idleTimeoutNs);
  if (m.timeSinceLastHit) { w.beginSubMessage(10); writeTableEntryIdleTimeout(m.timeSinceLastHit, w); w.endSubMessage(10); }
  if (m.metadata?.length) pb.writeBytes(w, 11, m.metadata);
  if (m.meterCounterData) { w.beginSubMessage(12); writeMeterCounterData(m.meterCounterData, w); w.endSubMessage(12); }
  if (m.isConst) w.writeBool(13, m.isConst);
}
function readTableEntry(m: TableEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.tableId = r.readUint32(); break;
      case 2: { const v = newFieldMatch(); r.readMessage(v, readFieldMatch); m.match.push(v); } break;
      case 3: r.readMessage((m.action ??= newTableAction()), readTableAction); break;
      case 4: m.priority = r.readInt32(); break;
      case 5: m.controllerMetadata = pb.readUint64(r); break;
      case 6: r.readMessage((m.meterConfig ??= newMeterConfig()), readMeterConfig); break;
      case 7: r.readMessage((m.counterData ??= newCounterData()), readCounterData); break;
      case 8: m.isDefaultAction = r.readBool(); break;
      case 9: m.idleTimeoutNs = r.readInt64(); break;
      case 10: r.readMessage((m.timeSinceLastHit ??= newTableEntryIdleTimeout()), readTableEntryIdleTimeout); break;
      case 11: m.metadata = r.readBytes(); break;
      case 12: r.readMessage((m.meterCounterData ??= newMeterCounterData()), readMeterCounterData); break;
      case 13: m.isConst = r.readBool(); break;
      default: r.skipField();
    }
  }
}
const newTableEntry = (): TableEntry => ({ tableId: 0, match: [], action: undefined, priority: 0, controllerMetadata: 0n, meterConfig: undefined, counterData: undefined, isDefaultAction: false, idleTimeoutNs: 0, timeSinceLastHit: undefined, metadata: pb.EMPTY, meterCounterData: undefined, isConst: false });
export const TableEntry = pb.codec('p4.v1.TableEntry', newTableEntry, writeTableEntry, readTableEntry);

export interface TableEntryIdleTimeout {
  elapsedNs: number;
}
function writeTableEntryIdleTimeout(m: pb.Init<TableEntryIdleTimeout>, w: pb.Writer): void {
  if (m.elapsedNs) w.writeInt64(1, m.elapsedNs);
}
function readTableEntryIdleTimeout(m: TableEntryIdleTimeout, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.elapsedNs = r.readInt64(); break;
      default: r.skipField();
    }
  }
}
const newTableEntryIdleTimeout = (): TableEntryIdleTimeout => ({ elapsedNs: 0 });
export const TableEntryIdleTimeout = pb.codec('p4.v1.TableEntry.IdleTimeout', newTableEntryIdleTimeout, writeTableEntryIdleTimeout, readTableEntryIdleTimeout);

export interface FieldMatch {
  fieldId: number;
  exact?: FieldMatchExact;
  ternary?: FieldMatchTernary;
  lpm?: FieldMatchLPM;
  range?: FieldMatchRange;
  optional?: FieldMatchOptional;
  other?: any.Any;
}
function writeFieldMatch(m: pb.Init<FieldMatch>, w: pb.Writer): void {
  if (m.fieldId) w.writeUint32(1, m.fieldId);
  if (m.exact !== undefined) { w.beginSubMessage(2); writeFieldMatchExact(m.exact, w); w.endSubMessage(2); }
  if (m.ternary !== undefined) { w.beginSubMessage(3); writeFieldMatchTernary(m.ternary, w); w.endSubMessage(3); }
  if (m.lpm !== undefined) { w.beginSubMessage(4); writeFieldMatchLPM(m.lpm, w); w.endSubMessage(4); }
  if (m.range !== undefined) { w.beginSubMessage(6); writeFieldMatchRange(m.range, w); w.endSubMessage(6); }
  if (m.optional !== undefined) { w.beginSubMessage(7); writeFieldMatchOptional(m.optional, w); w.endSubMessage(7); }
  if (m.other !== undefined) { w.beginSubMessage(100); any.Any.write(m.other, w); w.endSubMessage(100); }
}
function readFieldMatch(m: FieldMatch, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.fieldId = r.readUint32(); break;
      case 2: m.ternary = m.lpm = m.range = m.optional = m.other = undefined; r.readMessage((m.exact ??= newFieldMatchExact()), readFieldMatchExact); break;
      case 3: m.exact = m.lpm = m.range = m.optional = m.other = undefined; r.readMessage((m.ternary ??= newFieldMatchTernary()), readFieldMatchTernary); break;
      case 4: m.exact = m.ternary = m.range = m.optional = m.other = undefined; r.readMessage((m.lpm ??= newFieldMatchLPM()), readFieldMatchLPM); break;
      case 6: m.exact = m.ternary = m.lpm = m.optional = m.other = undefined; r.readMessage((m.range ??= newFieldMatchRange()), readFieldMatchRange); break;
      case 7: m.exact = m.ternary = m.lpm = m.range = m.other = undefined; r.readMessage((m.optional ??= newFieldMatchOptional()), readFieldMatchOptional); break;
      case 100: m.exact = m.ternary = m.lpm = m.range = m.optional = undefined; r.readMessage((m.other ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newFieldMatch = (): FieldMatch => ({ fieldId: 0, exact: undefined, ternary: undefined, lpm: undefined, range: undefined, optional: undefined, other: undefined });
export const FieldMatch = pb.codec('p4.v1.FieldMatch', newFieldMatch, writeFieldMatch, readFieldMatch);

export interface FieldMatchExact {
  value: Uint8Array;
}
function writeFieldMatchExact(m: pb.Init<FieldMatchExact>, w: pb.Writer): void {
  if (m.value?.length) pb.writeBytes(w, 1, m.value);
}
function readFieldMatchExact(m: FieldMatchExact, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.value = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newFieldMatchExact = (): FieldMatchExact => ({ value: pb.EMPTY });
export const FieldMatchExact = pb.codec('p4.v1.FieldMatch.Exact', newFieldMatchExact, writeFieldMatchExact, readFieldMatchExact);

export interface FieldMatchTernary {
  value: Uint8Array;
  mask: Uint8Array;
}
function writeFieldMatchTernary(m: pb.Init<FieldMatchTernary>, w: pb.Writer): void {
  if (m.value?.length) pb.writeBytes(w, 1, m.value);
  if (m.mask?.length) pb.writeBytes(w, 2, m.mask);
}
function readFieldMatchTernary(m: FieldMatchTernary, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.value = r.readBytes(); break;
      case 2: m.mask = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newFieldMatchTernary = (): FieldMatchTernary => ({ value: pb.EMPTY, mask: pb.EMPTY });
export const FieldMatchTernary = pb.codec('p4.v1.FieldMatch.Ternary', newFieldMatchTernary, writeFieldMatchTernary, readFieldMatchTernary);

export interface FieldMatchLPM {
  value: Uint8Array;
  prefixLen: number;
}
function writeFieldMatchLPM(m: pb.Init<FieldMatchLPM>, w: pb.Writer): void {
  if (m.value?.length) pb.writeBytes(w, 1, m.value);
  if (m.prefixLen) w.writeInt32(2, m.prefixLen);
}
function readFieldMatchLPM(m: FieldMatchLPM, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.value = r.readBytes(); break;
      case 2: m.prefixLen = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newFieldMatchLPM = (): FieldMatchLPM => ({ value: pb.EMPTY, prefixLen: 0 });
export const FieldMatchLPM = pb.codec('p4.v1.FieldMatch.LPM', newFieldMatchLPM, writeFieldMatchLPM, readFieldMatchLPM);

export interface FieldMatchRange {
  low: Uint8Array;
  high: Uint8Array;
}
function writeFieldMatchRange(m: pb.Init<FieldMatchRange>, w: pb.Writer): void {
  if (m.low?.length) pb.writeBytes(w, 1, m.low);
  if (m.high?.length) pb.writeBytes(w, 2, m.high);
}
function readFieldMatchRange(m: FieldMatchRange, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.low = r.readBytes(); break;
      case 2: m.high = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newFieldMatchRange = (): FieldMatchRange => ({ low: pb.EMPTY, high: pb.EMPTY });
export const FieldMatchRange = pb.codec('p4.v1.FieldMatch.Range', newFieldMatchRange, writeFieldMatchRange, readFieldMatchRange);

export interface FieldMatchOptional {
  value: Uint8Array;
}
function writeFieldMatchOptional(m: pb.Init<FieldMatchOptional>, w: pb.Writer): void {
  if (m.value?.length) pb.writeBytes(w, 1, m.value);
}
function readFieldMatchOptional(m: FieldMatchOptional, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.value = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newFieldMatchOptional = (): FieldMatchOptional => ({ value: pb.EMPTY });
export const FieldMatchOptional = pb.codec('p4.v1.FieldMatch.Optional', newFieldMatchOptional, writeFieldMatchOptional, readFieldMatchOptional);

export interface TableAction {
  action?: Action;
  actionProfileMemberId?: number;
  actionProfileGroupId?: number;
  actionProfileActionSet?: ActionProfileActionSet;
}
function writeTableAction(m: pb.Init<TableAction>, w: pb.Writer): void {
  if (m.action !== undefined) { w.beginSubMessage(1); writeAction(m.action, w); w.endSubMessage(1); }
  if (m.actionProfileMemberId !== undefined) w.writeUint32(2, m.actionProfileMemberId);
  if (m.actionProfileGroupId !== undefined) w.writeUint32(3, m.actionProfileGroupId);
  if (m.actionProfileActionSet !== undefined) { w.beginSubMessage(4); writeActionProfileActionSet(m.actionProfileActionSet, w); w.endSubMessage(4); }
}
function readTableAction(m: TableAction, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.actionProfileMemberId = m.actionProfileGroupId = m.actionProfileActionSet = undefined; r.readMessage((m.action ??= newAction()), readAction); break;
      case 2: m.action = m.actionProfileGroupId = m.actionProfileActionSet = undefined; m.actionProfileMemberId = r.readUint32(); break;
      case 3: m.action = m.actionProfileMemberId = m.actionProfileActionSet = undefined; m.actionProfileGroupId = r.readUint32(); break;
      case 4: m.action = m.actionProfileMemberId = m.actionProfileGroupId = undefined; r.readMessage((m.actionProfileActionSet ??= newActionProfileActionSet()), readActionProfileActionSet); break;
      default: r.skipField();
    }
  }
}
const newTableAction = (): TableAction => ({ action: undefined, actionProfileMemberId: undefined, actionProfileGroupId: undefined, actionProfileActionSet: undefined });
export const TableAction = pb.codec('p4.v1.TableAction', newTableAction, writeTableAction, readTableAction);

export interface Action {
  actionId: number;
  params: ActionParam[];
}
function writeAction(m: pb.Init<Action>, w: pb.Writer): void {
  if (m.actionId) w.writeUint32(1, m.actionId);
  if (m.params) for (const v of m.params) { w.beginSubMessage(4); writeActionParam(v, w); w.endSubMessage(4); }
}
function readAction(m: Action, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.actionId = r.readUint32(); break;
      case 4: { const v = newActionParam(); r.readMessage(v, readActionParam); m.params.push(v); } break;
      default: r.skipField();
    }
  }
}
const newAction = (): Action => ({ actionId: 0, params: [] });
export const Action = pb.codec('p4.v1.Action', newAction, writeAction, readAction);

export interface ActionParam {
  paramId: number;
  value: Uint8Array;
}
function writeActionParam(m: pb.Init<ActionParam>, w: pb.Writer): void {
  if (m.paramId) w.writeUint32(2, m.paramId);
  if (m.value?.length) pb.writeBytes(w, 3, m.value);
}
function readActionParam(m: ActionParam, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 2: m.paramId = r.readUint32(); break;
      case 3: m.value = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newActionParam = (): ActionParam => ({ paramId: 0, value: pb.EMPTY });
export const ActionParam = pb.codec('p4.v1.Action.Param', newActionParam, writeActionParam, readActionParam);

export interface ActionProfileActionSet {
  actionProfileActions: ActionProfileAction[];
  actionSelectionMode: number;
  sizeSemantics: number;
}
function writeActionProfileActionSet(m: pb.Init<ActionProfileActionSet>, w: pb.Writer): void {
  if (m.actionProfileActions) for (const v of m.actionProfileActions) { w.beginSubMessage(1); writeActionProfileAction(v, w); w.endSubMessage(1); }
  if (m.actionSelectionMode) w.writeEnum(2, m.actionSelectionMode);
  if (m.sizeSemantics) w.writeEnum(3, m.sizeSemantics);
}
function readActionProfileActionSet(m: ActionProfileActionSet, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newActionProfileAction(); r.readMessage(v, readActionProfileAction); m.actionProfileActions.push(v); } break;
      case 2: m.actionSelectionMode = r.readEnum(); break;
      case 3: m.sizeSemantics = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newActionProfileActionSet = (): ActionProfileActionSet => ({ actionProfileActions: [], actionSelectionMode: 0, sizeSemantics: 0 });
export const ActionProfileActionSet = pb.codec('p4.v1.ActionProfileActionSet', newActionProfileActionSet, writeActionProfileActionSet, readActionProfileActionSet);

export const ActionProfileActionSetActionSelectionMode = { DEFAULT_MODE_DETERMINED_BY_ACTION_SELECTOR: 0, HASH: 1, RANDOM: 2 } as const;

export const ActionProfileActionSetSizeSemantics = { DEFAULT_SIZE_DETERMINED_BY_ACTION_SELECTOR: 0, SUM_OF_WEIGHTS: 1, SUM_OF_MEMBERS: 2 } as const;

export interface ActionProfileAction {
  action?: Action;
  weight: number;
  watch?: number;
  watchPort?: Uint8Array;
}
function writeActionProfileAction(m: pb.Init<ActionProfileAction>, w: pb.Writer): void {
  if (m.action) { w.beginSubMessage(1); writeAction(m.action, w); w.endSubMessage(1); }
  if (m.weight) w.writeInt32(2, m.weight);
  if (m.watch !== undefined) w.writeInt32(3, m.watch);
  if (m.watchPort !== undefined) pb.writeBytes(w, 4, m.watchPort);
}
function readActionProfileAction(m: ActionProfileAction, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.action ??= newAction()), readAction); break;
      case 2: m.weight = r.readInt32(); break;
      case 3: m.watchPort = undefined; m.watch = r.readInt32(); break;
      case 4: m.watch = undefined; m.watchPort = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newActionProfileAction = (): ActionProfileAction => ({ action: undefined, weight: 0, watch: undefined, watchPort: undefined });
export const ActionProfileAction = pb.codec('p4.v1.ActionProfileAction', newActionProfileAction, writeActionProfileAction, readActionProfileAction);

export interface ActionProfileMember {
  actionProfileId: number;
  memberId: number;
  action?: Action;
}
function writeActionProfileMember(m: pb.Init<ActionProfileMember>, w: pb.Writer): void {
  if (m.actionProfileId) w.writeUint32(1, m.actionProfileId);
  if (m.memberId) w.writeUint32(2, m.memberId);
  if (m.action) { w.beginSubMessage(3); writeAction(m.action, w); w.endSubMessage(3); }
}
function readActionProfileMember(m: ActionProfileMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.actionProfileId = r.readUint32(); break;
      case 2: m.memberId = r.readUint32(); break;
      case 3: r.readMessage((m.action ??= newAction()), readAction); break;
      default: r.skipField();
    }
  }
}
const newActionProfileMember = (): ActionProfileMember => ({ actionProfileId: 0, memberId: 0, action: undefined });
export const ActionProfileMember = pb.codec('p4.v1.ActionProfileMember', newActionProfileMember, writeActionProfileMember, readActionProfileMember);

export interface ActionProfileGroup {
  actionProfileId: number;
  groupId: number;
  members: ActionProfileGroupMember[];
  maxSize: number;
}
function writeActionProfileGroup(m: pb.Init<ActionProfileGroup>, w: pb.Writer): void {
  if (m.actionProfileId) w.writeUint32(1, m.actionProfileId);
  if (m.groupId) w.writeUint32(2, m.groupId);
  if (m.members) for (const v of m.members) { w.beginSubMessage(3); writeActionProfileGroupMember(v, w); w.endSubMessage(3); }
  if (m.maxSize) w.writeInt32(4, m.maxSize);
}
function readActionProfileGroup(m: ActionProfileGroup, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.actionProfileId = r.readUint32(); break;
      case 2: m.groupId = r.readUint32(); break;
      case 3: { const v = newActionProfileGroupMember(); r.readMessage(v, readActionProfileGroupMember); m.members.push(v); } break;
      case 4: m.maxSize = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newActionProfileGroup = (): ActionProfileGroup => ({ actionProfileId: 0, groupId: 0, members: [], maxSize: 0 });
export const ActionProfileGroup = pb.codec('p4.v1.ActionProfileGroup', newActionProfileGroup, writeActionProfileGroup, readActionProfileGroup);

export interface ActionProfileGroupMember {
  memberId: number;
  weight: number;
  watch?: number;
  watchPort?: Uint8Array;
}
function writeActionProfileGroupMember(m: pb.Init<ActionProfileGroupMember>, w: pb.Writer): void {
  if (m.memberId) w.writeUint32(1, m.memberId);
  if (m.weight) w.writeInt32(2, m.weight);
  if (m.watch !== undefined) w.writeInt32(3, m.watch);
  if (m.watchPort !== undefined) pb.writeBytes(w, 4, m.watchPort);
}
function readActionProfileGroupMember(m: ActionProfileGroupMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.memberId = r.readUint32(); break;
      case 2: m.weight = r.readInt32(); break;
      case 3: m.watchPort = undefined; m.watch = r.readInt32(); break;
      case 4: m.watch = undefined; m.watchPort = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newActionProfileGroupMember = (): ActionProfileGroupMember => ({ memberId: 0, weight: 0, watch: undefined, watchPort: undefined });
export const ActionProfileGroupMember = pb.codec('p4.v1.ActionProfileGroup.Member', newActionProfileGroupMember, writeActionProfileGroupMember, readActionProfileGroupMember);

export interface Index {
  index: number;
}
function writeIndex(m: pb.Init<Index>, w: pb.Writer): void {
  if (m.index) w.writeInt64(1, m.index);
}
function readIndex(m: Index, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.index = r.readInt64(); break;
      default: r.skipField();
    }
  }
}
const newIndex = (): Index => ({ index: 0 });
export const Index = pb.codec('p4.v1.Index', newIndex, writeIndex, readIndex);

export interface MeterEntry {
  meterId: number;
  index?: Index;
  config?: MeterConfig;
  counterData?: MeterCounterData;
}
function writeMeterEntry(m: pb.Init<MeterEntry>, w: pb.Writer): void {
  if (m.meterId) w.writeUint32(1, m.meterId);
  if (m.index) { w.beginSubMessage(2); writeIndex(m.index, w); w.endSubMessage(2); }
  if (m.config) { w.beginSubMessage(3); writeMeterConfig(m.config, w); w.endSubMessage(3); }
  if (m.counterData) { w.beginSubMessage(4); writeMeterCounterData(m.counterData, w); w.endSubMessage(4); }
}
function readMeterEntry(m: MeterEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.meterId = r.readUint32(); break;
      case 2: r.readMessage((m.index ??= newIndex()), readIndex); break;
      case 3: r.readMessage((m.config ??= newMeterConfig()), readMeterConfig); break;
      case 4: r.readMessage((m.counterData ??= newMeterCounterData()), readMeterCounterData); break;
      default: r.skipField();
    }
  }
}
const newMeterEntry = (): MeterEntry => ({ meterId: 0, index: undefined, config: undefined, counterData: undefined });
export const MeterEntry = pb.codec('p4.v1.MeterEntry', newMeterEntry, writeMeterEntry, readMeterEntry);

export interface DirectMeterEntry {
  tableEntry?: TableEntry;
  config?: MeterConfig;
  counterData?: MeterCounterData;
}
function writeDirectMeterEntry(m: pb.Init<DirectMeterEntry>, w: pb.Writer): void {
  if (m.tableEntry) { w.beginSubMessage(1); writeTableEntry(m.tableEntry, w); w.endSubMessage(1); }
  if (m.config) { w.beginSubMessage(2); writeMeterConfig(m.config, w); w.endSubMessage(2); }
  if (m.counterData) { w.beginSubMessage(3); writeMeterCounterData(m.counterData, w); w.endSubMessage(3); }
}
function readDirectMeterEntry(m: DirectMeterEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.tableEntry ??= newTableEntry()), readTableEntry); break;
      case 2: r.readMessage((m.config ??= newMeterConfig()), readMeterConfig); break;
      case 3: r.readMessage((m.counterData ??= newMeterCounterData()), readMeterCounterData); break;
      default: r.skipField();
    }
  }
}
const newDirectMeterEntry = (): DirectMeterEntry => ({ tableEntry: undefined, config: undefined, counterData: undefined });
export const DirectMeterEntry = pb.codec('p4.v1.DirectMeterEntry', newDirectMeterEntry, writeDirectMeterEntry, readDirectMeterEntry);

export interface MeterConfig {
  cir: number;
  cburst: number;
  pir: number;
  pburst: number;
  eburst: number;
}
function writeMeterConfig(m: pb.Init<MeterConfig>, w: pb.Writer): void {
  if (m.cir) w.writeInt64(1, m.cir);
  if (m.cburst) w.writeInt64(2, m.cburst);
  if (m.pir) w.writeInt64(3, m.pir);
  if (m.pburst) w.writeInt64(4, m.pburst);
  if (m.eburst) w.writeInt64(5, m.eburst);
}
function readMeterConfig(m: MeterConfig, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.cir = r.readInt64(); break;
      case 2: m.cburst = r.readInt64(); break;
      case 3: m.pir = r.readInt64(); break;
      case 4: m.pburst = r.readInt64(); break;
      case 5: m.eburst = r.readInt64(); break;
      default: r.skipField();
    }
  }
}
const newMeterConfig = (): MeterConfig => ({ cir: 0, cburst: 0, pir: 0, pburst: 0, eburst: 0 });
export const MeterConfig = pb.codec('p4.v1.MeterConfig', newMeterConfig, writeMeterConfig, readMeterConfig);

export interface CounterEntry {
  counterId: number;
  index?: Index;
  data?: CounterData;
}
function writeCounterEntry(m: pb.Init<CounterEntry>, w: pb.Writer): void {
  if (m.counterId) w.writeUint32(1, m.counterId);
  if (m.index) { w.beginSubMessage(2); writeIndex(m.index, w); w.endSubMessage(2); }
  if (m.data) { w.beginSubMessage(3); writeCounterData(m.data, w); w.endSubMessage(3); }
}
function readCounterEntry(m: CounterEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.counterId = r.readUint32(); break;
      case 2: r.readMessage((m.index ??= newIndex()), readIndex); break;
      case 3: r.readMessage((m.data ??= newCounterData()), readCounterData); break;
      default: r.skipField();
    }
  }
}
const newCounterEntry = (): CounterEntry => ({ counterId: 0, index: undefined, data: undefined });
export const CounterEntry = pb.codec('p4.v1.CounterEntry', newCounterEntry, writeCounterEntry, readCounterEntry);

export interface DirectCounterEntry {
  tableEntry?: TableEntry;
  data?: CounterData;
}
function writeDirectCounterEntry(m: pb.Init<DirectCounterEntry>, w: pb.Writer): void {
  if (m.tableEntry) { w.beginSubMessage(1); writeTableEntry(m.tableEntry, w); w.endSubMessage(1); }
  if (m.data) { w.beginSubMessage(2); writeCounterData(m.data, w); w.endSubMessage(2); }
}
function readDirectCounterEntry(m: DirectCounterEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.tableEntry ??= newTableEntry()), readTableEntry); break;
      case 2: r.readMessage((m.data ??= newCounterData()), readCounterData); break;
      default: r.skipField();
    }
  }
}
const newDirectCounterEntry = (): DirectCounterEntry => ({ tableEntry: undefined, data: undefined });
export const DirectCounterEntry = pb.codec('p4.v1.DirectCounterEntry', newDirectCounterEntry, writeDirectCounterEntry, readDirectCounterEntry);

export interface CounterData {
  byteCount: number;
  packetCount: number;
}
function writeCounterData(m: pb.Init<CounterData>, w: pb.Writer): void {
  if (m.byteCount) w.writeInt64(1, m.byteCount);
  if (m.packetCount) w.writeInt64(2, m.packetCount);
}
function readCounterData(m: CounterData, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.byteCount = r.readInt64(); break;
      case 2: m.packetCount = r.readInt64(); break;
      default: r.skipField();
    }
  }
}
const newCounterData = (): CounterData => ({ byteCount: 0, packetCount: 0 });
export const CounterData = pb.codec('p4.v1.CounterData', newCounterData, writeCounterData, readCounterData);

export interface MeterCounterData {
  green?: CounterData;
  yellow?: CounterData;
  red?: CounterData;
}
function writeMeterCounterData(m: pb.Init<MeterCounterData>, w: pb.Writer): void {
  if (m.green) { w.beginSubMessage(1); writeCounterData(m.green, w); w.endSubMessage(1); }
  if (m.yellow) { w.beginSubMessage(2); writeCounterData(m.yellow, w); w.endSubMessage(2); }
  if (m.red) { w.beginSubMessage(3); writeCounterData(m.red, w); w.endSubMessage(3); }
}
function readMeterCounterData(m: MeterCounterData, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.green ??= newCounterData()), readCounterData); break;
      case 2: r.readMessage((m.yellow ??= newCounterData()), readCounterData); break;
      case 3: r.readMessage((m.red ??= newCounterData()), readCounterData); break;
      default: r.skipField();
    }
  }
}
const newMeterCounterData = (): MeterCounterData => ({ green: undefined, yellow: undefined, red: undefined });
export const MeterCounterData = pb.codec('p4.v1.MeterCounterData', newMeterCounterData, writeMeterCounterData, readMeterCounterData);

export interface PacketReplicationEngineEntry {
  multicastGroupEntry?: MulticastGroupEntry;
  cloneSessionEntry?: CloneSessionEntry;
}
function writePacketReplicationEngineEntry(m: pb.Init<PacketReplicationEngineEntry>, w: pb.Writer): void {
  if (m.multicastGroupEntry !== undefined) { w.beginSubMessage(1); writeMulticastGroupEntry(m.multicastGroupEntry, w); w.endSubMessage(1); }
  if (m.cloneSessionEntry !== undefined) { w.beginSubMessage(2); writeCloneSessionEntry(m.cloneSessionEntry, w); w.endSubMessage(2); }
}
function readPacketReplicationEngineEntry(m: PacketReplicationEngineEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.cloneSessionEntry = undefined; r.readMessage((m.multicastGroupEntry ??= newMulticastGroupEntry()), readMulticastGroupEntry); break;
      case 2: m.multicastGroupEntry = undefined; r.readMessage((m.cloneSessionEntry ??= newCloneSessionEntry()), readCloneSessionEntry); break;
      default: r.skipField();
    }
  }
}
const newPacketReplicationEngineEntry = (): PacketReplicationEngineEntry => ({ multicastGroupEntry: undefined, cloneSessionEntry: undefined });
export const PacketReplicationEngineEntry = pb.codec('p4.v1.PacketReplicationEngineEntry', newPacketReplicationEngineEntry, writePacketReplicationEngineEntry, readPacketReplicationEngineEntry);

export interface BackupReplica {
  port: Uint8Array;
  instance: number;
}
function writeBackupReplica(m: pb.Init<BackupReplica>, w: pb.Writer): void {
  if (m.port?.length) pb.writeBytes(w, 1, m.port);
  if (m.instance) w.writeUint32(2, m.instance);
}
function readBackupReplica(m: BackupReplica, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.port = r.readBytes(); break;
      case 2: m.instance = r.readUint32(); break;
      default: r.skipField();
    }
  }
}
const newBackupReplica = (): BackupReplica => ({ port: pb.EMPTY, instance: 0 });
export const BackupReplica = pb.codec('p4.v1.BackupReplica', newBackupReplica, writeBackupReplica, readBackupReplica);

export interface Replica {
  egressPort?: number;
  instance: number;
  port?: Uint8Array;
  backupReplicas: BackupReplica[];
}
function writeReplica(m: pb.Init<Replica>, w: pb.Writer): void {
  if (m.egressPort !== undefined) w.writeUint32(1, m.egressPort);
  if (m.instance) w.writeUint32(2, m.instance);
  if (m.port !== undefined) pb.writeBytes(w, 3, m.port);
  if (m.backupReplicas) for (const v of m.backupReplicas) { w.beginSubMessage(4); writeBackupReplica(v, w); w.endSubMessage(4); }
}
function readReplica(m: Replica, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.port = undefined; m.egressPort = r.readUint32(); break;
      case 2: m.instance = r.readUint32(); break;
      case 3: m.egressPort = undefined; m.port = r.readBytes(); break;
      case 4: { const v = newBackupReplica(); r.readMessage(v, readBackupReplica); m.backupReplicas.push(v); } break;
      default: r.skipField();
    }
  }
}
const newReplica = (): Replica => ({ egressPort: undefined, instance: 0, port: undefined, backupReplicas: [] });
export const Replica = pb.codec('p4.v1.Replica', newReplica, writeReplica, readReplica);

export interface MulticastGroupEntry {
  multicastGroupId: number;
  replicas: Replica[];
  metadata: Uint8Array;
}
function writeMulticastGroupEntry(m: pb.Init<MulticastGroupEntry>, w: pb.Writer): void {
  if (m.multicastGroupId) w.writeUint32(1, m.multicastGroupId);
  if (m.replicas) for (const v of m.replicas) { w.beginSubMessage(2); writeReplica(v, w); w.endSubMessage(2); }
  if (m.metadata?.length) pb.writeBytes(w, 3, m.metadata);
}
function readMulticastGroupEntry(m: MulticastGroupEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.multicastGroupId = r.readUint32(); break;
      case 2: { const v = newReplica(); r.readMessage(v, readReplica); m.replicas.push(v); } break;
      case 3: m.metadata = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newMulticastGroupEntry = (): MulticastGroupEntry => ({ multicastGroupId: 0, replicas: [], metadata: pb.EMPTY });
export const MulticastGroupEntry = pb.codec('p4.v1.MulticastGroupEntry', newMulticastGroupEntry, writeMulticastGroupEntry, readMulticastGroupEntry);

export interface CloneSessionEntry {
  sessionId: number;
  replicas: Replica[];
  classOfService: number;
  packetLengthBytes: number;
}
function writeCloneSessionEntry(m: pb.Init<CloneSessionEntry>, w: pb.Writer): void {
  if (m.sessionId) w.writeUint32(1, m.sessionId);
  if (m.replicas) for (const v of m.replicas) { w.beginSubMessage(2); writeReplica(v, w); w.endSubMessage(2); }
  if (m.classOfService) w.writeUint32(3, m.classOfService);
  if (m.packetLengthBytes) w.writeInt32(4, m.packetLengthBytes);
}
function readCloneSessionEntry(m: CloneSessionEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.sessionId = r.readUint32(); break;
      case 2: { const v = newReplica(); r.readMessage(v, readReplica); m.replicas.push(v); } break;
      case 3: m.classOfService = r.readUint32(); break;
      case 4: m.packetLengthBytes = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newCloneSessionEntry = (): CloneSessionEntry => ({ sessionId: 0, replicas: [], classOfService: 0, packetLengthBytes: 0 });
export const CloneSessionEntry = pb.codec('p4.v1.CloneSessionEntry', newCloneSessionEntry, writeCloneSessionEntry, readCloneSessionEntry);

export interface ValueSetMember {
  match: FieldMatch[];
}
function writeValueSetMember(m: pb.Init<ValueSetMember>, w: pb.Writer): void {
  if (m.match) for (const v of m.match) { w.beginSubMessage(1); writeFieldMatch(v, w); w.endSubMessage(1); }
}
function readValueSetMember(m: ValueSetMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newFieldMatch(); r.readMessage(v, readFieldMatch); m.match.push(v); } break;
      default: r.skipField();
    }
  }
}
const newValueSetMember = (): ValueSetMember => ({ match: [] });
export const ValueSetMember = pb.codec('p4.v1.ValueSetMember', newValueSetMember, writeValueSetMember, readValueSetMember);

export interface ValueSetEntry {
  valueSetId: number;
  members: ValueSetMember[];
}
function writeValueSetEntry(m: pb.Init<ValueSetEntry>, w: pb.Writer): void {
  if (m.valueSetId) w.writeUint32(1, m.valueSetId);
  if (m.members) for (const v of m.members) { w.beginSubMessage(2); writeValueSetMember(v, w); w.endSubMessage(2); }
}
function readValueSetEntry(m: ValueSetEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.valueSetId = r.readUint32(); break;
      case 2: { const v = newValueSetMember(); r.readMessage(v, readValueSetMember); m.members.push(v); } break;
      default: r.skipField();
    }
  }
}
const newValueSetEntry = (): ValueSetEntry => ({ valueSetId: 0, members: [] });
export const ValueSetEntry = pb.codec('p4.v1.ValueSetEntry', newValueSetEntry, writeValueSetEntry, readValueSetEntry);

export interface RegisterEntry {
  registerId: number;
  index?: Index;
  data?: P4Data;
}
function writeRegisterEntry(m: pb.Init<RegisterEntry>, w: pb.Writer): void {
  if (m.registerId) w.writeUint32(1, m.registerId);
  if (m.index) { w.beginSubMessage(2); writeIndex(m.index, w); w.endSubMessage(2); }
  if (m.data) { w.beginSubMessage(3); writeP4Data(m.data, w); w.endSubMessage(3); }
}
function readRegisterEntry(m: RegisterEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.registerId = r.readUint32(); break;
      case 2: r.readMessage((m.index ??= newIndex()), readIndex); break;
      case 3: r.readMessage((m.data ??= newP4Data()), readP4Data); break;
      default: r.skipField();
    }
  }
}
const newRegisterEntry = (): RegisterEntry => ({ registerId: 0, index: undefined, data: undefined });
export const RegisterEntry = pb.codec('p4.v1.RegisterEntry', newRegisterEntry, writeRegisterEntry, readRegisterEntry);

export interface DigestEntry {
  digestId: number;
  config?: DigestEntryConfig;
}
function writeDigestEntry(m: pb.Init<DigestEntry>, w: pb.Writer): void {
  if (m.digestId) w.writeUint32(1, m.digestId);
  if (m.config) { w.beginSubMessage(2); writeDigestEntryConfig(m.config, w); w.endSubMessage(2); }
}
function readDigestEntry(m: DigestEntry, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.digestId = r.readUint32(); break;
      case 2: r.readMessage((m.config ??= newDigestEntryConfig()), readDigestEntryConfig); break;
      default: r.skipField();
    }
  }
}
const newDigestEntry = (): DigestEntry => ({ digestId: 0, config: undefined });
export const DigestEntry = pb.codec('p4.v1.DigestEntry', newDigestEntry, writeDigestEntry, readDigestEntry);

export interface DigestEntryConfig {
  maxTimeoutNs: number;
  maxListSize: number;
  ackTimeoutNs: number;
}
function writeDigestEntryConfig(m: pb.Init<DigestEntryConfig>, w: pb.Writer): void {
  if (m.maxTimeoutNs) w.writeInt64(1, m.maxTimeoutNs);
  if (m.maxListSize) w.writeInt32(2, m.maxListSize);
  if (m.ackTimeoutNs) w.writeInt64(3, m.ackTimeoutNs);
}
function readDigestEntryConfig(m: DigestEntryConfig, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.maxTimeoutNs = r.readInt64(); break;
      case 2: m.maxListSize = r.readInt32(); break;
      case 3: m.ackTimeoutNs = r.readInt64(); break;
      default: r.skipField();
    }
  }
}
const newDigestEntryConfig = (): DigestEntryConfig => ({ maxTimeoutNs: 0, maxListSize: 0, ackTimeoutNs: 0 });
export const DigestEntryConfig = pb.codec('p4.v1.DigestEntry.Config', newDigestEntryConfig, writeDigestEntryConfig, readDigestEntryConfig);

export interface StreamMessageRequest {
  arbitration?: MasterArbitrationUpdate;
  packet?: PacketOut;
  digestAck?: DigestListAck;
  other?: any.Any;
}
function writeStreamMessageRequest(m: pb.Init<StreamMessageRequest>, w: pb.Writer): void {
  if (m.arbitration !== undefined) { w.beginSubMessage(1); writeMasterArbitrationUpdate(m.arbitration, w); w.endSubMessage(1); }
  if (m.packet !== undefined) { w.beginSubMessage(2); writePacketOut(m.packet, w); w.endSubMessage(2); }
  if (m.digestAck !== undefined) { w.beginSubMessage(3); writeDigestListAck(m.digestAck, w); w.endSubMessage(3); }
  if (m.other !== undefined) { w.beginSubMessage(4); any.Any.write(m.other, w); w.endSubMessage(4); }
}
function readStreamMessageRequest(m: StreamMessageRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.packet = m.digestAck = m.other = undefined; r.readMessage((m.arbitration ??= newMasterArbitrationUpdate()), readMasterArbitrationUpdate); break;
      case 2: m.arbitration = m.digestAck = m.other = undefined; r.readMessage((m.packet ??= newPacketOut()), readPacketOut); break;
      case 3: m.arbitration = m.packet = m.other = undefined; r.readMessage((m.digestAck ??= newDigestListAck()), readDigestListAck); break;
      case 4: m.arbitration = m.packet = m.digestAck = undefined; r.readMessage((m.other ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newStreamMessageRequest = (): StreamMessageRequest => ({ arbitration: undefined, packet: undefined, digestAck: undefined, other: undefined });
export const StreamMessageRequest = pb.codec('p4.v1.StreamMessageRequest', newStreamMessageRequest, writeStreamMessageRequest, readStreamMessageRequest);

export interface PacketOut {
  payload: Uint8Array;
  metadata: PacketMetadata[];
}
function writePacketOut(m: pb.Init<PacketOut>, w: pb.Writer): void {
  if (m.payload?.length) pb.writeBytes(w, 1, m.payload);
  if (m.metadata) for (const v of m.metadata) { w.beginSubMessage(2); writePacketMetadata(v, w); w.endSubMessage(2); }
}
function readPacketOut(m: PacketOut, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.payload = r.readBytes(); break;
      case 2: { const v = newPacketMetadata(); r.readMessage(v, readPacketMetadata); m.metadata.push(v); } break;
      default: r.skipField();
    }
  }
}
const newPacketOut = (): PacketOut => ({ payload: pb.EMPTY, metadata: [] });
export const PacketOut = pb.codec('p4.v1.PacketOut', newPacketOut, writePacketOut, readPacketOut);

export interface DigestListAck {
  digestId: number;
  listId: bigint;
}
function writeDigestListAck(m: pb.Init<DigestListAck>, w: pb.Writer): void {
  if (m.digestId) w.writeUint32(1, m.digestId);
  if (m.listId) pb.writeUint64(w, 2, m.listId);
}
function readDigestListAck(m: DigestListAck, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.digestId = r.readUint32(); break;
      case 2: m.listId = pb.readUint64(r); break;
      default: r.skipField();
    }
  }
}
const newDigestListAck = (): DigestListAck => ({ digestId: 0, listId: 0n });
export const DigestListAck = pb.codec('p4.v1.DigestListAck', newDigestListAck, writeDigestListAck, readDigestListAck);

export interface StreamMessageResponse {
  arbitration?: MasterArbitrationUpdate;
  packet?: PacketIn;
  digest?: DigestList;
  idleTimeoutNotification?: IdleTimeoutNotification;
  other?: any.Any;
  error?: StreamError;
}
function writeStreamMessageResponse(m: pb.Init<StreamMessageResponse>, w: pb.Writer): void {
  if (m.arbitration !== undefined) { w.beginSubMessage(1); writeMasterArbitrationUpdate(m.arbitration, w); w.endSubMessage(1); }
  if (m.packet !== undefined) { w.beginSubMessage(2); writePacketIn(m.packet, w); w.endSubMessage(2); }
  if (m.digest !== undefined) { w.beginSubMessage(3); writeDigestList(m.digest, w); w.endSubMessage(3); }
  if (m.idleTimeoutNotification !== undefined) { w.beginSubMessage(4); writeIdleTimeoutNotification(m.idleTimeoutNotification, w); w.endSubMessage(4); }
  if (m.other !== undefined) { w.beginSubMessage(5); any.Any.write(m.other, w); w.endSubMessage(5); }
  if (m.error !== undefined) { w.beginSubMessage(6); writeStreamError(m.error, w); w.endSubMessage(6); }
}
function readStreamMessageResponse(m: StreamMessageResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.packet = m.digest = m.idleTimeoutNotification = m.other = m.error = undefined; r.readMessage((m.arbitration ??= newMasterArbitrationUpdate()), readMasterArbitrationUpdate); break;
      case 2: m.arbitration = m.digest = m.idleTimeoutNotification = m.other = m.error = undefined; r.readMessage((m.packet ??= newPacketIn()), readPacketIn); break;
      case 3: m.arbitration = m.packet = m.idleTimeoutNotification = m.other = m.error = undefined; r.readMessage((m.digest ??= newDigestList()), readDigestList); break;
      case 4: m.arbitration = m.packet = m.digest = m.other = m.error = undefined; r.readMessage((m.idleTimeoutNotification ??= newIdleTimeoutNotification()), readIdleTimeoutNotification); break;
      case 5: m.arbitration = m.packet = m.digest = m.idleTimeoutNotification = m.error = undefined; r.readMessage((m.other ??= any.Any.create()), any.Any.read); break;
      case 6: m.arbitration = m.packet = m.digest = m.idleTimeoutNotification = m.other = undefined; r.readMessage((m.error ??= newStreamError()), readStreamError); break;
      default: r.skipField();
    }
  }
}
const newStreamMessageResponse = (): StreamMessageResponse => ({ arbitration: undefined, packet: undefined, digest: undefined, idleTimeoutNotification: undefined, other: undefined, error: undefined });
export const StreamMessageResponse = pb.codec('p4.v1.StreamMessageResponse', newStreamMessageResponse, writeStreamMessageResponse, readStreamMessageResponse);

export interface PacketIn {
  payload: Uint8Array;
  metadata: PacketMetadata[];
}
function writePacketIn(m: pb.Init<PacketIn>, w: pb.Writer): void {
  if (m.payload?.length) pb.writeBytes(w, 1, m.payload);
  if (m.metadata) for (const v of m.metadata) { w.beginSubMessage(2); writePacketMetadata(v, w); w.endSubMessage(2); }
}
function readPacketIn(m: PacketIn, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.payload = r.readBytes(); break;
      case 2: { const v = newPacketMetadata(); r.readMessage(v, readPacketMetadata); m.metadata.push(v); } break;
      default: r.skipField();
    }
  }
}
const newPacketIn = (): PacketIn => ({ payload: pb.EMPTY, metadata: [] });
export const PacketIn = pb.codec('p4.v1.PacketIn', newPacketIn, writePacketIn, readPacketIn);

export interface DigestList {
  digestId: number;
  listId: bigint;
  data: P4Data[];
  timestamp: number;
}
function writeDigestList(m: pb.Init<DigestList>, w: pb.Writer): void {
  if (m.digestId) w.writeUint32(1, m.digestId);
  if (m.listId) pb.writeUint64(w, 2, m.listId);
  if (m.data) for (const v of m.data) { w.beginSubMessage(3); writeP4Data(v, w); w.endSubMessage(3); }
  if (m.timestamp) w.writeInt64(4, m.timestamp);
}
function readDigestList(m: DigestList, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.digestId = r.readUint32(); break;
      case 2: m.listId = pb.readUint64(r); break;
      case 3: { const v = newP4Data(); r.readMessage(v, readP4Data); m.data.push(v); } break;
      case 4: m.timestamp = r.readInt64(); break;
      default: r.skipField();
    }
  }
}
const newDigestList = (): DigestList => ({ digestId: 0, listId: 0n, data: [], timestamp: 0 });
export const DigestList = pb.codec('p4.v1.DigestList', newDigestList, writeDigestList, readDigestList);

export interface PacketMetadata {
  metadataId: number;
  value: Uint8Array;
}
function writePacketMetadata(m: pb.Init<PacketMetadata>, w: pb.Writer): void {
  if (m.metadataId) w.writeUint32(1, m.metadataId);
  if (m.value?.length) pb.writeBytes(w, 2, m.value);
}
function readPacketMetadata(m: PacketMetadata, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.metadataId = r.readUint32(); break;
      case 2: m.value = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newPacketMetadata = (): PacketMetadata => ({ metadataId: 0, value: pb.EMPTY });
export const PacketMetadata = pb.codec('p4.v1.PacketMetadata', newPacketMetadata, writePacketMetadata, readPacketMetadata);

export interface MasterArbitrationUpdate {
  deviceId: bigint;
  role?: Role;
  electionId?: Uint128;
  status?: status.Status;
}
function writeMasterArbitrationUpdate(m: pb.Init<MasterArbitrationUpdate>, w: pb.Writer): void {
  if (m.deviceId) pb.writeUint64(w, 1, m.deviceId);
  if (m.role) { w.beginSubMessage(2); writeRole(m.role, w); w.endSubMessage(2); }
  if (m.electionId) { w.beginSubMessage(3); writeUint128(m.electionId, w); w.endSubMessage(3); }
  if (m.status) { w.beginSubMessage(4); status.Status.write(m.status, w); w.endSubMessage(4); }
}
function readMasterArbitrationUpdate(m: MasterArbitrationUpdate, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.deviceId = pb.readUint64(r); break;
      case 2: r.readMessage((m.role ??= newRole()), readRole); break;
      case 3: r.readMessage((m.electionId ??= newUint128()), readUint128); break;
      case 4: r.readMessage((m.status ??= status.Status.create()), status.Status.read); break;
      default: r.skipField();
    }
  }
}
const newMasterArbitrationUpdate = (): MasterArbitrationUpdate => ({ deviceId: 0n, role: undefined, electionId: undefined, status: undefined });
export const MasterArbitrationUpdate = pb.codec('p4.v1.MasterArbitrationUpdate', newMasterArbitrationUpdate, writeMasterArbitrationUpdate, readMasterArbitrationUpdate);

export interface Role {
  id: bigint;
  config?: any.Any;
  name: string;
}
function writeRole(m: pb.Init<Role>, w: pb.Writer): void {
  if (m.id) pb.writeUint64(w, 1, m.id);
  if (m.config) { w.beginSubMessage(2); any.Any.write(m.config, w); w.endSubMessage(2); }
  if (m.name) w.writeString(3, m.name);
}
function readRole(m: Role, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.id = pb.readUint64(r); break;
      case 2: r.readMessage((m.config ??= any.Any.create()), any.Any.read); break;
      case 3: m.name = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newRole = (): Role => ({ id: 0n, config: undefined, name: '' });
export const Role = pb.codec('p4.v1.Role', newRole, writeRole, readRole);

export interface IdleTimeoutNotification {
  tableEntry: TableEntry[];
  timestamp: number;
}
function writeIdleTimeoutNotification(m: pb.Init<IdleTimeoutNotification>, w: pb.Writer): void {
  if (m.tableEntry) for (const v of m.tableEntry) { w.beginSubMessage(1); writeTableEntry(v, w); w.endSubMessage(1); }
  if (m.timestamp) w.writeInt64(2, m.timestamp);
}
function readIdleTimeoutNotification(m: IdleTimeoutNotification, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newTableEntry(); r.readMessage(v, readTableEntry); m.tableEntry.push(v); } break;
      case 2: m.timestamp = r.readInt64(); break;
      default: r.skipField();
    }
  }
}
const newIdleTimeoutNotification = (): IdleTimeoutNotification => ({ tableEntry: [], timestamp: 0 });
export const IdleTimeoutNotification = pb.codec('p4.v1.IdleTimeoutNotification', newIdleTimeoutNotification, writeIdleTimeoutNotification, readIdleTimeoutNotification);

export interface StreamError {
  canonicalCode: number;
  message: string;
  space: string;
  code: number;
  packetOut?: PacketOutError;
  digestListAck?: DigestListAckError;
  other?: StreamOtherError;
}
function writeStreamError(m: pb.Init<StreamError>, w: pb.Writer): void {
  if (m.canonicalCode) w.writeInt32(1, m.canonicalCode);
  if (m.message) w.writeString(2, m.message);
  if (m.space) w.writeString(3, m.space);
  if (m.code) w.writeInt32(4, m.code);
  if (m.packetOut !== undefined) { w.beginSubMessage(5); writePacketOutError(m.packetOut, w); w.endSubMessage(5); }
  if (m.digestListAck !== undefined) { w.beginSubMessage(6); writeDigestListAckError(m.digestListAck, w); w.endSubMessage(6); }
  if (m.other !== undefined) { w.beginSubMessage(7); writeStreamOtherError(m.other, w); w.endSubMessage(7); }
}
function readStreamError(m: StreamError, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.canonicalCode = r.readInt32(); break;
      case 2: m.message = r.readString(); break;
      case 3: m.space = r.readString(); break;
      case 4: m.code = r.readInt32(); break;
      case 5: m.digestListAck = m.other = undefined; r.readMessage((m.packetOut ??= newPacketOutError()), readPacketOutError); break;
      case 6: m.packetOut = m.other = undefined; r.readMessage((m.digestListAck ??= newDigestListAckError()), readDigestListAckError); break;
      case 7: m.packetOut = m.digestListAck = undefined; r.readMessage((m.other ??= newStreamOtherError()), readStreamOtherError); break;
      default: r.skipField();
    }
  }
}
const newStreamError = (): StreamError => ({ canonicalCode: 0, message: '', space: '', code: 0, packetOut: undefined, digestListAck: undefined, other: undefined });
export const StreamError = pb.codec('p4.v1.StreamError', newStreamError, writeStreamError, readStreamError);

export interface PacketOutError {
  packetOut?: PacketOut;
}
function writePacketOutError(m: pb.Init<PacketOutError>, w: pb.Writer): void {
  if (m.packetOut) { w.beginSubMessage(1); writePacketOut(m.packetOut, w); w.endSubMessage(1); }
}
function readPacketOutError(m: PacketOutError, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.packetOut ??= newPacketOut()), readPacketOut); break;
      default: r.skipField();
    }
  }
}
const newPacketOutError = (): PacketOutError => ({ packetOut: undefined });
export const PacketOutError = pb.codec('p4.v1.PacketOutError', newPacketOutError, writePacketOutError, readPacketOutError);

export interface DigestListAckError {
  digestListAck?: DigestListAck;
}
function writeDigestListAckError(m: pb.Init<DigestListAckError>, w: pb.Writer): void {
  if (m.digestListAck) { w.beginSubMessage(1); writeDigestListAck(m.digestListAck, w); w.endSubMessage(1); }
}
function readDigestListAckError(m: DigestListAckError, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.digestListAck ??= newDigestListAck()), readDigestListAck); break;
      default: r.skipField();
    }
  }
}
const newDigestListAckError = (): DigestListAckError => ({ digestListAck: undefined });
export const DigestListAckError = pb.codec('p4.v1.DigestListAckError', newDigestListAckError, writeDigestListAckError, readDigestListAckError);

export interface StreamOtherError {
  other?: any.Any;
}
function writeStreamOtherError(m: pb.Init<StreamOtherError>, w: pb.Writer): void {
  if (m.other) { w.beginSubMessage(1); any.Any.write(m.other, w); w.endSubMessage(1); }
}
function readStreamOtherError(m: StreamOtherError, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.other ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newStreamOtherError = (): StreamOtherError => ({ other: undefined });
export const StreamOtherError = pb.codec('p4.v1.StreamOtherError', newStreamOtherError, writeStreamOtherError, readStreamOtherError);

export interface Uint128 {
  high: bigint;
  low: bigint;
}
function writeUint128(m: pb.Init<Uint128>, w: pb.Writer): void {
  if (m.high) pb.writeUint64(w, 1, m.high);
  if (m.low) pb.writeUint64(w, 2, m.low);
}
function readUint128(m: Uint128, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.high = pb.readUint64(r); break;
      case 2: m.low = pb.readUint64(r); break;
      default: r.skipField();
    }
  }
}
const newUint128 = (): Uint128 => ({ high: 0n, low: 0n });
export const Uint128 = pb.codec('p4.v1.Uint128', newUint128, writeUint128, readUint128);

export interface SetForwardingPipelineConfigRequest {
  deviceId: bigint;
  roleId: bigint;
  electionId?: Uint128;
  action: number;
  config?: ForwardingPipelineConfig;
  role: string;
}
function writeSetForwardingPipelineConfigRequest(m: pb.Init<SetForwardingPipelineConfigRequest>, w: pb.Writer): void {
  if (m.deviceId) pb.writeUint64(w, 1, m.deviceId);
  if (m.roleId) pb.writeUint64(w, 2, m.roleId);
  if (m.electionId) { w.beginSubMessage(3); writeUint128(m.electionId, w); w.endSubMessage(3); }
  if (m.action) w.writeEnum(4, m.action);
  if (m.config) { w.beginSubMessage(5); writeForwardingPipelineConfig(m.config, w); w.endSubMessage(5); }
  if (m.role) w.writeString(6, m.role);
}
function readSetForwardingPipelineConfigRequest(m: SetForwardingPipelineConfigRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.deviceId = pb.readUint64(r); break;
      case 2: m.roleId = pb.readUint64(r); break;
      case 3: r.readMessage((m.electionId ??= newUint128()), readUint128); break;
      case 4: m.action = r.readEnum(); break;
      case 5: r.readMessage((m.config ??= newForwardingPipelineConfig()), readForwardingPipelineConfig); break;
      case 6: m.role = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newSetForwardingPipelineConfigRequest = (): SetForwardingPipelineConfigRequest => ({ deviceId: 0n, roleId: 0n, electionId: undefined, action: 0, config: undefined, role: '' });
export const SetForwardingPipelineConfigRequest = pb.codec('p4.v1.SetForwardingPipelineConfigRequest', newSetForwardingPipelineConfigRequest, writeSetForwardingPipelineConfigRequest, readSetForwardingPipelineConfigRequest);

export const SetForwardingPipelineConfigRequestAction = { UNSPECIFIED: 0, VERIFY: 1, VERIFY_AND_SAVE: 2, VERIFY_AND_COMMIT: 3, COMMIT: 4, RECONCILE_AND_COMMIT: 5 } as const;

export interface SetForwardingPipelineConfigResponse {
}
function writeSetForwardingPipelineConfigResponse(m: pb.Init<SetForwardingPipelineConfigResponse>, w: pb.Writer): void {
}
function readSetForwardingPipelineConfigResponse(m: SetForwardingPipelineConfigResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      default: r.skipField();
    }
  }
}
const newSetForwardingPipelineConfigResponse = (): SetForwardingPipelineConfigResponse => ({  });
export const SetForwardingPipelineConfigResponse = pb.codec('p4.v1.SetForwardingPipelineConfigResponse', newSetForwardingPipelineConfigResponse, writeSetForwardingPipelineConfigResponse, readSetForwardingPipelineConfigResponse);

export interface ForwardingPipelineConfig {
  p4info?: p4info.P4Info;
  p4DeviceConfig: Uint8Array;
  cookie?: ForwardingPipelineConfigCookie;
}
function writeForwardingPipelineConfig(m: pb.Init<ForwardingPipelineConfig>, w: pb.Writer): void {
  if (m.p4info) { w.beginSubMessage(1); p4info.P4Info.write(m.p4info, w); w.endSubMessage(1); }
  if (m.p4DeviceConfig?.length) pb.writeBytes(w, 2, m.p4DeviceConfig);
  if (m.cookie) { w.beginSubMessage(3); writeForwardingPipelineConfigCookie(m.cookie, w); w.endSubMessage(3); }
}
function readForwardingPipelineConfig(m: ForwardingPipelineConfig, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.p4info ??= p4info.P4Info.create()), p4info.P4Info.read); break;
      case 2: m.p4DeviceConfig = r.readBytes(); break;
      case 3: r.readMessage((m.cookie ??= newForwardingPipelineConfigCookie()), readForwardingPipelineConfigCookie); break;
      default: r.skipField();
    }
  }
}
const newForwardingPipelineConfig = (): ForwardingPipelineConfig => ({ p4info: undefined, p4DeviceConfig: pb.EMPTY, cookie: undefined });
export const ForwardingPipelineConfig = pb.codec('p4.v1.ForwardingPipelineConfig', newForwardingPipelineConfig, writeForwardingPipelineConfig, readForwardingPipelineConfig);

export interface ForwardingPipelineConfigCookie {
  cookie: bigint;
}
function writeForwardingPipelineConfigCookie(m: pb.Init<ForwardingPipelineConfigCookie>, w: pb.Writer): void {
  if (m.cookie) pb.writeUint64(w, 1, m.cookie);
}
function readForwardingPipelineConfigCookie(m: ForwardingPipelineConfigCookie, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.cookie = pb.readUint64(r); break;
      default: r.skipField();
    }
  }
}
const newForwardingPipelineConfigCookie = (): ForwardingPipelineConfigCookie => ({ cookie: 0n });
export const ForwardingPipelineConfigCookie = pb.codec('p4.v1.ForwardingPipelineConfig.Cookie', newForwardingPipelineConfigCookie, writeForwardingPipelineConfigCookie, readForwardingPipelineConfigCookie);

export interface GetForwardingPipelineConfigRequest {
  deviceId: bigint;
  responseType: number;
}
function writeGetForwardingPipelineConfigRequest(m: pb.Init<GetForwardingPipelineConfigRequest>, w: pb.Writer): void {
  if (m.deviceId) pb.writeUint64(w, 1, m.deviceId);
  if (m.responseType) w.writeEnum(2, m.responseType);
}
function readGetForwardingPipelineConfigRequest(m: GetForwardingPipelineConfigRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.deviceId = pb.readUint64(r); break;
      case 2: m.responseType = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newGetForwardingPipelineConfigRequest = (): GetForwardingPipelineConfigRequest => ({ deviceId: 0n, responseType: 0 });
export const GetForwardingPipelineConfigRequest = pb.codec('p4.v1.GetForwardingPipelineConfigRequest', newGetForwardingPipelineConfigRequest, writeGetForwardingPipelineConfigRequest, readGetForwardingPipelineConfigRequest);

export const GetForwardingPipelineConfigRequestResponseType = { ALL: 0, COOKIE_ONLY: 1, P4INFO_AND_COOKIE: 2, DEVICE_CONFIG_AND_COOKIE: 3 } as const;

export interface GetForwardingPipelineConfigResponse {
  config?: ForwardingPipelineConfig;
}
function writeGetForwardingPipelineConfigResponse(m: pb.Init<GetForwardingPipelineConfigResponse>, w: pb.Writer): void {
  if (m.config) { w.beginSubMessage(1); writeForwardingPipelineConfig(m.config, w); w.endSubMessage(1); }
}
function readGetForwardingPipelineConfigResponse(m: GetForwardingPipelineConfigResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.config ??= newForwardingPipelineConfig()), readForwardingPipelineConfig); break;
      default: r.skipField();
    }
  }
}
const newGetForwardingPipelineConfigResponse = (): GetForwardingPipelineConfigResponse => ({ config: undefined });
export const GetForwardingPipelineConfigResponse = pb.codec('p4.v1.GetForwardingPipelineConfigResponse', newGetForwardingPipelineConfigResponse, writeGetForwardingPipelineConfigResponse, readGetForwardingPipelineConfigResponse);

export interface Error {
  canonicalCode: number;
  message: string;
  space: string;
  code: number;
  details?: any.Any;
}
function writeError(m: pb.Init<Error>, w: pb.Writer): void {
  if (m.canonicalCode) w.writeInt32(1, m.canonicalCode);
  if (m.message) w.writeString(2, m.message);
  if (m.space) w.writeString(3, m.space);
  if (m.code) w.writeInt32(4, m.code);
  if (m.details) { w.beginSubMessage(5); any.Any.write(m.details, w); w.endSubMessage(5); }
}
function readError(m: Error, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.canonicalCode = r.readInt32(); break;
      case 2: m.message = r.readString(); break;
      case 3: m.space = r.readString(); break;
      case 4: m.code = r.readInt32(); break;
      case 5: r.readMessage((m.details ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newError = (): Error => ({ canonicalCode: 0, message: '', space: '', code: 0, details: undefined });
export const Error = pb.codec('p4.v1.Error', newError, writeError, readError);

export interface CapabilitiesRequest {
  deviceId: bigint;
}
function writeCapabilitiesRequest(m: pb.Init<CapabilitiesRequest>, w: pb.Writer): void {
  if (m.deviceId) pb.writeUint64(w, 1, m.deviceId);
}
function readCapabilitiesRequest(m: CapabilitiesRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.deviceId = pb.readUint64(r); break;
      default: r.skipField();
    }
  }
}
const newCapabilitiesRequest = (): CapabilitiesRequest => ({ deviceId: 0n });
export const CapabilitiesRequest = pb.codec('p4.v1.CapabilitiesRequest', newCapabilitiesRequest, writeCapabilitiesRequest, readCapabilitiesRequest);

export interface CapabilitiesResponse {
  p4runtimeApiVersion: string;
  experimental?: any.Any;
}
function writeCapabilitiesResponse(m: pb.Init<CapabilitiesResponse>, w: pb.Writer): void {
  if (m.p4runtimeApiVersion) w.writeString(1, m.p4runtimeApiVersion);
  if (m.experimental) { w.beginSubMessage(999); any.Any.write(m.experimental, w); w.endSubMessage(999); }
}
function readCapabilitiesResponse(m: CapabilitiesResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.p4runtimeApiVersion = r.readString(); break;
      case 999: r.readMessage((m.experimental ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newCapabilitiesResponse = (): CapabilitiesResponse => ({ p4runtimeApiVersion: '', experimental: undefined });
export const CapabilitiesResponse = pb.codec('p4.v1.CapabilitiesResponse', newCapabilitiesResponse, writeCapabilitiesResponse, readCapabilitiesResponse);
