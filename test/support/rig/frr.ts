import { Guest } from './guest';
import { Link } from './link';
import type { Network } from './network';
import type { Route } from './plan';
import { until } from './wait';

export const FRR_DAEMONS = '/usr/lib/frr';

export interface FrrOptions {
  /** More lines of configuration. */
  readonly config?: readonly string[];
  /** Changes a planned route. Its `metric` becomes the administrative distance. */
  readonly route?: (planned: Route) => Route;
  readonly bfd?: boolean;
}

/** FRR in a guest kernel, with PIM and IGMP on every link. IPv4 only. */
export class Frr {
  private constructor(
    private readonly network: Network,
    readonly name: string,
    readonly guest: Guest,
  ) {}

  static async start(network: Network, name: string, options: FrrOptions = {}): Promise<Frr> {
    const { plan, wires } = network;
    const own = plan.of(name).map((each) => ({ ...each, name: each.link, tap: Link.portOf(each) }));
    for (const { tap, link } of own) {
      await wires.sh(`ip tuntap add ${tap} mode tap`, `ip link set ${tap} master ${link} up`);
    }
    const guest = await Guest.boot(wires, { name, interfaces: own });
    const daemons = ['zebra', 'staticd', ...(options.bfd ? ['bfdd'] : []), 'pimd'];
    await guest.sh(
      'echo 1 >/proc/sys/net/ipv4/ip_forward',
      `ip address add ${plan.loopback(name)}/32 dev lo`,
      ...own.map(({ cidr, link }) => `ip address add ${cidr[4]} dev ${link}`),
      'install -d -o frr -g frr /run/frr',
      'mount -t tmpfs tmpfs /etc/frr',
      'touch /etc/frr/vtysh.conf',
      ...daemons.flatMap((daemon) => [
        `${FRR_DAEMONS}/${daemon} -P 0 -f /dev/null --log stdout >${daemon}.log 2>&1 &`,
        `until [ -S /run/frr/${daemon}.vty ]; do kill -0 $!; sleep 0.1; done`,
      ]),
    );
    const frr = new Frr(network, name, guest);
    const routes = plan.routes(name, 4).map(options.route ?? ((planned) => planned));
    await frr.configure(
      ...routes.map(({ prefix, via, metric }) => `ip route ${prefix} ${via[0]} ${metric}`),
      // FRR sends an (S,G,rpt) Prune only with its next periodic Join.
      'ip pim join-prune-interval 5',
      ...['interface lo', 'ip pim', 'exit'],
      ...own.flatMap(({ link }) => [`interface ${link}`, 'ip pim', 'ip igmp', 'exit']),
      ...(options.config ?? []),
    );
    return frr;
  }

  async configure(...lines: string[]): Promise<void> {
    await this.vtysh('configure terminal', ...lines);
  }

  vtysh(...commands: string[]): Promise<string> {
    return this.guest.sh(`vtysh ${commands.map((command) => `-c '${command}'`).join(' ')}`);
  }

  async show(what: string): Promise<any> {
    return JSON.parse(await this.vtysh(`show ${what} json`));
  }

  /** Waits until it has every neighbour. */
  async ready(): Promise<void> {
    const expected = this.network.plan.neighbors(this.name);
    await until(`the neighbours of ${this.name}`, async () => {
      const known = await this.show('ip pim neighbor');
      return expected.every(({ link, address }) => known[link]?.[address[4]]);
    });
  }
}
