import { IdPool } from '../core/id-pool';
import type { InterfaceId } from '../core/interface';
import { InterfaceSet } from '../core/interface-set';
import type { ForwardingEntry } from '../forwarding/entry';
import type { MulticastGroup, Replica, TableEntry } from '../p4runtime/entities';
import type { BaseTables } from './base';
import { EntityStore, Holding, type StoreContext } from './entity-store';
import { tableEntry } from './entries';
import { FIRST_TUNNEL } from './generated/names';
import type { Row } from './store';
import { type Tunnel, type Tunnels, tunnelKey } from './tunnels';

/** The part of an entry that its multicast group stands for. */
export type Outputs = Pick<ForwardingEntry, 'oifs' | 'alsoAccept' | 'register'>;

/** A multicast group, with its entries in `group_roles` and its tunnel. */
export interface Group {
  readonly id: number;
  readonly key: string;
  readonly outputs: Outputs;
  readonly tunnel: Tunnel | undefined;
  readonly replicas: Holding<MulticastGroup>;
  readonly roles: Holding;
  users: number;
  /** Until all of it is in the switch, the flows that wait for that. */
  blocked: Set<Row> | undefined;
}

/** Empty for outputs that need no group. */
function keyOf({ oifs, alsoAccept, register }: Outputs): string {
  if (!register && !alsoAccept?.size) return oifs.key;
  return `${oifs.key} ${alsoAccept?.key ?? ''} ${register ? tunnelKey(register) : ''}`;
}

function roleEntries(id: number, { oifs, alsoAccept }: Outputs): TableEntry[] {
  const [interfaces, role] = alsoAccept?.size
    ? [alsoAccept, 'role_accept' as const]
    : [oifs, 'role_output' as const];
  return interfaces.ids.map((iif) => tableEntry('group_roles', { group_id: id, iif }, role, {}));
}

/**
 * Multicast groups, shared by the flows that have the same outputs. A group's interfaces never
 * change: a flow moves to another group in one write, and so loses nothing.
 */
export class Groups {
  readonly store: EntityStore<MulticastGroup>;
  readonly roles: EntityStore;
  private readonly ids: IdPool;
  private readonly byKey = new Map<string, Group>();
  private readonly byId = new Map<number, Group>();
  private readonly incomplete = new Set<Group>();
  private progressed = false;
  /** While the switch is read, the `group_roles` entries of each group. */
  private foundRoles = new Map<number, TableEntry[]>();

  constructor(
    context: StoreContext,
    private readonly base: BaseTables,
    private readonly tunnels: Tunnels,
    maxId: number,
  ) {
    this.store = new EntityStore<MulticastGroup>(context, 'multicast_groups', maxId);
    this.roles = new EntityStore(context, 'group_roles');
    this.ids = new IdPool(1, maxId);
    for (const store of [this.store, this.roles, tunnels.store]) {
      store.onSettled = () => {
        this.progressed = true;
        if (this.incomplete.size) context.wake();
      };
    }
  }

  /** Whether a flow with these outputs should be using `group`. */
  serves(group: Group | undefined, outputs: Outputs): boolean {
    const key = keyOf(outputs);
    return group ? this.byKey.get(key) === group : key === '';
  }

  /** Undefined if the outputs need no group, and a reason if there can be none. */
  acquire(outputs: Outputs): Group | string | undefined {
    const key = keyOf(outputs);
    if (key === '') return undefined;
    let group = this.byKey.get(key);
    if (!group) {
      const id = this.ids.take();
      if (id === undefined) return 'every multicast group is in use';
      const { oifs, alsoAccept, register } = outputs;
      const tunnel = register && this.tunnels.acquire(register);
      if (register && !tunnel) {
        this.ids.release(id);
        return 'every Register tunnel is in use';
      }
      group = this.create(id, { oifs, alsoAccept, register }, tunnel);
    }
    group.users++;
    return group;
  }

  release(group: Group | undefined): void {
    if (!group || --group.users > 0) return;
    if (this.byKey.get(group.key) === group) this.byKey.delete(group.key);
    this.byId.delete(group.id);
    this.incomplete.delete(group);
    this.ids.release(group.id);
    group.replicas.replace([]);
    group.roles.replace([]);
    if (group.tunnel) this.tunnels.release(group.tunnel);
  }

  /** Forgets every group. Those that flows in the switch name are then adopted, and the rest go. */
  reset(): void {
    for (const known of [this.byKey, this.byId, this.incomplete, this.store, this.roles])
      known.clear();
    this.ids.reset(true);
    this.tunnels.reset();
  }

  /** Runs `readFlows`, which may `adopt`, once groups, roles and tunnels have been read. */
  async adopting(readFlows: () => Promise<void>): Promise<void> {
    const found = (this.foundRoles = new Map<number, TableEntry[]>());
    for (const entry of this.roles.installedValues()) {
      const id = Number(entry.match!.group_id);
      if (!found.get(id)?.push(entry)) found.set(id, [entry]);
    }
    await readFlows();
    found.clear();
  }

  /** Like `acquire`, for an id that a flow in the switch names. */
  adopt(id: number): Group | undefined {
    if (id === 0) return undefined;
    const group = this.byId.get(id) ?? this.recover(id);
    group.users++;
    return group;
  }

  /** Lets the flows go on whose groups have become complete. */
  unblock(): void {
    if (!this.progressed) return;
    this.progressed = false;
    for (const group of this.incomplete) {
      const { replicas, roles, tunnel, blocked } = group;
      if (!replicas.isSettled || !roles.isSettled || tunnel?.holding.isSettled === false) continue;
      this.incomplete.delete(group);
      group.blocked = undefined;
      for (const row of blocked!) row.store.touch(row);
    }
  }

  /** Why a group is not complete, if the switch has refused it. */
  errorOf({ id }: Group): string | undefined {
    const row = this.store.row(this.store.keyOf({ multicastGroup: id }));
    const error =
      (row && this.store.errorOf(row)) ??
      this.roles.status().lastError ??
      this.tunnels.store.status().lastError;
    return error && `its multicast group: ${error}`;
  }

  /** Works out the replicas again, of the groups that `affected` picks. */
  refresh(affected: (group: Group) => boolean): void {
    for (const group of this.byId.values()) if (affected(group)) this.replicate(group);
  }

  private recover(id: number): Group {
    const { replicas = [] } =
      this.store.row(this.store.keyOf({ multicastGroup: id }))?.installed ?? {};
    const instances = replicas.map(({ instance = 0 }) => instance);
    const withRole = (role: string): InterfaceId[] =>
      (this.foundRoles.get(id) ?? [])
        .filter(({ action }) => action === role)
        .map(({ match }) => Number(match!.iif));
    const tunnelId = instances.find((instance) => instance >= FIRST_TUNNEL);
    const tunnel = tunnelId === undefined ? undefined : this.tunnels.adopt(tunnelId);
    // An output whose interface is gone has a role but no replica.
    const oifs = [
      ...instances.filter((instance) => instance < FIRST_TUNNEL),
      ...withRole('role_output'),
    ];
    const alsoAccept = InterfaceSet.from(withRole('role_accept'));
    this.ids.claim(id);
    return this.create(
      id,
      { oifs: InterfaceSet.from(oifs), alsoAccept, register: tunnel?.ends },
      tunnel,
    );
  }

  private create(id: number, outputs: Outputs, tunnel: Tunnel | undefined): Group {
    const key = keyOf(outputs);
    const replicas = new Holding<MulticastGroup>(() => this.store);
    const roles = new Holding(() => this.roles);
    const group = { id, key, outputs, tunnel, replicas, roles, users: 0, blocked: new Set<Row>() };
    this.byId.set(id, group);
    if (key !== '' && !this.byKey.has(key)) this.byKey.set(key, group);
    this.incomplete.add(group);
    roles.replace(roleEntries(id, outputs));
    this.replicate(group);
    return group;
  }

  private replicate({ id, outputs, tunnel, replicas: holding }: Group): void {
    const replicas: Replica[] = outputs.oifs.ids.flatMap((instance) => {
      const port = this.base.portOf(instance);
      return port === undefined ? [] : [{ port, instance }];
    });
    if (tunnel) replicas.push({ port: tunnel.port, instance: tunnel.id });
    holding.replace([{ multicastGroup: id, replicas }]);
  }
}
