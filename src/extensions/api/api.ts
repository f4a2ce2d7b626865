import type { z } from 'zod';
import type { ConfigExtension } from '../../config/extension-checks';
import type { StaticRoute } from '../../config/rib';
import type { Settings } from '../../config/values';
import type { Address, Family } from '../../core/address';
import type { Clock } from '../../core/clock';
import type { Logger, ProtocolEvent } from '../../core/environment';
import type { IpInterface } from '../../core/interface';
import type { LinkStateView } from '../../core/link-state';
import type { InterfaceAddress } from '../../core/prefix';
import type { Random } from '../../core/random';
import type { WatchedHop } from '../../core/route';
import type { Flow, FlowCounters } from '../../forwarding/entry';
import type { PimAdvisers, PimObservers } from '../../protocols/pim/hooks';
import type { RpMapping } from '../../protocols/pim/rp/mapping';
import type {
  FlowView,
  InterfaceView,
  ModeView,
  NeighborView,
  RpaView,
  RpfView,
} from '../../protocols/pim/views';
import type { IpPacket } from '../../wire/ip';
import type { PimMessage } from '../../wire/pim/messages';
import type { Udp } from '../../wire/udp';
import type { ExtensionPipeline, Punt } from './pipeline';

type Shape = z.ZodRawShape;
type NoKeys = Record<never, never>;
/** zod would read an empty shape as one that forbids every key. */
type Own<T extends Shape> = keyof T extends never ? unknown : Settings<T>;

/** The router's settings, as far as an extension may count on them. */
export type ExtensionConfig<S extends Shape = NoKeys, I extends Shape = NoKeys> = Own<S> & {
  readonly name: string;
  readonly routes?: readonly StaticRoute[];
  readonly multicastRoutes?: readonly StaticRoute[];
  readonly sptSwitchover: 'immediate' | 'never';
  readonly switch: { readonly target: 'builtin' | 'bmv2' | 'tofino' };
  readonly interfaces: Readonly<Record<string, InterfaceConfig<I>>>;
};

export type InterfaceConfig<I extends Shape = NoKeys> = Own<I> & {
  readonly port: number;
  readonly address: readonly InterfaceAddress[];
  readonly pim: boolean;
  readonly passive: boolean;
};

/** The router below PIM. */
export interface IpView {
  /** False while no packet can come or go, so that silence says nothing about a neighbour. */
  readonly reachesSwitch: boolean;
  /** Those that are up, with or without PIM. */
  interfaces(): Iterable<IpInterface>;
  /** They are judged by the extension that claims BFD's port. If that fails, all are used. */
  nextHops(): Iterable<WatchedHop>;
}

/** A flow's second path, or why it has none. */
export interface FlowProtection {
  readonly secondary: InterfaceView | undefined;
  readonly reason?: string | undefined;
}

/** What a running extension can see and do. */
export interface ExtensionApi<S extends Shape = NoKeys, I extends Shape = NoKeys> {
  /** Always the current settings. */
  readonly config: ExtensionConfig<S, I>;
  /** Its timers stop with the extension. */
  readonly clock: Clock;
  readonly random: Random;
  readonly log: Logger;
  readonly pipeline: ExtensionPipeline;
  readonly ip: IpView;
  /** The whole network, where that is known, as it is in the lab. */
  readonly topology: LinkStateView | undefined;
  settingsOf(link: InterfaceView): InterfaceConfig<I>;
  /** Counts something dropped or refused. `reason` must not come from a packet. */
  drop(reason: string): void;
  /** Logs an event and publishes it. */
  emit(event: ProtocolEvent): void;

  interfaces(): Iterable<InterfaceView>;
  /** All (S,G) and (*,G) state, or that of one group. */
  flows(group?: Address): Iterable<FlowView>;
  flow(flow: Flow): FlowView | undefined;
  /** Looks up the ways towards any address. */
  rpf(address: Address): RpfView;
  /** The neighbour that PIM would take towards `address`, for messages that are RPF-checked. */
  rpfNeighbor(address: Address): NeighborView | undefined;
  rp(group: Address): RpMapping | undefined;
  /** The state of a BIDIR-PIM RP address. */
  rpa(address: Address): RpaView | undefined;
  mode(group: Address): ModeView;
  isSsm(group: Address): boolean;
  /** This router's address across the domain. */
  routerAddress(family: Family): Address | undefined;

  /** Calls back with the counters of those flows' entries that could be read. */
  readCounters(flows: readonly Flow[], done: (counters: readonly FlowCounters[]) => void): void;
  /** Undefined unless an extension, such as MoFRR, is to protect the flow. */
  protectionOf(flow: FlowView): FlowProtection | undefined;

  /** Has PIM ask its questions about one flow again, or about all. */
  refresh(flow?: FlowView): void;
  /** The same for `usesRp` and `bidirRanges`. */
  refreshGroups(): void;
  /**
   * Declares a source active, or no longer so. While it is, we join it for the group's receivers,
   * as if its packets had been seen. False at the channel limit.
   */
  holdSource(source: Address, group: Address, held: boolean): boolean;
}

export type Json =
  string | number | boolean | null | undefined | readonly Json[] | { readonly [key: string]: Json };

/** A table for `p4pim show NAME`. */
export interface ViewDefinition {
  readonly name: string;
  readonly description: string;
  /** `group`, `source` and `interface` can be filtered on. A key ending in `Ms` is a duration. */
  readonly columns: readonly { readonly key: string; readonly title: string }[];
}

export interface Metric {
  /** Published as `p4pim_EXTENSION_NAME`. */
  readonly name: string;
  readonly help: string;
  readonly type: 'counter' | 'gauge';
  readonly value: number;
  readonly labels?: Readonly<Record<string, string>>;
}

/**
 * What a running extension is told and asked. Throwing a `WireError` counts a dropped message.
 * Throwing anything else switches the extension off.
 */
export interface Handlers extends Partial<PimObservers>, Partial<PimAdvisers> {
  /** A message of a claimed type, from a PIM neighbour. */
  message?(message: PimMessage, from: NeighborView): void;
  /** A datagram for a claimed port. */
  udp?(datagram: Udp, packet: IpPacket, link: InterfaceView): void;
  /** The same on an interface with no PIM. False leaves it to the interface's TAP. */
  udpWithoutPim?(datagram: Udp, packet: IpPacket, ip: IpInterface): boolean;
  /** One of `api.ip.interfaces()` has come up, or is going down and can still send. */
  ipChanged?(ip: IpInterface, up: boolean): void;
  punt?(punt: Punt): void;
  /** `api.config` has changed. Without this, a change to its own keys restarts the extension. */
  configure?(): void;
  topologyChanged?(): void;
  /** A planned end, of the extension alone or of the router. Messages can still be sent. */
  stop?(): void;
  /** A planned end of the controller alone: the switch forwards on. Messages can still be sent. */
  pause?(): void;
  rows?(view: string): Iterable<Readonly<Record<string, Json>>>;
  metrics?(): Iterable<Metric>;
  /** For `p4pim show flows` and its alarms, if the extension is to protect this flow. */
  protection?(flow: FlowView): FlowProtection | undefined;
  /** For `p4pim why`: what the extension is doing to this flow, if that could stop it. */
  explain?(flow: Flow): string | undefined;
}

export interface Extension<
  S extends Shape = NoKeys,
  I extends Shape = NoKeys,
> extends ConfigExtension<ExtensionConfig<S, I>> {
  readonly settings?: S;
  readonly interfaceSettings?: I;
  readonly views?: readonly ViewDefinition[];
  /** Interfaces, neighbours and flows that already exist are then told as if they were new. */
  start(api: ExtensionApi<S, I>): Handlers;
}

/** An extension whose settings' types no longer matter. */
export interface AnyExtension extends ConfigExtension {
  readonly views?: readonly ViewDefinition[];
  start(api: never): Handlers;
}

/** Lets TypeScript work out the settings' types from their schemas. */
export const defineExtension = <S extends Shape = NoKeys, I extends Shape = NoKeys>(
  extension: Extension<S, I>,
): Extension<S, I> => extension;
