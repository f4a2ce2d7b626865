import type { Found } from '../core/found';
import type { InterfaceId } from '../core/interface';
import type { P4RuntimeClient } from '../p4runtime/client';
import type { P4Info } from '../p4runtime/p4info';
import { BaseTables } from './base';
import { EntityStore, MeterStore, type StoreContext, type TableStore } from './entity-store';
import { FlowTables } from './flows';
import { CPU_SESSION } from './generated/names';
import { Groups } from './groups';
import { PuntMeters } from './meters';
import type { Store } from './store';
import { TARGETS } from './targets';
import { Tunnels } from './tunnels';
import type { PipelineSettings } from './types';
import { UnicastTables } from './unicast';

/** Everything that we want in the switch, and everything that we know it to hold. */
export class SwitchTables {
  readonly meters: PuntMeters;
  readonly base: BaseTables;
  readonly unicast: UnicastTables;
  readonly tunnels: Tunnels;
  readonly flows: FlowTables;
  /** What must be in place before frames can come and go. */
  readonly essential: readonly Store[];
  /** Every store, in the order in which they are served. */
  stores: readonly Store[] = [];
  /** The program's other tables, by id. What no extension wants in them is removed. */
  readonly extensions = new Map<number, EntityStore>();
  isHolding = false;
  private readonly groups: Groups;
  private readonly movedInterfaces = new Set<InterfaceId>();
  private pathsChanged = false;
  private allMoved = false;

  constructor(
    private readonly context: StoreContext,
    settings: PipelineSettings,
  ) {
    const profile = TARGETS[settings.target];
    this.meters = new PuntMeters(context, new MeterStore(context), settings.puntRates);
    this.base = new BaseTables(context, this.meters, settings.cpuPort ?? profile.cpuPort);
    this.unicast = new UnicastTables(context);
    this.tunnels = new Tunnels(context, this.base, this.unicast, this.meters);
    this.groups = new Groups(context, this.base, this.tunnels, profile.maxGroupId);
    this.flows = new FlowTables(context, this.groups);
    this.essential = [this.meters.store, this.base.sessions, ...this.base.tables.values()];
    this.findExtensionTables();
  }

  get p4info(): P4Info {
    return this.context.p4info;
  }

  /** Carries what is wanted over to another program. The switch must then be read. */
  rebind(p4info: P4Info): void {
    this.release();
    this.context.p4info = p4info;
    this.findExtensionTables();
    for (const store of this.stores) {
      store.capacity = p4info.tables.find(store.name)?.size ?? store.capacity;
      if (store instanceof EntityStore) store.rekey();
    }
    this.meters.configure();
    this.tunnels.resize();
    this.flows.resize();
  }

  /** A route or a neighbour has changed or, if one is given, an interface. */
  pathChanged(id?: InterfaceId): void {
    if (id !== undefined) this.movedInterfaces.add(id);
    this.pathsChanged = true;
    this.context.wake();
  }

  /** Brings up to date what depends on other rows: tunnels, replicas, and flows that are blocked. */
  derive(): void {
    if (this.pathsChanged) {
      const { allMoved, movedInterfaces: moved } = this;
      if (this.isHolding && (allMoved || moved.size)) this.base.disownMoved();
      const tunnels = new Set(this.tunnels.reroute());
      if (allMoved || moved.size || tunnels.size) {
        this.groups.refresh(
          ({ outputs, tunnel }) =>
            allMoved || tunnels.has(tunnel!) || outputs.oifs.ids.some((id) => moved.has(id)),
        );
      }
      moved.clear();
      this.pathsChanged = this.allMoved = false;
    }
    this.groups.unblock();
  }

  /**
   * Replaces our picture of the switch by what it really holds, ids included.
   * Nothing more is taken in once `current` says that another read has begun.
   */
  async read(client: P4RuntimeClient, empty: boolean, current: () => boolean): Promise<void> {
    for (const store of this.stores) store.forget();
    this.groups.reset();
    this.flows.slots.reset(empty);
    this.everythingMoved();
    if (empty) return;
    const scan = async (stores: readonly TableStore[]): Promise<void> => {
      for (const store of stores) {
        if (current())
          await client.scanTable(store.name, {}, (entry) => current() && store.load(entry));
      }
    };
    const [sessions, groups] = await Promise.all([
      client.readCloneSessions(),
      client.readMulticastGroups(),
    ]);
    if (!current()) return;
    for (const session of sessions)
      if (session.cloneSession === CPU_SESSION) this.base.sessions.load(session);
    for (const group of groups) this.groups.store.load(group);
    await scan([...this.independent, this.tunnels.store, this.groups.roles]);
    if (current()) await this.groups.adopting(() => scan(this.flows.stores));
  }

  /** Call it between a read and the first write. */
  found(): Found {
    return {
      interfaces: this.base.installedInterfaces(),
      nextHopOf: (prefix) => this.unicast.installedNextHop(prefix),
      flows: () => this.flows.inherited(),
    };
  }

  /** Starts keeping what the switch holds, and returns how many entries that is. */
  hold(): number {
    this.isHolding = true;
    this.everythingMoved();
    return [...this.independent, ...this.flows.stores].reduce(
      (sum, store) => sum + store.hold(),
      0,
    );
  }

  release(): void {
    if (!this.isHolding) return;
    this.isHolding = false;
    for (const store of this.stores) store.release();
    this.flows.covered.clear();
    this.everythingMoved();
  }

  /** The tables whose entries neither name a group nor belong to one. */
  private get independent(): TableStore[] {
    const { neighbors, routes } = this.unicast;
    return [
      ...this.base.tables.values(),
      ...this.extensions.values(),
      neighbors[4],
      neighbors[6],
      routes[4],
      routes[6],
    ];
  }

  /** A table that the last program had too keeps its store, as an extension may hold that. */
  private findExtensionTables(): void {
    const { context, extensions } = this;
    const former = new Map([...extensions.values()].map((store) => [store.name, store]));
    extensions.clear();
    const ours = new Set(this.arrange().map(({ name }) => context.p4info.tables.find(name)));
    for (const table of context.p4info.tables.all) {
      const { isConstTable, hasInitialEntries, matchFields } = table.message;
      if (ours.has(table) || isConstTable || hasInitialEntries || !matchFields.length) continue;
      const name = table.alias || table.name;
      extensions.set(table.id, former.get(name) ?? new EntityStore(context, name));
    }
    this.stores = this.arrange();
  }

  private everythingMoved(): void {
    this.allMoved = true;
    this.pathChanged();
  }

  private arrange(): Store[] {
    const { neighbors, routes } = this.unicast;
    // Routes come last, so that a full routing table does not hold joins up.
    return [
      ...this.essential,
      ...Object.values(neighbors),
      this.tunnels.store,
      this.groups.store,
      this.groups.roles,
      ...this.extensions.values(),
      ...this.flows.stores,
      ...Object.values(routes),
    ];
  }
}
