// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';

export interface P4TypeInfo {
  structs: P4TypeInfoStructsPair[];
  headers: P4TypeInfoHeadersPair[];
  headerUnions: P4TypeInfoHeaderUnionsPair[];
  enums: P4TypeInfoEnumsPair[];
  error?: P4ErrorTypeSpec;
  serializableEnums: P4TypeInfoSerializableEnumsPair[];
  newTypes: P4TypeInfoNewTypesPair[];
}
function writeP4TypeInfo(m: pb.Init<P4TypeInfo>, w: pb.Writer): void {
  if (m.structs) for (const v of m.structs) { w.beginSubMessage(1); writeP4TypeInfoStructsPair(v, w); w.endSubMessage(1); }
  if (m.headers) for (const v of m.headers) { w.beginSubMessage(2); writeP4TypeInfoHeadersPair(v, w); w.endSubMessage(2); }
  if (m.headerUnions) for (const v of m.headerUnions) { w.beginSubMessage(3); writeP4TypeInfoHeaderUnionsPair(v, w); w.endSubMessage(3); }
  if (m.enums) for (const v of m.enums) { w.beginSubMessage(4); writeP4TypeInfoEnumsPair(v, w); w.endSubMessage(4); }
  if (m.error) { w.beginSubMessage(5); writeP4ErrorTypeSpec(m.error, w); w.endSubMessage(5); }
  if (m.serializableEnums) for (const v of m.serializableEnums) { w.beginSubMessage(6); writeP4TypeInfoSerializableEnumsPair(v, w); w.endSubMessage(6); }
  if (m.newTypes) for (const v of m.newTypes) { w.beginSubMessage(7); writeP4TypeInfoNewTypesPair(v, w); w.endSubMessage(7); }
}
function readP4TypeInfo(m: P4TypeInfo, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newP4TypeInfoStructsPair(); r.readMessage(v, readP4TypeInfoStructsPair); m.structs.push(v); } break;
      case 2: { const v = newP4TypeInfoHeadersPair(); r.readMessage(v, readP4TypeInfoHeadersPair); m.headers.push(v); } break;
      case 3: { const v = newP4TypeInfoHeaderUnionsPair(); r.readMessage(v, readP4TypeInfoHeaderUnionsPair); m.headerUnions.push(v); } break;
      case 4: { const v = newP4TypeInfoEnumsPair(); r.readMessage(v, readP4TypeInfoEnumsPair); m.enums.push(v); } break;
      case 5: r.readMessage((m.error ??= newP4ErrorTypeSpec()), readP4ErrorTypeSpec); break;
      case 6: { const v = newP4TypeInfoSerializableEnumsPair(); r.readMessage(v, readP4TypeInfoSerializableEnumsPair); m.serializableEnums.push(v); } break;
      case 7: { const v = newP4TypeInfoNewTypesPair(); r.readMessage(v, readP4TypeInfoNewTypesPair); m.newTypes.push(v); } break;
      default: r.skipField();
    }
  }
}
const newP4TypeInfo = (): P4TypeInfo => ({ structs: [], headers: [], headerUnions: [], enums: [], error: undefined, serializableEnums: [], newTypes: [] });
export const P4TypeInfo = pb.codec('p4.config.v1.P4TypeInfo', newP4TypeInfo, writeP4TypeInfo, readP4TypeInfo);

export interface P4TypeInfoStructsPair {
  key: string;
  value?: P4StructTypeSpec;
}
function writeP4TypeInfoStructsPair(m: pb.Init<P4TypeInfoStructsPair>, w: pb.Writer): void {
  if (m.key) w.writeString(1, m.key);
  if (m.value) { w.beginSubMessage(2); writeP4StructTypeSpec(m.value, w); w.endSubMessage(2); }
}
function readP4TypeInfoStructsPair(m: P4TypeInfoStructsPair, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.key = r.readString(); break;
      case 2: r.readMessage((m.value ??= newP4StructTypeSpec()), readP4StructTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4TypeInfoStructsPair = (): P4TypeInfoStructsPair => ({ key: '', value: undefined });
export const P4TypeInfoStructsPair = pb.codec('p4.config.v1.P4TypeInfo.StructsPair', newP4TypeInfoStructsPair, writeP4TypeInfoStructsPair, readP4TypeInfoStructsPair);

export interface P4TypeInfoHeadersPair {
  key: string;
  value?: P4HeaderTypeSpec;
}
function writeP4TypeInfoHeadersPair(m: pb.Init<P4TypeInfoHeadersPair>, w: pb.Writer): void {
  if (m.key) w.writeString(1, m.key);
  if (m.value) { w.beginSubMessage(2); writeP4HeaderTypeSpec(m.value, w); w.endSubMessage(2); }
}
function readP4TypeInfoHeadersPair(m: P4TypeInfoHeadersPair, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.key = r.readString(); break;
      case 2: r.readMessage((m.value ??= newP4HeaderTypeSpec()), readP4HeaderTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4TypeInfoHeadersPair = (): P4TypeInfoHeadersPair => ({ key: '', value: undefined });
export const P4TypeInfoHeadersPair = pb.codec('p4.config.v1.P4TypeInfo.HeadersPair', newP4TypeInfoHeadersPair, writeP4TypeInfoHeadersPair, readP4TypeInfoHeadersPair);

export interface P4TypeInfoHeaderUnionsPair {
  key: string;
  value?: P4HeaderUnionTypeSpec;
}
function writeP4TypeInfoHeaderUnionsPair(m: pb.Init<P4TypeInfoHeaderUnionsPair>, w: pb.Writer): void {
  if (m.key) w.writeString(1, m.key);
  if (m.value) { w.beginSubMessage(2); writeP4HeaderUnionTypeSpec(m.value, w); w.endSubMessage(2); }
}
function readP4TypeInfoHeaderUnionsPair(m: P4TypeInfoHeaderUnionsPair, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.key = r.readString(); break;
      case 2: r.readMessage((m.value ??= newP4HeaderUnionTypeSpec()), readP4HeaderUnionTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4TypeInfoHeaderUnionsPair = (): P4TypeInfoHeaderUnionsPair => ({ key: '', value: undefined });
export const P4TypeInfoHeaderUnionsPair = pb.codec('p4.config.v1.P4TypeInfo.HeaderUnionsPair', newP4TypeInfoHeaderUnionsPair, writeP4TypeInfoHeaderUnionsPair, readP4TypeInfoHeaderUnionsPair);

export interface P4TypeInfoEnumsPair {
  key: string;
  value?: P4EnumTypeSpec;
}
function writeP4TypeInfoEnumsPair(m: pb.Init<P4TypeInfoEnumsPair>, w: pb.Writer): void {
  if (m.key) w.writeString(1, m.key);
  if (m.value) { w.beginSubMessage(2); writeP4EnumTypeSpec(m.value, w); w.endSubMessage(2); }
}
function readP4TypeInfoEnumsPair(m: P4TypeInfoEnumsPair, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.key = r.readString(); break;
      case 2: r.readMessage((m.value ??= newP4EnumTypeSpec()), readP4EnumTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4TypeInfoEnumsPair = (): P4TypeInfoEnumsPair => ({ key: '', value: undefined });
export const P4TypeInfoEnumsPair = pb.codec('p4.config.v1.P4TypeInfo.EnumsPair', newP4TypeInfoEnumsPair, writeP4TypeInfoEnumsPair, readP4TypeInfoEnumsPair);

export interface P4TypeInfoSerializableEnumsPair {
  key: string;
  value?: P4SerializableEnumTypeSpec;
}
function writeP4TypeInfoSerializableEnumsPair(m: pb.Init<P4TypeInfoSerializableEnumsPair>, w: pb.Writer): void {
  if (m.key) w.writeString(1, m.key);
  if (m.value) { w.beginSubMessage(2); writeP4SerializableEnumTypeSpec(m.value, w); w.endSubMessage(2); }
}
function readP4TypeInfoSerializableEnumsPair(m: P4TypeInfoSerializableEnumsPair, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.key = r.readString(); break;
      case 2: r.readMessage((m.value ??= newP4SerializableEnumTypeSpec()), readP4SerializableEnumTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4TypeInfoSerializableEnumsPair = (): P4TypeInfoSerializableEnumsPair => ({ key: '', value: undefined });
export const P4TypeInfoSerializableEnumsPair = pb.codec('p4.config.v1.P4TypeInfo.SerializableEnumsPair', newP4TypeInfoSerializableEnumsPair, writeP4TypeInfoSerializableEnumsPair, readP4TypeInfoSerializableEnumsPair);

export interface P4TypeInfoNewTypesPair {
  key: string;
  value?: P4NewTypeSpec;
}
function writeP4TypeInfoNewTypesPair(m: pb.Init<P4TypeInfoNewTypesPair>, w: pb.Writer): void {
  if (m.key) w.writeString(1, m.key);
  if (m.value) { w.beginSubMessage(2); writeP4NewTypeSpec(m.value, w); w.endSubMessage(2); }
}
function readP4TypeInfoNewTypesPair(m: P4TypeInfoNewTypesPair, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.key = r.readString(); break;
      case 2: r.readMessage((m.value ??= newP4NewTypeSpec()), readP4NewTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4TypeInfoNewTypesPair = (): P4TypeInfoNewTypesPair => ({ key: '', value: undefined });
export const P4TypeInfoNewTypesPair = pb.codec('p4.config.v1.P4TypeInfo.NewTypesPair', newP4TypeInfoNewTypesPair, writeP4TypeInfoNewTypesPair, readP4TypeInfoNewTypesPair);

export interface P4DataTypeSpec {
  bitstring?: P4BitstringLikeTypeSpec;
  bool?: P4BoolType;
  tuple?: P4TupleTypeSpec;
  struct?: P4NamedType;
  header?: P4NamedType;
  headerUnion?: P4NamedType;
  headerStack?: P4HeaderStackTypeSpec;
  headerUnionStack?: P4HeaderUnionStackTypeSpec;
  enum?: P4NamedType;
  error?: P4ErrorType;
  serializableEnum?: P4NamedType;
  newType?: P4NamedType;
}
function writeP4DataTypeSpec(m: pb.Init<P4DataTypeSpec>, w: pb.Writer): void {
  if (m.bitstring !== undefined) { w.beginSubMessage(1); writeP4BitstringLikeTypeSpec(m.bitstring, w); w.endSubMessage(1); }
  if (m.bool !== undefined) { w.beginSubMessage(2); writeP4BoolType(m.bool, w); w.endSubMessage(2); }
  if (m.tuple !== undefined) { w.beginSubMessage(3); writeP4TupleTypeSpec(m.tuple, w); w.endSubMessage(3); }
  if (m.struct !== undefined) { w.beginSubMessage(4); writeP4NamedType(m.struct, w); w.endSubMessage(4); }
  if (m.header !== undefined) { w.beginSubMessage(5); writeP4NamedType(m.header, w); w.endSubMessage(5); }
  if (m.headerUnion !== undefined) { w.beginSubMessage(6); writeP4NamedType(m.headerUnion, w); w.endSubMessage(6); }
  if (m.headerStack !== undefined) { w.beginSubMessage(7); writeP4HeaderStackTypeSpec(m.headerStack, w); w.endSubMessage(7); }
  if (m.headerUnionStack !== undefined) { w.beginSubMessage(8); writeP4HeaderUnionStackTypeSpec(m.headerUnionStack, w); w.endSubMessage(8); }
  if (m.enum !== undefined) { w.beginSubMessage(9); writeP4NamedType(m.enum, w); w.endSubMessage(9); }
  if (m.error !== undefined) { w.beginSubMessage(10); writeP4ErrorType(m.error, w); w.endSubMessage(10); }
  if (m.serializableEnum !== undefined) { w.beginSubMessage(11); writeP4NamedType(m.serializableEnum, w); w.endSubMessage(11); }
  if (m.newType !== undefined) { w.beginSubMessage(12); writeP4NamedType(m.newType, w); w.endSubMessage(12); }
}
function readP4DataTypeSpec(m: P4DataTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.bool = m.tuple = m.struct = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.bitstring ??= newP4BitstringLikeTypeSpec()), readP4BitstringLikeTypeSpec); break;
      case 2: m.bitstring = m.tuple = m.struct = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.bool ??= newP4BoolType()), readP4BoolType); break;
      case 3: m.bitstring = m.bool = m.struct = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.tuple ??= newP4TupleTypeSpec()), readP4TupleTypeSpec); break;
      case 4: m.bitstring = m.bool = m.tuple = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.struct ??= newP4NamedType()), readP4NamedType); break;
      case 5: m.bitstring = m.bool = m.tuple = m.struct = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.header ??= newP4NamedType()), readP4NamedType); break;
      case 6: m.bitstring = m.bool = m.tuple = m.struct = m.header = m.headerStack = m.headerUnionStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.headerUnion ??= newP4NamedType()), readP4NamedType); break;
      case 7: m.bitstring = m.bool = m.tuple = m.struct = m.header = m.headerUnion = m.headerUnionStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.headerStack ??= newP4HeaderStackTypeSpec()), readP4HeaderStackTypeSpec); break;
      case 8: m.bitstring = m.bool = m.tuple = m.struct = m.header = m.headerUnion = m.headerStack = m.enum = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.headerUnionStack ??= newP4HeaderUnionStackTypeSpec()), readP4HeaderUnionStackTypeSpec); break;
      case 9: m.bitstring = m.bool = m.tuple = m.struct = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.error = m.serializableEnum = m.newType = undefined; r.readMessage((m.enum ??= newP4NamedType()), readP4NamedType); break;
      case 10: m.bitstring = m.bool = m.tuple = m.struct = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.serializableEnum = m.newType = undefined; r.readMessage((m.error ??= newP4ErrorType()), readP4ErrorType); break;
      case 11: m.bitstring = m.bool = m.tuple = m.struct = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.error = m.newType = undefined; r.readMessage((m.serializableEnum ??= newP4NamedType()), readP4NamedType); break;
      case 12: m.bitstring = m.bool = m.tuple = m.struct = m.header = m.headerUnion = m.headerStack = m.headerUnionStack = m.enum = m.error = m.serializableEnum = undefined; r.readMessage((m.newType ??= newP4NamedType()), readP4NamedType); break;
      default: r.skipField();
    }
  }
}
const newP4DataTypeSpec = (): P4DataTypeSpec => ({ bitstring: undefined, bool: undefined, tuple: undefined, struct: undefined, header: undefined, headerUnion: undefined, headerStack: undefined, headerUnionStack: undefined, enum: undefined, error: undefined, serializableEnum: undefined, newType: undefined });
export const P4DataTypeSpec = pb.codec('p4.config.v1.P4DataTypeSpec', newP4DataTypeSpec, writeP4DataTypeSpec, readP4DataTypeSpec);

export interface P4NamedType {
  name: string;
}
function writeP4NamedType(m: pb.Init<P4NamedType>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
}
function readP4NamedType(m: P4NamedType, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newP4NamedType = (): P4NamedType => ({ name: '' });
export const P4NamedType = pb.codec('p4.config.v1.P4NamedType', newP4NamedType, writeP4NamedType, readP4NamedType);

export interface P4BoolType {
}
function writeP4BoolType(m: pb.Init<P4BoolType>, w: pb.Writer): void {
}
function readP4BoolType(m: P4BoolType, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      default: r.skipField();
    }
  }
}
const newP4BoolType = (): P4BoolType => ({  });
export const P4BoolType = pb.codec('p4.config.v1.P4BoolType', newP4BoolType, writeP4BoolType, readP4BoolType);

export interface P4ErrorType {
}
function writeP4ErrorType(m: pb.Init<P4ErrorType>, w: pb.Writer): void {
}
function readP4ErrorType(m: P4ErrorType, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      default: r.skipField();
    }
  }
}
const newP4ErrorType = (): P4ErrorType => ({  });
export const P4ErrorType = pb.codec('p4.config.v1.P4ErrorType', newP4ErrorType, writeP4ErrorType, readP4ErrorType);

export interface P4BitstringLikeTypeSpec {
  bit?: P4BitTypeSpec;
  int?: P4IntTypeSpec;
  varbit?: P4VarbitTypeSpec;
  annotations: string[];
}
function writeP4BitstringLikeTypeSpec(m: pb.Init<P4BitstringLikeTypeSpec>, w: pb.Writer): void {
  if (m.bit !== undefined) { w.beginSubMessage(1); writeP4BitTypeSpec(m.bit, w); w.endSubMessage(1); }
  if (m.int !== undefined) { w.beginSubMessage(2); writeP4IntTypeSpec(m.int, w); w.endSubMessage(2); }
  if (m.varbit !== undefined) { w.beginSubMessage(3); writeP4VarbitTypeSpec(m.varbit, w); w.endSubMessage(3); }
  if (m.annotations) for (const v of m.annotations) w.writeString(4, v);
}
function readP4BitstringLikeTypeSpec(m: P4BitstringLikeTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.int = m.varbit = undefined; r.readMessage((m.bit ??= newP4BitTypeSpec()), readP4BitTypeSpec); break;
      case 2: m.bit = m.varbit = undefined; r.readMessage((m.int ??= newP4IntTypeSpec()), readP4IntTypeSpec); break;
      case 3: m.bit = m.int = undefined; r.readMessage((m.varbit ??= newP4VarbitTypeSpec()), readP4VarbitTypeSpec); break;
      case 4: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4BitstringLikeTypeSpec = (): P4BitstringLikeTypeSpec => ({ bit: undefined, int: undefined, varbit: undefined, annotations: [] });
export const P4BitstringLikeTypeSpec = pb.codec('p4.config.v1.P4BitstringLikeTypeSpec', newP4BitstringLikeTypeSpec, writeP4BitstringLikeTypeSpec, readP4BitstringLikeTypeSpec);

export interface P4BitTypeSpec {
  bitwidth: number;
}
function writeP4BitTypeSpec(m: pb.Init<P4BitTypeSpec>, w: pb.Writer): void {
  if (m.bitwidth) w.writeInt32(1, m.bitwidth);
}
function readP4BitTypeSpec(m: P4BitTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.bitwidth = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newP4BitTypeSpec = (): P4BitTypeSpec => ({ bitwidth: 0 });
export const P4BitTypeSpec = pb.codec('p4.config.v1.P4BitTypeSpec', newP4BitTypeSpec, writeP4BitTypeSpec, readP4BitTypeSpec);

export interface P4IntTypeSpec {
  bitwidth: number;
}
function writeP4IntTypeSpec(m: pb.Init<P4IntTypeSpec>, w: pb.Writer): void {
  if (m.bitwidth) w.writeInt32(1, m.bitwidth);
}
function readP4IntTypeSpec(m: P4IntTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.bitwidth = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newP4IntTypeSpec = (): P4IntTypeSpec => ({ bitwidth: 0 });
export const P4IntTypeSpec = pb.codec('p4.config.v1.P4IntTypeSpec', newP4IntTypeSpec, writeP4IntTypeSpec, readP4IntTypeSpec);

export interface P4VarbitTypeSpec {
  maxBitwidth: number;
}
function writeP4VarbitTypeSpec(m: pb.Init<P4VarbitTypeSpec>, w: pb.Writer): void {
  if (m.maxBitwidth) w.writeInt32(1, m.maxBitwidth);
}
function readP4VarbitTypeSpec(m: P4VarbitTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.maxBitwidth = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newP4VarbitTypeSpec = (): P4VarbitTypeSpec => ({ maxBitwidth: 0 });
export const P4VarbitTypeSpec = pb.codec('p4.config.v1.P4VarbitTypeSpec', newP4VarbitTypeSpec, writeP4VarbitTypeSpec, readP4VarbitTypeSpec);

export interface P4TupleTypeSpec {
  members: P4DataTypeSpec[];
}
function writeP4TupleTypeSpec(m: pb.Init<P4TupleTypeSpec>, w: pb.Writer): void {
  if (m.members) for (const v of m.members) { w.beginSubMessage(1); writeP4DataTypeSpec(v, w); w.endSubMessage(1); }
}
function readP4TupleTypeSpec(m: P4TupleTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newP4DataTypeSpec(); r.readMessage(v, readP4DataTypeSpec); m.members.push(v); } break;
      default: r.skipField();
    }
  }
}
const newP4TupleTypeSpec = (): P4TupleTypeSpec => ({ members: [] });
export const P4TupleTypeSpec = pb.codec('p4.config.v1.P4TupleTypeSpec', newP4TupleTypeSpec, writeP4TupleTypeSpec, readP4TupleTypeSpec);

export interface P4StructTypeSpec {
  members: P4StructTypeSpecMember[];
  annotations: string[];
}
function writeP4StructTypeSpec(m: pb.Init<P4StructTypeSpec>, w: pb.Writer): void {
  if (m.members) for (const v of m.members) { w.beginSubMessage(1); writeP4StructTypeSpecMember(v, w); w.endSubMessage(1); }
  if (m.annotations) for (const v of m.annotations) w.writeString(2, v);
}
function readP4StructTypeSpec(m: P4StructTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newP4StructTypeSpecMember(); r.readMessage(v, readP4StructTypeSpecMember); m.members.push(v); } break;
      case 2: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4StructTypeSpec = (): P4StructTypeSpec => ({ members: [], annotations: [] });
export const P4StructTypeSpec = pb.codec('p4.config.v1.P4StructTypeSpec', newP4StructTypeSpec, writeP4StructTypeSpec, readP4StructTypeSpec);

export interface P4StructTypeSpecMember {
  name: string;
  typeSpec?: P4DataTypeSpec;
}
function writeP4StructTypeSpecMember(m: pb.Init<P4StructTypeSpecMember>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
  if (m.typeSpec) { w.beginSubMessage(2); writeP4DataTypeSpec(m.typeSpec, w); w.endSubMessage(2); }
}
function readP4StructTypeSpecMember(m: P4StructTypeSpecMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      case 2: r.readMessage((m.typeSpec ??= newP4DataTypeSpec()), readP4DataTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4StructTypeSpecMember = (): P4StructTypeSpecMember => ({ name: '', typeSpec: undefined });
export const P4StructTypeSpecMember = pb.codec('p4.config.v1.P4StructTypeSpec.Member', newP4StructTypeSpecMember, writeP4StructTypeSpecMember, readP4StructTypeSpecMember);

export interface P4HeaderTypeSpec {
  members: P4HeaderTypeSpecMember[];
  annotations: string[];
}
function writeP4HeaderTypeSpec(m: pb.Init<P4HeaderTypeSpec>, w: pb.Writer): void {
  if (m.members) for (const v of m.members) { w.beginSubMessage(1); writeP4HeaderTypeSpecMember(v, w); w.endSubMessage(1); }
  if (m.annotations) for (const v of m.annotations) w.writeString(2, v);
}
function readP4HeaderTypeSpec(m: P4HeaderTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newP4HeaderTypeSpecMember(); r.readMessage(v, readP4HeaderTypeSpecMember); m.members.push(v); } break;
      case 2: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4HeaderTypeSpec = (): P4HeaderTypeSpec => ({ members: [], annotations: [] });
export const P4HeaderTypeSpec = pb.codec('p4.config.v1.P4HeaderTypeSpec', newP4HeaderTypeSpec, writeP4HeaderTypeSpec, readP4HeaderTypeSpec);

export interface P4HeaderTypeSpecMember {
  name: string;
  typeSpec?: P4BitstringLikeTypeSpec;
}
function writeP4HeaderTypeSpecMember(m: pb.Init<P4HeaderTypeSpecMember>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
  if (m.typeSpec) { w.beginSubMessage(2); writeP4BitstringLikeTypeSpec(m.typeSpec, w); w.endSubMessage(2); }
}
function readP4HeaderTypeSpecMember(m: P4HeaderTypeSpecMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      case 2: r.readMessage((m.typeSpec ??= newP4BitstringLikeTypeSpec()), readP4BitstringLikeTypeSpec); break;
      default: r.skipField();
    }
  }
}
const newP4HeaderTypeSpecMember = (): P4HeaderTypeSpecMember => ({ name: '', typeSpec: undefined });
export const P4HeaderTypeSpecMember = pb.codec('p4.config.v1.P4HeaderTypeSpec.Member', newP4HeaderTypeSpecMember, writeP4HeaderTypeSpecMember, readP4HeaderTypeSpecMember);

export interface P4HeaderUnionTypeSpec {
  members: P4HeaderUnionTypeSpecMember[];
  annotations: string[];
}
function writeP4HeaderUnionTypeSpec(m: pb.Init<P4HeaderUnionTypeSpec>, w: pb.Writer): void {
  if (m.members) for (const v of m.members) { w.beginSubMessage(1); writeP4HeaderUnionTypeSpecMember(v, w); w.endSubMessage(1); }
  if (m.annotations) for (const v of m.annotations) w.writeString(2, v);
}
function readP4HeaderUnionTypeSpec(m: P4HeaderUnionTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newP4HeaderUnionTypeSpecMember(); r.readMessage(v, readP4HeaderUnionTypeSpecMember); m.members.push(v); } break;
      case 2: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4HeaderUnionTypeSpec = (): P4HeaderUnionTypeSpec => ({ members: [], annotations: [] });
export const P4HeaderUnionTypeSpec = pb.codec('p4.config.v1.P4HeaderUnionTypeSpec', newP4HeaderUnionTypeSpec, writeP4HeaderUnionTypeSpec, readP4HeaderUnionTypeSpec);

export interface P4HeaderUnionTypeSpecMember {
  name: string;
  header?: P4NamedType;
}
function writeP4HeaderUnionTypeSpecMember(m: pb.Init<P4HeaderUnionTypeSpecMember>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
  if (m.header) { w.beginSubMessage(2); writeP4NamedType(m.header, w); w.endSubMessage(2); }
}
function readP4HeaderUnionTypeSpecMember(m: P4HeaderUnionTypeSpecMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      case 2: r.readMessage((m.header ??= newP4NamedType()), readP4NamedType); break;
      default: r.skipField();
    }
  }
}
const newP4HeaderUnionTypeSpecMember = (): P4HeaderUnionTypeSpecMember => ({ name: '', header: undefined });
export const P4HeaderUnionTypeSpecMember = pb.codec('p4.config.v1.P4HeaderUnionTypeSpec.Member', newP4HeaderUnionTypeSpecMember, writeP4HeaderUnionTypeSpecMember, readP4HeaderUnionTypeSpecMember);

export interface P4HeaderStackTypeSpec {
  header?: P4NamedType;
  size: number;
}
function writeP4HeaderStackTypeSpec(m: pb.Init<P4HeaderStackTypeSpec>, w: pb.Writer): void {
  if (m.header) { w.beginSubMessage(1); writeP4NamedType(m.header, w); w.endSubMessage(1); }
  if (m.size) w.writeInt32(2, m.size);
}
function readP4HeaderStackTypeSpec(m: P4HeaderStackTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.header ??= newP4NamedType()), readP4NamedType); break;
      case 2: m.size = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newP4HeaderStackTypeSpec = (): P4HeaderStackTypeSpec => ({ header: undefined, size: 0 });
export const P4HeaderStackTypeSpec = pb.codec('p4.config.v1.P4HeaderStackTypeSpec', newP4HeaderStackTypeSpec, writeP4HeaderStackTypeSpec, readP4HeaderStackTypeSpec);

export interface P4HeaderUnionStackTypeSpec {
  headerUnion?: P4NamedType;
  size: number;
}
function writeP4HeaderUnionStackTypeSpec(m: pb.Init<P4HeaderUnionStackTypeSpec>, w: pb.Writer): void {
  if (m.headerUnion) { w.beginSubMessage(1); writeP4NamedType(m.headerUnion, w); w.endSubMessage(1); }
  if (m.size) w.writeInt32(2, m.size);
}
function readP4HeaderUnionStackTypeSpec(m: P4HeaderUnionStackTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.headerUnion ??= newP4NamedType()), readP4NamedType); break;
      case 2: m.size = r.readInt32(); break;
      default: r.skipField();
    }
  }
}
const newP4HeaderUnionStackTypeSpec = (): P4HeaderUnionStackTypeSpec => ({ headerUnion: undefined, size: 0 });
export const P4HeaderUnionStackTypeSpec = pb.codec('p4.config.v1.P4HeaderUnionStackTypeSpec', newP4HeaderUnionStackTypeSpec, writeP4HeaderUnionStackTypeSpec, readP4HeaderUnionStackTypeSpec);

export interface P4EnumTypeSpec {
  members: P4EnumTypeSpecMember[];
  annotations: string[];
}
function writeP4EnumTypeSpec(m: pb.Init<P4EnumTypeSpec>, w: pb.Writer): void {
  if (m.members) for (const v of m.members) { w.beginSubMessage(1); writeP4EnumTypeSpecMember(v, w); w.endSubMessage(1); }
  if (m.annotations) for (const v of m.annotations) w.writeString(2, v);
}
function readP4EnumTypeSpec(m: P4EnumTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newP4EnumTypeSpecMember(); r.readMessage(v, readP4EnumTypeSpecMember); m.members.push(v); } break;
      case 2: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4EnumTypeSpec = (): P4EnumTypeSpec => ({ members: [], annotations: [] });
export const P4EnumTypeSpec = pb.codec('p4.config.v1.P4EnumTypeSpec', newP4EnumTypeSpec, writeP4EnumTypeSpec, readP4EnumTypeSpec);

export interface P4EnumTypeSpecMember {
  name: string;
  annotations: string[];
}
function writeP4EnumTypeSpecMember(m: pb.Init<P4EnumTypeSpecMember>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
  if (m.annotations) for (const v of m.annotations) w.writeString(2, v);
}
function readP4EnumTypeSpecMember(m: P4EnumTypeSpecMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      case 2: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4EnumTypeSpecMember = (): P4EnumTypeSpecMember => ({ name: '', annotations: [] });
export const P4EnumTypeSpecMember = pb.codec('p4.config.v1.P4EnumTypeSpec.Member', newP4EnumTypeSpecMember, writeP4EnumTypeSpecMember, readP4EnumTypeSpecMember);

export interface P4SerializableEnumTypeSpec {
  underlyingType?: P4BitTypeSpec;
  members: P4SerializableEnumTypeSpecMember[];
  annotations: string[];
}
function writeP4SerializableEnumTypeSpec(m: pb.Init<P4SerializableEnumTypeSpec>, w: pb.Writer): void {
  if (m.underlyingType) { w.beginSubMessage(1); writeP4BitTypeSpec(m.underlyingType, w); w.endSubMessage(1); }
  if (m.members) for (const v of m.members) { w.beginSubMessage(2); writeP4SerializableEnumTypeSpecMember(v, w); w.endSubMessage(2); }
  if (m.annotations) for (const v of m.annotations) w.writeString(3, v);
}
function readP4SerializableEnumTypeSpec(m: P4SerializableEnumTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.underlyingType ??= newP4BitTypeSpec()), readP4BitTypeSpec); break;
      case 2: { const v = newP4SerializableEnumTypeSpecMember(); r.readMessage(v, readP4SerializableEnumTypeSpecMember); m.members.push(v); } break;
      case 3: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4SerializableEnumTypeSpec = (): P4SerializableEnumTypeSpec => ({ underlyingType: undefined, members: [], annotations: [] });
export const P4SerializableEnumTypeSpec = pb.codec('p4.config.v1.P4SerializableEnumTypeSpec', newP4SerializableEnumTypeSpec, writeP4SerializableEnumTypeSpec, readP4SerializableEnumTypeSpec);

export interface P4SerializableEnumTypeSpecMember {
  name: string;
  value: Uint8Array;
  annotations: string[];
}
function writeP4SerializableEnumTypeSpecMember(m: pb.Init<P4SerializableEnumTypeSpecMember>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
  if (m.value?.length) pb.writeBytes(w, 2, m.value);
  if (m.annotations) for (const v of m.annotations) w.writeString(3, v);
}
function readP4SerializableEnumTypeSpecMember(m: P4SerializableEnumTypeSpecMember, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      case 2: m.value = r.readBytes(); break;
      case 3: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4SerializableEnumTypeSpecMember = (): P4SerializableEnumTypeSpecMember => ({ name: '', value: pb.EMPTY, annotations: [] });
export const P4SerializableEnumTypeSpecMember = pb.codec('p4.config.v1.P4SerializableEnumTypeSpec.Member', newP4SerializableEnumTypeSpecMember, writeP4SerializableEnumTypeSpecMember, readP4SerializableEnumTypeSpecMember);

export interface P4ErrorTypeSpec {
  members: string[];
}
function writeP4ErrorTypeSpec(m: pb.Init<P4ErrorTypeSpec>, w: pb.Writer): void {
  if (m.members) for (const v of m.members) w.writeString(1, v);
}
function readP4ErrorTypeSpec(m: P4ErrorTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.members.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4ErrorTypeSpec = (): P4ErrorTypeSpec => ({ members: [] });
export const P4ErrorTypeSpec = pb.codec('p4.config.v1.P4ErrorTypeSpec', newP4ErrorTypeSpec, writeP4ErrorTypeSpec, readP4ErrorTypeSpec);

export interface P4NewTypeTranslation {
  uri: string;
  sdnBitwidth?: number;
  sdnString?: P4NewTypeTranslationSdnString;
}
function writeP4NewTypeTranslation(m: pb.Init<P4NewTypeTranslation>, w: pb.Writer): void {
  if (m.uri) w.writeString(1, m.uri);
  if (m.sdnBitwidth !== undefined) w.writeInt32(2, m.sdnBitwidth);
  if (m.sdnString !== undefined) { w.beginSubMessage(3); writeP4NewTypeTranslationSdnString(m.sdnString, w); w.endSubMessage(3); }
}
function readP4NewTypeTranslation(m: P4NewTypeTranslation, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.uri = r.readString(); break;
      case 2: m.sdnString = undefined; m.sdnBitwidth = r.readInt32(); break;
      case 3: m.sdnBitwidth = undefined; r.readMessage((m.sdnString ??= newP4NewTypeTranslationSdnString()), readP4NewTypeTranslationSdnString); break;
      default: r.skipField();
    }
  }
}
const newP4NewTypeTranslation = (): P4NewTypeTranslation => ({ uri: '', sdnBitwidth: undefined, sdnString: undefined });
export const P4NewTypeTranslation = pb.codec('p4.config.v1.P4NewTypeTranslation', newP4NewTypeTranslation, writeP4NewTypeTranslation, readP4NewTypeTranslation);

export interface P4NewTypeTranslationSdnString {
}
function writeP4NewTypeTranslationSdnString(m: pb.Init<P4NewTypeTranslationSdnString>, w: pb.Writer): void {
}
function readP4NewTypeTranslationSdnString(m: P4NewTypeTranslationSdnString, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      default: r.skipField();
    }
  }
}
const newP4NewTypeTranslationSdnString = (): P4NewTypeTranslationSdnString => ({  });
export const P4NewTypeTranslationSdnString = pb.codec('p4.config.v1.P4NewTypeTranslation.SdnString', newP4NewTypeTranslationSdnString, writeP4NewTypeTranslationSdnString, readP4NewTypeTranslationSdnString);

export interface P4NewTypeSpec {
  originalType?: P4DataTypeSpec;
  translatedType?: P4NewTypeTranslation;
  annotations: string[];
}
function writeP4NewTypeSpec(m: pb.Init<P4NewTypeSpec>, w: pb.Writer): void {
  if (m.originalType !== undefined) { w.beginSubMessage(1); writeP4DataTypeSpec(m.originalType, w); w.endSubMessage(1); }
  if (m.translatedType !== undefined) { w.beginSubMessage(2); writeP4NewTypeTranslation(m.translatedType, w); w.endSubMessage(2); }
  if (m.annotations) for (const v of m.annotations) w.writeString(3, v);
}
function readP4NewTypeSpec(m: P4NewTypeSpec, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.translatedType = undefined; r.readMessage((m.originalType ??= newP4DataTypeSpec()), readP4DataTypeSpec); break;
      case 2: m.originalType = undefined; r.readMessage((m.translatedType ??= newP4NewTypeTranslation()), readP4NewTypeTranslation); break;
      case 3: m.annotations.push(r.readString()); break;
      default: r.skipField();
    }
  }
}
const newP4NewTypeSpec = (): P4NewTypeSpec => ({ originalType: undefined, translatedType: undefined, annotations: [] });
export const P4NewTypeSpec = pb.codec('p4.config.v1.P4NewTypeSpec', newP4NewTypeSpec, writeP4NewTypeSpec, readP4NewTypeSpec);
