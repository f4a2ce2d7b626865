import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stringify } from 'yaml';
import { FAMILIES, type Family, familyOf } from '../../../src/core/address';
import type { Namespace, Service } from './netns';
import type { Network } from './network';
import type { Route } from './plan';
import { until } from './wait';

const CLI = process.env.P4PIM_CLI ?? join(__dirname, '../../../dist/cli/main.js');

/** `builtin` is `p4pim switch`, and `in-process` is the same switch inside `p4pim run`. */
export type SwitchKind = 'builtin' | 'in-process' | 'bmv2';

/** Keys of a router file. `switch` and each of `interfaces` are laid over the planned ones. */
export interface RouterSettings {
  readonly switch?: object;
  readonly interfaces?: Record<string, object>;
  readonly [key: string]: unknown;
}

export interface P4pimOptions {
  readonly kind?: SwitchKind;
  readonly settings?: RouterSettings;
  /** Changes a planned route. */
  readonly route?: (planned: Route) => object;
}

/** `p4pim run` and its switch, in a namespace of their own. */
export class P4pim {
  readonly file: string;
  controller!: Service;
  private readonly kind: SwitchKind;
  private device: Service | undefined;
  private starts = 0;

  private constructor(
    private readonly network: Network,
    readonly name: string,
    readonly namespace: Namespace,
    private readonly options: P4pimOptions,
  ) {
    this.file = join(network.rig.directory, `${name}.yaml`);
    this.kind = options.kind ?? 'in-process';
  }

  static async start(network: Network, name: string, options: P4pimOptions = {}): Promise<P4pim> {
    const router = new P4pim(network, name, await network.plugIn(name), options);
    router.write({});
    await router.powerOn();
    return router;
  }

  async powerOn(): Promise<void> {
    await this.startSwitch();
    await this.startController();
  }

  /** Kills the controller and the switch. The links keep their carrier. */
  async powerOff(): Promise<void> {
    await Promise.all([this.controller.stop('SIGKILL'), this.device?.stop('SIGKILL')]);
  }

  async startController(): Promise<void> {
    const command = [process.execPath, CLI, 'run', '-c', this.file];
    this.controller = this.namespace.spawn(`run${++this.starts}`, command);
    await this.controller.logged(/has started/);
  }

  /** A second controller of the same switch, with no API. Resolves once it stands by. */
  async startStandby(): Promise<Service> {
    const file = this.file.replace(/yaml$/, 'standby.yaml');
    this.write({ api: false, switch: { ...this.options.settings?.switch, role: 'standby' } }, file);
    const standby = this.namespace.spawn(`run${++this.starts}`, [
      process.execPath,
      CLI,
      'run',
      '-c',
      file,
    ]);
    await standby.logged(/switch-standby/);
    return standby;
  }

  /** Rewrites the file as the starting settings with `changes` over them, and sends SIGHUP. */
  async reload(changes: RouterSettings): Promise<void> {
    const reloads = (): number => this.controller.log.split(/reload refused|"reconfigured"/).length;
    const before = reloads();
    this.write(changes);
    this.controller.child.kill('SIGHUP');
    await until(`${this.name} to reload`, () => reloads() > before);
  }

  /** Runs a `p4pim` command beside the router. */
  cli(...args: string[]): Promise<string> {
    return this.namespace.run(process.execPath, CLI, ...args);
  }

  async show(...what: string[]): Promise<any[]> {
    return JSON.parse(await this.cli('show', ...what, '--json'));
  }

  /** Waits until it has every neighbour, in these families. */
  async ready(families: readonly Family[] = [4]): Promise<void> {
    const expected = this.network.plan.neighbors(this.name).length * families.length;
    await until(`the neighbours of ${this.name}`, async () => {
      const known = (await this.show('neighbors')).map(({ address }) => familyOf(address));
      return known.filter((family) => families.includes(family)).length === expected;
    });
  }

  /** Waits until the switch has an entry that sends `group` somewhere. */
  async forwards(group: string): Promise<void> {
    await until(`${this.name} to forward ${group}`, async () =>
      (await this.show('mroute')).some(
        (row) => row.group === group && row.switch === 'installed' && row.outgoing.length > 0,
      ),
    );
  }

  private async startSwitch(): Promise<void> {
    if (this.kind === 'in-process') return;
    const own = this.network.plan.of(this.name);
    const ports = own.flatMap(({ link }, i) => ['-i', `${i + 1}@${link}`]);
    const program =
      this.kind === 'bmv2' ? [join(dirname(CLI), '../../bmv2/start.js')] : [CLI, 'switch'];
    const command = [process.execPath, ...program, ...ports];
    this.device = this.namespace.spawn(`switch${this.starts || ''}`, command);
    await this.device.logged(/is listening/);
  }

  private write(changes: RouterSettings, path = this.file): void {
    const { name, kind, options } = this;
    const { plan } = this.network;
    const layers = [options.settings ?? {}, changes];
    const settings: RouterSettings = Object.assign({}, ...layers);
    const planned = plan.of(name).map(({ link, mac, cidr }, i) => {
      const wiring = { port: i + 1, device: link, mac, address: Object.values(cidr) };
      return [link, Object.assign(wiring, ...layers.map(({ interfaces }) => interfaces?.[link]))];
    });
    const target = kind === 'in-process' ? {} : { target: kind, address: '127.0.0.1:9559' };
    const routes = FAMILIES.flatMap((family) => plan.routes(name, family));
    const file = {
      name,
      log: { format: 'json', level: process.env.P4PIM_LOG_LEVEL ?? 'info' },
      loopback: FAMILIES.map((family) => plan.loopback(name, family)),
      routes: routes.map(options.route ?? ((route) => route)),
      ...settings,
      switch: { ...target, ...settings.switch },
      interfaces: Object.fromEntries(planned),
    };
    writeFileSync(path, stringify(file, { aliasDuplicateObjects: false }));
  }
}
