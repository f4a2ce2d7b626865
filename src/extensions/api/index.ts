/** `p4pim/extension`: all that an extension needs. The built-in ones import nothing else. */

export { defineExtension } from './api';
export type {
  AnyExtension,
  Extension,
  ExtensionApi,
  ExtensionConfig,
  FlowProtection,
  Handlers,
  InterfaceConfig,
  IpView,
  Json,
  Metric,
  ViewDefinition,
} from './api';
export type {
  Counts,
  ExtensionPipeline,
  FieldMatch,
  FieldValue,
  OwnedTable,
  Punt,
  Row,
  RowKey,
} from './pipeline';
export type { Claims, Refuse } from '../../config/extension-checks';
export type { NeighborChange, PimAdvisers, PimObservers } from '../../protocols/pim/hooks';
export type { RpMapping } from '../../protocols/pim/rp/mapping';
export type {
  FlowView,
  InterfaceIdentifier,
  InterfaceView,
  ModeView,
  NeighborView,
  PathView,
  RouteMetric,
  RpaView,
  RpfView,
} from '../../protocols/pim/views';
export type {
  Flow,
  FlowCounters,
  FlowTraffic,
  ForwardingEntry,
  RangeEntry,
} from '../../forwarding/entry';
export { IdPool } from '../../core/id-pool';

// Settings
export { z } from 'zod';
export { inAny } from '../../config/filter';
export {
  address,
  duration,
  durationBetween,
  flag,
  groupAddress,
  groupRange,
  integer,
  oneOrMany,
  parsed,
  prefix,
  section,
  unicastAddress,
} from '../../config/values';
export type { Settings } from '../../config/values';

// Addresses, interfaces and time
export {
  addressBits,
  addressBytes,
  addressFromBigInt,
  addressSize,
  addressToBigInt,
  compareAddresses,
  familyOf,
  isLinkLocal,
  isRoutableGroup,
  isUnicast,
  isUnspecified,
  unspecified,
} from '../../core/address';
export type { Address, Family } from '../../core/address';
export { contains, covers, formatPrefix, hostPrefix, overlaps } from '../../core/prefix';
export type { Prefix } from '../../core/prefix';
export { NO_INTERFACE } from '../../core/interface';
export type { Datagram, InterfaceId, IpInterface, Mac } from '../../core/interface';
export { InterfaceSet } from '../../core/interface-set';
export type { Clock, Timer } from '../../core/clock';
export { isoTime } from '../../core/iso-time';
export type { Logger, ProtocolEvent } from '../../core/environment';
export type { Adjacency, LinkStateView } from '../../core/link-state';
export { fire } from '../../core/machine';
export type { Machine } from '../../core/machine';
export type { Random } from '../../core/random';
export type { Route, WatchedHop } from '../../core/route';

// Messages
export { Reader, Writer } from '../../wire/bytes';
export { WireError } from '../../wire/error';
export { decodeFrame } from '../../wire/ethernet';
export { IP_PROTOCOL, decodeIp, ipHeaderSize } from '../../wire/ip';
export type { IpPacket } from '../../wire/ip';
export { encodeUdp } from '../../wire/udp';
export type { Udp } from '../../wire/udp';
export {
  readEncodedGroup,
  readEncodedUnicast,
  writeEncodedGroup,
  writeEncodedUnicast,
} from '../../wire/pim/encoded';
export { decodeJoinPruneBody, encodeJoinPruneBody } from '../../wire/pim/join-prune';
export { ALL_PIM_ROUTERS } from '../../wire/pim/messages';
export type {
  EcmpRedirect,
  EncodedGroup,
  EncodedSource,
  GroupSet,
  Hello,
  HelloOption,
  JoinPrune,
  Pfm,
  PfmTlv,
  PimMessage,
  RawMessage,
} from '../../wire/pim/messages';
export { GSH_TLV, decodeGsh, encodeGsh } from '../../wire/pim/pfm';
export type { GroupSourceHoldtime } from '../../wire/pim/pfm';
export {
  encodedUnicastSize,
  groupSetHeaderSize,
  gshHeaderSize,
  joinPruneHeaderSize,
  pfmHeaderSize,
} from '../../wire/pim/sizes';
export { BFD_PORT, BFD_TTL, decodeBfd, encodeBfd } from '../../wire/bfd';
export type { BfdControl, BfdState } from '../../wire/bfd';

// BFD sessions
export { EchoSession } from '../../protocols/bfd/echo';
export type { EchoOptions } from '../../protocols/bfd/echo';
export { MultipointHead, MultipointTail } from '../../protocols/bfd/multipoint';
export { SingleHopSession } from '../../protocols/bfd/single-hop';
export type {
  BfdChange,
  BfdTiming,
  SenderOptions as BfdSenderOptions,
} from '../../protocols/bfd/session';
export * as drlbOptions from './drlb-options';
export type { GdrList } from './drlb-options';
