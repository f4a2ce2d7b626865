import { Host } from './host';
import { Link } from './link';
import { type Namespace, Rig } from './netns';
import { Plan, type Topology } from './plan';

const NO_IPV6 = { 'ipv6/conf/default/disable_ipv6': 1 };

/** A topology made of bridges and Linux hosts. Routers plug themselves in. */
export class Network {
  readonly rig = new Rig();
  readonly plan: Plan;
  readonly links: Record<string, Link> = {};
  readonly hosts: Record<string, Host> = {};
  /** Holds the bridges. */
  wires!: Namespace;

  constructor(topology: Topology) {
    this.plan = new Plan(topology);
  }

  async open(): Promise<void> {
    const { links, hosts } = this.plan.topology;
    this.wires = await this.rig.namespace('wires');
    await this.wires.sysctl(NO_IPV6);
    for (const name of Object.keys(links)) {
      const attachments = this.plan.attachments.filter(({ link }) => link === name);
      this.links[name] = new Link(name, this.wires, attachments);
    }
    await Promise.all(Object.values(this.links).map((link) => link.open()));
    await Promise.all(hosts.map((name) => this.addHost(name)));
  }

  /** A namespace with a veth on each of the member's links. A router's kernel stays silent. */
  async plugIn(member: string): Promise<Namespace> {
    const namespace = await this.rig.namespace(member);
    const isRouter = this.plan.routers.includes(member);
    await namespace.sysctl(isRouter ? NO_IPV6 : { 'ipv6/conf/default/accept_dad': 0 });
    for (const attachment of this.plan.of(member)) {
      const { link, mac } = attachment;
      const peer = `peer name ${link} address ${mac} netns ${namespace.pid}`;
      await this.wires.sh(
        `ip link add ${Link.portOf(attachment)} master ${link} up type veth ${peer}`,
      );
      await namespace.sh(`ip link set dev ${link} up`);
    }
    return namespace;
  }

  private async addHost(name: string): Promise<void> {
    const namespace = await this.plugIn(name);
    const attachment = this.plan.of(name)[0]!;
    const { link, cidr } = attachment;
    const gateway = this.plan.routersOn(link)[0]!.address;
    await namespace.sh(
      ...([4, 6] as const).flatMap((family) => [
        `ip address add ${cidr[family]} dev ${link}`,
        `ip route add default via ${gateway[family]}`,
      ]),
    );
    this.hosts[name] = new Host(namespace, attachment);
  }
}
