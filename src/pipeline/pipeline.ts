import type { Address, Family } from '../core/address';
import type { Environment } from '../core/environment';
import { type InterfaceId, NO_INTERFACE } from '../core/interface';
import type { Prefix } from '../core/prefix';
import type { NextHop } from '../core/route';
import type {
  Flow,
  FlowCounters,
  ForwardingEntry,
  MulticastForwarding,
  RangeEntry,
} from '../forwarding/entry';
import { P4RuntimeClient } from '../p4runtime/client';
import type { P4Info } from '../p4runtime/p4info';
import type { PipelineConfig } from '../p4runtime/pipeline-config';
import type { Transport } from '../p4runtime/transport';
import { Adoption } from './adoption';
import type { RegisterFilter } from './base';
import { Connection } from './connection';
import { Counters } from './counters';
import { CpuPort } from './cpu-port';
import type { EntityStore, StoreContext } from './entity-store';
import { type Claims, Lease, leasesFit } from './extensions';
import { onWire } from './frames';
import { Injector } from './injector';
import { Pacer } from './pacer';
import { loadProgram } from './program';
import { Punts } from './punts';
import { Reconciler } from './reconciler';
import { SwitchTables } from './tables';
import { TARGETS } from './targets';
import type {
  ConnectionState,
  FlowDetail,
  FlowStatus,
  Neighbor,
  PipelineListener,
  PipelineSettings,
  PipelineStatus,
  SwitchInterface,
} from './types';

export interface PipelineOptions {
  readonly env: Environment;
  /** Closed with the pipeline. */
  readonly transport: Transport;
  readonly settings: PipelineSettings;
  readonly listener: PipelineListener;
  /** In place of the program that the settings name. */
  readonly program?: PipelineConfig;
}

/** The switch, as the router sees it. Setters state what is wanted, and may be called at any time. */
export class Pipeline implements MulticastForwarding {
  private readonly env: Environment;
  /** For reading what the switch holds. A write through it would go behind the reconciler. */
  readonly client: P4RuntimeClient;
  private readonly adoption: Adoption;
  private readonly tables: SwitchTables;
  private readonly reconciler: Reconciler;
  private readonly connection: Connection;
  private readonly injector: Injector;
  readonly counters: Counters;
  private readonly packets: CpuPort;
  private readonly owned = new Set<EntityStore>();
  private readonly flushing: (() => void)[] = [];
  /** Unlike a flush, these outlast a lost connection. */
  private readonly awaitingWrites: (() => void)[] = [];

  /** Throws an `InputError` if the program cannot be read or lacks something. */
  constructor(private readonly options: PipelineOptions) {
    const { env, transport, settings, listener, program = loadProgram(settings) } = options;
    const profile = TARGETS[settings.target];
    this.env = env;
    this.adoption = new Adoption(env, (settings.pipeline ?? options.program) !== undefined);
    this.client = new P4RuntimeClient({
      transport,
      deviceId: settings.deviceId,
      clock: env.clock,
      pipeline: program,
      adopt: (running) => this.adoption.choose(running),
      standby: settings.role === 'standby',
      // The reconciler does the pacing. These leave it room for counters and urgent writes.
      batchSize: 2 * profile.batchSize,
      window: 2 * profile.window,
    });
    this.reconciler = new Reconciler(env, profile, {
      stores: () => this.tables.stores,
      write: (updates) => this.client.write(updates),
      derive: () => this.tables.derive(),
      progressed: () => this.progressed(),
      reread: () => this.connection.synchronize(false),
    });
    const context: StoreContext = {
      p4info: program.p4info,
      now: () => env.clock.now(),
      wake: () => this.reconciler.wake(),
      stalled: (store, reason, news) => this.reconciler.stalled(store, reason, news),
    };
    this.tables = new SwitchTables(context, settings);
    // Ahead of the connection, which reads the switch by the program's names.
    this.adoption.follow(this.client, (p4info) => this.rebind(p4info));
    this.connection = new Connection(
      env,
      this.client,
      this.tables,
      this.reconciler,
      {
        state: (state) => this.entered(state),
        found: (found) => listener.found?.(found),
        inherited: (entries) => listener.inherited?.(entries),
      },
      settings.restartHold,
    );
    this.injector = new Injector(env, this.tables, (iif, frame) =>
      this.packets.send(frame, iif, 0),
    );
    this.counters = new Counters(env.clock, this.client, this.tables.flows);
    this.packets = new CpuPort({
      env,
      client: this.client,
      punts: new Punts(env, listener, this.tables.tunnels),
      pacer: profile.pace && new Pacer(env, profile.pace, () => this.reconciler.wake()),
      port: this.cpuPort,
      isPrimary: () => this.state === 'primary',
    });
  }

  get state(): ConnectionState {
    return this.connection.state;
  }

  get cpuPort(): number {
    return this.tables.base.cpuPort;
  }

  start(): void {
    this.client.start();
  }

  /** Leaves the switch as it is. */
  close(): void {
    this.client.close();
    this.abandonWaiting();
  }

  /** Resolves once every change has been written or refused, or as soon as none can be. */
  flush(): Promise<void> {
    if (this.state === 'disconnected' || this.state === 'standby') return Promise.resolve();
    this.reconciler.wake();
    return new Promise((resolve) => this.flushing.push(resolve));
  }

  /** Takes new punt rates and restart hold. The other settings need a new pipeline. */
  configure({ puntRates, restartHold }: PipelineSettings): void {
    this.tables.meters.configure(puntRates);
    this.connection.restartHold = restartHold;
  }

  /** Resolves with whether the switch had to be emptied, as it ran another program. */
  async load(program: PipelineConfig): Promise<boolean> {
    // A write that is still on its way could land in the new program.
    await this.flush();
    return this.client.loadPipeline(program);
  }

  /** Ends a restart's hold early, as the protocols have relearnt their state. */
  endRestart(): void {
    this.connection.endRestart();
  }

  /** Stops holding the rows of extensions that do not run, as nobody would keep them true. */
  dropUnclaimed(): void {
    for (const store of this.tables.extensions.values())
      if (!this.owned.has(store)) store.release();
  }

  /** During a restart's hold, keeps only `rest` of a flow's inherited entry. */
  narrow(flow: Flow, rest: ForwardingEntry | undefined): void {
    this.tables.flows.narrow(flow, rest);
  }

  /** During a restart's hold, the BIDIR entries that lead to `upstream` cease to serve `id`. */
  yieldDf(family: Family, id: InterfaceId, upstream: InterfaceId): void {
    this.tables.flows.yieldDf(family, id, upstream);
  }

  /** Stops wanting every multicast entry, range and RP address. */
  forget(): void {
    for (const store of this.tables.flows.stores) store.clear();
    this.setRpAddresses([]);
    this.injector.clear();
  }

  /** An extension's tables and meters. Throws an `InputError` that names what it cannot have. */
  lease(claims: Claims): Lease {
    const { client, tables, reconciler, owned, counters, env } = this;
    const whenWritten = (done: () => void): void => {
      this.awaitingWrites.push(done);
      reconciler.wake();
    };
    const context = { clock: env.clock, client, tables, reconciler, owned, counters, whenWritten };
    return new Lease(context, claims);
  }

  setInterface(link: SwitchInterface): void {
    this.tables.base.setInterface(link);
    this.tables.pathChanged(link.id);
  }

  deleteInterface(id: InterfaceId): void {
    this.tables.base.deleteInterface(id);
    this.tables.pathChanged(id);
  }

  setLocalAddresses(addresses: readonly Address[]): void {
    this.tables.base.setLocalAddresses(addresses);
  }

  setRpAddresses(addresses: readonly Address[]): void {
    this.tables.base.setRpAddresses(addresses);
  }

  /** A Register from an address that does not pass is not decapsulated, but comes to us whole. */
  setRegisterFilter(filter: RegisterFilter | undefined): void {
    this.tables.base.setRegisterFilter(filter);
  }

  /** Lowers the size of the largest Register to `rp`. `Infinity` leaves it to the interface. */
  setPathMtu(rp: Address, mtu: number): void {
    if (mtu === Infinity) this.tables.tunnels.pathMtus.delete(rp);
    else this.tables.tunnels.pathMtus.set(rp, mtu);
    this.tables.pathChanged();
  }

  routeCapacity(family: Family): number {
    return this.tables.unicast.routes[family].capacity;
  }

  /** With no next hop, packets are discarded. */
  setRoute(prefix: Prefix, nextHop: NextHop | undefined): void {
    this.tables.unicast.setRoute(prefix, nextHop);
    this.tables.pathChanged();
  }

  deleteRoute(prefix: Prefix): void {
    this.tables.unicast.deleteRoute(prefix);
    this.tables.pathChanged();
  }

  setNeighbor({ interfaceId, address, mac }: Neighbor): void {
    this.tables.unicast.setNeighbor(interfaceId, address, mac);
    this.tables.pathChanged();
  }

  deleteNeighbor(interfaceId: InterfaceId, address: Address): void {
    this.tables.unicast.setNeighbor(interfaceId, address, undefined);
    this.tables.pathChanged();
  }

  setEntry(entry: ForwardingEntry): void {
    this.tables.flows.set(entry, entry);
  }

  deleteEntry(flow: Flow): void {
    this.tables.flows.set(flow, undefined);
  }

  setRange(range: RangeEntry): void {
    this.tables.flows.setRange(range.groups, range);
  }

  deleteRange(groups: Prefix): void {
    this.tables.flows.setRange(groups, undefined);
  }

  /** Sends an untagged Ethernet frame out of an interface. */
  send(id: InterfaceId, frame: Uint8Array): void {
    const link = this.tables.base.interface(id);
    if (link) this.packets.send(onWire(frame, link.vlan), NO_INTERFACE, link.port);
    else this.env.drop('switch', 'unknown-interface');
  }

  inject(iif: InterfaceId, packet: Uint8Array): void {
    if (this.state !== 'primary') return this.env.drop('switch', 'not-primary');
    // To the switch, a packet-out with no interface is a frame to send as it is.
    if (iif === NO_INTERFACE) return this.env.drop('switch', 'bad-injection');
    this.injector.add(iif, packet);
    this.reconciler.wake();
  }

  afterWrites(flow: Flow, done: () => void): void {
    if (this.state !== 'primary') return;
    this.injector.hold(flow, () => this.env.clock.after(0, done));
    this.reconciler.wake();
  }

  readCounters(flows: readonly Flow[], done: (counters: readonly FlowCounters[]) => void): void {
    // By a timer, so that `done` dies with the router's clock and its errors are handled there.
    void this.counters
      .readFlows(this.state === 'primary' ? flows : [])
      .then((counters) => this.env.clock.after(0, () => done(counters)));
  }

  /** Undefined if the flow is not installed. Rejects if the switch cannot be read. */
  readFlow(flow: Flow): Promise<FlowDetail | undefined> {
    return this.counters.readFlow(flow);
  }

  /** What the switch has dropped, by reason. Rejects if it cannot be read. */
  readDrops(): Promise<Record<string, number>> {
    return this.counters.readDrops();
  }

  flowStatus(flow: Flow): FlowStatus {
    return this.tables.flows.status(flow);
  }

  status(): PipelineStatus {
    const { state, error, holdTimer, synchronizations } = this.connection;
    return {
      state,
      target: this.options.settings.target,
      address: this.options.transport.description,
      error,
      program: this.adoption.status,
      restartHoldMs: holdTimer.remaining,
      tables: this.tables.stores.map((store) => store.status()),
      updates: this.reconciler.updates,
      refusedUpdates: this.reconciler.refusedUpdates,
      synchronizations,
    };
  }

  private rebind(p4info: P4Info): void {
    const { tables, options } = this;
    if (p4info !== tables.p4info) {
      if (!leasesFit(this.owned, tables.p4info, p4info)) options.listener.leasesVoid?.();
      tables.rebind(p4info);
    }
    options.listener.programChanged?.();
  }

  private entered(state: ConnectionState): void {
    if (state === 'disconnected' || state === 'standby') this.abandonWaiting();
    this.options.listener.state(state);
  }

  private progressed(): void {
    this.connection.progressed();
    const { isIdle } = this.reconciler;
    this.injector.release(isIdle);
    if (!isIdle) return;
    const flushed = this.packets.isPacing ? [] : this.flushing.splice(0);
    for (const done of [...flushed, ...this.awaitingWrites.splice(0)]) done();
  }

  private abandonWaiting(): void {
    this.packets.clear();
    this.injector.clear();
    for (const resolve of this.flushing.splice(0)) resolve();
  }
}
