// Who can be reached, worked out from a run's events alone. This folder imports nothing from the
// router or from the lab's routing, so it cannot share a mistake with them.

export interface Network {
  /** How many controllers each router has. */
  readonly routers: ReadonlyMap<string, number>;
  readonly links: ReadonlyMap<string, { members: readonly string[]; families: readonly number[] }>;
}

/** One source's packets to one group, at one host. */
export interface Receiver {
  readonly host: string;
  readonly sender: string;
  readonly source: string;
  readonly group: string;
  /** One of each list must be in reach, such as an RP. A name is a router's, or else a link's. */
  readonly needs: readonly (readonly string[])[];
}

/** A lab event, with `at` in milliseconds. */
export type Event = { readonly at: number } & Readonly<Record<string, unknown>>;

/**
 * `frozen` has a path, but no protocol could put every fault right: some switch has no controller,
 * or two routers hear the source and not each other.
 */
export type Standing = 'owed' | 'frozen' | 'no-path';

export class World {
  private readonly broken = new Set<string>();
  /** By link. */
  private readonly muted = new Map<string, Set<string>>();
  private readonly off = new Set<string>();
  private readonly controllers: Map<string, number>;

  constructor(private readonly network: Network) {
    this.controllers = new Map(network.routers);
  }

  /** Says whether the event can change any standing. */
  apply(event: Event): boolean {
    const { broken, muted, off, controllers, network } = this;
    const kinds = ['cut', 'down', 'restore', 'power-off', 'power-on'];
    const kind = [...kinds, 'stop-controller', 'start-controller'].find((key) => key in event);
    if (!kind) return false;
    const name = event[kind] as string;
    const [running, most] = [controllers.get(name)!, network.routers.get(name)!];
    if (kind === 'cut' && event.from)
      muted.set(name, (muted.get(name) ?? new Set()).add(event.from as string));
    else if (kind === 'cut' || kind === 'down') broken.add(name);
    else if (kind === 'restore') [broken, muted].forEach((all) => all.delete(name));
    else if (kind === 'power-off') off.add(name);
    else if (kind === 'stop-controller') controllers.set(name, Math.max(0, running - 1));
    else if (kind === 'start-controller') controllers.set(name, Math.min(most, running + 1));
    else if (off.delete(name)) controllers.set(name, most);
    return true;
  }

  standing(receiver: Receiver): Standing {
    if (!this.hasPath(receiver)) return 'no-path';
    const frozen = [...this.controllers].some(([name, n]) => n === 0 && !this.off.has(name));
    const first = this.linkOf(receiver.sender);
    const deaf = this.routersOn(first).length - this.speakers(first).length > 1;
    return frozen || deaf ? 'frozen' : 'owed';
  }

  private hasPath({ host, sender, group, needs }: Receiver): boolean {
    const family = group.includes(':') ? 6 : 4;
    const [from, to] = [this.linkOf(sender), this.linkOf(host)];
    if (!this.speaks(sender, from) || !this.speaks(host, to)) return false;
    if (from === to) return true;
    // A first-hop router need only hear the source.
    return this.routersOn(from).some((first) => {
      const reached = this.reach(first, family);
      const has = (name: string): boolean =>
        reached.has(name) ||
        (!this.network.routers.has(name) && this.speakers(name).some((r) => reached.has(r)));
      return this.speakers(to).some(has) && needs.every((any) => any.some(has));
    });
  }

  private linkOf(host: string): string {
    return [...this.network.links].find(([, { members }]) => members.includes(host))![0];
  }

  private speaks(member: string, link: string): boolean {
    return !this.broken.has(link) && !this.muted.get(link)?.has(member);
  }

  private routersOn(link: string): string[] {
    const { routers, links } = this.network;
    return (
      links.get(link)?.members.filter((name) => routers.has(name) && !this.off.has(name)) ?? []
    );
  }

  private speakers(link: string): string[] {
    return this.routersOn(link).filter((router) => this.speaks(router, link));
  }

  private reach(first: string, family: number): Set<string> {
    const links = [...this.network.links].filter(([, { families }]) => families.includes(family));
    const segments = links.map(([name]) => this.speakers(name));
    const reached = new Set([first]);
    for (const router of reached) {
      for (const segment of segments)
        if (segment.includes(router)) for (const next of segment) reached.add(next);
    }
    return reached;
  }
}

/** Each receiver's standing at any time of a run. */
export class History {
  private readonly times = [-Infinity];
  private readonly standings: Standing[][];
  private readonly world: World;

  constructor(
    network: Network,
    private readonly receivers: readonly Receiver[],
  ) {
    this.world = new World(network);
    this.standings = [this.now()];
  }

  /** Events must come in order of time. */
  add(event: Event): void {
    if (!this.world.apply(event)) return;
    this.times.push(event.at);
    this.standings.push(this.now());
  }

  at(receiver: number, timeMs: number): Standing {
    return this.standings[this.times.findLastIndex((at) => at <= timeMs)]![receiver]!;
  }

  private now(): Standing[] {
    return this.receivers.map((receiver) => this.world.standing(receiver));
  }
}
