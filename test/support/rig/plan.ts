import type { Family } from '../../../src/core/address';

export interface Topology {
  /** The members of each Ethernet segment. Whoever is not a host is a router. */
  readonly links: Record<string, readonly string[]>;
  readonly hosts: readonly string[];
  /** By link. The default is 10. */
  readonly costs?: Record<string, number>;
}

/** One member's place on one link. Its interface is named after the link. */
export interface Attachment {
  readonly link: string;
  readonly member: string;
  readonly mac: string;
  readonly address: Record<Family, string>;
  /** The address with its prefix length. */
  readonly cidr: Record<Family, string>;
  readonly subnet: Record<Family, string>;
}

export interface Route {
  readonly prefix: string;
  readonly via: string[];
  readonly metric: number;
}

const byte = (n: number): string => n.toString(16).padStart(2, '0');

/** Addresses and static routes: member M of link L is 198.18.L.M and 2001:db8:L::M. */
export class Plan {
  readonly attachments: Attachment[];
  readonly routers: string[];

  constructor(readonly topology: Topology) {
    this.attachments = Object.entries(topology.links).flatMap(([link, members], l) =>
      members.map((member, m) => {
        const [v4, v6] = [`198.18.${l + 1}.`, `2001:db8:${l + 1}::`];
        return {
          link,
          member,
          mac: `02:00:00:00:${byte(l + 1)}:${byte(m + 1)}`,
          address: { 4: `${v4}${m + 1}`, 6: `${v6}${m + 1}` },
          cidr: { 4: `${v4}${m + 1}/24`, 6: `${v6}${m + 1}/64` },
          subnet: { 4: `${v4}0/24`, 6: `${v6}/64` },
        };
      }),
    );
    const members = new Set(this.attachments.map(({ member }) => member));
    this.routers = [...members].filter((name) => !topology.hosts.includes(name));
  }

  of(member: string): Attachment[] {
    return this.attachments.filter((each) => each.member === member);
  }

  at(member: string, link: string): Attachment {
    return this.of(member).find((each) => each.link === link)!;
  }

  routersOn(link: string): Attachment[] {
    return this.attachments.filter((a) => a.link === link && this.routers.includes(a.member));
  }

  /** The other routers on each of a router's links. */
  neighbors(router: string): Attachment[] {
    const all = this.of(router).flatMap(({ link }) => this.routersOn(link));
    return all.filter(({ member }) => member !== router);
  }

  loopback(router: string, family: Family = 4): string {
    const n = this.routers.indexOf(router) + 1;
    return family === 4 ? `198.18.255.${n}` : `2001:db8:ff::${n}`;
  }

  /** Shortest paths to every other loopback and subnet, with equal-cost next hops. */
  routes(router: string, family: Family): Route[] {
    const owners = new Map<string, string[]>();
    for (const name of this.routers) {
      owners.set(`${this.loopback(name, family)}/${family === 4 ? 32 : 128}`, [name]);
      for (const { subnet } of this.of(name)) {
        owners.set(subnet[family], [...(owners.get(subnet[family]) ?? []), name]);
      }
    }
    const remote = [...owners].filter(([, names]) => !names.includes(router));
    return remote.map(([prefix, names]) => {
      const distances = this.distancesTo(names);
      const metric = distances.get(router)!;
      const hops = this.neighbors(router).filter(
        ({ member, link }) => distances.get(member)! + this.cost(link) === metric,
      );
      return { prefix, via: hops.map(({ address }) => address[family]), metric };
    });
  }

  private cost(link: string): number {
    return this.topology.costs?.[link] ?? 10;
  }

  private distancesTo(targets: string[]): Map<string, number> {
    const distances = new Map(targets.map((name) => [name, 0]));
    const queue = [...targets];
    for (const name of queue) {
      for (const { member, link } of this.neighbors(name)) {
        const distance = distances.get(name)! + this.cost(link);
        if (distance >= (distances.get(member) ?? Infinity)) continue;
        distances.set(member, distance);
        queue.push(member);
      }
    }
    return distances;
  }
}
