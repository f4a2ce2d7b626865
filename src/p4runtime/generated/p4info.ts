// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';
import * as p4types from './p4types';
import * as any from './any';

export interface P4Info {
  pkgInfo?: PkgInfo;
  tables: Table[];
  actions: Action[];
  actionProfiles: ActionProfile[];
  counters: Counter[];
  directCounters: DirectCounter[];
  meters: Meter[];
  directMeters: DirectMeter[];
  controllerPacketMetadata: ControllerPacketMetadata[];
  valueSets: ValueSet[];
  registers: Register[];
  digests: Digest[];
  externs: Extern[];
  typeInfo?: p4types.P4TypeInfo;
}
function writeP4Info(m: pb.Init<P4Info>, w: pb.Writer): void {
  if (m.pkgInfo) { w.beginSubMessage(1); writePkgInfo(m.pkgInfo, w); w.endSubMessage(1); }
  if (m.tables) for (const v of m.tables) { w.beginSubMessage(2); writeTable(v, w); w.endSubMessage(2); }
  if (m.actions) for (const v of m.actions) { w.beginSubMessage(3); writeAction(v, w); w.endSubMessage(3); }
  if (m.actionProfiles) for (const v of m.actionProfiles) { w.beginSubMessage(4); writeActionProfile(v, w); w.endSubMessage(4); }
  if (m.counters) for (const v of m.counters) { w.beginSubMessage(5); writeCounter(v, w); w.endSubMessage(5); }
  if (m.directCounters) for (const v of m.directCounters) { w.beginSubMessage(6); writeDirectCounter(v, w); w.endSubMessage(6); }
  if (m.meters) for (const v of m.meters) { w.beginSubMessage(7); writeMeter(v, w); w.endSubMessage(7); }
  if (m.directMeters) for (const v of m.directMeters) { w.beginSubMessage(8); writeDirectMeter(v, w); w.endSubMessage(8); }
  if (m.controllerPacketMetadata) for (const v of m.controllerPacketMetadata) { w.beginSubMessage(9); writeControllerPacketMetadata(v, w); w.endSubMessage(9); }
  if (m.valueSets) for (const v of m.valueSets) { w.beginSubMessage(10); writeValueSet(v, w); w.endSubMessage(10); }
  if (m.registers) for (const v of m.registers) { w.beginSubMessage(11); writeRegister(v, w); w.endSubMessage(11); }
  if (m.digests) for (const v of m.digests) { w.beginSubMessage(12); writeDigest(v, w); w.endSubMessage(12); }
  if (m.externs) for (const v of m.externs) { w.beginSubMessage(100); writeExtern(v, w); w.endSubMessage(100); }
  if (m.typeInfo) { w.beginSubMessage(200); p4types.P4TypeInfo.write(m.typeInfo, w); w.endSubMessage(200); }
}
function readP4Info(m: P4Info, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.pkgInfo ??= newPkgInfo()), readPkgInfo); break;
      case 2: { const v = newTable(); r.readMessage(v, readTable); m.tables.push(v); } break;
      case 3: { const v = newAction(); r.readMessage(v, readAction); m.actions.push(v); } break;
      case 4: { const v = newActionProfile(); r.readMessage(v, readActionProfile); m.actionProfiles.push(v); } break;
      case 5: { const v = newCounter(); r.readMessage(v, readCounter); m.counters.push(v); } break;
      case 6: { const v = newDirectCounter(); r.readMessage(v, readDirectCounter); m.directCounters.push(v); } break;
      case 7: { const v = newMeter(); r.readMessage(v, readMeter); m.meters.push(v); } break;
      case 8: { const v = newDirectMeter(); r.readMessage(v, readDirectMeter); m.directMeters.push(v); } break;
      case 9: { const v = newControllerPacketMetadata(); r.readMessage(v, readControllerPacketMetadata); m.controllerPacketMetadata.push(v); } break;
      case 10: { const v = newValueSet(); r.readMessage(v, readValueSet); m.valueSets.push(v); } break;
      case 11: { const v = newRegister(); r.readMessage(v, readRegister); m.registers.push(v); } break;
      case 12: { const v = newDigest(); r.readMessage(v, readDigest); m.digests.push(v); } break;
      case 100: { const v = newExtern(); r.readMessage(v, readExtern); m.externs.push(v); } break;
      case 200: r.readMessage((m.typeInfo ??= p4types.P4TypeInfo.create()), p4types.P4TypeInfo.read); break;
      default: r.skipField();
    }
  }
}
const newP4Info = (): P4Info => ({ pkgInfo: undefined, tables: [], actions: [], actionProfiles: [], counters: [], directCounters: [], meters: [], directMeters: [], controllerPacketMetadata: [], valueSets: [], registers: [], digests: [], externs: [], typeInfo: undefined });
export const P4Info = pb.codec('p4.config.v1.P4Info', newP4Info, writeP4Info, readP4Info);

export interface Documentation {
  brief: string;
  description: string;
}
function writeDocumentation(m: pb.Init<Documentation>, w: pb.Writer): void {
  if (m.brief) w.writeString(1, m.brief);
  if (m.description) w.writeString(2, m.description);
}
function readDocumentation(m: Documentation, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.brief = r.readString(); break;
      case 2: m.description = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newDocumentation = (): Documentation => ({ brief: '', description: '' });
export const Documentation = pb.codec('p4.config.v1.Documentation', newDocumentation, writeDocumentation, readDocumentation);

export interface PlatformProperties {
  multicastGroupTableSize: number;
  multicastGroupTableTotalReplicas: number;
  multicastGroupTableMaxReplicasPerEntry: number;
}
function writePlatformProperties(m: pb.Init<PlatformProperties>, w: pb.Writer): void {
  if (m.multicastGroupTableSize) w.writeInt32(1, m.multicastGroupTableSize);
  if (m.multicastGroupTableTotalReplicas) w.writeInt32(2, m.multicastGroupTableTotalReplicas);
  if (m.multicastGroupTableMaxReplicasPerEntry) w.writeInt32(3, m.multicastGroupTableMaxReplicasPerEntry);
}
function readPlatformProperties(m: PlatformProperties, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.multicastGroupTableSize = r.readInt32(); break;
      case 2: m.multicastGroupTableTotalReplicas = r.readInt32(); break;
      case 3: m.multicastGroupTableMaxReplicasPerEntry = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newPlatformProperties = (): PlatformProperties => ({ multicastGroupTableSize: 0, multicastGroupTableTotalReplicas: 0, multicastGroupTableMaxReplicasPerEntry: 0 });
export const PlatformProperties = pb.codec('p4.config.v1.PlatformProperties', newPlatformProperties, writePlatformProperties, readPlatformProperties);

export interface PkgInfo {
  name: string;
  version: string;
  doc?: Documentation;
  annotations: string[];
  arch: string;
  organization: string;
  contact: string;
  url: string;
  platformProperties?: PlatformProperties;
}
function writePkgInfo(m: pb.Init<PkgInfo>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
  if (m.version) w.writeString(2, m.version);
  if (m.doc) { w.beginSubMessage(3); writeDocumentation(m.doc, w); w.endSubMessage(3); }
  if (m.annotations) for (const v of m.annotations) w.writeString(4, v);
  if (m.arch) w.writeString(5, m.arch);
  if (m.organization) w.writeString(6, m.organization);
  if (m.contact) w.writeString(7, m.contact);
  if (m.url) w.writeString(8, m.url);
  if (m.platformProperties) { w.beginSubMessage(11); writePlatformProperties(m.platformProperties, w); w.endSubMessage(11); }
}
function readPkgInfo(m: PkgInfo, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      case 2: m.version = r.readString(); break;
      case 3: r.readMessage((m.doc ??= newDocumentation()), readDocumentation); break;
      case 4: m.annotations.push(r.readString()); break;
      case 5: m.arch = r.readString(); break;
      case 6: m.organization = r.readString(); break;
      case 7: m.contact = r.readString(); break;
      case 8: m.url = r.readString(); break;
      case 11: r.readMessage((m.platformProperties ??= newPlatformProperties()), readPlatformProperties); break;
      default: r.skipField();
    }
  }
}
const newPkgInfo = (): PkgInfo => ({ name: '', version: '', doc: undefined, annotations: [], arch: '', organization: '', contact: '', url: '', platformProperties: undefined });
export const PkgInfo = pb.codec('p4.config.v1.PkgInfo', newPkgInfo, writePkgInfo, readPkgInfo);

export interface Preamble {
  id: number;
  name: string;
  alias: string;
  annotations: string[];
  doc?: Documentation;
}
function writePreamble(m: pb.Init<Preamble>, w: pb.Writer): void {
  if (m.id) w.writeUint32(1, m.id);
  if (m.name) w.writeString(2, m.name);
  if (m.alias) w.writeString(3, m.alias);
  if (m.annotations) for (const v of m.annotations) w.writeString(4, v);
  if (m.doc) { w.beginSubMessage(5); writeDocumentation(m.doc, w); w.endSubMessage(5); }
}
function readPreamble(m: Preamble, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.id = r.readUint32(); break;
      case 2: m.name = r.readString(); break;
      case 3: m.alias = r.readString(); break;
      case 4: m.annotations.push(r.readString()); break;
      case 5: r.readMessage((m.doc ??= newDocumentation()), readDocumentation); break;
      default: r.skipField();
    }
  }
}
const newPreamble = (): Preamble => ({ id: 0, name: '', alias: '', annotations: [], doc: undefined });
export const Preamble = pb.codec('p4.config.v1.Preamble', newPreamble, writePreamble, readPreamble);

export interface Extern {
  externTypeId: number;
  externTypeName: string;
  instances: ExternInstance[];
}
function writeExtern(m: pb.Init<Extern>, w: pb.Writer): void {
  if (m.externTypeId) w.writeUint32(1, m.externTypeId);
  if (m.externTypeName) w.writeString(2, m.externTypeName);
  if (m.instances) for (const v of m.instances) { w.beginSubMessage(3); writeExternInstance(v, w); w.endSubMessage(3); }
}
function readExtern(m: Extern, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.externTypeId = r.readUint32(); break;
      case 2: m.externTypeName = r.readString(); break;
      case 3: { const v = newExternInstance(); r.readMessage(v, readExternInstance); m.instances.push(v); } break;
      default: r.skipField();
    }
  }
}
const newExtern = (): Extern => ({ externTypeId: 0, externTypeName: '', instances: [] });
export const Extern = pb.codec('p4.config.v1.Extern', newExtern, writeExtern, readExtern);

export interface ExternInstance {
  preamble?: Preamble;
  info?: any.Any;
}
function writeExternInstance(m: pb.Init<ExternInstance>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.info) { w.beginSubMessage(2); any.Any.write(m.info, w); w.endSubMessage(2); }
}
function readExternInstance(m: ExternInstance, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: r.readMessage((m.info ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newExternInstance = (): ExternInstance => ({ preamble: undefined, info: undefined });
export const ExternInstance = pb.codec('p4.config.v1.ExternInstance', newExternInstance, writeExternInstance, readExternInstance);

export interface MatchField {
  id: number;
  name: string;
  annotations: string[];
  bitwidth: number;
  matchType?: number;
  doc?: Documentation;
  otherMatchType?: string;
  typeName?: p4types.P4NamedType;
}
function writeMatchField(m: pb.Init<MatchField>, w: pb.Writer): void {
  if (m.id) w.writeUint32(1, m.id);
  if (m.name) w.writeString(2, m.name);
  if (m.annotations) for (const v of m.annotations) w.writeString(3, v);
  if (m.bitwidth) w.writeInt32(4, m.bitwidth);
  if (m.matchType !== undefined) w.writeEnum(5, m.matchType);
  if (m.doc) { w.beginSubMessage(6); writeDocumentation(m.doc, w); w.endSubMessage(6); }
  if (m.otherMatchType !== undefined) w.writeString(7, m.otherMatchType);
  if (m.typeName) { w.beginSubMessage(8); p4types.P4NamedType.write(m.typeName, w); w.endSubMessage(8); }
}
function readMatchField(m: MatchField, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.id = r.readUint32(); break;
      case 2: m.name = r.readString(); break;
      case 3: m.annotations.push(r.readString()); break;
      case 4: m.bitwidth = r.readInt32(); break;
      case 5: m.otherMatchType = undefined; m.matchType = r.readEnum(); break;
      case 6: r.readMessage((m.doc ??= newDocumentation()), readDocumentation); break;
      case 7: m.matchType = undefined; m.otherMatchType = r.readString(); break;
      case 8: r.readMessage((m.typeName ??= p4types.P4NamedType.create()), p4types.P4NamedType.read); break;
      default: r.skipField();
    }
  }
}
const newMatchField = (): MatchField => ({ id: 0, name: '', annotations: [], bitwidth: 0, matchType: undefined, doc: undefined, otherMatchType: undefined, typeName: undefined });
export const MatchField = pb.codec('p4.config.v1.MatchField', newMatchField, writeMatchField, readMatchField);

export const MatchFieldMatchType = { UNSPECIFIED: 0, EXACT: 2, LPM: 3, TERNARY: 4, RANGE: 5, OPTIONAL: 6 } as const;

export interface TableActionCall {
  actionId: number;
  arguments: TableActionCallArgument[];
}
function writeTableActionCall(m: pb.Init<TableActionCall>, w: pb.Writer): void {
  if (m.actionId) w.writeUint32(1, m.actionId);
  if (m.arguments) for (const v of m.arguments) { w.beginSubMessage(4); writeTableActionCallArgument(v, w); w.endSubMessage(4); }
}
function readTableActionCall(m: TableActionCall, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.actionId = r.readUint32(); break;
      case 4: { const v = newTableActionCallArgument(); r.readMessage(v, readTableActionCallArgument); m.arguments.push(v); } break;
      default: r.skipField();
    }
  }
}
const newTableActionCall = (): TableActionCall => ({ actionId: 0, arguments: [] });
export const TableActionCall = pb.codec('p4.config.v1.TableActionCall', newTableActionCall, writeTableActionCall, readTableActionCall);

export interface TableActionCallArgument {
  paramId: number;
  value: Uint8Array;
}
function writeTableActionCallArgument(m: pb.Init<TableActionCallArgument>, w: pb.Writer): void {
  if (m.paramId) w.writeUint32(2, m.paramId);
  if (m.value?.length) pb.writeBytes(w, 3, m.value);
}
function readTableActionCallArgument(m: TableActionCallArgument, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 2: m.paramId = r.readUint32(); break;
      case 3: m.value = r.readBytes(); break;
      default: r.skipField();
    }
  }
}
const newTableActionCallArgument = (): TableActionCallArgument => ({ paramId: 0, value: pb.EMPTY });
export const TableActionCallArgument = pb.codec('p4.config.v1.TableActionCall.Argument', newTableActionCallArgument, writeTableActionCallArgument, readTableActionCallArgument);

export interface Table {
  preamble?: Preamble;
  matchFields: MatchField[];
  actionRefs: ActionRef[];
  constDefaultActionId: number;
  initialDefaultAction?: TableActionCall;
  implementationId: number;
  directResourceIds: number[];
  size: number;
  idleTimeoutBehavior: number;
  isConstTable: boolean;
  hasInitialEntries: boolean;
  otherProperties?: any.Any;
}
function writeTable(m: pb.Init<Table>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.matchFields) for (const v of m.matchFields) { w.beginSubMessage(2); writeMatchField(v, w); w.endSubMessage(2); }
  if (m.actionRefs) for (const v of m.actionRefs) { w.beginSubMessage(3); writeActionRef(v, w); w.endSubMessage(3); }
  if (m.constDefaultActionId) w.writeUint32(4, m.constDefaultActionId);
  if (m.initialDefaultAction) { w.beginSubMessage(5); writeTableActionCall(m.initialDefaultAction, w); w.endSubMessage(5); }
  if (m.implementationId) w.writeUint32(6, m.implementationId);
  if (m.directResourceIds) w.writePackedUint32(7, [...m.directResourceIds]);
  if (m.size) w.writeInt64(8, m.size);
  if (m.idleTimeoutBehavior) w.writeEnum(9, m.idleTimeoutBehavior);
  if (m.isConstTable) w.writeBool(10, m.isConstTable);
  if (m.hasInitialEntries) w.writeBool(11, m.hasInitialEntries);
  if (m.otherProperties) { w.beginSubMessage(100); any.Any.write(m.otherProperties, w); w.endSubMessage(100); }
}
function readTable(m: Table, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: { const v = newMatchField(); r.readMessage(v, readMatchField); m.matchFields.push(v); } break;
      case 3: { const v = newActionRef(); r.readMessage(v, readActionRef); m.actionRefs.push(v); } break;
      case 4: m.constDefaultActionId = r.readUint32(); break;
      case 5: r.readMessage((m.initialDefaultAction ??= newTableActionCall()), readTableActionCall); break;
      case 6: m.implementationId = r.readUint32(); break;
      case 7: if (r.isDelimited()) m.directResourceIds = m.directResourceIds.concat(r.readPackedUint32()); else m.directResourceIds.push(r.readUint32()); break;
      case 8: m.size = r.readInt64(); break;
      case 9: m.idleTimeoutBehavior = r.readEnum(); break;
      case 10: m.isConstTable = r.readBool(); break;
      case 11: m.hasInitialEntries = r.readBool(); break;
      case 100: r.readMessage((m.otherProperties ??= any.Any.create()), any.Any.read); break;
      default: r.skipField();
    }
  }
}
const newTable = (): Table => ({ preamble: undefined, matchFields: [], actionRefs: [], constDefaultActionId: 0, initialDefaultAction: undefined, implementationId: 0, directResourceIds: [], size: 0, idleTimeoutBehavior: 0, isConstTable: false, hasInitialEntries: false, otherProperties: undefined });
export const Table = pb.codec('p4.config.v1.Table', newTable, writeTable, readTable);

export const TableIdleTimeoutBehavior = { NO_TIMEOUT: 0, NOTIFY_CONTROL: 1 } as const;

export interface ActionRef {
  id: number;
  annotations: string[];
  scope: number;
}
function writeActionRef(m: pb.Init<ActionRef>, w: pb.Writer): void {
  if (m.id) w.writeUint32(1, m.id);
  if (m.annotations) for (const v of m.annotations) w.writeString(2, v);
  if (m.scope) w.writeEnum(3, m.scope);
}
function readActionRef(m: ActionRef, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.id = r.readUint32(); break;
      case 2: m.annotations.push(r.readString()); break;
      case 3: m.scope = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newActionRef = (): ActionRef => ({ id: 0, annotations: [], scope: 0 });
export const ActionRef = pb.codec('p4.config.v1.ActionRef', newActionRef, writeActionRef, readActionRef);

export const ActionRefScope = { TABLE_AND_DEFAULT: 0, TABLE_ONLY: 1, DEFAULT_ONLY: 2 } as const;

export interface Action {
  preamble?: Preamble;
  params: ActionParam[];
}
function writeAction(m: pb.Init<Action>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.params) for (const v of m.params) { w.beginSubMessage(2); writeActionParam(v, w); w.endSubMessage(2); }
}
function readAction(m: Action, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: { const v = newActionParam(); r.readMessage(v, readActionParam); m.params.push(v); } break;
      default: r.skipField();
    }
  }
}
const newAction = (): Action => ({ preamble: undefined, params: [] });
export const Action = pb.codec('p4.config.v1.Action', newAction, writeAction, readAction);

export interface ActionParam {
  id: number;
  name: string;
  annotations: string[];
  bitwidth: number;
  doc?: Documentation;
  typeName?: p4types.P4NamedType;
}
function writeActionParam(m: pb.Init<ActionParam>, w: pb.Writer): void {
  if (m.id) w.writeUint32(1, m.id);
  if (m.name) w.writeString(2, m.name);
  if (m.annotations) for (const v of m.annotations) w.writeString(3, v);
  if (m.bitwidth) w.writeInt32(4, m.bitwidth);
  if (m.doc) { w.beginSubMessage(5); writeDocumentation(m.doc, w); w.endSubMessage(5); }
  if (m.typeName) { w.beginSubMessage(6); p4types.P4NamedType.write(m.typeName, w); w.endSubMessage(6); }
}
function readActionParam(m: ActionParam, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.id = r.readUint32(); break;
      case 2: m.name = r.readString(); break;
      case 3: m.annotations.push(r.readString()); break;
      case 4: m.bitwidth = r.readInt32(); break;
      case 5: r.readMessage((m.doc ??= newDocumentation()), readDocumentation); break;
      case 6: r.readMessage((m.typeName ??= p4types.P4NamedType.create()), p4types.P4NamedType.read); break;
      default: r.skipField();
    }
  }
}
const newActionParam = (): ActionParam => ({ id: 0, name: '', annotations: [], bitwidth: 0, doc: undefined, typeName: undefined });
export const ActionParam = pb.codec('p4.config.v1.Action.Param', newActionParam, writeActionParam, readActionParam);

export interface ActionProfile {
  preamble?: Preamble;
  tableIds: number[];
  withSelector: boolean;
  size: number;
  maxGroupSize: number;
  sumOfWeights?: ActionProfileSumOfWeights;
  sumOfMembers?: ActionProfileSumOfMembers;
  weightsDisallowed: boolean;
}
function writeActionProfile(m: pb.Init<ActionProfile>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.tableIds) w.writePackedUint32(2, [...m.tableIds]);
  if (m.withSelector) w.writeBool(3, m.withSelector);
  if (m.size) w.writeInt64(4, m.size);
  if (m.maxGroupSize) w.writeInt32(5, m.maxGroupSize);
  if (m.sumOfWeights !== undefined) { w.beginSubMessage(6); writeActionProfileSumOfWeights(m.sumOfWeights, w); w.endSubMessage(6); }
  if (m.sumOfMembers !== undefined) { w.beginSubMessage(7); writeActionProfileSumOfMembers(m.sumOfMembers, w); w.endSubMessage(7); }
  if (m.weightsDisallowed) w.writeBool(8, m.weightsDisallowed);
}
function readActionProfile(m: ActionProfile, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: if (r.isDelimited()) m.tableIds = m.tableIds.concat(r.readPackedUint32()); else m.tableIds.push(r.readUint32()); break;
      case 3: m.withSelector = r.readBool(); break;
      case 4: m.size = r.readInt64(); break;
      case 5: m.maxGroupSize = r.readInt32(); break;
      case 6: m.sumOfMembers = undefined; r.readMessage((m.sumOfWeights ??= newActionProfileSumOfWeights()), readActionProfileSumOfWeights); break;
      case 7: m.sumOfWeights = undefined; r.readMessage((m.sumOfMembers ??= newActionProfileSumOfMembers()), readActionProfileSumOfMembers); break;
      case 8: m.weightsDisallowed = r.readBool(); break;
      default: r.skipField();
    }
  }
}
const newActionProfile = (): ActionProfile => ({ preamble: undefined, tableIds: [], withSelector: false, size: 0, maxGroupSize: 0, sumOfWeights: undefined, sumOfMembers: undefined, weightsDisallowed: false });
export const ActionProfile = pb.codec('p4.config.v1.ActionProfile', newActionProfile, writeActionProfile, readActionProfile);

export interface ActionProfileSumOfWeights {
}
function writeActionProfileSumOfWeights(m: pb.Init<ActionProfileSumOfWeights>, w: pb.Writer): void {
}
function readActionProfileSumOfWeights(m: ActionProfileSumOfWeights, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      default: r.skipField();
    }
  }
}
const newActionProfileSumOfWeights = (): ActionProfileSumOfWeights => ({  });
export const ActionProfileSumOfWeights = pb.codec('p4.config.v1.ActionProfile.SumOfWeights', newActionProfileSumOfWeights, writeActionProfileSumOfWeights, readActionProfileSumOfWeights);

export interface ActionProfileSumOfMembers {
  maxMemberWeight: number;
}
function writeActionProfileSumOfMembers(m: pb.Init<ActionProfileSumOfMembers>, w: pb.Writer): void {
  if (m.maxMemberWeight) w.writeInt32(1, m.maxMemberWeight);
}
function readActionProfileSumOfMembers(m: ActionProfileSumOfMembers, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.maxMemberWeight = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newActionProfileSumOfMembers = (): ActionProfileSumOfMembers => ({ maxMemberWeight: 0 });
export const ActionProfileSumOfMembers = pb.codec('p4.config.v1.ActionProfile.SumOfMembers', newActionProfileSumOfMembers, writeActionProfileSumOfMembers, readActionProfileSumOfMembers);

export interface CounterSpec {
  unit: number;
}
function writeCounterSpec(m: pb.Init<CounterSpec>, w: pb.Writer): void {
  if (m.unit) w.writeEnum(1, m.unit);
}
function readCounterSpec(m: CounterSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.unit = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newCounterSpec = (): CounterSpec => ({ unit: 0 });
export const CounterSpec = pb.codec('p4.config.v1.CounterSpec', newCounterSpec, writeCounterSpec, readCounterSpec);

export const CounterSpecUnit = { UNSPECIFIED: 0, BYTES: 1, PACKETS: 2, BOTH: 3 } as const;

export interface Counter {
  preamble?: Preamble;
  spec?: CounterSpec;
  size: number;
  indexTypeName?: p4types.P4NamedType;
}
function writeCounter(m: pb.Init<Counter>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.spec) { w.beginSubMessage(2); writeCounterSpec(m.spec, w); w.endSubMessage(2); }
  if (m.size) w.writeInt64(3, m.size);
  if (m.indexTypeName) { w.beginSubMessage(4); p4types.P4NamedType.write(m.indexTypeName, w); w.endSubMessage(4); }
}
function readCounter(m: Counter, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: r.readMessage((m.spec ??= newCounterSpec()), readCounterSpec); break;
      case 3: m.size = r.readInt64(); break;
      case 4: r.readMessage((m.indexTypeName ??= p4types.P4NamedType.create()), p4types.P4NamedType.read); break;
      default: r.skipField();
    }
  }
}
const newCounter = (): Counter => ({ preamble: undefined, spec: undefined, size: 0, indexTypeName: undefined });
export const Counter = pb.codec('p4.config.v1.Counter', newCounter, writeCounter, readCounter);

export interface DirectCounter {
  preamble?: Preamble;
  spec?: CounterSpec;
  directTableId: number;
}
function writeDirectCounter(m: pb.Init<DirectCounter>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.spec) { w.beginSubMessage(2); writeCounterSpec(m.spec, w); w.endSubMessage(2); }
  if (m.directTableId) w.writeUint32(3, m.directTableId);
}
function readDirectCounter(m: DirectCounter, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: r.readMessage((m.spec ??= newCounterSpec()), readCounterSpec); break;
      case 3: m.directTableId = r.readUint32(); break;
      default: r.skipField();
    }
  }
}
const newDirectCounter = (): DirectCounter => ({ preamble: undefined, spec: undefined, directTableId: 0 });
export const DirectCounter = pb.codec('p4.config.v1.DirectCounter', newDirectCounter, writeDirectCounter, readDirectCounter);

export interface MeterSpec {
  unit: number;
  type: number;
}
function writeMeterSpec(m: pb.Init<MeterSpec>, w: pb.Writer): void {
  if (m.unit) w.writeEnum(1, m.unit);
  if (m.type) w.writeEnum(2, m.type);
}
function readMeterSpec(m: MeterSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.unit = r.readEnum(); break;
      case 2: m.type = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newMeterSpec = (): MeterSpec => ({ unit: 0, type: 0 });
export const MeterSpec = pb.codec('p4.config.v1.MeterSpec', newMeterSpec, writeMeterSpec, readMeterSpec);

export const MeterSpecUnit = { UNSPECIFIED: 0, BYTES: 1, PACKETS: 2 } as const;

export const MeterSpecType = { TWO_RATE_THREE_COLOR: 0, SINGLE_RATE_THREE_COLOR: 1, SINGLE_RATE_TWO_COLOR: 2 } as const;

export interface Meter {
  preamble?: Preamble;
  spec?: MeterSpec;
  size: number;
  indexTypeName?: p4types.P4NamedType;
}
function writeMeter(m: pb.Init<Meter>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.spec) { w.beginSubMessage(2); writeMeterSpec(m.spec, w); w.endSubMessage(2); }
  if (m.size) w.writeInt64(3, m.size);
  if (m.indexTypeName) { w.beginSubMessage(4); p4types.P4NamedType.write(m.indexTypeName, w); w.endSubMessage(4); }
}
function readMeter(m: Meter, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: r.readMessage((m.spec ??= newMeterSpec()), readMeterSpec); break;
      case 3: m.size = r.readInt64(); break;
      case 4: r.readMessage((m.indexTypeName ??= p4types.P4NamedType.create()), p4types.P4NamedType.read); break;
      default: r.skipField();
    }
  }
}
const newMeter = (): Meter => ({ preamble: undefined, spec: undefined, size: 0, indexTypeName: undefined });
export const Meter = pb.codec('p4.config.v1.Meter', newMeter, writeMeter, readMeter);

export interface DirectMeter {
  preamble?: Preamble;
  spec?: MeterSpec;
  directTableId: number;
}
function writeDirectMeter(m: pb.Init<DirectMeter>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.spec) { w.beginSubMessage(2); writeMeterSpec(m.spec, w); w.endSubMessage(2); }
  if (m.directTableId) w.writeUint32(3, m.directTableId);
}
function readDirectMeter(m: DirectMeter, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: r.readMessage((m.spec ??= newMeterSpec()), readMeterSpec); break;
      case 3: m.directTableId = r.readUint32(); break;
      default: r.skipField();
    }
  }
}
const newDirectMeter = (): DirectMeter => ({ preamble: undefined, spec: undefined, directTableId: 0 });
export const DirectMeter = pb.codec('p4.config.v1.DirectMeter', newDirectMeter, writeDirectMeter, readDirectMeter);

export interface ControllerPacketMetadata {
  preamble?: Preamble;
  metadata: ControllerPacketMetadataMetadata[];
}
function writeControllerPacketMetadata(m: pb.Init<ControllerPacketMetadata>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.metadata) for (const v of m.metadata) { w.beginSubMessage(2); writeControllerPacketMetadataMetadata(v, w); w.endSubMessage(2); }
}
function readControllerPacketMetadata(m: ControllerPacketMetadata, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: { const v = newControllerPacketMetadataMetadata(); r.readMessage(v, readControllerPacketMetadataMetadata); m.metadata.push(v); } break;
      default: r.skipField();
    }
  }
}
const newControllerPacketMetadata = (): ControllerPacketMetadata => ({ preamble: undefined, metadata: [] });
export const ControllerPacketMetadata = pb.codec('p4.config.v1.ControllerPacketMetadata', newControllerPacketMetadata, writeControllerPacketMetadata, readControllerPacketMetadata);

export interface ControllerPacketMetadataMetadata {
  id: number;
  name: string;
  annotations: string[];
  bitwidth: number;
  typeName?: p4types.P4NamedType;
}
function writeControllerPacketMetadataMetadata(m: pb.Init<ControllerPacketMetadataMetadata>, w: pb.Writer): void {
  if (m.id) w.writeUint32(1, m.id);
  if (m.name) w.writeString(2, m.name);
  if (m.annotations) for (const v of m.annotations) w.writeString(3, v);
  if (m.bitwidth) w.writeInt32(4, m.bitwidth);
  if (m.typeName) { w.beginSubMessage(5); p4types.P4NamedType.write(m.typeName, w); w.endSubMessage(5); }
}
function readControllerPacketMetadataMetadata(m: ControllerPacketMetadataMetadata, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.id = r.readUint32(); break;
      case 2: m.name = r.readString(); break;
      case 3: m.annotations.push(r.readString()); break;
      case 4: m.bitwidth = r.readInt32(); break;
      case 5: r.readMessage((m.typeName ??= p4types.P4NamedType.create()), p4types.P4NamedType.read); break;
      default: r.skipField();
    }
  }
}
const newControllerPacketMetadataMetadata = (): ControllerPacketMetadataMetadata => ({ id: 0, name: '', annotations: [], bitwidth: 0, typeName: undefined });
export const ControllerPacketMetadataMetadata = pb.codec('p4.config.v1.ControllerPacketMetadata.Metadata', newControllerPacketMetadataMetadata, writeControllerPacketMetadataMetadata, readControllerPacketMetadataMetadata);

export interface ValueSet {
  preamble?: Preamble;
  match: MatchField[];
  size: number;
}
function writeValueSet(m: pb.Init<ValueSet>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.match) for (const v of m.match) { w.beginSubMessage(2); writeMatchField(v, w); w.endSubMessage(2); }
  if (m.size) w.writeInt32(3, m.size);
}
function readValueSet(m: ValueSet, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: { const v = newMatchField(); r.readMessage(v, readMatchField); m.match.push(v); } break;
      case 3: m.size = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newValueSet = (): ValueSet => ({ preamble: undefined, match: [], size: 0 });
export const ValueSet = pb.codec('p4.config.v1.ValueSet', newValueSet, writeValueSet, readValueSet);

export interface Register {
  preamble?: Preamble;
  typeSpec?: p4types.P4DataTypeSpec;
  size: number;
  indexTypeName?: p4types.P4NamedType;
}
function writeRegister(m: pb.Init<Register>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.typeSpec) { w.beginSubMessage(2); p4types.P4DataTypeSpec.write(m.typeSpec, w); w.endSubMessage(2); }
  if (m.size) w.writeInt32(3, m.size);
  if (m.indexTypeName) { w.beginSubMessage(4); p4types.P4NamedType.write(m.indexTypeName, w); w.endSubMessage(4); }
}
function readRegister(m: Register, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: r.readMessage((m.typeSpec ??= p4types.P4DataTypeSpec.create()), p4types.P4DataTypeSpec.read); break;
      case 3: m.size = r.readInt32(); break;
      case 4: r.readMessage((m.indexTypeName ??= p4types.P4NamedType.create()), p4types.P4NamedType.read); break;
      default: r.skipField();
    }
  }
}
const newRegister = (): Register => ({ preamble: undefined, typeSpec: undefined, size: 0, indexTypeName: undefined });
export const Register = pb.codec('p4.config.v1.Register', newRegister, writeRegister, readRegister);

export interface Digest {
  preamble?: Preamble;
  typeSpec?: p4types.P4DataTypeSpec;
}
function writeDigest(m: pb.Init<Digest>, w: pb.Writer): void {
  if (m.preamble) { w.beginSubMessage(1); writePreamble(m.preamble, w); w.endSubMessage(1); }
  if (m.typeSpec) { w.beginSubMessage(2); p4types.P4DataTypeSpec.write(m.typeSpec, w); w.endSubMessage(2); }
}
function readDigest(m: Digest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.preamble ??= newPreamble()), readPreamble); break;
      case 2: r.readMessage((m.typeSpec ??= p4types.P4DataTypeSpec.create()), p4types.P4DataTypeSpec.read); break;
      default: r.skipField();
    }
  }
}
const newDigest = (): Digest => ({ preamble: undefined, typeSpec: undefined });
export const Digest = pb.codec('p4.config.v1.Digest', newDigest, writeDigest, readDigest);
