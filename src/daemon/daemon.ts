import { randomInt } from 'node:crypto';
import type { RouterConfig } from '../config/router';
import { type Logger, errorMessage } from '../core/environment';
import { Random } from '../core/random';
import { readText } from '../system/files';
import { type ClientTls, grpcTransport, localTransport } from '../p4runtime';
import { SoftSwitch } from '../switches/builtin';
import { SystemClock } from '../system/system-clock';
import { checkLiveChange, withProgramOf } from '../router/changes';
import { Router } from '../router/router';
import { Devices } from './devices';
import { FpmFeed } from './fpm';
import { KernelFeed } from './kernel-feed';
import type { LoadedConfig } from './load';
import { Maintenance } from './maintenance';
import { Watchdog } from './watchdog';

const BUILTIN_CPU_PORT = 510;
/** Lets the last frames leave a switch that is about to end with us. */
const LINGER_MS = 20;
/** A stop gives up on a switch that has answered nothing for this long. */
const STOP_PATIENCE_MS = 3000;

type OnStop = RouterConfig['onStop'];

const SWITCH_ENDS_TOO = 'on-stop: keep-forwarding cannot keep a switch that ends with this process';

export function readTls(tls: NonNullable<RouterConfig['switch']['tls']>): ClientTls {
  const [ca, cert, key] = [tls.ca, tls.cert, tls.key].map((path) => path && readText(path));
  return { ca, cert, key, serverName: tls.serverName };
}

/** A router on the wall clock, with its switch, Linux devices and route feeds. */
export class Daemon {
  readonly router: Router;
  readonly maintenance: Maintenance;
  readonly watchdog: Watchdog;
  private readonly clock = new SystemClock();
  private readonly softSwitch: SoftSwitch | undefined;
  readonly devices: Devices;
  private readonly feeds: (FpmFeed | KernelFeed)[] = [];

  constructor(
    config: LoadedConfig,
    private readonly log: Logger,
  ) {
    const { clock } = this;
    const { address, deviceId, cpuPort = BUILTIN_CPU_PORT } = config.switch;
    const tls = config.switch.tls && readTls(config.switch.tls);
    const transmit = (port: number, frame: Uint8Array): void => this.devices.transmit(port, frame);
    if (!address) this.softSwitch = new SoftSwitch({ clock, deviceId, cpuPort, transmit });
    const transport = address
      ? grpcTransport(address, { tls })
      : localTransport(this.softSwitch!.service, clock);
    this.watchdog = new Watchdog(transport, clock, () => this.router.role === 'primary');
    this.router = new Router({
      config,
      clock,
      log,
      extensions: config.allExtensions,
      random: new Random(randomInt(2 ** 32)),
      transport: address ? this.watchdog.transport : transport,
      toHost: (name, frame) => this.devices.toHost(name, frame),
    });
    this.maintenance = new Maintenance(this.router, config.statePath, log);
    this.devices = new Devices({ router: this.router, log, softSwitch: this.softSwitch, tls });
  }

  /** Opens everything that can fail, without yet touching the switch. */
  async open(): Promise<void> {
    const { router, log, devices } = this;
    const { fpm, linux } = router.config.routeFeeds;
    const nameOf = (ifindex: number): string | undefined => devices.nameOf(ifindex);
    await this.maintenance.open();
    devices.prepare(router.config).commit();
    if (router.config.onStop === 'keep-forwarding' && this.softSwitch)
      log.warn(`${SWITCH_ENDS_TOO}: run \`p4pim switch\` and set switch.address`);
    if (linux) this.feeds.push(new KernelFeed(router, log, nameOf));
    if (!fpm) return;
    const feed = new FpmFeed(router, log, nameOf);
    this.feeds.push(feed);
    await feed.listen(fpm);
  }

  /** If this throws, the old config is still running. */
  reconfigure(config: RouterConfig): void {
    checkLiveChange(this.router.config, config);
    const devices = this.devices.prepare(config);
    try {
      this.router.reconfigure(config);
    } catch (error) {
      devices.abort();
      throw error;
    }
    devices.commit();
    for (const feed of this.feeds) feed.mirror.translateAgain();
  }

  /** Like `reconfigure`, but first loads the config's program. Says whether the switch needed that. */
  async loadPipeline(config: RouterConfig): Promise<boolean> {
    // Whatever can be refused must be, before the switch is emptied.
    checkLiveChange(withProgramOf(config, this.router.config), config);
    this.devices.prepare(config).abort();
    const loaded = await this.router.loadPipeline(config);
    this.reconfigure(config);
    return loaded;
  }

  /** Resolves with what it did, which is a goodbye if the switch ends with the process. */
  async stop(onStop: OnStop = this.router.config.onStop): Promise<OnStop> {
    this.maintenance.close();
    for (const feed of this.feeds.splice(0)) feed.close();
    const keeps = onStop === 'keep-forwarding';
    if (keeps && this.softSwitch) this.log.warn(`${SWITCH_ENDS_TOO}: saying goodbye`);
    const goodbye = !keeps || this.softSwitch !== undefined;
    await this.watchdog
      .unlessSilent(STOP_PATIENCE_MS, () => this.router.stop({ goodbye }))
      .catch((error) => this.log.warn(`the stop is cut short: ${errorMessage(error)}`));
    await this.clock.sleep(LINGER_MS);
    return goodbye ? 'goodbye' : 'keep-forwarding';
  }

  /** Releases everything, so that the process can end. */
  close(): void {
    this.maintenance.close();
    for (const feed of this.feeds.splice(0)) feed.close();
    this.router.kill();
    this.devices.close();
    this.softSwitch?.close();
    this.clock.dispose();
  }
}
