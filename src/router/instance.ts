import type { RouterConfig } from '../config/router';
import { familyOf } from '../core/address';
import type { Environment } from '../core/environment';
import type { InterfaceId } from '../core/interface';
import type { LinkStateView } from '../core/link-state';
import type { AnyExtension } from '../extensions/api';
import type { ForwardingEntry } from '../forwarding/entry';
import type { Pipeline } from '../pipeline/pipeline';
import type { TooBigReport } from '../pipeline/types';
import type { Link } from '../protocols/rib/links';
import { Rib, type RibHost } from '../protocols/rib/rib';
import { type MessageCounters, kindOf } from './counters';
import { Dispatcher } from './dispatch';
import { Fib } from './fib';
import type { LostNeighbors } from './lost-neighbors';
import { Protocols } from './protocols';
import { SlowPath } from './slow-path';
import type { Taps } from './taps';

/** What all the routing instances of a router share. */
export interface Chassis {
  readonly env: Environment;
  readonly pipeline: Pipeline;
  readonly extensions: readonly AnyExtension[];
  readonly sent: MessageCounters;
  readonly received: MessageCounters;
  readonly taps: Taps;
  readonly lostNeighbors: LostNeighbors;
  isDrained(name: string): boolean;
  topology(): LinkStateView | undefined;
  /** Offers a frame to the interface's TAP. False if it has none. */
  toHost(link: Link, frame: Uint8Array): boolean;
  /** Gets whatever a timer's callback throws. */
  onError(error: unknown): void;
}

/** One VRF: some interfaces, one RIB, one set of protocols and their entries in the switch. */
export class RoutingInstance {
  readonly rib: Rib;
  readonly fib: Fib;
  readonly slowPath: SlowPath;
  readonly dispatcher: Dispatcher;
  /** Replaced whenever the controller becomes primary or is deposed. */
  protocols: Protocols;
  private switchInterfaces: readonly InterfaceId[] = [];

  constructor(
    private readonly chassis: Chassis,
    private config: RouterConfig,
  ) {
    this.rib = new Rib(chassis.env, config, this.ribHost());
    this.describeToSwitch();
    this.fib = new Fib(this.rib, chassis.pipeline);
    this.slowPath = new SlowPath(this.rib);
    this.protocols = this.newProtocols(false);
    this.rib.routes.onChange((prefix) => this.protocols.routesChanged(prefix));
    this.dispatcher = new Dispatcher(this.rib, this.slowPath, chassis.received, {
      pim: (ip, packet, forwarded) => this.protocols.pim.receive(ip, packet, forwarded),
      membership: (ip, packet) => this.protocols.membership.receive(ip, packet),
      udp: (ip, packet) => this.protocols.extensions.udp(ip, packet),
      host: chassis.toHost,
      accepted: (ip, packet) => chassis.taps.active?.received(ip.name, packet),
    });
  }

  configure(config: RouterConfig): void {
    this.config = config;
    this.rib.configure(config);
  }

  /** The switch is ours, for the first time or again. `inherited` is what it was found to hold. */
  takeOver(inherited: readonly ForwardingEntry[] | undefined): void {
    if (this.protocols.running) {
      this.protocols.pim.resume();
      this.protocols.membership.resume();
    } else {
      this.protocols = this.newProtocols(true);
      this.rib.start();
    }
    const { pipeline } = this.chassis;
    const { inheritance } = this.protocols.pim;
    pipeline.dropUnclaimed();
    const durationMs = pipeline.status().restartHoldMs;
    if (durationMs === 0) return inheritance.end();
    if (!inherited) return;
    inheritance.adopt({
      entries: inherited,
      durationMs,
      narrow: (flow, rest) => pipeline.narrow(flow, rest),
      yieldDf: (family, id, upstream) => pipeline.yieldDf(family, id, upstream),
    });
  }

  tooBig(report: TooBigReport): void {
    this.chassis.taps.active?.tooBig(report);
    this.slowPath.tooBig(report);
  }

  /** Another controller has the switch. */
  standDown(): void {
    if (!this.protocols.running) return;
    this.protocols.abandon();
    this.protocols = this.newProtocols(false);
    this.rib.stop();
  }

  /** A planned stop. Without a goodbye, the neighbours are told that the switch forwards on. */
  stop(goodbye: boolean): void {
    const { protocols } = this;
    if (!goodbye) {
      protocols.pim.pause();
      protocols.extensions.pause();
    }
    protocols.stop(goodbye);
    if (goodbye) protocols.abandon();
  }

  private describeToSwitch(): void {
    const { pipeline } = this.chassis;
    const { links, routes } = this.rib;
    const used = links.all.filter(({ shutdown }) => !shutdown);
    const ids = new Set(used.map(({ id }) => id));
    for (const id of this.switchInterfaces) if (!ids.has(id)) pipeline.deleteInterface(id);
    this.switchInterfaces = [...ids];
    for (const { id, port, vlan, mac, mtu } of used) {
      pipeline.setInterface({ id, port, vlan, mac, mtu });
    }
    pipeline.setLocalAddresses(routes.localAddresses);
    pipeline.setRegisterFilter(this.config.registerFilter);
  }

  private newProtocols(live: boolean): Protocols {
    const { chassis, rib, fib, slowPath } = this;
    return new Protocols({ ...chassis, rib, fib, slowPath }, this.config, live);
  }

  private ribHost(): RibHost {
    const { pipeline, sent, taps } = this.chassis;
    return {
      transmit: (link, frame) => pipeline.send(link.id, frame),
      canProbe: () => pipeline.state === 'primary',
      sent: (link, message) => {
        if (typeof message === 'string') return sent.add(link.name, 'arp', message);
        sent.add(link.name, ...kindOf(message));
        taps.active?.sent(link.name, message);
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
      gatewayAdded: (ip) => this.protocols.pim.adjacencyUp(ip),
      linksChanged: () => {
        this.describeToSwitch();
        this.protocols.configure(this.config);
      },
      pathMtuChanged: (rp) => pipeline.setPathMtu(rp, this.rib.pathMtus.get(rp)),
    };
  }
}
