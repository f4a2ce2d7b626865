import type { RouterConfig } from '../config/router';
import { type Logger, errorMessage } from '../core/environment';
import { type LinkWatch, type Port, openPort, watchLink } from '../system/linux';
import { Tap } from '../system/linux/tap';
import { type Closable, type Prepared, Resources } from '../system/resources';
import { type ClientTls, LinkWatcher } from '../p4runtime';
import type { SoftSwitch } from '../switches/builtin';
import type { Router } from '../router/router';

interface HostTap extends Closable {
  readonly tap: Tap;
  readonly index: number;
}

export interface DeviceOptions {
  readonly router: Router;
  readonly log: Logger;
  /** Present when the switch runs inside the router. */
  readonly softSwitch: SoftSwitch | undefined;
  readonly tls: ClientTls | undefined;
}

/** What a router's interfaces are on this machine: ports, TAPs, and sources of carrier. */
export class Devices {
  private readonly ports = new Resources((name) => this.openPort(name));
  private readonly watches = new Resources((name) => this.watch(name));
  private readonly taps = new Resources((name) => this.openTap(name));
  /** One subscription, named by the list of all its ports. */
  private readonly gnmi = new Resources((list) => this.subscribe(JSON.parse(list) as string[]));
  private readonly gnmiDown = new Set<string>();
  private portNumbers = new Map<string | undefined, number>();
  private deviceOn = new Map<number, string | undefined>();
  private tapOwners = new Map<string | undefined, string>();
  /** By Linux interface index. Undefined where several interfaces share a device. */
  private names = new Map<number, string | undefined>();

  constructor(private readonly options: DeviceOptions) {}

  /** Opens what `config` needs, or throws. Commit once the router has taken up that config. */
  prepare(config: RouterConfig): Prepared {
    const links = Object.values(config.interfaces);
    const devices = links.map(({ device }) => device);
    const gnmiNames = [...new Set(links.flatMap(({ gnmiName }) => gnmiName ?? []))].sort();
    const steps: Prepared[] = [];
    const abort = (): void => steps.forEach((step) => step.abort());
    try {
      steps.push(this.ports.prepare(this.options.softSwitch ? devices : []));
      steps.push(this.watches.prepare(devices));
      steps.push(this.taps.prepare(links.map(({ tap }) => tap)));
      steps.push(this.gnmi.prepare(gnmiNames.length > 0 ? [JSON.stringify(gnmiNames)] : []));
    } catch (error) {
      abort();
      throw error;
    }
    const commit = (): void => {
      for (const step of steps) step.commit();
      this.connect(config);
    };
    return { commit, abort };
  }

  transmit(port: number, frame: Uint8Array): void {
    this.ports.get(this.deviceOn.get(port))?.send(frame);
  }

  /** How many frames overflowed the port's socket. */
  unread(port: number): number {
    return this.ports.get(this.deviceOn.get(port))?.counts.receiveDrops ?? 0;
  }

  toHost(interfaceName: string, frame: Uint8Array): boolean {
    const { router } = this.options;
    const host = this.taps.get(router.config.interfaces[interfaceName]?.tap);
    if (host && !host.tap.send(frame)) router.drops.add('tap', 'refused');
    return host !== undefined;
  }

  /** The interface that a TAP stands for, or a device that only one interface is on. */
  nameOf(ifindex: number): string | undefined {
    return this.names.get(ifindex);
  }

  close(): void {
    for (const resources of [this.ports, this.watches, this.taps, this.gnmi]) resources.close();
  }

  private connect(config: RouterConfig): void {
    const { router, log, softSwitch } = this.options;
    const entries = Object.entries(config.interfaces);
    this.portNumbers = new Map(entries.map(([, { device, port }]) => [device, port]));
    this.portNumbers.delete(undefined);
    this.deviceOn = new Map([...this.portNumbers].map(([name, n]) => [n, name]));
    this.tapOwners = new Map(entries.map(([name, { tap }]) => [tap, name]));
    for (const [name, { port, tap }] of entries) {
      if (softSwitch && !this.deviceOn.has(port)) {
        log.warn(`interface ${name} has no device, so the built-in switch carries nothing on it`);
      }
      try {
        const device = this.deviceOn.get(port);
        const visible = this.watches.get(device)?.state.index ? device : undefined;
        this.taps.get(tap)?.tap.configure(router.rib.links.byName(name)!, visible);
      } catch (error) {
        log.error(errorMessage(error));
      }
    }
    this.followCarrier();
  }

  private followCarrier(): void {
    const { router } = this.options;
    const entries = Object.entries(router.config.interfaces);
    // A device that is made anew has another index.
    this.names = new Map();
    for (const [name, { tap, device }] of entries) {
      for (const index of [this.taps.get(tap)?.index, this.watches.get(device)?.state.index])
        if (index) this.names.set(index, this.names.has(index) ? undefined : name);
    }
    for (const [name, { port, gnmiName, tap }] of entries) {
      const deviceUp = this.watches.get(this.deviceOn.get(port))?.state.up ?? true;
      const up = deviceUp && (gnmiName === undefined || !this.gnmiDown.has(gnmiName));
      router.setCarrier(name, up);
      this.taps.get(tap)?.tap.setCarrier(up);
    }
  }

  private openPort(device: string): Port {
    return openPort(device, {
      receive: (frame) => {
        const port = this.portNumbers.get(device);
        if (port !== undefined) this.options.softSwitch!.receive(port, frame);
      },
      failed: (error) => this.options.log.error(errorMessage(error)),
    });
  }

  /** A switch of its own may be on another machine, where its devices cannot be seen. */
  private watch(device: string): LinkWatch {
    try {
      return watchLink(device, () => this.followCarrier());
    } catch (error) {
      this.options.log.warn(`the carrier of ${device} is taken to be up. ${errorMessage(error)}`);
      return { state: { index: 0, up: true }, close() {} };
    }
  }

  private openTap(name: string): HostTap {
    const { router, log } = this.options;
    const tap = new Tap(
      name,
      (frame) => {
        const owner = this.tapOwners.get(name);
        if (owner !== undefined) router.fromHost(owner, frame);
      },
      (error) => log.error(`TAP ${name} has gone (${errorMessage(error)}): restart the router`),
    );
    const watch = watchLink(name, () => {});
    watch.close();
    return { tap, index: watch.state.index, close: () => tap.close() };
  }

  private subscribe(interfaces: string[]): LinkWatcher {
    const { router, log, tls } = this.options;
    const address = router.config.switch.address!;
    const watcher = new LinkWatcher({ address, tls, interfaces, clock: router.clock });
    watcher.on('link', (name, up) => {
      if (up) this.gnmiDown.delete(name);
      else this.gnmiDown.add(name);
      this.followCarrier();
    });
    watcher.on('disconnected', (error) => log.warn(`no link state over gNMI: ${error.message}`));
    watcher.start();
    return watcher;
  }
}
