import type { RouterConfig } from '../config/router';
import { type Clock, ScopedClock } from '../core/clock';
import {
  type Environment,
  type Logger,
  type ProtocolEvent,
  errorMessage,
} from '../core/environment';
import { InputError, OperationError } from '../core/errors';
import type { InterfaceId } from '../core/interface';
import type { LinkStateView } from '../core/link-state';
import type { Random } from '../core/random';
import { RateLimit } from '../core/rate-limit';
import type { AnyExtension } from '../extensions/api';
import type { ExtensionHost } from '../extensions/api/host';
import { builtinExtensions } from '../extensions';
import type { Flow, ForwardingEntry } from '../forwarding/entry';
import type { Membership } from '../protocols/membership/membership';
import type { Transport } from '../p4runtime/transport';
import type { Pim } from '../protocols/pim/pim';
import { Pipeline } from '../pipeline/pipeline';
import { loadProgram } from '../pipeline/program';
import type { ConnectionState, PipelineListener } from '../pipeline/types';
import type { FeedRoute } from '../protocols/rib/choices';
import type { Link } from '../protocols/rib/links';
import type { Rib } from '../protocols/rib/rib';
import { OWN_FEEDS, type RouteUpdate } from '../protocols/rib/routes';
import { type Problem, SettingsError } from '../system/files/problem';
import { WireError } from '../wire/error';
import { checkLiveChange, withProgramOf } from './changes';
import { Counters, type MessageCounters } from './counters';
import { type Drained, IN_SERVICE, isDrained, withDrain } from './drained';
import type { Fib } from './fib';
import { type Chassis, RoutingInstance } from './instance';
import { LostNeighbors } from './lost-neighbors';
import type { Platform } from './platform';
import { Taps } from './taps';
import { unmetNeeds } from './user-pipeline';

export interface RouterOptions {
  readonly config: RouterConfig;
  readonly clock: Clock;
  readonly random: Random;
  readonly log: Logger;
  readonly transport: Transport;
  /** Those that `config` was parsed with. By default the built-in ones. */
  readonly extensions?: readonly AnyExtension[];
  /** What was drained when the last controller stopped. */
  readonly drained?: Drained;
  /** The whole network, where something such as a lab knows it. */
  readonly topology?: () => LinkStateView;
  /** Offered the frames that a routing daemon needs. False if the interface has no TAP. */
  readonly toHost?: (interfaceName: string, frame: Uint8Array) => boolean;
}

export type Role = 'stopped' | 'connecting' | 'standby' | 'primary';

/** How long a planned stop waits for the switch to take the last writes. */
const STOP_WAIT_MS = 10_000;
/** The events that are logged as warnings. */
const TROUBLE = /-(unreachable|refused|full|limited|foreign|alarm)$/;
const LOGGED_ERRORS_PER_SECOND = 2;

/**
 * One multicast router: a switch, and the routing instances that share it. Its only way to the
 * world is the transport that it is given.
 */
export class Router {
  readonly clock: ScopedClock;
  readonly pipeline: Pipeline;
  /** The default instance comes first. It is the one that `rib`, `pim` and the like belong to. */
  readonly instances: readonly [RoutingInstance, ...RoutingInstance[]];
  readonly drops = new Counters(['protocol', 'reason']);
  readonly sent: MessageCounters = new Counters(['interface', 'protocol', 'type']);
  readonly received: MessageCounters = new Counters(['interface', 'protocol', 'type']);
  readonly taps = new Taps((error) => this.onError(error));
  readonly lostNeighbors: LostNeighbors;
  /** Absent unless the router is a process of its own. */
  platform: Platform | undefined;
  private readonly env: Environment;
  private readonly listeners = new Set<(event: ProtocolEvent) => void>();
  private readonly errorRate: RateLimit;
  private current: RouterConfig;
  private outOfService: Drained;
  private phase: 'new' | 'running' | 'stopping' | 'ended' = 'new';
  private stopped: Promise<void> | undefined;
  private inherited: readonly ForwardingEntry[] | undefined;

  constructor(private readonly options: RouterOptions) {
    const { config, random, log, transport } = options;
    this.current = config;
    this.outOfService = options.drained ?? IN_SERVICE;
    this.clock = new ScopedClock(options.clock, (error) => this.onError(error));
    this.errorRate = new RateLimit(this.clock, () => LOGGED_ERRORS_PER_SECOND);
    this.lostNeighbors = new LostNeighbors(this.clock);
    const env = (this.env = {
      clock: this.clock,
      random,
      log,
      drop: (protocol: string, reason: string) => this.drop(protocol, reason),
      emit: (event: ProtocolEvent) => this.emit(event),
    });
    const listener = this.pipelineListener();
    this.pipeline = new Pipeline({ env, transport, settings: config.switch, listener });
    this.instances = [new RoutingInstance(this.chassis(), config)];
  }

  get config(): RouterConfig {
    return this.current;
  }

  get drained(): Drained {
    return this.outOfService;
  }

  get rib(): Rib {
    return this.instances[0].rib;
  }

  get fib(): Fib {
    return this.instances[0].fib;
  }

  /** Replaced whenever the router becomes primary or is deposed, so do not keep it. */
  get pim(): Pim {
    return this.instances[0].protocols.pim;
  }

  /** Replaced along with `pim`. */
  get membership(): Membership {
    return this.instances[0].protocols.membership;
  }

  /** Replaced along with `pim`. */
  get extensions(): ExtensionHost {
    return this.instances[0].protocols.extensions;
  }

  get role(): Role {
    if (this.phase !== 'running') return 'stopped';
    const { state } = this.pipeline;
    return state === 'primary' || state === 'standby' ? state : 'connecting';
  }

  /** Connects to the switch. The protocols start once it can carry their frames. */
  start(): void {
    if (this.phase !== 'new') throw new Error('a router starts only once');
    this.phase = 'running';
    this.pipeline.start();
  }

  /**
   * With a goodbye, neighbours are told and multicast entries removed. Without one, the switch
   * goes on forwarding for the next controller.
   */
  stop({ goodbye }: { goodbye: boolean }): Promise<void> {
    return (this.stopped ??= this.windDown(goodbye));
  }

  /** Ends at once, as if the process had died. */
  kill(): void {
    if (this.phase === 'ended') return;
    this.phase = 'ended';
    for (const { protocols } of this.instances) protocols.stop(false);
    this.pipeline.close();
    this.clock.dispose();
  }

  /** Throws an `InputError`, and changes nothing, if `config` needs a restart or another pipeline. */
  reconfigure(config: RouterConfig): void {
    const before = this.current;
    checkLiveChange(before, config);
    const unmet = this.newUnmetNeeds(config);
    if (unmet.length > 0) throw new SettingsError(unmet);
    try {
      this.apply(config);
    } catch (error) {
      this.apply(before);
      throw error;
    }
    this.emit({ type: 'reconfigured', message: 'the new configuration is running' });
  }

  /** A setting that was refused at the start need not hold other changes up, so it is left out. */
  newUnmetNeeds(config: RouterConfig): Problem[] {
    const known = this.unmetNeeds(this.current).map(({ message }) => message);
    return this.unmetNeeds(config).filter(({ message }) => !known.includes(message));
  }

  /**
   * Makes the switch run the program that `config` asks for, and takes nothing else from `config`.
   * Resolves with whether that emptied the switch, which it does unless it ran the program already.
   */
  async loadPipeline(config = this.current): Promise<boolean> {
    const program = loadProgram(config.switch);
    const loaded = await this.pipeline.load(program).catch((error: unknown) => {
      throw new OperationError(`the pipeline was not loaded: ${errorMessage(error)}`);
    });
    this.current = withProgramOf(config, this.current);
    return loaded;
  }

  setCarrier(interfaceName: string, up: boolean): void {
    const link = this.link(interfaceName);
    if (this.phase === 'ended' || up === this.rib.links.hasCarrier(link)) return;
    const message = `${link.name} has ${up ? 'carrier' : 'no carrier'}`;
    this.emit({ type: up ? 'interface-up' : 'interface-down', message, interface: link.name });
    this.rib.setCarrier(link, up);
  }

  /** Takes one interface out of service, or the whole router, or returns it. Flows then move. */
  setDrained(drained: boolean, interfaceName?: string): void {
    const before = this.drained;
    const was = interfaceName ? before.interfaces.includes(interfaceName) : before.router;
    // One that is no longer configured can still be undrained.
    if (interfaceName !== undefined && !was) this.link(interfaceName);
    if (was === drained) return;
    this.outOfService = withDrain(before, interfaceName, drained);
    this.emit({
      type: drained ? 'drained' : 'undrained',
      message: `${interfaceName ?? 'the router'} is ${drained ? 'drained' : 'back in service'}`,
      interface: interfaceName,
    });
    for (const { protocols } of this.instances) if (protocols.running) protocols.pim.drainChanged();
  }

  /** Makes `routes` all that the named feed offers. */
  setRoutes(feed: string, routes: Iterable<FeedRoute>): void {
    if (this.takesRoutes(feed)) this.rib.routes.replace(feed, routes);
  }

  /** Changes some of the named feed's prefixes, and leaves the rest. */
  updateRoutes(feed: string, updates: Iterable<RouteUpdate>): void {
    if (this.takesRoutes(feed)) this.rib.routes.update(feed, updates);
  }

  topologyChanged(): void {
    for (const { protocols } of this.instances)
      if (protocols.running) protocols.extensions.topologyChanged();
  }

  /** Sends an untagged frame from the host behind an interface's TAP. */
  fromHost(interfaceName: string, frame: Uint8Array): void {
    const link = this.link(interfaceName);
    if (this.role === 'primary' && this.rib.links.isUp(link)) this.pipeline.send(link.id, frame);
  }

  /** Returns the function that unsubscribes. */
  onEvent(listener: (event: ProtocolEvent) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  private link(name: string): Link {
    const link = this.rib.links.byName(name);
    if (!link) throw new InputError(`router ${this.current.name} has no interface named ${name}`);
    return link;
  }

  private takesRoutes(feed: string): boolean {
    if (OWN_FEEDS.includes(feed)) throw new InputError(`a route feed cannot be named ${feed}`);
    return this.phase !== 'ended';
  }

  private apply(config: RouterConfig): void {
    this.current = config;
    this.pipeline.configure(config.switch);
    for (const instance of this.instances) instance.configure(config);
  }

  private chassis(): Chassis {
    const { env, pipeline, sent, received, taps, lostNeighbors, options } = this;
    return {
      ...{ env, pipeline, sent, received, taps, lostNeighbors },
      extensions: options.extensions ?? builtinExtensions,
      isDrained: (name) => isDrained(this.drained, name),
      topology: () => options.topology?.(),
      toHost: (link, frame) => options.toHost?.(link.name, frame) ?? false,
      onError: (error) => this.onError(error),
    };
  }

  /** The instance that an interface is in. What names no interface falls to the default one. */
  private instanceAt(id: InterfaceId): RoutingInstance {
    return this.instances.find(({ rib }) => rib.links.byId(id)) ?? this.instances[0];
  }

  private stateChanged(state: ConnectionState): void {
    if (this.phase !== 'running' || (state !== 'primary' && state !== 'standby')) return;
    const { inherited } = this;
    this.inherited = undefined;
    for (const instance of this.instances) {
      if (state === 'primary') instance.takeOver(inherited);
      else instance.standDown();
    }
  }

  /** What `config` needs and the switch's program lacks, as far as that program is known. */
  private unmetNeeds(config: RouterConfig): Problem[] {
    const { extensions = builtinExtensions } = this.options;
    const label = 'the pipeline that the switch runs';
    return unmetNeeds(config, extensions, this.pipeline.client.p4info, label);
  }

  private programChanged(): void {
    for (const problem of this.unmetNeeds(this.current))
      this.emit({ type: 'setting-refused', message: new SettingsError([problem]).message });
    // Extensions that failed for want of a table get another try.
    for (const { protocols } of this.instances)
      if (protocols.running) protocols.extensions.configure();
  }

  private async windDown(goodbye: boolean): Promise<void> {
    if (this.role !== 'primary') return this.kill();
    this.phase = 'stopping';
    let giveUp = (): void => {};
    const timer = this.options.clock.after(STOP_WAIT_MS, () => giveUp());
    try {
      for (const instance of this.instances) instance.stop(goodbye);
      if (goodbye) this.pipeline.endRestart();
      await Promise.race([this.pipeline.flush(), new Promise<void>((done) => (giveUp = done))]);
    } finally {
      timer.stop();
      this.kill();
    }
  }

  private pipelineListener(): PipelineListener {
    const deliver = (id: InterfaceId, handle: (to: RoutingInstance) => void, flow?: Flow): void => {
      const instance = this.instanceAt(id);
      if (!instance.protocols.running) return;
      this.taps.active?.begin(id, flow);
      this.guard(handle, instance);
      this.taps.active?.end();
    };
    return {
      frame: (frame) => deliver(frame.iif, (to) => to.dispatcher.receive(frame)),
      data: (report) => deliver(report.iif, (to) => to.protocols.pim.data(report), report),
      tooBig: (report) => deliver(report.oif, (to) => to.tooBig(report)),
      punt: (punt) => deliver(punt.iif, (to) => to.protocols.extensions.punt(punt)),
      state: (state) => this.guard(() => this.stateChanged(state), undefined),
      found: (found) =>
        this.instances.forEach(({ rib }) => this.guard(() => rib.inherit(found), rib)),
      inherited: (entries) => void (this.inherited = entries),
      leasesVoid: () => this.instances.forEach((one) => this.guard(() => one.standDown(), one)),
      programChanged: () => this.guard(() => this.programChanged(), undefined),
    };
  }

  private emit(event: ProtocolEvent): void {
    const { message, ...fields } = event;
    const trouble = TROUBLE.test(event.type) || this.lostNeighbors.isUnplanned(event);
    this.env.log[trouble ? 'warn' : 'info'](message, fields);
    this.taps.active?.event(event);
    for (const listener of this.listeners) this.guard(listener, event);
  }

  private drop(protocol: string, reason: string): void {
    this.drops.add(protocol, reason);
    this.taps.active?.dropped(protocol, reason);
  }

  private guard<Argument>(act: (argument: Argument) => void, argument: Argument): void {
    try {
      act(argument);
    } catch (error) {
      this.onError(error);
    }
  }

  /** A fault in handling one packet or timer must not end the router. */
  private onError(error: unknown): void {
    if (error instanceof WireError) return this.drop('ip', error.reason);
    this.drops.add('router', 'internal-error');
    if (!this.errorRate.take()) return;
    const stack = error instanceof Error ? error.stack : undefined;
    this.env.log.error(`internal error: ${errorMessage(error)}`, { stack });
  }
}
