import { isDeepStrictEqual } from 'node:util';
import type { Claims } from '../config/extension-checks';
import type { RouterConfig } from '../config/router';
import { ScopedClock } from '../core/clock';
import type { Environment } from '../core/environment';
import type { IpInterface } from '../core/interface';
import type { LinkStateView } from '../core/link-state';
import type { Prefix } from '../core/prefix';
import type { Mrib } from '../core/route';
import type { AnyExtension } from '../extensions/api';
import { ExtensionHost } from '../extensions/api/host';
import type { PipelineLease } from '../extensions/api/instance';
import type { MulticastForwarding } from '../forwarding/entry';
import { Membership } from '../protocols/membership/membership';
import { Pim } from '../protocols/pim/pim';
import type { Tree } from '../protocols/pim/state/tree';
import type { Pipeline } from '../pipeline/pipeline';
import type { Rib } from '../protocols/rib/rib';
import type { Fib } from './fib';
import type { LostNeighbors } from './lost-neighbors';
import type { SlowPath } from './slow-path';
import type { Taps } from './taps';

export interface ProtocolParts {
  readonly env: Environment;
  readonly rib: Rib;
  readonly fib: Fib;
  readonly pipeline: Pipeline;
  readonly slowPath: SlowPath;
  readonly extensions: readonly AnyExtension[];
  readonly taps: Taps;
  readonly lostNeighbors: LostNeighbors;
  isDrained(name: string): boolean;
  topology(): LinkStateView | undefined;
  /** Gets whatever a timer's callback throws. */
  onError(error: unknown): void;
}

/**
 * PIM, IGMP, MLD and the extensions for one term as primary controller. A deposed controller throws them away:
 * it hears nothing from then on, so all that they know goes stale.
 */
export class Protocols {
  readonly pim: Pim;
  readonly membership: Membership;
  readonly extensions: ExtensionHost;
  private readonly clock: ScopedClock;
  private readonly routeListeners: ((prefix: Prefix) => void)[] = [];
  private readonly leases = new Set<PipelineLease>();
  private readonly up = new Set<IpInterface>();

  /** Unless `live`, they are an empty stand-in, there only to be shown. */
  constructor(
    private readonly parts: ProtocolParts,
    private config: RouterConfig,
    private live: boolean,
  ) {
    const { rib, slowPath } = parts;
    this.clock = new ScopedClock(parts.env.clock, (error) => parts.onError(error));
    if (!live) this.clock.dispose();
    const env = { ...parts.env, clock: this.clock };
    const common = { env, settings: config, limits: config.limits };
    this.pim = new Pim({
      ...common,
      isDrained: (name) => parts.isDrained(name),
      mrib: this.mrib(),
      forwarding: this.forwarding(),
      sendUnicast: this.whileLive((datagram) => rib.sendUnicast(datagram)),
      register: this.whileLive((tunnel, packet) => slowPath.register(tunnel, packet)),
    });
    this.pim.observer = {
      flowUpdated: (flow) => parts.taps.active?.derived(flow as Tree),
      neighborChanged: (neighbor, change) => parts.lostNeighbors.follow(neighbor, change),
    };
    this.membership = new Membership({ ...common, members: this.pim.members });
    this.extensions = new ExtensionHost(parts.extensions, {
      pim: this.pim,
      ip: {
        get reachesSwitch(): boolean {
          return parts.pipeline.state === 'primary';
        },
        interfaces: () => this.up,
        nextHops: () => rib.routes.watched.all,
      },
      config: () => this.config,
      topology: () => parts.topology(),
      lease: (claims) => this.lease(claims),
    });
    if (live) this.extensions.configure();
  }

  get running(): boolean {
    return this.live;
  }

  interfaceUp(ip: IpInterface): void {
    const settings = this.config.interfaces[ip.name]!;
    this.up.add(ip);
    this.pim.interfaceUp(ip, settings);
    this.membership.interfaceUp(ip, settings);
    this.extensions.ipChanged(ip, true);
  }

  interfaceDown(ip: IpInterface, goodbye: boolean): void {
    if (!this.up.delete(ip)) return;
    this.extensions.ipChanged(ip, false);
    this.membership.interfaceDown(ip);
    this.pim.interfaceDown(ip, { goodbye });
  }

  routesChanged(prefix: Prefix): void {
    if (this.live) for (const listener of this.routeListeners) listener(prefix);
  }

  configure(config: RouterConfig): void {
    const before = this.config;
    this.config = config;
    this.pim.configure(config, config.limits);
    this.membership.configure(config, config.limits);
    if (this.live) this.extensions.configure();
    for (const ip of this.up) {
      const settings = config.interfaces[ip.name]!;
      if (isDeepStrictEqual(settings, before.interfaces[ip.name])) continue;
      this.pim.configureInterface(ip, settings);
      this.membership.configureInterface(ip, settings);
    }
  }

  /** Without a goodbye, neither the neighbours nor the switch hear of it. */
  stop(goodbye: boolean): void {
    try {
      if (!goodbye || !this.live) return;
      this.extensions.stop();
      this.pim.stop({ goodbye });
    } finally {
      this.live = false;
      this.clock.dispose();
    }
  }

  /** Stops, and withdraws all that this term has asked of the switch. */
  abandon(): void {
    this.stop(false);
    for (const lease of this.leases) lease.release();
    this.parts.pipeline.forget();
  }

  private lease(claims: Claims): PipelineLease {
    const lease = this.parts.pipeline.lease(claims);
    const release = lease.release.bind(lease);
    lease.release = (): void => {
      if (this.leases.delete(lease)) release();
    };
    this.leases.add(lease);
    return lease;
  }

  private whileLive<Args extends unknown[]>(act: (...args: Args) => void): (...args: Args) => void {
    return (...args) => {
      if (this.live) act(...args);
    };
  }

  /** The routes, with listeners that end with this term. */
  private mrib(): Mrib {
    const { routes } = this.parts.rib;
    return {
      rpfRoute: (address) => routes.rpfRoute(address),
      unicastRoute: (address) => routes.unicastRoute(address),
      isLocal: (address) => routes.isLocal(address),
      routerAddress: (family) => routes.routerAddress(family),
      onChange: (listener) => void this.routeListeners.push(listener),
    };
  }

  private forwarding(): MulticastForwarding {
    const { pipeline, fib } = this.parts;
    return {
      setEntry: this.whileLive((entry) => {
        if (entry.register) fib.pin(entry.register.rp);
        pipeline.setEntry(entry);
      }),
      deleteEntry: this.whileLive((flow) => pipeline.deleteEntry(flow)),
      setRange: this.whileLive((range) => pipeline.setRange(range)),
      deleteRange: this.whileLive((groups) => pipeline.deleteRange(groups)),
      setRpAddresses: this.whileLive((addresses) => pipeline.setRpAddresses(addresses)),
      inject: this.whileLive((iif, packet) => pipeline.inject(iif, packet)),
      afterWrites: this.whileLive((flow, done) => pipeline.afterWrites(flow, this.whileLive(done))),
      readCounters: this.whileLive((flows, done) =>
        pipeline.readCounters(flows, this.whileLive(done)),
      ),
    };
  }
}
