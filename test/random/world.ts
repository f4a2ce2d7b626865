import { type Group, type Scenario, linksOf, routersOn } from './scenario';

/**
 * The network at one time, worked out from the scenario's events alone. It and the checker import
 * nothing from src/, so they cannot share a mistake with the router or the lab's routing.
 */
export class World {
  private readonly failed = new Set<string>();
  private readonly filters = new Map<string, { source?: string[]; exclude?: string[] }>();
  private readonly costs = new Map<string, number>();
  readonly routers: string[];

  constructor(
    readonly scenario: Scenario,
    time: number,
  ) {
    for (const event of scenario.events.filter(({ at }) => at <= time)) {
      this.failed.add(event.cut ?? event.down ?? event['power-off']);
      this.failed.delete(event.restore ?? event['power-on']);
      if (event.join) this.filters.set(`${event.host} ${event.join}`, event as object);
      if (event.leave) this.filters.delete(`${event.host} ${event.leave}`);
    }
    this.routers = Object.keys(scenario.routers).filter((name) => this.works(name));
    this.findCosts();
  }

  works = (linkOrRouter: string) => !this.failed.has(linkOrRouter);
  linksOf = (member: string) => linksOf(this.scenario, member).filter(this.works);
  routersOn = (link: string) => routersOn(this.scenario, link).filter(this.works);
  hostsOn = (link: string) =>
    this.scenario.links[link].members.filter((member) => member in this.scenario.hosts);

  /** Infinity where there is no way. */
  cost = (from: string, to: string) =>
    from === to ? 0 : (this.costs.get(`${from} ${to}`) ?? Infinity);

  isMember = (host: string, group: Group) => this.filters.has(`${host} ${group.address}`);
  names = (host: string, group: Group) => !!this.filters.get(`${host} ${group.address}`)?.source;

  wants(host: string, group: Group, sender: string) {
    const filter = this.filters.get(`${host} ${group.address}`);
    return !!filter && (filter.source?.includes(sender) ?? !filter.exclude?.includes(sender));
  }

  /** The links on which the shortest paths from `router` to the nearest of `targets` begin. */
  towards(router: string, targets: string[]) {
    const rest = (from: string) => Math.min(...targets.map((target) => this.cost(from, target)));
    const best = rest(router);
    return this.linksOf(router).filter((link) =>
      this.routersOn(link).some(
        (next) => best < Infinity && this.scenario.links[link].cost + rest(next) === best,
      ),
    );
  }

  towardsHost(router: string, host: string) {
    const [link] = this.linksOf(host);
    if (!link) return [];
    const last = this.routersOn(link);
    return last.includes(router) ? [link] : this.towards(router, last);
  }

  /** Whether the host must get the sender's packets. */
  isOwed(host: string, group: Group, sender: string) {
    const [[from], [to]] = [this.linksOf(sender), this.linksOf(host)];
    if (host === sender || !from || !to || !this.wants(host, group, sender)) return false;
    if (from === to) return true;
    const [first] = this.routersOn(from);
    const inReach = (router: string) => first && this.cost(first, router) < Infinity;
    if (!this.routersOn(to).some(inReach)) return false;
    if (group.mode !== 'bidir' && this.names(host, group)) return true;
    if (group.mode === 'flooded') return this.floodReaches(from, to);
    return group.rps.some(inReach) && (group.bsrs?.some(inReach) ?? true);
  }

  /** RFC 8364 §3.4.1 floods along RPF paths, so it stops at a router on one that lacks it. */
  private floodReaches(from: string, to: string) {
    const lacking = this.routers.filter((name) => this.scenario.routers[name].pfm === false);
    return this.routersOn(from).every((a) =>
      this.routersOn(to).every((b) =>
        lacking.every((via) => this.cost(a, via) + this.cost(via, b) > this.cost(a, b)),
      ),
    );
  }

  /** Floyd and Warshall's algorithm. */
  private findCosts() {
    const lower = (a: string, b: string, cost: number) =>
      cost < this.cost(a, b) && this.costs.set(`${a} ${b}`, cost);
    for (const a of this.routers)
      for (const link of this.linksOf(a))
        for (const b of this.routersOn(link)) lower(a, b, this.scenario.links[link].cost);
    for (const via of this.routers)
      for (const a of this.routers)
        for (const b of this.routers) lower(a, b, this.cost(a, via) + this.cost(via, b));
  }
}
