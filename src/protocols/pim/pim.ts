import type { PimLimits, PimSettings } from '../../config/pim';
import type { RpLimits, RpSettings } from '../../config/rp';
import { type SsmSettings, isSsm } from '../../config/ssm';
import { type Address, type Family, familyOf, isRoutableGroup } from '../../core/address';
import type { Environment } from '../../core/environment';
import type { Datagram, InterfaceId, IpInterface } from '../../core/interface';
import { PrefixBatch } from '../../core/prefix-batch';
import type { Mrib } from '../../core/route';
import type { DataReport, MulticastForwarding, RegisterTunnel } from '../../forwarding/entry';
import { WireError } from '../../wire/error';
import type { IpPacket } from '../../wire/ip';
import { decodePim, encodePim } from '../../wire/pim/codec';
import { PIM_PROTOCOL, type PimMessage } from '../../wire/pim/messages';
import { AnycastPeers } from './register/anycast';
import { Bidir } from './modes/bidirectional/bidir';
import { Modes } from './modes/modes';
import { type PimHooks, noHooks } from './hooks';
import { type InterfaceSettings, PimInterface } from './neighbors/interface';
import { ActiveFlows } from './state/keepalive';
import {
  changeInterface,
  clearTree,
  leaveUpstreams,
  startInterface,
  stopInterface,
} from './neighbors/lifecycle';
import { reviewDrains } from './neighbors/maintenance';
import { Members } from './state/members';
import { Moves } from './join-prune/move';
import { Outbox } from './join-prune/outbox';
import { dispatch } from './receive';
import { Inheritance } from './state/inheritance';
import { rpNetwork } from './rp/pim-network';
import type { RpMapping } from './rp/mapping';
import { RpSet } from './rp/rp-set';
import { RpfTable } from './state/rpf';
import { Tib } from './state/tib';
import { isSource } from './validity';

export type Settings = PimSettings & RpSettings & SsmSettings;
export type Limits = PimLimits & RpLimits;

export interface PimOptions {
  readonly env: Environment;
  readonly settings: Settings;
  readonly limits: Limits;
  readonly mrib: Mrib;
  readonly forwarding: MulticastForwarding;
  /** Whether the operator has taken the named interface out of service. */
  isDrained?(name: string): boolean;
  /** Sends by the unicast routes. */
  sendUnicast(datagram: Datagram): void;
  /** Encapsulates a data packet in software. */
  register(tunnel: RegisterTunnel, packet: Uint8Array): void;
}

const UNICAST_TTL = 64;
const WARNING_GAP_MS = 60_000;

/** PIM for one router, in both families. It does no I/O. */
export class Pim {
  readonly env: Environment;
  readonly mrib: Mrib;
  readonly forwarding: MulticastForwarding;
  readonly register: PimOptions['register'];
  settings: Settings;
  limits: Limits;
  /** Set by the extension host. */
  hooks: PimHooks = noHooks;
  /** Set by the router. It only looks, and is told before extensions are. */
  observer: Pick<PimHooks, 'flowUpdated' | 'neighborChanged'> = noHooks;
  /** RFC 6395's Router ID, where none is configured. */
  defaultRouterId: Address | undefined;

  readonly tib: Tib;
  readonly rpf: RpfTable;
  readonly rpSet: RpSet;
  readonly anycast: AnycastPeers;
  /** BIDIR-PIM's DF elections, which run whether or not a group has state. */
  readonly bidir: Bidir;
  readonly modes: Modes;
  readonly flows: ActiveFlows;
  readonly members: Members;
  readonly moves = new Moves();
  readonly outbox = new Outbox(this);
  readonly inheritance = new Inheritance(this);
  private readonly links = {
    4: new Map<InterfaceId, PimInterface>(),
    6: new Map<InterfaceId, PimInterface>(),
  };
  private readonly warnedAt = new Map<string, number>();

  constructor(private readonly options: PimOptions) {
    const { env, settings, limits, mrib } = options;
    this.env = env;
    this.settings = settings;
    this.limits = limits;
    this.mrib = mrib;
    this.forwarding = options.forwarding;
    this.register = options.register;
    this.tib = new Tib(this);
    this.rpf = new RpfTable(this);
    this.bidir = new Bidir(this);
    this.modes = new Modes(this);
    this.anycast = new AnycastPeers(this);
    this.flows = new ActiveFlows(this);
    this.members = new Members(this.tib);
    const remapped = new PrefixBatch(env.clock, (affected) => this.rpChanged(affected));
    this.rpSet = new RpSet({
      env,
      settings,
      limits,
      mrib,
      network: rpNetwork(this),
      onChange: (groups) => remapped.add(groups),
    });
    mrib.onChange((prefix) => {
      this.rpf.routesChanged(prefix);
      this.modes.routesChanged();
      this.anycast.changed();
      this.rpSet.routesChanged();
    });
    this.rpSet.start();
    this.rpChanged();
  }

  configure(settings: Settings, limits: Limits): void {
    this.settings = settings;
    this.limits = limits;
    this.rpSet.configure(settings, limits);
    this.rpChanged();
    this.tib.touchAll();
  }

  /** With `goodbye`, neighbours stop counting on us at once. Without, they notice nothing. */
  stop({ goodbye }: { readonly goodbye: boolean }): void {
    if (!goodbye) return;
    this.rpSet.stop();
    leaveUpstreams(this);
    for (const link of this.interfaces()) link.hellos.stop(true);
  }

  /** Tells the neighbours that the controller is ending, and that the switch forwards on. */
  pause(): void {
    for (const link of this.interfaces()) link.hellos.leave();
  }

  /** The switch is back, and what we sent while it was away is lost. */
  resume(): void {
    for (const link of this.interfaces()) link.sendHello();
    for (const tree of this.tib.trees()) {
      tree.upstream?.joinTimer.start(0);
      tree.secondary?.joinTimer.start(0);
    }
  }

  /** Forgets what neighbours and traffic have taught us of these flows, and says of how many. */
  clear({ group, source }: { readonly group?: Address; readonly source?: Address } = {}): number {
    const trees = [...this.tib.trees()].filter(
      (tree) =>
        tree.inUse &&
        (group ?? tree.group) === tree.group &&
        (source ?? tree.source) === tree.source,
    );
    trees.forEach(clearTree);
    return trees.length;
  }

  interface(id: InterfaceId, family: Family): PimInterface | undefined {
    return this.links[family].get(id);
  }

  *interfaces(): IterableIterator<PimInterface> {
    yield* this.links[4].values();
    yield* this.links[6].values();
  }

  interfaceUp(ip: IpInterface, settings: InterfaceSettings): void {
    if (!settings.pim) return;
    const link = new PimInterface(this, ip, settings);
    this.links[ip.family].set(ip.id, link);
    startInterface(link);
  }

  configureInterface(ip: IpInterface, settings: InterfaceSettings): void {
    const link = this.interface(ip.id, ip.family);
    if (link && settings.pim && settings.passive === link.passive)
      return changeInterface(link, settings);
    this.interfaceDown(ip, { goodbye: true });
    this.interfaceUp(ip, settings);
  }

  /** Say `goodbye` if the link can still carry it. */
  interfaceDown(ip: IpInterface, { goodbye = false }: { readonly goodbye?: boolean } = {}): void {
    const link = this.interface(ip.id, ip.family);
    if (!link) return;
    this.links[ip.family].delete(ip.id);
    stopInterface(link, goodbye);
  }

  isDrained(name: string): boolean {
    return this.options.isDrained?.(name) ?? false;
  }

  /** The answers of `isDrained` have changed. */
  drainChanged(): void {
    reviewDrains(this);
  }

  /** Routing has found a neighbour on `ip`. If the link has just healed, it may have timed us out. */
  adjacencyUp(ip: IpInterface): void {
    const link = this.interface(ip.id, ip.family);
    if (link && !link.passive) link.hellos.probe();
  }

  /** `forwarded` says that the switch has already forwarded the packet inside this Register. */
  receive(ip: IpInterface, packet: IpPacket, forwarded = false): void {
    try {
      dispatch(this, this.interface(ip.id, ip.family), packet, decodePim(packet), forwarded);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      this.drop(error.reason);
    }
  }

  data(report: DataReport): void {
    const { iif, source, group } = report;
    const link = this.interface(iif, familyOf(group));
    if (!link) return;
    if (!isRoutableGroup(group) || !isSource(source)) return this.drop('unroutable-data');
    this.modes.of(group).receiveData(report, link);
  }

  isSsm(group: Address): boolean {
    return isSsm(this.settings, group);
  }

  /** RP(G) */
  rp(group: Address): RpMapping | undefined {
    return this.isSsm(group) || !this.hooks.usesRp(true, group) ? undefined : this.rpSet.rp(group);
  }

  /** The RP of the `affected` groups may have changed. */
  rpChanged(affected: (group: Address) => boolean = () => true): void {
    this.forwarding.setRpAddresses(this.rpSet.localAddresses());
    this.tib.remap(affected);
    this.modes.rpChanged();
    this.anycast.changed();
  }

  sendUnicast(
    message: PimMessage,
    destination: Address,
    from?: Address,
    ttl: number = UNICAST_TTL,
  ): void {
    const source = from ?? this.mrib.routerAddress(familyOf(destination));
    if (source === undefined) return this.drop('no-source-address');
    const payload = encodePim(message, source, destination);
    this.options.sendUnicast({ source, destination, protocol: PIM_PROTOCOL, ttl, payload });
  }

  drop(reason: string): void {
    this.env.drop('pim', reason);
  }

  /** Logs at most once a minute for each `kind`, as packets cause these. */
  warn(kind: string, message: string): void {
    const now = this.env.clock.now();
    if (now - (this.warnedAt.get(kind) ?? -Infinity) < WARNING_GAP_MS) return;
    this.warnedAt.set(kind, now);
    this.env.log.warn(message);
  }
}
