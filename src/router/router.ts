import type { RouterConfig } from '../config/router';
import { familyOf } from '../core/address';
import { type Clock, ScopedClock } from '../core/clock';
import {
  type Environment,
  type Logger,
  type ProtocolEvent,
  errorMessage,
} from '../core/environment';
import { InputError } from '../core/errors';
import type { InterfaceId } from '../core/interface';
import type { LinkStateView } from '../core/link-state';
import type { Random } from '../core/random';
import type { AnyExtension } from '../extensions/api';
import type { ExtensionHost } from '../extensions/api/host';
import { builtinExtensions } from '../extensions';
import type { ForwardingEntry } from '../forwarding/entry';
import type { Membership } from '../protocols/membership/membership';
import type { Transport } from '../p4runtime/transport';
import type { Pim } from '../protocols/pim/pim';
import { Pipeline } from '../pipeline/pipeline';
import type { ConnectionState, PipelineListener } from '../pipeline/types';
import type { FeedRoute } from '../protocols/rib/choices';
import type { Link } from '../protocols/rib/links';
import { RateLimit } from '../protocols/rib/rate-limit';
import { Rib, type RibHost } from '../protocols/rib/rib';
import { OWN_FEEDS, type RouteUpdate } from '../protocols/rib/routes';
import { WireError } from '../wire/error';
import { checkLiveChange } from './changes';
import { Counters, type MessageCounters, kindOf } from './counters';
import { Dispatcher } from './dispatch';
import { Fib } from './fib';
import { Protocols } from './protocols';
import { SlowPath } from './slow-path';

export interface RouterOptions {
  readonly config: RouterConfig;
  readonly clock: Clock;
  readonly random: Random;
  readonly log: Logger;
  readonly transport: Transport;
  /** Those that `config` was parsed with. By default the built-in ones. */
  readonly extensions?: readonly AnyExtension[];
  /** The whole network, where something such as a lab knows it. */
  readonly topology?: () => LinkStateView;
  /** Offered the frames that a routing daemon needs. False if the interface has no TAP. */
  readonly toHost?: (interfaceName: string, frame: Uint8Array) => boolean;
}

export type Role = 'stopped' | 'connecting' | 'standby' | 'primary';

/** How long a planned stop waits for the switch to take the last writes. */
const STOP_WAIT_MS = 10_000;
/** The events that are logged as warnings. */
const TROUBLE = /-(unreachable|refused|full)$/;
const LOGGED_ERRORS_PER_SECOND = 2;

/** One multicast router. Its only way to the world is the transport that it is given. */
export class Router {
  readonly clock: ScopedClock;
  readonly rib: Rib;
  readonly fib: Fib;
  readonly pipeline: Pipeline;
  readonly drops = new Counters(['protocol', 'reason']);
  readonly sent: MessageCounters = new Counters(['interface', 'protocol', 'type']);
  readonly received: MessageCounters = new Counters(['interface', 'protocol', 'type']);
  private readonly env: Environment;
  private readonly slowPath: SlowPath;
  private readonly dispatcher: Dispatcher;
  private readonly listeners = new Set<(event: ProtocolEvent) => void>();
  private readonly errorRate: RateLimit;
  private protocols: Protocols;
  private current: RouterConfig;
  private phase: 'new' | 'running' | 'stopping' | 'ended' = 'new';
  private stopped: Promise<void> | undefined;
  private inherited: readonly ForwardingEntry[] | undefined;
  private switchInterfaces: readonly InterfaceId[] = [];

  constructor(private readonly options: RouterOptions) {
    const { config, random, log, transport } = options;
    this.current = config;
    this.clock = new ScopedClock(options.clock, (error) => this.onError(error));
    this.errorRate = new RateLimit(this.clock, () => LOGGED_ERRORS_PER_SECOND);
    const env = (this.env = {
      clock: this.clock,
      random,
      log,
      drop: (protocol: string, reason: string) => this.drops.add(protocol, reason),
      emit: (event: ProtocolEvent) => this.emit(event),
    });
    const listener = this.pipelineListener();
    this.pipeline = new Pipeline({ env, transport, settings: config.switch, listener });
    this.rib = new Rib(env, config, this.ribHost());
    this.describeToSwitch();
    this.fib = new Fib(this.rib, this.pipeline);
    this.slowPath = new SlowPath(this.rib);
    this.protocols = this.newProtocols(false);
    this.rib.routes.onChange((prefix) => this.protocols.routesChanged(prefix));
    this.dispatcher = new Dispatcher(this.rib, this.slowPath, this.received, {
      pim: (ip, packet, forwarded) => this.pim.receive(ip, packet, forwarded),
      membership: (ip, packet) => this.membership.receive(ip, packet),
      udp: (ip, packet) => this.extensions.udp(ip, packet),
      host: (link, frame) => options.toHost?.(link.name, frame) ?? false,
    });
  }

  get config(): RouterConfig {
    return this.current;
  }

  /** Replaced whenever the router becomes primary or is deposed, so do not keep it. */
  get pim(): Pim {
    return this.protocols.pim;
  }

  /** Replaced along with `pim`. */
  get membership(): Membership {
    return this.protocols.membership;
  }

  /** Replaced along with `pim`. */
  get extensions(): ExtensionHost {
    return this.protocols.extensions;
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
    this.protocols.stop(false);
    this.pipeline.close();
    this.clock.dispose();
  }

  /** Throws an `InputError`, and changes nothing, if `config` needs a restart. */
  reconfigure(config: RouterConfig): void {
    const before = this.current;
    checkLiveChange(before, config);
    try {
      this.apply(config);
    } catch (error) {
      this.apply(before);
      throw error;
    }
    this.emit({ type: 'reconfigured', message: 'the new configuration is running' });
  }

  setCarrier(interfaceName: string, up: boolean): void {
    const link = this.link(interfaceName);
    if (this.phase === 'ended' || up === this.rib.links.isUp(link)) return;
    const message = `${link.name} has ${up ? 'carrier' : 'no carrier'}`;
    this.emit({ type: up ? 'interface-up' : 'interface-down', message, interface: link.name });
    this.rib.setCarrier(link, up);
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
    if (this.protocols.running) this.extensions.topologyChanged();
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
    this.rib.configure(config);
  }

  private describeToSwitch(): void {
    const { pipeline, rib } = this;
    for (const id of this.switchInterfaces) if (!rib.links.byId(id)) pipeline.deleteInterface(id);
    this.switchInterfaces = rib.links.all.map(({ id }) => id);
    for (const { id, port, vlan, mac, mtu } of rib.links.all) {
      pipeline.setInterface({ id, port, vlan, mac, mtu });
    }
    pipeline.setLocalAddresses(rib.routes.localAddresses);
    pipeline.setRegisterFilter(this.current.registerFilter);
  }

  private newProtocols(live: boolean): Protocols {
    const { env, rib, fib, pipeline, slowPath } = this;
    const { extensions = builtinExtensions, topology = (): undefined => undefined } = this.options;
    const onError = (error: unknown): void => this.onError(error);
    const parts = { env, rib, fib, pipeline, slowPath, extensions, topology, onError };
    return new Protocols(parts, this.current, live);
  }

  private stateChanged(state: ConnectionState): void {
    if (this.phase !== 'running') return;
    if (state === 'primary') {
      if (this.protocols.running) {
        this.pim.resume();
        this.membership.resume();
      } else {
        this.protocols = this.newProtocols(true);
        this.rib.start();
      }
      this.recover();
    } else if (state === 'standby' && this.protocols.running) {
      this.inherited = undefined;
      this.protocols.abandon();
      this.protocols = this.newProtocols(false);
      this.rib.stop();
    }
  }

  private recover(): void {
    const { inherited: entries, pipeline } = this;
    this.inherited = undefined;
    pipeline.dropUnclaimed();
    const durationMs = pipeline.status().restartHoldMs;
    if (durationMs === 0) this.pim.recovery.end();
    if (!entries || durationMs === 0) return;
    this.pim.recover({
      entries,
      durationMs,
      narrow: (flow, rest) => pipeline.narrow(flow, rest),
      yieldDf: (family, id, upstream) => pipeline.yieldDf(family, id, upstream),
    });
  }

  private async windDown(goodbye: boolean): Promise<void> {
    if (this.role !== 'primary') return this.kill();
    this.phase = 'stopping';
    let giveUp = (): void => {};
    const timer = this.options.clock.after(STOP_WAIT_MS, () => giveUp());
    try {
      if (!goodbye) {
        this.pim.pause();
        this.extensions.pause();
      }
      this.protocols.stop(goodbye);
      if (goodbye) {
        this.protocols.abandon();
        this.pipeline.endRestart();
      }
      await Promise.race([this.pipeline.flush(), new Promise<void>((done) => (giveUp = done))]);
    } finally {
      timer.stop();
      this.kill();
    }
  }

  private pipelineListener(): PipelineListener {
    const whileRunning =
      <Report>(handle: (report: Report) => void) =>
      (report: Report): void => {
        if (this.protocols.running) this.guard(handle, report);
      };
    return {
      frame: whileRunning((frame) => this.dispatcher.receive(frame)),
      data: whileRunning((report) => this.pim.data(report)),
      tooBig: whileRunning((report) => this.slowPath.tooBig(report)),
      punt: whileRunning((punt) => this.extensions.punt(punt)),
      state: (state) => this.guard(() => this.stateChanged(state), undefined),
      inherited: (entries) => void (this.inherited = entries),
    };
  }

  private ribHost(): RibHost {
    const { pipeline } = this;
    return {
      transmit: (link, frame) => pipeline.send(link.id, frame),
      canProbe: () => pipeline.state === 'primary',
      sent: (link, message) => {
        if (typeof message === 'string') this.sent.add(link.name, 'arp', message);
        else this.sent.add(link.name, ...kindOf(message));
      },
      neighborChanged: (interfaceId, address, mac) => {
        if (mac) pipeline.setNeighbor({ interfaceId, address, mac });
        else pipeline.deleteNeighbor(interfaceId, address);
        if (this.rib.attachment(interfaceId, familyOf(address))?.gateways.has(address)) {
          this.fib.gatewayChanged(interfaceId, address);
        }
      },
      interfaceUp: (ip) => this.protocols.interfaceUp(ip),
      interfaceDown: (ip, planned) => this.protocols.interfaceDown(ip, planned),
      linksChanged: () => {
        this.describeToSwitch();
        this.protocols.configure(this.current);
      },
      pathMtuChanged: (rp) => pipeline.setPathMtu(rp, this.rib.pathMtus.get(rp)),
    };
  }

  private emit(event: ProtocolEvent): void {
    const { message, ...fields } = event;
    this.env.log[TROUBLE.test(event.type) ? 'warn' : 'info'](message, fields);
    for (const listener of this.listeners) this.guard(listener, event);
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
    if (error instanceof WireError) return this.drops.add('ip', error.reason);
    this.drops.add('router', 'internal-error');
    if (!this.errorRate.take()) return;
    const stack = error instanceof Error ? error.stack : undefined;
    this.env.log.error(`internal error: ${errorMessage(error)}`, { stack });
  }
}
